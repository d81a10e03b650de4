// A valve guitar amplifier, with a microphone at its cabinet. It is mono, as the real thing is.
//
//   input -> | triodes -> tone stack -> output stage | -> cabinet
//            |              oversampled              |
import { Biquad, BUTTERWORTH_4_QS, processInSeries } from '../../dsp/biquad';
import { glide, glideShare, lerp } from '../../dsp/scalar';
import { MAX_KERNEL_FRAMES } from '../../kernels/layout';
import { gainOfDecibels, type Hertz, PERCENT, type Seconds } from '../../units';
import type { Effect } from '../effect';
import { Cabinet } from './cabinet';
import { type GuitarAmplifierValues, PART } from './parameters';
import { type StackParts, ToneStack } from './tone-stack';
import { OutputStage, Triode } from './valves';

/** The valves run at no less than this rate, and at most this many times the strip's. */
const OVERSAMPLING = { rate: 350000, most: 16 };
/** The grid resistor and the first valve's capacitance. It also takes the images out of the upsampled input. */
const INPUT_CORNER: Hertz = 10000;

/** The values that amplifiers of the two schools have long used. */
export const STACKS = {
  american: {
    slope: 100e3,
    treblePot: 250e3,
    bassPot: 250e3,
    middlePot: 10e3,
    trebleCapacitor: 250e-12,
    bassCapacitor: 100e-9,
    middleCapacitor: 47e-9,
  },
  british: {
    slope: 33e3,
    treblePot: 220e3,
    bassPot: 1e6,
    middlePot: 25e3,
    trebleCapacitor: 470e-12,
    bassCapacitor: 22e-9,
    middleCapacitor: 22e-9,
  },
} satisfies Record<string, StackParts>;

/**
 * The gain of all stages together, in decibels, runs from `least` to `most`. The first stage's coupling capacitor cuts
 * below `corner`, which keeps heavy distortion from turning to mud. `stackGain` makes up for the stack at its middle.
 */
const CHANNELS = {
  clean: { stages: 1, least: -12, most: 16, corner: 20, stack: STACKS.american, stackGain: 6.5 },
  crunch: { stages: 2, least: 6, most: 42, corner: 140, stack: STACKS.british, stackGain: 2.2 },
  lead: { stages: 3, least: 24, most: 66, corner: 320, stack: STACKS.british, stackGain: 2.2 },
};
const MOST_STAGES = 3;
const LATER_CORNER: Hertz = 35;
/** The first stage has at most this gain, so that the bass is cut before it is clipped hard. */
const FIRST_DECIBELS = 12;
/** A sound of this height comes out about as loud as it went in, however it is driven. */
const USUAL_PEAK = 0.15;
/** How high that sound is on the output valves' curve, from the master's least to its most. */
const MASTER = { least: 0.15, most: 5 };
const DEEPEST_SAG = 0.5;
/** The output's gain glides in this time, also through the change of sign that another channel may bring. */
const SWITCH_TIME: Seconds = 0.002;
const KNOB_ARRIVED = 1e-6;

export class GuitarAmplifier implements Effect<GuitarAmplifierValues> {
  readonly part = PART;
  private share = 0;
  private stages = 0;
  private makeUp = 0;
  private outputGain = 0;
  private lastInput = 0;
  private fresh = true;
  private readonly factor: number;
  private readonly gainShare: number = NaN;
  private readonly signal = new Float32Array(MAX_KERNEL_FRAMES);
  private readonly fast: Float32Array;
  private readonly input: readonly Biquad[];
  private readonly triodes: readonly Triode[];
  private readonly stack: ToneStack;
  private readonly output: OutputStage;
  private readonly cabinet: Cabinet;

  constructor(rate: Hertz) {
    this.factor = Math.min(OVERSAMPLING.most, Math.ceil(OVERSAMPLING.rate / rate));
    const valveRate = this.factor * rate;
    this.gainShare = glideShare(1 / rate, SWITCH_TIME);
    this.fast = new Float32Array(this.factor * MAX_KERNEL_FRAMES);
    this.input = BUTTERWORTH_4_QS.map((q) =>
      new Biquad(valveRate).at(Math.min(INPUT_CORNER, rate / 4), 1, q).lowPass(),
    );
    this.triodes = Array.from({ length: MOST_STAGES }, () => new Triode(valveRate));
    this.stack = new ToneStack(valveRate);
    this.output = new OutputStage(valveRate);
    this.cabinet = new Cabinet(rate, valveRate);
  }

  configure(values: GuitarAmplifierValues): void {
    this.share = values.guitarAmp * PERCENT;
    if (this.share === 0) return this.clear();
    const { stages, least, most, corner, stack, stackGain } = CHANNELS[values.guitarChannel];
    const decibels = lerp(least, most, values.guitarGain * PERCENT);
    const first = stages === 1 ? decibels : Math.min(FIRST_DECIBELS, decibels / stages);
    for (let stage = 0; stage < stages; stage++) {
      const triode = this.triodes[stage];
      if (stage >= this.stages) triode.clear();
      triode.gain = gainOfDecibels(stage === 0 ? first : (decibels - first) / (stages - 1));
      triode.corner = stage === 0 ? corner : LATER_CORNER;
      triode.tune();
    }
    this.stages = stages;
    this.stack.tune(stack, values);
    const driven = USUAL_PEAK * gainOfDecibels(decibels);
    const master = MASTER.least * (MASTER.most / MASTER.least) ** (values.guitarMaster * PERCENT);
    this.output.gain = (master * stackGain * Math.sqrt(1 + driven ** 2)) / driven;
    this.output.sag = DEEPEST_SAG * values.guitarSag * PERCENT;
    // What is clipped is as loud as its peaks, and a guitar's own sound is only half as loud.
    const clipping = Math.max(driven, master) / Math.sqrt(1 + Math.max(driven, master) ** 2);
    this.makeUp =
      (gainOfDecibels(values.guitarLevel) * USUAL_PEAK * Math.sqrt(1 + master ** 2)) / (master * (1 + clipping));
    this.cabinet.tune(values);
  }

  process(left: Float32Array, right: Float32Array, frames: number): void {
    const { share, signal, fast, factor, makeUp, gainShare } = this;
    if (share === 0) return;
    const samples = factor * frames;
    this.upsample(left, right, frames);
    for (let stage = 0; stage < this.stages; stage++) this.triodes[stage].process(fast, samples);
    this.stack.process(fast, samples);
    this.output.process(fast, samples);
    this.cabinet.process(fast, factor, signal, frames);
    // Whatever the count of stages that invert, it comes out in phase with the direct sound.
    const target = this.stages % 2 === 0 ? makeUp : -makeUp;
    let gain = this.fresh ? target : this.outputGain;
    for (let frame = 0; frame < frames; frame++) {
      gain = glide(gain, target, gainShare, KNOB_ARRIVED);
      left[frame] += share * (gain * signal[frame] - left[frame]);
      right[frame] += share * (gain * signal[frame] - right[frame]);
    }
    this.outputGain = gain;
    this.fresh = false;
  }

  settle(): void {
    if (this.share === 0) return;
    for (const filter of this.input) filter.settle();
    for (const triode of this.triodes) triode.settle();
    this.stack.settle();
    this.output.settle();
    this.cabinet.settle();
  }

  clear(): void {
    for (const filter of this.input) filter.clear();
    for (const triode of this.triodes) triode.clear();
    this.stack.clear();
    this.output.clear();
    this.cabinet.clear();
    this.lastInput = 0;
    this.fresh = true;
  }

  private upsample(left: Float32Array, right: Float32Array, frames: number): void {
    const { fast, factor } = this;
    let last = this.lastInput;
    for (let frame = 0, sample = 0; frame < frames; frame++) {
      const next = (left[frame] + right[frame]) / 2;
      const rise = (next - last) / factor;
      for (let step = 1; step <= factor; step++) fast[sample++] = last + step * rise;
      last = next;
    }
    this.lastInput = last;
    processInSeries(this.input, fast, factor * frames);
  }
}
