// The engine of one instance of the plugin. The C++ shell starts it, with the DAW's sample rate as the last argument.
import module from 'node:module';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { libraryHome } from '../../library/home';

// A project starts many of these, so each should be small and quick. Both have to come before the engine is loaded.
setFlagsFromString('--semi-space-growth-factor=1');
(module as Partial<typeof module>).enableCompileCache?.(join(libraryHome(), 'cache', 'compiled'));

const { serve } = await import('./serve');
await serve(Number(process.argv.at(-1)));
