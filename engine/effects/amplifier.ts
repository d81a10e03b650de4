import { Biquad, BUTTERWORTH_4_QS, processInSeries } from '../dsp/biquad';
import { MAX_KERNEL_FRAMES } from '../kernels/layout';
import { choice, invalidating, quantity, type ValuesOf } from '../patches/parameters';
import { gainOfDecibels, type Hertz, PERCENT } from '../units';
import type { Effect } from './effect';
import { Saturator } from './saturator';

/** Typical figures, not measured ones: the box's resonance, the cone's break-up, and where the cone gives out. */
const CABINETS = {
  '1x15': { resonance: 42, q: 1.1, breakUp: 1500, breakUpDecibels: 4, top: 2800 },
  '4x10': { resonance: 52, q: 1, breakUp: 2600, breakUpDecibels: 5, top: 5200 },
  '8x10': { resonance: 62, q: 0.85, breakUp: 2100, breakUpDecibels: 6, top: 4200 },
};
const BASS_CORNER: Hertz = 80;
const MIDDLE_CENTRE: Hertz = 500;
const TREBLE_CORNER: Hertz = 2500;

const boost = { unit: 'dB', min: -12, max: 12, default: 0 };

const PART = 'amplifier';

export const amplifierParameters = invalidating('tone', PART, {
  amp: quantity({
    label: 'Amplified',
    unit: '%',
    min: 0,
    max: 100,
    default: 0,
    help: 'The share of a bass amplifier and its cabinet, against the direct sound.',
  }),
  ampGain: quantity({
    label: 'Gain',
    unit: 'dB',
    min: 0,
    max: 30,
    default: 6,
    help: 'How hard its output stage is driven.',
  }),
  ampBass: quantity({ label: 'Bass', ...boost, help: 'Before the output stage, so more of it growls.' }),
  ampMiddle: quantity({ label: 'Middle', ...boost, help: `A wide bell at ${MIDDLE_CENTRE} Hz.` }),
  ampTreble: quantity({ label: 'Treble', ...boost, help: `A shelf above ${TREBLE_CORNER} Hz.` }),
  cabinet: choice({
    label: 'Cabinet',
    options: ['1x15', '4x10', '8x10'],
    default: '4x10',
    help: 'The number of speakers, and their size in inches.',
  }),
});

type Values = ValuesOf<typeof amplifierParameters>;

/** Tone controls, an output stage that saturates, and a speaker in a box. It is mono, as the real thing is. */
export class Amplifier implements Effect<Values> {
  readonly part = PART;
  private share = 0;
  private cabinetName = '';
  private readonly signal = new Float32Array(MAX_KERNEL_FRAMES);
  private readonly tone: readonly Biquad[];
  private readonly stage = new Saturator();
  private readonly cabinet: readonly Biquad[];

  constructor(rate: Hertz) {
    this.tone = Array.from({ length: 3 }, () => new Biquad(rate));
    this.cabinet = Array.from({ length: 4 }, () => new Biquad(rate));
  }

  configure({ amp, ampGain, ampBass, ampMiddle, ampTreble, cabinet }: Values): void {
    this.share = amp * PERCENT;
    if (amp === 0) this.clear();
    const { tone, cabinet: speaker } = this;
    tone[0].at(BASS_CORNER, gainOfDecibels(ampBass)).lowShelf();
    tone[1].at(MIDDLE_CENTRE, gainOfDecibels(ampMiddle), 0.6).bell();
    tone[2].at(TREBLE_CORNER, gainOfDecibels(ampTreble)).highShelf();
    this.stage.decibels = ampGain;
    this.stage.configure();
    if (cabinet === this.cabinetName) return;
    this.cabinetName = cabinet;
    const { resonance, q, breakUp, breakUpDecibels, top } = CABINETS[cabinet];
    speaker[0].at(resonance, 1, q).highPass();
    speaker[1].at(breakUp, gainOfDecibels(breakUpDecibels), 1.4).bell();
    speaker[2].at(top, 1, BUTTERWORTH_4_QS[0]).lowPass();
    speaker[3].at(top, 1, BUTTERWORTH_4_QS[1]).lowPass();
  }

  process(left: Float32Array, right: Float32Array, frames: number): void {
    const { share, signal } = this;
    if (share === 0) return;
    for (let frame = 0; frame < frames; frame++) signal[frame] = (left[frame] + right[frame]) / 2;
    processInSeries(this.tone, signal, frames);
    this.stage.process(signal, frames);
    processInSeries(this.cabinet, signal, frames);
    for (let frame = 0; frame < frames; frame++) {
      left[frame] += share * (signal[frame] - left[frame]);
      right[frame] += share * (signal[frame] - right[frame]);
    }
  }

  settle(): void {
    for (const filter of this.tone) filter.settle();
    for (const filter of this.cabinet) filter.settle();
  }

  clear(): void {
    for (const filter of this.tone) filter.clear();
    for (const filter of this.cabinet) filter.clear();
    this.stage.clear();
  }
}
