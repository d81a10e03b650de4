// The noise gate of Varjasi, section 5.1: a filtered side chain, an envelope, a threshold and a ramp.
import { Biquad } from '../../../dsp/biquad';
import { clamp } from '../../../dsp/scalar';
import { gainOfDecibels, type Hertz, MILLISECOND, type Seconds } from '../../../units';
import type { GateValues } from './parameters';
import { PlaceSensor } from './place';
import { SideChain } from './side-chain';

/** The first instant of a low stroke looks like a high one. This long after, it no longer does. */
const SECOND_LOOK: Seconds = 0.00085;
const RAMP_TIME: Seconds = 0.0004;
/** The signal waits while the gate decides and opens, so that a stroke keeps its attack. This is all the latency. */
export const LOOK_AHEAD: Seconds = SECOND_LOOK + RAMP_TIME;
/** An open gate shuts this far below its threshold, so that it does not chatter. */
const HYSTERESIS = gainOfDecibels(-3);
const OFFSET_CORNER: Hertz = 8;
const NOTCH_Q = 1.5;

export class Gate {
  readonly side: SideChain;
  readonly place: PlaceSensor;
  /** From 0 when shut to 1 when open. */
  opening = 0;
  threshold = 0;
  /** Whether the latest frame ended a time in which nothing passed. Something passes from the next frame on. */
  justOpened = false;
  /** The recent peak of the loudest sensor on another channel. Set it before each step. */
  rival = 0;
  private wanted = false;
  private framesWanted = 0;
  private crosstalk = 0;
  private fall = 1;
  private readonly rise: number = NaN;
  private readonly secondLook: number;
  private readonly offset: Biquad;
  private readonly notch: Biquad;
  private readonly waiting: Float32Array;
  private head = 0;

  constructor(private readonly rate: Hertz) {
    this.side = new SideChain(rate);
    this.place = new PlaceSensor(rate);
    this.rise = 1 / (RAMP_TIME * rate);
    this.secondLook = Math.round(SECOND_LOOK * rate);
    this.offset = new Biquad(rate).at(OFFSET_CORNER).highPass();
    this.notch = new Biquad(rate);
    this.waiting = new Float32Array(Math.round(LOOK_AHEAD * rate));
  }

  get passing(): boolean {
    return this.wanted || this.opening > 0;
  }

  configure(values: GateValues): void {
    this.side.configure(values);
    this.place.threshold = this.threshold = gainOfDecibels(values.threshold);
    this.crosstalk = gainOfDecibels(values.crosstalk);
    this.fall = 1 / (values.release * MILLISECOND * this.rate);
    this.notch.at(values.notch, gainOfDecibels(-values.notchDepth), NOTCH_Q).bell();
  }

  clear(): void {
    this.side.clear();
    this.place.clear();
    this.offset.clear();
    this.notch.clear();
    this.waiting.fill(0);
    this.opening = this.framesWanted = this.head = 0;
    this.justOpened = this.wanted = false;
  }

  /** Takes the sample at an index, and leaves in its place what passes. */
  step(samples: Float32Array, index: number): void {
    const { side, place, waiting, passing } = this;
    const signal = this.notch.step(this.offset.step(samples[index]));
    const delayed = waiting[this.head];
    waiting[this.head] = signal;
    if (++this.head === waiting.length) this.head = 0;
    this.opening = clamp(this.opening + (this.wanted ? this.rise : -this.fall), 0, 1);
    side.signal = place.signal = signal;
    place.earlier = delayed;
    side.step();
    place.step();
    const stroke = side.inBand && side.peak >= this.crosstalk * this.rival;
    const asked = side.envelope >= (this.wanted ? HYSTERESIS : 1) * this.threshold && stroke;
    this.framesWanted = asked ? this.framesWanted + 1 : 0;
    this.wanted = asked && (!side.hasLowEdge || this.framesWanted > this.secondLook);
    this.justOpened = this.wanted && !passing;
    samples[index] = this.opening * delayed;
  }

  settle(): void {
    this.side.settle();
    this.place.settle();
    this.offset.settle();
    this.notch.settle();
  }
}
