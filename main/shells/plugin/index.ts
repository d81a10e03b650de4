// The engine of one instance of the plugin. The C++ shell starts it, with the DAW's sample rate as the last argument.
import startThread from './thread?nodeWorker';

// The DAW is waiting, so the two threads load their code at the same time.
const thread = startThread({});
const { serve } = await import('./serve');
await serve(thread, Number(process.argv.at(-1)));
