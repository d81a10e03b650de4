// The lab's work, each kind on a thread of its own that can be stopped at any moment.
import { on } from 'node:events';
import { InputError } from '../../engine/errors';
import type { Recording } from '../../engine/formats/audio/recording';
import type { Stroke } from '../../engine/lab/fitting/audition';
import type { Progress, Report, Settings } from '../../engine/lab/job';
import type { Span } from '../../engine/lab/notes/onsets';
import type { Survey } from '../../engine/lab/survey';
import type { Patch } from '../../engine/patches/patch';
import startThread from './lab-thread?nodeWorker';

/** An audio file as it was given. */
export interface LabFile {
  readonly name: string;
  /** Its path, or how it came into the window. */
  readonly origin: string;
  readonly bytes: Uint8Array;
  readonly skipped: readonly Span[];
}

export interface Jobs {
  survey: { job: { file: LabFile }; result: Survey };
  fit: { job: { settings: Settings; files: readonly LabFile[]; starts: readonly Patch[] }; result: Report };
  suggest: { job: { files: readonly LabFile[]; patches: readonly Patch[] }; result: string };
  recordedClip: { job: { file: LabFile; span: Span }; result: Recording };
  modelClip: { job: { patch: Patch; stroke: Stroke; seconds: number; cache: string }; result: Recording };
}

export type Job = { [Kind in keyof Jobs]: { kind: Kind } & Jobs[Kind]['job'] }[keyof Jobs];

export type JobMessage =
  | { readonly kind: 'progress'; readonly share: number; readonly label: string }
  | { readonly kind: 'done'; readonly result: unknown }
  | { readonly kind: 'refused'; readonly reason: string };

export const MAX_FILE_BYTES = 512 * 2 ** 20;

/** Rejects with an AbortError once the signal aborts. */
export async function runJob<Kind extends keyof Jobs>(
  kind: Kind,
  job: Jobs[Kind]['job'],
  signal: AbortSignal,
  progress: Progress = () => undefined,
): Promise<Jobs[Kind]['result']> {
  signal.throwIfAborted();
  const thread = startThread({ workerData: { kind, ...job } });
  try {
    for await (const [message] of on(thread, 'message', { signal, close: ['exit'] }) as AsyncIterable<[JobMessage]>) {
      if (message.kind === 'done') return message.result as Jobs[Kind]['result'];
      if (message.kind === 'refused') throw new InputError(message.reason);
      progress(message.share, message.label);
    }
    throw new Error('The lab stopped before it had an answer.');
  } finally {
    void thread.terminate();
  }
}
