import { glideShare } from '../../../dsp/scalar';
import { Random } from '../../../random';
import type { Hertz, Seconds } from '../../../units';
import type { Pluck } from '../gestures';

const EDGES: Readonly<Record<'low' | 'middle' | 'high', Hertz>> = { low: 900, middle: 3500, high: 6000 };
const TIME_CONSTANT: Seconds = 0.028;
/** A string that takes this long to slip off makes half the noise. */
const SOFT_RELEASE: Seconds = 0.0002;
const REFERENCE_RATE: Hertz = 48000;
const SEED = 1;
const QUIET = 1e-3;
const MOST_WAITING = 8;

/**
 * The click as a string slips off a pick or a nail. It runs along the string and rings in the body's high modes, which
 * are too many to follow one by one. So it is noise, whose upper band dies twice as fast as its lower.
 */
export class Scrape {
  /** The noise for each newton of the next pluck. */
  gain = 0;
  private readonly waits = new Int32Array(MOST_WAITING);
  private readonly sizes = new Float64Array(MOST_WAITING);
  private waiting = 0;
  private size = 0;
  private envelope = 0;
  private belowLow = 0;
  private belowMiddle = 0;
  private belowHigh = 0;
  private readonly random = new Random(SEED);
  private readonly shares: readonly number[];
  private readonly decay: number = 0;

  constructor(private readonly rate: Hertz) {
    this.shares = [EDGES.low, EDGES.middle, EDGES.high].map((edge) => glideShare(1 / rate, 1 / (2 * Math.PI * edge)));
    this.decay = Math.exp(-1 / (TIME_CONSTANT * rate));
  }

  follow({ force, attackTime, sustainTime, releaseTime }: Pluck): void {
    const { gain } = this;
    if (gain === 0 || this.waiting === MOST_WAITING) return;
    this.waits[this.waiting] = 1 + Math.round((attackTime + sustainTime) * this.rate);
    this.sizes[this.waiting++] =
      (gain * force * Math.sqrt(this.rate / REFERENCE_RATE)) / (1 + releaseTime / SOFT_RELEASE);
  }

  addTo(left: Float32Array, right: Float32Array, frames: number): void {
    const { shares } = this;
    for (let frame = 0; frame < frames && (this.waiting > 0 || this.envelope > 0); frame++) {
      if (this.waiting > 0) this.countDown();
      if (this.envelope === 0) continue;
      this.belowHigh += shares[2] * (this.random.signed() - this.belowHigh);
      this.belowMiddle += shares[1] * (this.belowHigh - this.belowMiddle);
      this.belowLow += shares[0] * (this.belowMiddle - this.belowLow);
      const upper = (this.belowHigh - this.belowMiddle) * this.envelope;
      const noise = this.size * this.envelope * (this.belowMiddle - this.belowLow + upper);
      left[frame] += noise;
      if (right !== left) right[frame] += noise;
      this.envelope = this.envelope < QUIET ? 0 : this.envelope * this.decay;
    }
  }

  reseed(): void {
    this.random.restart(SEED);
  }

  reset(): void {
    this.waiting = this.size = this.envelope = this.belowLow = this.belowMiddle = this.belowHigh = 0;
  }

  /** The clicks of a strum add in power. */
  private countDown(): void {
    const { waits, sizes } = this;
    for (let index = this.waiting - 1; index >= 0; index--) {
      if (--waits[index] > 0) continue;
      this.size = Math.sqrt((this.size * this.envelope) ** 2 + sizes[index] ** 2);
      this.envelope = 1;
      waits[index] = waits[--this.waiting];
      sizes[index] = sizes[this.waiting];
    }
  }
}
