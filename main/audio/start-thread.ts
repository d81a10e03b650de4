// Starting the audio thread. This file loads almost nothing else, so that a shell can start the thread before its own code has loaded.
import type { Worker } from 'node:worker_threads';
import { AUDIO_HEAP } from './heap-limit';
import startThread from './thread?nodeWorker';

/** The thread loads its code, and then waits for its set-up as its first message. */
export function startAudioThread(): Worker {
  return startThread({ resourceLimits: AUDIO_HEAP });
}
