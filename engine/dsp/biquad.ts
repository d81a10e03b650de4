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
  private warp = 0;
  private scale = 1;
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
    this.warp = other.warp;
    this.scale = other.scale;
    this.ofInput = other.ofInput;
    this.ofBand = other.ofBand;
    this.ofLow = other.ofLow;
  }

  step(input: number): number {
    const band = this.scale * (this.band + this.warp * (input - this.low));
    const low = this.low + this.warp * band;
    this.band = 2 * band - this.band;
    this.low = 2 * low - this.low;
    return this.ofInput * input + this.ofBand * band + this.ofLow * low;
  }

  process(samples: Float32Array, frames: number): void {
    const { warp, scale, ofInput } = this;
    // `step` multiplied out, so that a frame waits for three operations of the last one, and not for eight.
    const damping = 2 * scale - 1;
    const turn = 2 * scale * warp;
    const turnTwice = turn * warp;
    const ofBands = this.ofBand / 2;
    const ofLows = this.ofLow / 2;
    let { band, low } = this;
    for (let frame = 0; frame < frames; frame++) {
      const input = samples[frame];
      const nextBand = damping * band + turn * (input - low);
      const nextLow = low + turn * band + turnTwice * (input - low);
      samples[frame] = ofInput * input + ofBands * (band + nextBand) + ofLows * (low + nextLow);
      band = nextBand;
      low = nextLow;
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

  private design(): this {
    this.warp = this.shift * Math.tan(Math.PI * Math.min(HIGHEST_SHARE_OF_RATE, this.frequency / this.rate));
    this.scale = 1 / (1 + this.warp * (this.warp + 1 / this.q));
    this.shift = 1;
    return this;
  }
}
