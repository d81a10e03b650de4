import { clamp, lerp } from '../../../dsp/scalar';
import { CENT, MILLISECOND, PERCENT, type Seconds, type Semitones } from '../../../units';
import { NoteMarks, UNMARKED } from '../../note-marks';
import type { Stop } from '../gestures';
import type { Hands } from './hands';
import type { Note } from './note';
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
  age: Seconds = 0;
  /** How long it takes to reach the next note that it is given. */
  nextSlideTime: Seconds = 0;
  private readonly gesture: Stop;
  private readonly rateWander: Wander;
  private readonly depthWander: Wander;
  /** Where a slide began, where it ends, and where it has got to. */
  private from: Semitones = 0;
  private to: Semitones = 0;
  private slid: Semitones = 0;
  private slideTime: Seconds = 0;
  private curve: Semitones = 0;
  private bend: Semitones = 0;
  /** A slur does not interrupt the vibrato. */
  private phraseAge: Seconds = 0;
  private vibratoPhase = 0;
  private key = 0;
  private readonly marks = new NoteMarks();
  private held = false;
  private sinceRelease: Seconds = Infinity;

  constructor(
    private readonly hands: Hands,
    string: number,
  ) {
    this.gesture = { kind: 'stop', string, interval: 0, fingered: false, partial: 1, damping: 0 };
    this.rateWander = new Wander(hands.context.random, 2.3);
    this.depthWander = new Wander(hands.context.random, 1.7);
  }

  get fingered(): boolean {
    return this.gesture.fingered;
  }

  /** `lift` must follow. */
  load(): void {
    this.rateWander.reset();
    this.depthWander.reset();
    this.marks.clear();
    this.phraseAge = this.vibratoPhase = 0;
  }

  press(note: Note, slurred: boolean): void {
    this.marks.copy(note.marks);
    this.key = note.key;
    this.from = this.slid;
    this.to = note.interval;
    this.slideTime = this.nextSlideTime;
    this.age = this.sinceRelease = 0;
    if (!slurred) this.phraseAge = this.vibratoPhase = 0;
    this.held = true;
    this.gesture.partial = note.partial;
    this.gesture.damping = 0;
    this.move(0);
  }

  release(): void {
    this.held = false;
  }

  lift(): void {
    const { gesture } = this;
    this.held = gesture.fingered = false;
    this.sinceRelease = Infinity;
    this.slid = gesture.interval = gesture.damping = 0;
    gesture.partial = 1;
    this.hands.model.perform(gesture);
  }

  tick(): void {
    const { context, values } = this.hands;
    if (this.sinceRelease === Infinity) return;
    if (!this.held) {
      this.sinceRelease += context.tickPeriod;
      const quieting = (this.sinceRelease - values.ringTime * MILLISECOND) / QUIETING_TIME;
      if (quieting > 1) {
        this.lift();
        return;
      }
      this.gesture.damping = clamp(4 * quieting, 0, 1);
    }
    this.move(context.tickPeriod);
  }

  private move(step: Seconds): void {
    const { gesture, held } = this;
    const { values, model } = this.hands;
    this.age += step;
    this.phraseAge += step;
    if (held) this.findBend();
    this.slid = this.age >= this.slideTime ? this.to : lerp(this.from, this.to, smoothStep(this.age / this.slideTime));
    const trill = held && (this.age * values.trillRate) % 1 > 0.5 ? TRILLS[values.trill] : 0;
    gesture.fingered = this.slid + trill > 0;
    gesture.interval = this.slid + trill + this.bend;
    if (gesture.fingered && values.trill === 'off') this.addVibrato(step);
    model.perform(gesture);
  }

  private followCurve(): void {
    this.curve = this.marks.curveAt(this);
  }

  private findBend(): void {
    if (this.marks.hasCurve) this.followCurve();
    else this.curve = 0;
    this.bend = clamp(this.hands.context.controls.bendOf(this.key) + this.curve, -WIDEST_BEND, WIDEST_BEND);
  }

  private addVibrato(step: Seconds): void {
    const { rateWander, depthWander } = this;
    const { values, context } = this.hands;
    const { controls } = context;
    const growth = smoothStep((this.phraseAge - values.vibratoDelay * MILLISECOND) / VIBRATO_GROWTH);
    const usual = controls.vibratoMoved ? controls.vibrato : values.vibrato * PERCENT;
    const amount = this.marks.vibrato === UNMARKED ? usual : this.marks.vibrato;
    rateWander.advance(step);
    depthWander.advance(step);
    this.vibratoPhase += 2 * Math.PI * step * values.vibratoRate * (1 + RATE_WANDER * rateWander.value);
    const depth = values.vibratoDepth * CENT * (1 + DEPTH_WANDER * depthWander.value);
    this.gesture.interval += amount * growth * depth * Math.sin(this.vibratoPhase);
  }
}
