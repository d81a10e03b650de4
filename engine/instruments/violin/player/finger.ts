import { keyFrequency } from '../../../dsp/pitch';
import { clamp, lerp } from '../../../dsp/scalar';
import { CENT, MILLISECOND, PERCENT, type Seconds, type Semitones } from '../../../units';
import { NoteMarks, UNMARKED } from '../../note-marks';
import type { Knock, Stop } from '../gestures';
import { Ear } from './ear';
import type { Hands } from './hands';
import type { Note } from './note';
import { smoothStep, Wander } from './wander';

const VIBRATO_GROWTH: Seconds = 0.25;
const RATE_WANDER = 0.1;
const DEPTH_WANDER = 0.3;
/** After its note has rung, the finger quiets the string, and only then lets it ring open. */
const QUIETING_TIME: Seconds = 0.2;
const CLASH: Semitones = 2;
const WIDEST_BEND: Semitones = 36;
/** At full variation: how far from its place a finger lands, and how far it trembles there. */
const LANDING_ERROR: Semitones = 5 * CENT;
const TREMOR: Semitones = 7 * CENT;
const TREMOR_RATE = 9;
/** A finger that drops in a slur knocks the fingerboard with this share of the tension, for this long. */
const DROP_FORCE = 0.002;
const DROP_TIME: Seconds = 4e-4;

/** The left hand on one string: the stop, and the slides, vibrato and trills that move it. */
export class Finger {
  age: Seconds = 0;
  /** How long it takes to reach the next note that it is given. */
  nextSlideTime: Seconds = 0;
  /** Against the others who play the same note. */
  detuning: Semitones = 0;
  private readonly gesture: Stop;
  private readonly knock: Knock = { kind: 'knock', string: 0, force: NaN, time: DROP_TIME };
  private readonly ear: Ear;
  private readonly tremor: Wander;
  private string = 0;
  private landingError: Semitones = 0;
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
    const { random, tickPeriod } = hands.context;
    this.gesture = {
      kind: 'stop',
      string: hands.numberOf(string),
      interval: 0,
      fingered: false,
      partial: 1,
      damping: 0,
    };
    this.rateWander = new Wander(random, 2.3, tickPeriod);
    this.depthWander = new Wander(random, 1.7, tickPeriod);
    this.tremor = new Wander(random, TREMOR_RATE, tickPeriod, 'tremor');
    this.ear = new Ear(random, tickPeriod);
  }

  /** Until its note has rung and been quieted. */
  get busy(): boolean {
    return this.sinceRelease !== Infinity;
  }

  get fingered(): boolean {
    return this.gesture.fingered;
  }

  /** `lift` must follow. */
  load(): void {
    this.rateWander.reset();
    this.depthWander.reset();
    this.tremor.reset();
    this.marks.clear();
    this.phraseAge = this.vibratoPhase = 0;
  }

  press(note: Note, slurred: boolean): void {
    const { values, context, listening } = this.hands;
    const drops = slurred && this.nextSlideTime === 0 && note.interval > this.slid;
    this.marks.copy(note.marks);
    this.string = note.string;
    this.ear.forget();
    // With no ear to put it right, a finger lands true.
    this.landingError = listening ? LANDING_ERROR * values.variation * PERCENT * context.random.signed() : 0;
    this.key = note.key;
    this.from = this.slid;
    this.to = note.interval;
    this.slideTime = this.nextSlideTime;
    this.age = this.sinceRelease = 0;
    if (!slurred) {
      this.phraseAge = 0;
      this.vibratoPhase = Math.PI * context.random.signed();
    }
    this.held = true;
    this.gesture.partial = note.partial;
    this.gesture.damping = 0;
    this.move(false);
    if (drops) this.drop();
  }

  release(): void {
    this.held = false;
  }

  /** Quiets a note that has been let go, if it would ring on within a tone of a new one. */
  giveWayTo({ soundingKey }: Note): void {
    const { values, openKeys } = this.hands;
    const apart = Math.abs(openKeys[this.string] + this.to - soundingKey);
    if (!this.held && apart > 0 && apart <= CLASH)
      this.sinceRelease = Math.max(this.sinceRelease, values.ringTime * MILLISECOND);
  }

  /** Quiets a string that has no note of its own. */
  hush(): void {
    if (!this.busy) {
      this.to = this.slideTime = this.bend = 0;
      this.sinceRelease = this.hands.values.ringTime * MILLISECOND;
    }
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
      this.gesture.damping = smoothStep(3 * quieting);
    }
    this.move(true);
  }

  private drop(): void {
    const { knock } = this;
    const { values, model } = this.hands;
    knock.string = this.gesture.string;
    knock.force = DROP_FORCE * values.knock * PERCENT * values.tension;
    model.perform(knock);
  }

  private move(ticked: boolean): void {
    const { gesture, held } = this;
    const { values, model, context } = this.hands;
    if (ticked) {
      this.age += context.tickPeriod;
      this.phraseAge += context.tickPeriod;
    }
    if (held) this.findBend();
    this.slid = this.age >= this.slideTime ? this.to : lerp(this.from, this.to, smoothStep(this.age / this.slideTime));
    const trill = held && values.trill !== 'off' && (this.age * values.trillRate) % 1 > 0.5;
    const stop = this.slid + (trill ? (values.trill === 'tone' ? 2 : 1) : 0);
    gesture.fingered = stop > 0;
    gesture.interval = stop + this.bend + this.detuning;
    if (gesture.fingered) {
      if (values.trill === 'off') this.addVibrato(ticked);
      if (!this.hands.plucking) this.addIntonation(ticked);
    }
    model.perform(gesture);
  }

  /** Adds the finger's tremor and the ear's correction, which is too slow to cancel the tremor. */
  private addIntonation(ticked: boolean): void {
    const { gesture, ear, tremor, hands, string } = this;
    if (ticked) tremor.tick();
    gesture.interval += TREMOR * hands.values.variation * PERCENT * tremor.value;
    if (ticked && this.held && hands.listening) {
      ear.frequency = gesture.partial * keyFrequency(hands.openKeys[string] + gesture.interval);
      ear.listen(hands.responseOf(string));
    }
    gesture.interval += this.landingError + ear.correction;
  }

  private followCurve(): void {
    this.curve = this.marks.curveAt(this);
  }

  private findBend(): void {
    if (this.marks.hasCurve) this.followCurve();
    else this.curve = 0;
    this.bend = clamp(this.hands.context.controls.bendOf(this.key) + this.curve, -WIDEST_BEND, WIDEST_BEND);
  }

  private addVibrato(ticked: boolean): void {
    const { rateWander, depthWander } = this;
    const { values, context } = this.hands;
    const { controls } = context;
    const growth = smoothStep((this.phraseAge - values.vibratoDelay * MILLISECOND) / VIBRATO_GROWTH);
    const usual = controls.vibratoMoved ? controls.vibrato : values.vibrato * PERCENT;
    const amount = this.marks.vibrato === UNMARKED ? usual : this.marks.vibrato;
    if (ticked) {
      rateWander.tick();
      depthWander.tick();
      this.vibratoPhase += 2 * Math.PI * context.tickPeriod * values.vibratoRate * (1 + RATE_WANDER * rateWander.value);
    }
    const depth = values.vibratoDepth * CENT * (1 + DEPTH_WANDER * depthWander.value);
    this.gesture.interval += amount * growth * depth * Math.sin(this.vibratoPhase);
  }
}
