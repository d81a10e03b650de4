// The five broad tone controls of an amplifier or a microphone's preamplifier.
import { glide, glideShare } from '../dsp/scalar';
import { type Quantity, quantity, type ValuesOf } from '../patches/parameters';
import { gainOfDecibels, type Hertz, type Seconds } from '../units';

function band(label: string, help: string): Quantity {
  return quantity({ label, unit: 'dB', min: -12, max: 12, default: 0, help, invalidates: 'tone' });
}

export const TONE_PARAMETERS = {
  bass: band('Bass', 'Around 50 Hz: weight.'),
  lowMiddle: band('Low middle', 'Around 200 Hz: warmth.'),
  middle: band('Middle', 'Around 750 Hz: the nasal part.'),
  highMiddle: band('High middle', 'Around 2.4 kHz: bite.'),
  treble: band('Treble', 'Around 7.5 kHz: the zing of the strings.'),
};

export type ToneValues = ValuesOf<typeof TONE_PARAMETERS>;

export const TONE_BANDS: readonly (readonly [key: keyof ToneValues, centre: Hertz])[] = [
  ['bass', 50],
  ['lowMiddle', 200],
  ['middle', 750],
  ['highMiddle', 2400],
  ['treble', 7500],
];

const QUALITY = 0.7;
const HIGHEST_SHARE_OF_RATE = 0.45;
const KNOB_TIME: Seconds = 0.004;
const KNOB_ARRIVED = 1e-7;
const QUIET = 1e-7;

/** What one band, set to `decibels`, does to a frequency. */
export function bellDecibels(centre: Hertz, decibels: number, frequency: Hertz): number {
  const detuning = (QUALITY * (frequency / centre - centre / frequency)) ** 2;
  const gain = gainOfDecibels(decibels);
  return 10 * Math.log10((detuning + gain) / (detuning + 1 / gain));
}

/** A state-variable filter whose band is added to its input. It stays stable while its knob moves. */
class Bell {
  decibels = 0;
  private readonly halfStep: number;
  private readonly knobShare: number;
  private damping = 1;
  private mix = 0;
  private target = 0;
  private band = 0;
  private low = 0;

  constructor(centre: Hertz, rate: Hertz) {
    this.halfStep = Math.tan(Math.PI * Math.min(centre / rate, HIGHEST_SHARE_OF_RATE));
    this.knobShare = glideShare(1 / rate, KNOB_TIME);
  }

  get quiet(): boolean {
    return this.flat || Math.abs(this.band) + Math.abs(this.low) < QUIET;
  }

  private get flat(): boolean {
    return this.mix === 0 && this.target === 0;
  }

  tune(): void {
    if (this.flat) this.band = this.low = 0;
    const gain = gainOfDecibels(this.decibels);
    this.damping = 1 / (QUALITY * Math.sqrt(gain));
    this.target = this.damping * (gain - 1);
  }

  rest(): void {
    this.mix = this.target;
    this.band = this.low = 0;
  }

  process(samples: Float32Array, frames: number, draining: boolean): void {
    if (this.flat) return;
    const { halfStep, target, knobShare } = this;
    const kept = draining ? 1 - knobShare : 1;
    const share = 1 / (1 + halfStep * (halfStep + this.damping));
    // Multiplied out, so that a frame waits for three operations of the last one.
    const damping = kept * (2 * share - 1);
    const turn = 2 * kept * share * halfStep;
    const turnTwice = turn * halfStep;
    let { band, low, mix } = this;
    for (let frame = 0; frame < frames; frame++) {
      if (mix !== target) mix = glide(mix, target, knobShare, KNOB_ARRIVED);
      const input = samples[frame];
      const excess = input - low;
      samples[frame] = input + mix * share * (band + halfStep * excess);
      low = kept * low + turn * band + turnTwice * excess;
      band = damping * band + turn * excess;
    }
    this.band = band;
    this.low = low;
    this.mix = mix;
  }
}

/** One channel. A band at 0 dB costs nothing. */
export class ToneControls {
  /** Set while the strings are stopped, since the lowest band would ring on for a tenth of a second. */
  draining = false;
  private readonly bells: readonly Bell[];

  constructor(rate: Hertz) {
    this.bells = TONE_BANDS.map(([, centre]) => new Bell(centre, rate));
  }

  get quiet(): boolean {
    for (const bell of this.bells) if (!bell.quiet) return false;
    return true;
  }

  tune(values: ToneValues): void {
    const { bells } = this;
    bells[0].decibels = values.bass;
    bells[1].decibels = values.lowMiddle;
    bells[2].decibels = values.middle;
    bells[3].decibels = values.highMiddle;
    bells[4].decibels = values.treble;
    for (const bell of bells) bell.tune();
  }

  /** Empties it and puts the knobs where they are going, for when nothing sounds. */
  rest(): void {
    for (const bell of this.bells) bell.rest();
  }

  process(samples: Float32Array, frames: number): void {
    for (const bell of this.bells) bell.process(samples, frames, this.draining);
  }
}
