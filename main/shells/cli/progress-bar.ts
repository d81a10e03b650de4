import { InputError } from '../../../engine/errors';
import type { Progress } from '../../../engine/lab/job';
import { stopSignal } from '../leave';
import { clearProgress, showProgress } from './terminal';

const WIDTH = 24;

/** Shows a job's progress on a terminal, and lets Ctrl-C stop it. */
export async function withProgressBar<Result>(
  work: (signal: AbortSignal, progress: Progress) => Promise<Result>,
): Promise<Result> {
  const signal = stopSignal();
  try {
    return await work(signal, (share, label) => {
      showProgress(`[${'#'.repeat(Math.round(WIDTH * share)).padEnd(WIDTH)}] ${label}`, share);
    });
  } catch (error) {
    throw signal.aborted ? new InputError('Stopped. Nothing was written.') : error;
  } finally {
    clearProgress();
  }
}
