// The engine of one instance of the plugin. The C++ shell starts it, with the DAW's sample rate as the last argument.
import { serve } from './serve';

await serve(Number(process.argv.at(-1)));
