// Renders an arrangement to WAV or FLAC files. They all appear at the end, or none does.
import { createHash, type Hash } from 'node:crypto';
import { mkdirSync, readdirSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { FlacEncoder } from '../../engine/formats/audio/flac-encoder';
import { type BitDepth, WavEncoder } from '../../engine/formats/audio/wav-encoder';
import { slugOf } from '../../engine/formats/text/slug';
import { type Arrangement, masterOnly } from '../../engine/host/offline/arrangement';
import { type Chunk, CHUNK_FRAMES, ChunkQueue } from '../../engine/host/offline/chunks';
import { type Block, renderBlocks, type RenderOptions } from '../../engine/host/offline/render';
import { LONGEST_TAIL } from '../../engine/host/sequencer/plan';
import type { Seconds } from '../../engine/units';
import { PendingFile } from '../files/pending-file';
import { onFile } from '../files/system-errors';
import { startRenderers, type StripRenderers } from './strip-renderers';

export interface RenderJob extends RenderOptions {
  readonly bits: BitDepth;
  /** In place of WAV. It holds 16 or 24 bits. */
  readonly flac?: boolean;
  readonly output: string;
  /** A folder for one file from each strip. */
  readonly stems: string | undefined;
  /** How many threads play the strips. Left out, that goes by the cores and the length of the piece. */
  readonly threads?: number;
  /** This thread has other work, and must not play. */
  readonly aside?: boolean;
  readonly signal: AbortSignal;
  /** From 0 to 1. */
  readonly progress: (share: number) => void;
}

export interface RenderResult {
  readonly seconds: Seconds;
  readonly peak: number;
  /** The mix, and then any stems. */
  readonly paths: readonly string[];
}

/** The mix of some of the strips, with their room and the master, written as their sound comes in. */
class Mixdown {
  readonly encoder: WavEncoder;
  private readonly queues: readonly ChunkQueue[];
  private readonly blocks: Generator<Block, void>;
  private readonly batch: DataView;
  private readonly flac: { readonly encoder: FlacEncoder; readonly md5: Hash } | undefined;
  private written = 0;

  /** `places` are those of its strips among the chunks. */
  constructor(
    private readonly file: PendingFile,
    arrangement: Arrangement,
    private readonly places: readonly number[],
    private readonly job: RenderJob,
  ) {
    this.encoder = new WavEncoder(job.rate, job.bits);
    if (job.flac && job.bits !== 32)
      this.flac = { encoder: new FlacEncoder(job.rate, job.bits), md5: createHash('md5') };
    else this.encoder.checkRoomFor((arrangement.seconds + LONGEST_TAIL) * job.rate);
    this.queues = places.map(() => new ChunkQueue());
    this.blocks = renderBlocks(masterOnly(arrangement), job, this.queues);
    this.batch = new DataView(new ArrayBuffer((CHUNK_FRAMES + job.blockFrames) * this.encoder.frameBytes));
    file.append((this.flac?.encoder ?? this.encoder).header());
  }

  /** Takes the next chunk of every strip, and writes a batch at most. Gives false once it has ended. */
  advance(chunks: readonly Chunk[]): boolean {
    const { encoder, queues } = this;
    if (chunks.length > 0) queues.forEach((queue, index) => queue.add(chunks[this.places[index]]));
    const known = Math.min(...queues.map((queue) => queue.known));
    while (encoder.frames + this.job.blockFrames < known) {
      const block = this.blocks.next().value;
      if (!block) return false;
      if (this.write(block) && known === Infinity) break;
    }
    return true;
  }

  /** Pads with silence, so that a stem is as long as its mix. */
  finish(leastFrames: number): void {
    const silence = new Float32Array(this.job.blockFrames);
    for (let missing; (missing = leastFrames - this.encoder.frames) > 0;) {
      this.write({ channels: [silence, silence], frames: Math.min(silence.length, missing) });
    }
    this.flush();
    const { flac } = this;
    if (flac) this.file.append(flac.encoder.flush());
    this.file.overwrite(0, flac ? flac.encoder.header(flac.md5.digest()) : this.encoder.header());
  }

  private get filledBytes(): number {
    return (this.encoder.frames - this.written) * this.encoder.frameBytes;
  }

  /** Gives whether that filled a batch. */
  private write({ channels: [left, right], frames }: Block): boolean {
    this.encoder.encode(left, right, frames, this.batch, this.filledBytes);
    const full = this.encoder.frames - this.written >= CHUNK_FRAMES;
    if (full) this.flush();
    return full;
  }

  private flush(): void {
    const pcm = new Uint8Array(this.batch.buffer, 0, this.filledBytes);
    this.flac?.md5.update(pcm);
    for (const bytes of this.flac?.encoder.encode(new DataView(pcm.buffer, 0, pcm.length)) ?? [pcm])
      this.file.append(bytes);
    this.written = this.encoder.frames;
  }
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
  let renderers: StripRenderers | undefined;
  try {
    if (stems !== undefined) newFolder = onFile(stems, 'written', () => mkdirSync(stems, { recursive: true }));
    files.push(new PendingFile(job.output));
    const strips = arrangement.strips.filter(({ patch }) => patch);
    for (const { number, name } of stems === undefined ? [] : strips) {
      files.push(
        new PendingFile(
          join(stems ?? '', `${String(number).padStart(2, '0')}-${slugOf(name, 'track')}.${job.flac ? 'flac' : 'wav'}`),
        ),
      );
    }
    const all = strips.map((_, place) => place);
    const mixdowns = files.map((file, index) => new Mixdown(file, arrangement, index === 0 ? all : [index - 1], job));
    const { encoder: mix } = mixdowns[0];
    renderers = startRenderers(
      arrangement,
      strips.map(({ id }) => id),
      job,
    );
    for (let running = mixdowns; running.length > 0;) {
      const chunks = await renderers.next();
      running = running.filter((mixdown) => mixdown.advance(chunks));
      job.progress(Math.min(1, mix.frames / (1 + arrangement.seconds * job.rate)));
      await nextTurn();
      job.signal.throwIfAborted();
    }
    for (const mixdown of mixdowns) mixdown.finish(mix.frames);
    newFolder = undefined;
    for (const file of files) file.commit();
    return { seconds: mix.frames / job.rate, peak: mix.peak, paths: files.map(({ path }) => path) };
  } finally {
    renderers?.close();
    for (const file of files) file.discard();
    if (newFolder !== undefined) removeEmptyFolders(newFolder);
  }
}
