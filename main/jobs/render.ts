// Renders an arrangement to WAV files. They all appear at the end, or none does.
import { mkdirSync, readdirSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type BitDepth, WavEncoder } from '../../engine/audio-files/wav-encoder';
import type { Arrangement } from '../../engine/rack/part';
import { LONGEST_TAIL, renderBlocks, type RenderOptions } from '../../engine/rack/performance';
import { slugOf } from '../../engine/text/slug';
import type { Seconds } from '../../engine/units';
import { PendingFile } from '../files/pending-file';
import { onFile } from '../files/system-errors';

export interface RenderJob extends RenderOptions {
  readonly bits: BitDepth;
  readonly output: string;
  /** A folder for one file from each part. */
  readonly stems: string | undefined;
  readonly signal: AbortSignal;
  /** From 0 to 1. */
  readonly progress: (share: number) => void;
}

export interface RenderResult {
  readonly seconds: Seconds;
  readonly peak: number;
}

/** Frames between two writes, and between two looks at the signal. */
const BATCH_FRAMES = 16384;

/** Pads with silence to `leastFrames`, so that stems are as long as their mix. */
async function renderInto(
  file: PendingFile,
  arrangement: Arrangement,
  job: RenderJob,
  leastFrames: number,
): Promise<WavEncoder> {
  const encoder = new WavEncoder(job.rate, job.bits);
  encoder.checkRoomFor((arrangement.seconds + LONGEST_TAIL) * job.rate);
  file.append(encoder.header());
  const batch = new DataView(new ArrayBuffer((BATCH_FRAMES + job.blockFrames) * encoder.frameBytes));
  let written = 0;
  const filledBytes = (): number => (encoder.frames - written) * encoder.frameBytes;
  const flush = async (): Promise<void> => {
    file.append(new Uint8Array(batch.buffer, 0, filledBytes()));
    written = encoder.frames;
    job.progress(Math.min(1, written / (1 + arrangement.seconds * job.rate)));
    await nextTurn();
    job.signal.throwIfAborted();
  };
  for (const { left, right, frames } of renderBlocks(arrangement, job)) {
    encoder.encode(left, right, frames, batch, filledBytes());
    if (encoder.frames - written >= BATCH_FRAMES) await flush();
  }
  const silence = new Float32Array(BATCH_FRAMES);
  await flush();
  while (encoder.frames < leastFrames) {
    encoder.encode(silence, silence, Math.min(BATCH_FRAMES, leastFrames - encoder.frames), batch, 0);
    await flush();
  }
  file.overwrite(0, encoder.header());
  return encoder;
}

function removeEmptyFolders(folder: string): void {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) removeEmptyFolders(join(folder, entry.name));
  }
  if (readdirSync(folder).length === 0) rmdirSync(folder);
}

export async function renderToFiles(arrangement: Arrangement, job: RenderJob): Promise<RenderResult> {
  const { stems } = job;
  const files: PendingFile[] = [];
  let newFolder: string | undefined;
  const pass = (index: number): RenderJob => ({
    ...job,
    progress: (share) => {
      job.progress((index + share) / files.length);
    },
    // A stem repeats what its part did in the mix.
    warn: index === 0 ? job.warn : () => undefined,
  });
  try {
    if (stems !== undefined) newFolder = onFile(stems, 'written', () => mkdirSync(stems, { recursive: true }));
    files.push(new PendingFile(job.output));
    const stemParts = stems === undefined ? [] : arrangement.parts;
    for (const { number, name } of stemParts) {
      files.push(new PendingFile(join(stems ?? '', `${String(number).padStart(2, '0')}-${slugOf(name, 'track')}.wav`)));
    }
    const mix = await renderInto(files[0], arrangement, pass(0), 0);
    for (const [index, part] of stemParts.entries()) {
      await renderInto(files[index + 1], { ...arrangement, parts: [part] }, pass(index + 1), mix.frames);
    }
    newFolder = undefined;
    for (const file of files) file.commit();
    return { seconds: mix.frames / job.rate, peak: mix.peak };
  } finally {
    for (const file of files) file.discard();
    if (newFolder !== undefined) removeEmptyFolders(newFolder);
  }
}
