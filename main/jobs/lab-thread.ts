// Does one job of the lab's, and ends.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError, within } from '../../engine/errors';
import { sourceOfBytes } from '../../engine/formats/audio/bytes';
import { decodeAudio } from '../../engine/formats/audio/decoder';
import type { Recording } from '../../engine/formats/audio/recording';
import { modelClip, recordedClip } from '../../engine/lab/clips';
import { fit } from '../../engine/lab/fit';
import { surveyOf } from '../../engine/lab/survey';
import type { Job, JobMessage, LabFile } from './lab-jobs';
import { prepare } from './preparation';

let toldPercent = -1;

function post(message: JobMessage): void {
  parentPort?.postMessage(message);
}

function progress(share: number, label: string): void {
  const percent = Math.floor(100 * share);
  if (percent <= toldPercent) return;
  toldPercent = percent;
  post({ kind: 'progress', share, label });
}

function decoded({ name, bytes }: LabFile): Recording {
  return within(name, () => decodeAudio(sourceOfBytes(bytes)));
}

function work(job: Job): unknown {
  switch (job.kind) {
    case 'survey': {
      const recording = decoded(job.file);
      return within(job.file.name, () => surveyOf(recording, (share) => progress(share, 'Analysing')));
    }
    case 'fit': {
      const sources = job.files.map((file) => ({ name: file.name, skipped: file.skipped, recording: decoded(file) }));
      return fit({ settings: job.settings, starts: job.starts, sources }, progress);
    }
    case 'recordedClip':
      return recordedClip(decoded(job.file), job.span);
    case 'modelClip':
      return modelClip(prepare(job.patch, job.cache), job.stroke, job.seconds);
  }
}

try {
  post({ kind: 'done', result: work(workerData as Job) });
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  post({ kind: 'refused', reason: error.message });
}
