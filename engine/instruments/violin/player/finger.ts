import { clamp, lerp } from '../../../dsp/scalar';
import { CENT, MILLISECOND, PERCENT, type Seconds, type Semitones } from '../../../units';
import { type Articulation } from '../../articulation';
import { curveAt } from '../../legacy';
import type { Model, ModelContext } from '../../legacy';
import type { Stop, ViolinGesture } from '../gestures';
import type { ViolinValues } from '../parameters';
import type { Fingering } from './fingering';
import { smoothStep, Wander } from './wander';

const TRILLS = { off: 0, semitone: 1, tone: 2 };
const VIBRATO_GROWTH: Seconds = 0.25;
const RATE_WANDER = 0.1;
const DEPTH_WANDER = 0.3;
/** After its note has rung, the finger quiets the string, and only then lets it ring open. */
const QUIETING_TIME: Seconds = 0.2;
const WIDEST_BEND: Semitones = 36;

/** The left hand on one string: the stop, and the slides, vibrato and trills that move it. */
export class Finger {
  private readonly gesture: Stop;
  private readonly values: ViolinValues;
  private readonly rateWander: Wander;
  private readonly depthWander: Wander;
  private from: Semitones = 0;
  private to: Semitones = 0;
  private slideTime: Seconds = 0;
  private bend: Semitones = 0;
  private age: Seconds = 0;
  /** A slur does not interrupt the vibrato. */
  private phraseAge: Seconds = 0;
  private vibratoPhase = 0;
  private key = 0;
  private articulation: Articulation | undefined;
  private sinceRelease: Seconds | undefined = Infinity;

  constructor(
    private readonly model: Pick<Model<ViolinGesture>, 'perform'>,
    private readonly context: ModelContext,
    string: number,
  ) {
    this.values = context.values as ViolinValues;
    this.gesture = { kind: 'stop', string, interval: 0, fingered: false, partial: 1, damping: 0 };
    this.rateWander = new Wander(context.random, 2.3);
    this.depthWander = new Wander(context.random, 1.7);
  }

  get fingered(): boolean {
    return this.gesture.fingered;
  }

  press(
    { interval, partial }: Fingering,
    slurred: boolean,
    slideTime: Seconds,
    note: { readonly key: number; readonly articulation?: Articulation },
  ): void {
    this.articulation = note.articulation;
    this.key = note.key;
    this.from = this.slidInterval();
    this.to = interval;
    this.slideTime = slideTime;
    this.age = 0;
    if (!slurred) this.phraseAge = this.vibratoPhase = 0;
    this.sinceRelease = undefined;
    this.gesture.partial = partial;
    this.gesture.damping = 0;
    this.move(0);
  }

  release(): void {
    this.sinceRelease ??= 0;
  }

  lift(): void {
    this.sinceRelease = Infinity;
    this.from = this.to = 0;
    this.model.perform(Object.assign(this.gesture, { interval: 0, fingered: false, partial: 1, damping: 0 }));
  }

  tick(): void {
    const step = this.context.tickPeriod;
    if (this.sinceRelease === Infinity) return;
    if (this.sinceRelease !== undefined) {
      this.sinceRelease += step;
      const quieting = (this.sinceRelease - this.values.ringTime * MILLISECOND) / QUIETING_TIME;
      if (quieting > 1) {
        this.lift();
        return;
      }
      this.gesture.damping = clamp(4 * quieting, 0, 1);
    }
    this.move(step);
  }

  private slidInterval(): Semitones {
    return this.age >= this.slideTime ? this.to : lerp(this.from, this.to, smoothStep(this.age / this.slideTime));
  }

  private move(step: Seconds): void {
    const { values, gesture } = this;
    const { controls } = this.context;
    this.age += step;
    this.phraseAge += step;
    const held = this.sinceRelease === undefined;
    if (held)
      this.bend = clamp(controls.bendOf(this.key) + curveAt(this.articulation, this.age), -WIDEST_BEND, WIDEST_BEND);
    const trill = held && (this.age * values.trillRate) % 1 > 0.5 ? TRILLS[values.trill] : 0;
    const interval = this.slidInterval() + trill;
    gesture.fingered = interval > 0;
    gesture.interval = interval + this.bend + (gesture.fingered && values.trill === 'off' ? this.vibrato(step) : 0);
    this.model.perform(gesture);
  }

  private vibrato(step: Seconds): Semitones {
    const { values } = this;
    const { controls } = this.context;
    const growth = smoothStep((this.phraseAge - values.vibratoDelay * MILLISECOND) / VIBRATO_GROWTH);
    const amount = this.articulation?.vibrato ?? (controls.vibratoMoved ? controls.vibrato : values.vibrato * PERCENT);
    this.vibratoPhase += 2 * Math.PI * step * values.vibratoRate * (1 + RATE_WANDER * this.rateWander.next(step));
    const depth = values.vibratoDepth * CENT * (1 + DEPTH_WANDER * this.depthWander.next(step));
    return amount * growth * depth * Math.sin(this.vibratoPhase);
  }
}
