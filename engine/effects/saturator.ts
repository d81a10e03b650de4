import { gainOfDecibels } from '../units';

/** A sound of this height comes out as high as it went in, at any drive. */
const USUAL_PEAK = 0.25;
/** Below this drive the clean sound is blended in, so that the stage can come and go without a click. */
const FULLY_WET_DECIBELS = 3;

/**
 * The curve x / sqrt(1 + x²), averaged along the line from each sample to the next. That averaging is what keeps the
 * overtones that it makes from folding back below half the sample rate.
 */
export class Saturator {
  /** The drive. `configure` follows it. */
  decibels = NaN;
  private gain = 1;
  private wet = 0;
  private dry = 1;
  private last = 0;

  configure(): void {
    const { decibels } = this;
    const share = Math.min(1, decibels / FULLY_WET_DECIBELS);
    this.gain = gainOfDecibels(decibels);
    this.wet = (share * Math.sqrt(1 + (this.gain * USUAL_PEAK) ** 2)) / this.gain;
    this.dry = 1 - share;
  }

  process(samples: Float32Array, frames: number): void {
    const { gain, wet, dry } = this;
    if (wet === 0) return;
    let { last } = this;
    let lastRoot = Math.sqrt(1 + last * last);
    for (let frame = 0; frame < frames; frame++) {
      const driven = gain * samples[frame];
      const root = Math.sqrt(1 + driven * driven);
      samples[frame] = dry * samples[frame] + (wet * (driven + last)) / (root + lastRoot);
      last = driven;
      lastRoot = root;
    }
    this.last = last;
  }

  clear(): void {
    this.last = 0;
  }
}
