import { glide, glideShare } from '../../dsp/scalar';
import type { Controls } from '../../midi/controls';
import type { Hertz, Seconds } from '../../units';

const GLIDE_TIME: Seconds = 0.005;
const ARRIVED = 1e-6;

/**
 * MIDI's volume, expression and pan. They come after the effects, since an amplifier would take a panned sound back to
 * the middle and a compressor would flatten a swell.
 */
export class ChannelVolume {
  private readonly gains = new Float64Array(2).fill(1);
  private readonly targets = new Float64Array(2).fill(1);
  private readonly share: number = NaN;

  constructor(rate: Hertz) {
    this.share = glideShare(1 / rate, GLIDE_TIME);
  }

  /** Constant power, scaled so that the centre leaves the level as it is. */
  aim({ gain, pan }: Controls, atOnce: boolean): void {
    this.targets[0] = gain * Math.sqrt(1 - pan);
    this.targets[1] = gain * Math.sqrt(1 + pan);
    if (atOnce) this.gains.set(this.targets);
  }

  reset(): void {
    this.gains.fill(1);
    this.targets.fill(1);
  }

  process(side: number, samples: Float32Array, frames: number): void {
    const target = this.targets[side];
    let gain = this.gains[side];
    if (gain === 1 && target === 1) return;
    for (let frame = 0; frame < frames; frame++) {
      gain = glide(gain, target, this.share, ARRIVED);
      samples[frame] *= gain;
    }
    this.gains[side] = gain;
  }
}
