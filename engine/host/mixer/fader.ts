import { glide, glideShare } from '../../dsp/scalar';
import { gainOfDecibels, type Seconds } from '../../units';
import { SILENT_LEVEL } from '../parameters';

const GLIDE_TIME: Seconds = 0.004;
const ARRIVED = 1e-5;

export function gainOfLevel(level: number): number {
  return level <= SILENT_LEVEL ? 0 : gainOfDecibels(level);
}

/** A gain that glides from tick to tick, along a straight line within each, so that block size cannot change it. */
export class Fader {
  private from = 0;
  private to = 0;
  private slope = 0;
  private landed = false;
  private readonly share: number;

  constructor(
    private readonly tickFrames: number,
    tickPeriod: Seconds,
  ) {
    this.share = glideShare(tickPeriod, GLIDE_TIME);
  }

  get silent(): boolean {
    return this.from === 0 && this.to === 0;
  }

  /** The first target is taken at once. */
  tick(target: number): void {
    this.from = this.landed ? this.to : target;
    this.landed = true;
    this.to = glide(this.from, target, this.share, ARRIVED);
    this.slope = (this.to - this.from) / this.tickFrames;
  }

  /** Adds `source` to `target` from `offset` on, and returns the highest sample added. `phase` counts from the tick. */
  mix(source: Float32Array, target: Float32Array, offset: number, frames: number, phase: number): number {
    const { from, slope } = this;
    let peak = 0;
    for (let frame = 0; frame < frames; frame++) {
      const sample = (from + slope * (phase + frame)) * source[frame];
      target[offset + frame] += sample;
      peak = Math.max(peak, Math.abs(sample));
    }
    return peak;
  }
}
