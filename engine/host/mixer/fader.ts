import { glide, glideShare, higherOf } from '../../dsp/scalar';
import { gainOfDecibels, type Seconds } from '../../units';
import { SILENT_LEVEL } from '../parameters';
import type { Timebase } from '../timebase';

const GLIDE_TIME: Seconds = 0.004;
const ARRIVED = 1e-5;

export function gainOfLevel(level: number): number {
  return level <= SILENT_LEVEL ? 0 : gainOfDecibels(level);
}

/** A gain that glides from tick to tick, along a straight line within each, so that block size cannot change it. */
export class Fader {
  target = 0;
  /** The highest sample that it has given. Whoever reads it sets it back. */
  peak = 0;
  private from = 0;
  private to = 0;
  private slope = 0;
  private readonly share: number = NaN;

  constructor(private readonly time: Timebase) {
    this.share = glideShare(time.tickPeriod, GLIDE_TIME);
  }

  get silent(): boolean {
    return this.from === 0 && this.to === 0;
  }

  /** For when nothing sounds that could click. */
  jump(): void {
    this.from = this.to = this.target;
    this.slope = 0;
  }

  tick(): void {
    this.from = this.to;
    this.to = glide(this.from, this.target, this.share, ARRIVED);
    this.slope = (this.to - this.from) / this.time.tickFrames;
  }

  /** Writes `frames` of the source, from its index `start`, to the output at `phase` in the tick. */
  process(source: Float32Array, start: number, output: Float32Array, phase: number, frames: number): void {
    const { from, slope } = this;
    let { peak } = this;
    for (let frame = 0; frame < frames; frame++) {
      const sample = (from + slope * (phase + frame)) * source[start + frame];
      output[phase + frame] = sample;
      peak = higherOf(peak, sample);
    }
    this.peak = peak;
  }
}
