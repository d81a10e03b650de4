import type { Hertz, Seconds } from '../units';

export const MIN_RATE: Hertz = 8000;
export const MAX_RATE: Hertz = 192000;

const TICK_RATE: Hertz = 750;

function tickFramesAt(rate: Hertz): number {
  return Math.round(rate / TICK_RATE);
}

/**
 * The host's clock. Controls move on its ticks and events fall on its frames. Neither depends on where a block ends,
 * so the block size cannot change a sample.
 */
export class Timebase {
  readonly tickFrames: number;
  readonly tickPeriod: Seconds;
  /** The frame on which the present event falls. Between events, it is the next to be rendered. */
  now = 0;
  lastTick = 0;
  blockStart = 0;

  constructor(readonly rate: Hertz) {
    this.tickFrames = tickFramesAt(rate);
    this.tickPeriod = this.tickFrames / rate;
  }

  /** Frames since the last tick. */
  get phase(): number {
    return (this.now - this.lastTick) | 0;
  }
}
