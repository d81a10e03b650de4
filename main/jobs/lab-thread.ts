// Does one job of the lab's, and ends.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError, within } from '../../engine/errors';
import type { Recording } from '../../engine/formats/audio/recording';
import { modelClip, recordedClip } from '../../engine/lab/clips';
import { fit } from '../../engine/lab/fit';
import { useAuditioner } from '../../engine/lab/fitting/audition';
import { type Source, TABLE_METHODS } from '../../engine/lab/job';
import { isTable, readTable } from '../../engine/lab/responses/table';
import { suggestInstrument } from '../../engine/lab/suggestion';
import { surveyOf, surveyOfTable } from '../../engine/lab/survey';
import { decodeAnyAudio } from '../files/compressed-audio';
import { sharedAuditioner } from './auditioners';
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

async function decoded({ name, bytes }: LabFile): Promise<Recording> {
  try {
    if (isTable(bytes)) throw new InputError('it is a table. Choose the method admittance, response or sweep.');
    return await decodeAnyAudio(bytes);
  } catch (error) {
    return within(name, () => {
      throw error;
    });
  }
}

async function sourcesOf(files: readonly LabFile[]): Promise<Source[]> {
  const sources: Source[] = [];
  for (const file of files) sources.push({ name: file.name, skipped: file.skipped, recording: await decoded(file) });
  return sources;
}

async function work(job: Job): Promise<unknown> {
  switch (job.kind) {
    case 'survey': {
      if (isTable(job.file.bytes)) return within(job.file.name, () => surveyOfTable(readTable(job.file.bytes)));
      const recording = await decoded(job.file);
      return within(job.file.name, () => surveyOf(recording, (share) => progress(share, 'Analysing')));
    }
    case 'fit':
      if (TABLE_METHODS.includes(job.settings.method) && job.files.length === 1)
        return fit(
          { ...job, sources: [], table: within(job.files[0].name, () => readTable(job.files[0].bytes)) },
          progress,
        );
      useAuditioner(sharedAuditioner());
      return fit({ settings: job.settings, starts: job.starts, sources: await sourcesOf(job.files) }, progress);
    case 'suggest':
      return suggestInstrument(await sourcesOf(job.files), job.patches, progress);
    case 'recordedClip':
      return recordedClip(await decoded(job.file), job.span);
    case 'modelClip':
      return modelClip(prepare(job.patch, job.cache), job.stroke, job.seconds);
  }
}

try {
  post({ kind: 'done', result: await work(workerData as Job) });
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  post({ kind: 'refused', reason: error.message });
}
