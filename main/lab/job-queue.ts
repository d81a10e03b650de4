import type { Progress } from '../../engine/lab/job';
import type { JobState } from './protocol';

/** Runs the lab's long jobs one at a time, so that they leave a core for the sound. */
export class JobQueue {
  state: JobState | null = null;
  private controller = new AbortController();
  private last: Promise<unknown> = Promise.resolve();

  constructor(private readonly changed: (state: JobState | null) => void) {}

  /** Resolves with undefined if it is cancelled. */
  run<Result>(
    title: string,
    work: (signal: AbortSignal, progress: Progress) => Promise<Result>,
  ): Promise<Result | undefined> {
    const { signal } = this.controller;
    const result = this.last.then(async () => {
      try {
        signal.throwIfAborted();
        this.show({ label: title, share: 0 });
        return await work(signal, (share, label) => this.show({ label: `${title}: ${label.toLowerCase()}`, share }));
      } catch (error) {
        if (signal.aborted) return undefined;
        throw error;
      } finally {
        this.show(null);
      }
    });
    this.last = result.catch(() => undefined);
    return result;
  }

  /** Stops the job that runs, and drops those that wait. */
  cancel(): void {
    this.controller.abort();
    this.controller = new AbortController();
  }

  private show(state: JobState | null): void {
    this.state = state;
    this.changed(state);
  }
}
