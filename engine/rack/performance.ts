// Playing an arrangement from start to end.
import type { Quality } from '../instruments/instrument';
import type { Hertz, Seconds } from '../units';
import { type Arrangement, slotFor } from './part';
import { Rack } from './rack';

export interface RenderOptions {
  readonly rate: Hertz;
  readonly quality: Quality;
  readonly blockFrames: number;
  /** No limiter. */
  readonly dry: boolean;
  readonly warn: (message: string) => void;
}

/** Valid until the next one is asked for. */
export interface StereoBlock {
  readonly left: Float32Array;
  readonly right: Float32Array;
  frames: number;
}

export const LONGEST_TAIL: Seconds = 10;
const TAIL_FADE: Seconds = 0.2;
/** The end is looked for at these steps and not at each block, so that block size cannot change the length. */
const END_STEP: Seconds = 0.01;

/** Plays an arrangement until its sound has died away. What still rings at the end of the longest tail is faded. */
export function* renderBlocks(arrangement: Arrangement, options: RenderOptions): Generator<StereoBlock, void> {
  const { rate, blockFrames } = options;
  const rack = new Rack(rate, options.dry);
  for (const part of arrangement.parts) rack.add(slotFor(part, options));
  const block = { left: new Float32Array(blockFrames), right: new Float32Array(blockFrames), frames: 0 };
  const lastEvent = Math.round(arrangement.seconds * rate);
  const limit = lastEvent + Math.floor(LONGEST_TAIL * rate);
  const fadeFrames = Math.round(TAIL_FADE * rate);
  let frame = 0;
  let checkpoint = lastEvent;
  while (frame < limit) {
    if (frame === checkpoint) {
      if (rack.idle) return;
      checkpoint = Math.min(limit, checkpoint + Math.round(END_STEP * rate));
    }
    block.frames = Math.min(blockFrames, checkpoint - frame);
    rack.render(block.left, block.right, block.frames);
    for (let index = Math.max(0, limit - fadeFrames - frame); index < block.frames; index++) {
      const gain = (limit - frame - index) / fadeFrames;
      block.left[index] *= gain;
      block.right[index] *= gain;
    }
    frame += block.frames;
    yield block;
  }
}
