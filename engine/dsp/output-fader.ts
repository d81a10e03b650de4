import type { Hertz, Seconds } from '../units';
import { glide, glideShare, higherOf } from './scalar';

const GLIDE_TIME: Seconds = 0.002;
const ARRIVED = 1e-5;

/** A model's output level, which also fades it out when it is told to be silent. */
export class OutputFader {
  level = 1;
  fading = false;
  /** The highest sample of the last `process`. */
  peak = 0;
  private gain = 0;
  private lastLeft = 0;
  private lastRight = 0;
  /** The step that a cut would have left in the sound, dying away. */
  private declickLeft = 0;
  private declickRight = 0;
  private readonly share: number = NaN;
  private readonly levelShare: number = NaN;

  constructor(rate: Hertz, levelTime = GLIDE_TIME) {
    this.share = glideShare(1 / rate, GLIDE_TIME);
    this.levelShare = glideShare(1 / rate, levelTime);
  }

  get fadedOut(): boolean {
    return this.fading && this.gain === 0;
  }

  /** Call as a sound begins from rest, or in place of one that had not finished fading. */
  open(): void {
    this.declickLeft = this.fading ? this.lastLeft : 0;
    this.declickRight = this.fading ? this.lastRight : 0;
    this.gain = this.level;
    this.fading = false;
  }

  reset(): void {
    this.fading = false;
    this.gain = this.lastLeft = this.lastRight = this.declickLeft = this.declickRight = 0;
  }

  process(left: Float32Array, right: Float32Array, frames: number): void {
    const { share, level } = this;
    const target = this.fading ? 0 : level;
    const gainShare = this.fading ? share : this.levelShare;
    let { gain, declickLeft, declickRight } = this;
    let peak = 0;
    const gliding = gain !== target || declickLeft !== 0 || declickRight !== 0;
    for (let frame = 0; frame < frames; frame++) {
      if (gliding) {
        gain = glide(gain, target, gainShare, ARRIVED * level);
        declickLeft = glide(declickLeft, 0, share, ARRIVED * level);
        declickRight = glide(declickRight, 0, share, ARRIVED * level);
      }
      peak = higherOf(peak, (left[frame] = gain * left[frame] + declickLeft));
      peak = higherOf(peak, (right[frame] = gain * right[frame] + declickRight));
    }
    this.gain = gain;
    this.declickLeft = declickLeft;
    this.declickRight = declickRight;
    this.lastLeft = left[frames - 1];
    this.lastRight = right[frames - 1];
    this.peak = peak;
  }
}
