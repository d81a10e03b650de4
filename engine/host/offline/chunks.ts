// A strip's sound in chunks, so that it can be rendered on one thread and mixed on another. A chunk holds the very
// samples that the strip would add to the buses, so the number of threads cannot change the sum.
import { KernelMemory } from '../../kernels/memory';
import type { Buses, MixerInput, StereoPair } from '../mixer/buses';
import type { Arrangement } from './arrangement';
import { renderBlocks, type RenderOptions } from './render';

export const CHUNK_FRAMES = 8192;
/** How many chunks a strip may be rendered before the mix has taken them. */
export const CHUNKS_AHEAD = 4;

export interface Chunk {
  /** Each is left out where it would hold only zeros. */
  readonly output: StereoPair | undefined;
  readonly roomSend: StereoPair | undefined;
  readonly frames: number;
  /** The strip has died away at its end. */
  readonly last: boolean;
}

function unlessSilent(left: Float32Array, right: Float32Array, frames: number): StereoPair | undefined {
  for (let frame = 0; frame < frames; frame++) if (left[frame] !== 0 || right[frame] !== 0) return [left, right];
  return undefined;
}

/**
 * Gives the next chunk of one strip's part at each call, and empty ones after the last. Their memory is shared and used
 * again in turn, since the collector would let hundreds of spent chunks pile up. A mix lags by a block at most.
 */
function chunksOf(part: Arrangement, options: RenderOptions): () => Chunk {
  const blocks = renderBlocks(part, { ...options, submix: true });
  const channel = (): Float32Array =>
    new Float32Array(new SharedArrayBuffer((CHUNK_FRAMES + options.blockFrames) * Float32Array.BYTES_PER_ELEMENT));
  const inMix = 2 + Math.ceil(options.blockFrames / CHUNK_FRAMES);
  const buffers = Array.from({ length: CHUNKS_AHEAD + inMix }, () => Array.from({ length: 4 }, channel));
  let turn = 0;
  return () => {
    const channels = buffers[turn++ % buffers.length];
    let [frames, last] = [0, false];
    while (frames < CHUNK_FRAMES && !last) {
      const block = blocks.next().value;
      block?.channels.forEach((samples, index) => channels[index].set(samples, frames));
      frames += block?.frames ?? 0;
      last = !block;
    }
    const [left, right, leftSend, rightSend] = channels;
    return {
      output: unlessSilent(left, right, frames),
      roomSend: unlessSilent(leftSend, rightSend, frames),
      frames,
      last,
    };
  };
}

/** For the parts that one thread renders, which share the kernels' memory. */
export function renderersOf(parts: readonly Arrangement[], options: RenderOptions): (() => Chunk)[] {
  const memory = new KernelMemory();
  return parts.map((part) => chunksOf(part, { ...options, memory }));
}

/** Plays chunks into a mixer, as their strip would. */
export class ChunkQueue implements MixerInput {
  /** The frames that it can play so far. After the last chunk it can play silence for ever. */
  known = 0;
  private readonly chunks: Chunk[] = [];
  private offset = 0;

  get idle(): boolean {
    return this.known === Infinity && this.chunks.length === 0;
  }

  add(chunk: Chunk): void {
    if (chunk.frames > 0) this.chunks.push(chunk);
    this.known += chunk.last ? Infinity : chunk.frames;
  }

  mixInto(buses: Buses, phase: number, frames: number): void {
    for (let done = 0; done < frames && this.chunks.length > 0;) {
      const chunk = this.chunks[0];
      const run = Math.min(frames - done, chunk.frames - this.offset);
      if (chunk.output) buses.output(0).add(phase + done, chunk.output, this.offset, run);
      if (chunk.roomSend) buses.roomSend.add(phase + done, chunk.roomSend, this.offset, run);
      done += run;
      this.offset = (this.offset + run) % chunk.frames;
      if (this.offset === 0) this.chunks.shift();
    }
  }
}
