// A part's sound in stretches, so that it can be played on one thread and mixed on another. Every part goes this way
// in a render, and so the number of threads cannot change a sample.
import type { Source } from '../../rack/rack';
import type { Seconds } from '../../units';
import type { Part } from './arrangement';
import { partBlocks, type RenderOptions, type StereoBlock } from './render';

export const REEL_FRAMES = 16384;
/** How many reels a part may be played before the mix has taken them. */
export const REELS_AHEAD = 4;

export interface Reel extends StereoBlock {
  /** The part has died away at its end. */
  readonly last: boolean;
}

/**
 * Gives the part's next reel at each call, and empty ones after the last. Their memory is shared and used again in
 * turn, since the collector would let hundreds of spent reels pile up. A mix lags by a block at most.
 */
export function reelsOf(part: Part, seconds: Seconds, options: RenderOptions): () => Reel {
  const blocks = partBlocks(part, seconds, options);
  const side = (): Float32Array =>
    new Float32Array(new SharedArrayBuffer((REEL_FRAMES + options.blockFrames) * Float32Array.BYTES_PER_ELEMENT));
  const inMix = 2 + Math.ceil(options.blockFrames / REEL_FRAMES);
  const spools = Array.from({ length: REELS_AHEAD + inMix }, () => [side(), side()]);
  let turn = 0;
  return () => {
    const [left, right] = spools[turn++ % spools.length];
    let frames = 0;
    while (frames < REEL_FRAMES) {
      const block = blocks.next().value;
      if (!block) return { left, right, frames, last: true };
      left.set(block.left, frames);
      right.set(block.right, frames);
      frames += block.frames;
    }
    return { left, right, frames, last: false };
  };
}

/** Plays reels into a rack, as the part's slot would. */
export class Tape implements Source {
  /** The frames that it can play so far. After the last reel it can play silence for ever. */
  known = 0;
  private readonly reels: Reel[] = [];
  private offset = 0;

  get idle(): boolean {
    return this.known === Infinity && this.reels.length === 0;
  }

  add(reel: Reel): void {
    if (reel.frames > 0) this.reels.push(reel);
    this.known += reel.last ? Infinity : reel.frames;
  }

  stop(): void {
    this.reels.length = 0;
    this.known = Infinity;
  }

  render(left: Float32Array, right: Float32Array, frames: number): void {
    for (let done = 0; done < frames && this.reels.length > 0;) {
      const [reel] = this.reels;
      const run = Math.min(frames - done, reel.frames - this.offset);
      for (let frame = 0; frame < run; frame++) {
        left[done + frame] += reel.left[this.offset + frame];
        right[done + frame] += reel.right[this.offset + frame];
      }
      done += run;
      this.offset = (this.offset + run) % reel.frames;
      if (this.offset === 0) this.reels.shift();
    }
  }
}
