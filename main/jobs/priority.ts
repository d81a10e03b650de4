import { constants, setPriority } from 'node:os';

/** For a worker that must not take the processor from the audio thread. Only Linux has a priority for each thread. */
export function yieldToSound(): void {
  try {
    if (process.platform === 'linux') setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // A sandbox may refuse it, and the work is then done at the usual priority.
  }
}
