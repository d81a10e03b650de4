// Runs a host through an arrangement, from its start until its sound has died away.
import type { Seconds } from '../../units';
import { Host } from '../host';
import type { MixerInput } from '../mixer/buses';
import type { HostOptions } from '../options';
import { LONGEST_TAIL } from '../sequencer/plan';
import { type Arrangement, planOf } from './arrangement';

export interface RenderOptions extends Pick<HostOptions, 'rate' | 'quality' | 'dry' | 'warn' | 'submix' | 'memory'> {
  readonly blockFrames: number;
}

/** Valid until the next one is asked for. */
export interface Block {
  /** Left and right, and from a submix then the two that are sent to the room. */
  readonly channels: readonly Float32Array[];
  frames: number;
}

const TAIL_FADE: Seconds = 0.2;
/** The end is looked for at these steps and not at each block, so that block size cannot change the length. */
const END_STEP: Seconds = 0.01;

function fadeOut({ channels, frames }: Block, framesLeft: number, fadeFrames: number): void {
  for (let index = Math.max(0, framesLeft - fadeFrames); index < frames; index++)
    for (const samples of channels) samples[index] *= (framesLeft - index) / fadeFrames;
}

/** What still rings at the end of the longest tail is faded. `returns` are strips that were rendered elsewhere. */
export function* renderBlocks(
  arrangement: Arrangement,
  { rate, quality, dry, warn, submix, memory, blockFrames }: RenderOptions,
  returns: readonly MixerInput[] = [],
): Generator<Block, void> {
  const host = new Host({ rate, quality, dry, warn, submix, memory }, arrangement);
  host.mixer.returns.push(...returns);
  // The song never ends by itself here, since each thread would find another moment for that.
  host.command({ kind: 'play', what: 'song', plan: { ...planOf(arrangement), to: Infinity } }, 0);
  const block = { channels: Array.from({ length: submix ? 4 : 2 }, () => new Float32Array(blockFrames)), frames: 0 };
  let check = Math.round(arrangement.seconds * rate);
  const limit = check + Math.floor(LONGEST_TAIL * rate);
  for (let frame = 0; frame < limit; frame += block.frames) {
    if (frame === check) {
      if (host.idle) return;
      check = Math.min(limit, check + Math.round(END_STEP * rate));
    }
    block.frames = Math.min(blockFrames, check - frame);
    for (const samples of block.channels) samples.fill(0);
    host.render(block.channels, block.frames);
    if (!submix) fadeOut(block, limit - frame, Math.round(TAIL_FADE * rate));
    yield block;
  }
}
