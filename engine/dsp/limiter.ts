import type { Hertz, Seconds } from '../units';
import { glideShare, higherOf } from './scalar';

/** Signals below the knee pass untouched; nothing passes the ceiling. */
const KNEE = 0.7;
const LIMITER_CEILING = 0.98;
/** Longer than a period of the lowest string, so that the gain does not ride the waveform. */
const HOLD: Seconds = 0.04;
const RELEASE: Seconds = 0.15;

/** A stereo peak limiter with no look-ahead, and so no latency. It rounds the first peak and turns down the rest. */
export class Limiter {
  private envelope = KNEE;
  private framesToHold = 0;
  private readonly holdFrames: number;
  private readonly releaseShare: number = NaN;

  constructor(rate: Hertz) {
    this.holdFrames = Math.round(HOLD * rate);
    this.releaseShare = glideShare(1 / rate, RELEASE);
  }

  process(left: Float32Array, right: Float32Array, frames: number): void {
    const room = LIMITER_CEILING - KNEE;
    for (let frame = 0; frame < frames; frame++) {
      // Given to `higherOf`, the constant would make V8 box every sample above it.
      const peak = Math.max(KNEE, higherOf(higherOf(0, left[frame]), right[frame]));
      if (peak >= this.envelope) this.framesToHold = this.holdFrames;
      if (this.framesToHold > 0) this.framesToHold--;
      else this.envelope *= 1 - this.releaseShare;
      this.envelope = higherOf(this.envelope, peak);
      if (this.envelope === KNEE) continue;
      const gain = (KNEE + room * Math.tanh((this.envelope - KNEE) / room)) / this.envelope;
      left[frame] *= gain;
      right[frame] *= gain;
    }
  }
}
