// Playing an arrangement from start to end.
import type { Quality } from '../../instruments/instrument';
import { Rack, type Source } from '../../rack/rack';
import type { Hertz, Seconds } from '../../units';
import { type Arrangement, type Part, slotFor } from './arrangement';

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

function lastFrameOf(seconds: Seconds, rate: Hertz): number {
  return Math.round(seconds * rate) + Math.floor(LONGEST_TAIL * rate);
}

function* untilSilent(
  rack: Rack,
  seconds: Seconds,
  { rate, blockFrames }: RenderOptions,
): Generator<StereoBlock, void> {
  const block = { left: new Float32Array(blockFrames), right: new Float32Array(blockFrames), frames: 0 };
  const limit = lastFrameOf(seconds, rate);
  let checkpoint = Math.round(seconds * rate);
  for (let frame = 0; frame < limit; frame += block.frames) {
    if (frame === checkpoint) {
      if (rack.idle) return;
      checkpoint = Math.min(limit, checkpoint + Math.round(END_STEP * rate));
    }
    block.frames = Math.min(blockFrames, checkpoint - frame);
    rack.render(block.left, block.right, block.frames);
    yield block;
  }
}

/** One part of a piece of so many seconds, as it comes from its slot. */
export function partBlocks(part: Part, seconds: Seconds, options: RenderOptions): Generator<StereoBlock, void> {
  const rack = new Rack(options.rate, true);
  rack.add(slotFor(part, options));
  return untilSilent(rack, seconds, options);
}

/**
 * Plays an arrangement until its sound has died away. What still rings at the end of the longest tail is faded.
 * `sources` stand in for the slots of parts that are played elsewhere.
 */
export function* renderBlocks(
  arrangement: Arrangement,
  options: RenderOptions,
  sources: readonly Source[] = arrangement.parts.map((part) => slotFor(part, options)),
): Generator<StereoBlock, void> {
  const rack = new Rack(options.rate, options.dry);
  for (const source of sources) rack.add(source);
  const fadeFrames = Math.round(TAIL_FADE * options.rate);
  let framesLeft = lastFrameOf(arrangement.seconds, options.rate);
  for (const block of untilSilent(rack, arrangement.seconds, options)) {
    for (let index = Math.max(0, framesLeft - fadeFrames); index < block.frames; index++) {
      const gain = (framesLeft - index) / fadeFrames;
      block.left[index] *= gain;
      block.right[index] *= gain;
    }
    framesLeft -= block.frames;
    yield block;
  }
}
