// Starting the audio thread. This file loads nothing else, so that a shell can start the thread before its own code has loaded.
import type { Worker } from 'node:worker_threads';
import startThread from './thread?nodeWorker';

/** Left alone, the thread's space for new objects grows to some 200 MB. */
export const AUDIO_HEAP = { maxYoungGenerationSizeMb: 24 };

/** The thread loads its code, and then waits for its set-up as its first message. */
export function startAudioThread(): Worker {
  return startThread({ resourceLimits: AUDIO_HEAP });
}
