// Second-order filters, from analogue prototypes by the bilinear transform.
import type { Hertz } from '../units';

const BUTTERWORTH_Q = Math.SQRT1_2;
/** The two sections of a fourth-order Butterworth filter. */
export const BUTTERWORTH_4_QS = [0.5412, 1.3066] as const;

const HIGHEST_SHARE_OF_RATE = 0.47;
const SETTLED = 1e-15;

/**
 * Built as a state-variable filter, whose state keeps its meaning when the frequency moves, so a fast sweep makes no
 * burst. Each response is a blend of the input with the band-pass and low-pass outputs.
 */
export class Biquad {
  private frequency: Hertz = NaN;
  private gain = NaN;
  private q = NaN;
  /** A shelf's corner lies halfway up it, which is this many times from its poles. */
  private shift = 1;
  private band = 0;
  private low = 0;
  /** The update is multiplied out, so that a frame waits for three operations of the last one, and not for eight. */
  private damping = 1;
  private turn = 0;
  private turnTwice = 0;
  /** The output's share of the input and of the two states. */
  private ofInput = 1;
  private ofBand = 0;
  private ofLow = 0;

  constructor(private readonly rate: Hertz) {}

  /** Comes before one of the responses. The gain is a factor. It is a call of its own, so that V8 always inlines it. */
  at(frequency: Hertz, gain = 1, q: number = BUTTERWORTH_Q): this {
    this.frequency = frequency;
    this.gain = gain;
    this.q = q;
    return this;
  }

  lowPass(): this {
    return this.blend(0, 0, 1).design();
  }

  highPass(): this {
    return this.blend(1, -1 / this.q, -1).design();
  }

  /** With a gain near 0 this is a notch. */
  bell(): this {
    this.q *= Math.sqrt(this.gain);
    return this.blend(1, (this.gain - 1) / this.q, 0).design();
  }

  lowShelf(): this {
    const { gain } = this;
    this.shift = gain ** -0.25;
    return this.blend(1, (Math.sqrt(gain) - 1) / this.q, gain - 1).design();
  }

  highShelf(): this {
    const { gain } = this;
    this.shift = gain ** 0.25;
    return this.blend(gain, (Math.sqrt(gain) - gain) / this.q, 1 - gain).design();
  }

  match(other: Biquad): void {
    this.damping = other.damping;
    this.turn = other.turn;
    this.turnTwice = other.turnTwice;
    this.ofInput = other.ofInput;
    this.ofBand = other.ofBand;
    this.ofLow = other.ofLow;
  }

  step(input: number): number {
    const { band, low } = this;
    const excess = input - low;
    this.band = this.damping * band + this.turn * excess;
    this.low = low + this.turn * band + this.turnTwice * excess;
    return this.ofInput * input + this.ofBand * band + this.ofLow * low;
  }

  /**
   * Filters `samples`, while `second` filters `seconds`. Each frame waits for the last, so two filters take little longer
   * than one. Given the same array twice, they are in series.
   */
  processWith(second: Biquad, samples: Float32Array, seconds: Float32Array, frames: number): void {
    const { damping, turn, turnTwice, ofInput, ofBand, ofLow } = this;
    let { band, low } = this;
    let { band: secondBand, low: secondLow } = second;
    for (let frame = 0; frame < frames; frame++) {
      let input = samples[frame];
      let excess = input - low;
      samples[frame] = ofInput * input + ofBand * band + ofLow * low;
      low = low + turn * band + turnTwice * excess;
      band = damping * band + turn * excess;
      input = seconds[frame];
      excess = input - secondLow;
      seconds[frame] = second.ofInput * input + second.ofBand * secondBand + second.ofLow * secondLow;
      secondLow = secondLow + second.turn * secondBand + second.turnTwice * excess;
      secondBand = second.damping * secondBand + second.turn * excess;
    }
    this.band = band;
    this.low = low;
    second.band = secondBand;
    second.low = secondLow;
  }

  process(samples: Float32Array, frames: number): void {
    const { damping, turn, turnTwice, ofInput, ofBand, ofLow } = this;
    let { band, low } = this;
    for (let frame = 0; frame < frames; frame++) {
      const input = samples[frame];
      const excess = input - low;
      samples[frame] = ofInput * input + ofBand * band + ofLow * low;
      low = low + turn * band + turnTwice * excess;
      band = damping * band + turn * excess;
    }
    this.band = band;
    this.low = low;
  }

  /** Call now and then, so that silence does not decay into denormal numbers, which are slow. */
  settle(): void {
    if (Math.abs(this.band) < SETTLED) this.band = 0;
    if (Math.abs(this.low) < SETTLED) this.low = 0;
  }

  clear(): void {
    this.band = this.low = 0;
  }

  private blend(ofInput: number, ofBand: number, ofLow: number): this {
    this.ofInput = ofInput;
    this.ofBand = ofBand;
    this.ofLow = ofLow;
    return this;
  }

  /** `blend` has left the shares of the band-pass and low-pass outputs, which are the means of two frames' states. */
  private design(): this {
    const warp = this.shift * Math.tan(Math.PI * Math.min(HIGHEST_SHARE_OF_RATE, this.frequency / this.rate));
    const scale = 1 / (1 + warp * (warp + 1 / this.q));
    const ofBand = scale * (this.ofBand + warp * this.ofLow);
    this.damping = 2 * scale - 1;
    this.turn = 2 * scale * warp;
    this.turnTwice = this.turn * warp;
    this.ofInput += warp * ofBand;
    this.ofBand = ofBand;
    this.ofLow -= warp * ofBand;
    this.shift = 1;
    return this;
  }
}

/** Passes samples through each of the filters in turn. */
export function processInSeries(filters: readonly Biquad[], samples: Float32Array, frames: number): void {
  let index = 0;
  for (; index + 1 < filters.length; index += 2)
    filters[index].processWith(filters[index + 1], samples, samples, frames);
  if (index < filters.length) filters[index].process(samples, frames);
}
