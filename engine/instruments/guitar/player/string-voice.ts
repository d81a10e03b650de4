// What the player's hands do on one string.
import { intervalRatio } from '../../../dsp/pitch';
import { clamp, glide, glideShare } from '../../../dsp/scalar';
import { bendWithin } from '../../../parts/bend';
import { CENT, decayRateOf, MILLISECOND, type Seconds, type Semitones } from '../../../units';
import { type Articulation } from '../../articulation';
import { curveAt, valuesFor } from '../../legacy';
import type { Model, ModelContext } from '../../legacy';
import type { Bend, Damping, GuitarGesture, Vibrato } from '../gestures';
import type { GuitarValues } from '../parameters';
import { PAD_LENGTH } from '../string/fingers';
import { NARROWEST_DAMPER } from '../string/guitar-string';
import type { StringDesign } from '../string/string-design';
import type { Stop } from './stops';
import { DRAW_TIME, pluckOf, slownessOf, strengthOf } from './strokes';

/**
 * The hand that stops a note covers this share of what vibrates, round this position, where no low partial has a
 * node.
 */
const MUTE = { position: 0.22, width: 0.16, grip: 0.13, attackTime: 0.012 };
/** A light touch on a node, which stays while the other partials die. */
const HARMONIC_TOUCH = { attackTime: 0, sustainTime: 0.07, releaseTime: 0.02, damping2: 0 };
/** A dead note is stopped this soon after its stroke. */
const DEAD_TIME: Seconds = 0.008;
const HAMMER_TIME: Seconds = 0.002;
const PULL_OFF = { damping1: 8000, time: 0.002, forceShare: 0.35, width: 0.015, behind: 0.02 };
const HAND_REACH = 4;
/** A wider bend moves the finger up the neck, as the string would not stand the tension. */
const WIDEST_BEND: Semitones = 2.3;
const FURTHEST_BEND: Semitones = 24;
const SHIFT_TIME: Seconds = 0.012;
const BEND_TIME: Seconds = 0.006;
const BEND_ARRIVED: Semitones = 1e-4;

export class StringVoice {
  /** The key that it sounds, as it was played, and whether that is still down. */
  key: number | undefined;
  keyDown = false;
  stop: Stop = { fret: 0, partial: 1 };
  /** How long the hand has lain on it, or undefined while it is free. */
  mutedFor: Seconds | undefined;
  /** A score's own gestures have it. */
  lent = false;
  private articulation: Articulation | undefined;
  private age: Seconds = 0;
  private readonly values: GuitarValues;
  /** The fret of the neck that is held, with the capo and any shift for a bend. */
  private held = 0;
  /** Where the capo was when the note began. A note that sounds keeps its pitch when that is moved. */
  private capo = 0;
  /** How far the hand has bent the note, by tension and by shifts together. */
  private bent: Semitones = 0;
  private waiting: { time: Seconds; velocity: number } | undefined;
  private readonly bend: Bend;
  private readonly vibrato: Vibrato;
  private readonly bendShare: number;

  constructor(
    private readonly model: Model<GuitarGesture>,
    private readonly context: ModelContext,
    private readonly string: number,
    public design: StringDesign,
  ) {
    this.values = context.values as GuitarValues;
    this.bend = { kind: 'bend', string, semitones: 0, time: 0 };
    this.vibrato = { kind: 'vibrato', string, depth: 0, rate: 0 };
    this.bendShare = glideShare(context.tickPeriod, BEND_TIME);
  }

  /** Its turn in a strum is still to come. */
  get due(): boolean {
    return this.waiting !== undefined;
  }

  /** Follows the model's own silence. */
  reset(): void {
    this.key = this.mutedFor = this.waiting = this.articulation = undefined;
    this.lent = false;
    this.held = this.bend.semitones = this.vibrato.depth = 0;
  }

  pluck(key: number, stop: Stop, velocity: number, delay: Seconds, articulation?: Articulation): void {
    this.take(key, stop, articulation);
    this.waiting = { time: delay, velocity };
    if (delay === 0) this.strike(velocity);
  }

  /** Goes on to another note of the string with the fretting hand alone. */
  slur(key: number, stop: Stop, velocity: number, articulation?: Articulation): void {
    const { model, string, held: from } = this;
    const values = valuesFor(this.values, articulation);
    this.take(key, stop, articulation);
    this.bent = this.wantedBend();
    const to = this.fretToHold();
    const bothStopped = from > this.capo && to > this.capo;
    if (to === from) return;
    if (bothStopped && (values.slur === 'slide' || Math.abs(to - from) > HAND_REACH)) {
      this.moveTo(to, values.slideTime * MILLISECOND);
      return;
    }
    this.held = to;
    const attackTime = HAMMER_TIME * slownessOf(velocity) ** 2;
    if (to > 0)
      model.perform({ kind: 'press', string, fret: to, force: values.fingerForce, attackTime, ...this.flesh() });
    const lift = { kind: 'lift', string, fret: from, damping2: 0 } as const;
    if (to > from) {
      model.perform({ ...lift, releaseTime: values.slideTime * MILLISECOND, ...this.flesh() });
      return;
    }
    // The leaving finger draws the string aside and lets it go.
    model.perform({ ...lift, releaseTime: DRAW_TIME + PULL_OFF.time, damping1: PULL_OFF.damping1 });
    const pluck = pluckOf(this.context, string, 1, velocity);
    const side = PULL_OFF.forceShare * values.pluckForce * strengthOf(values, velocity);
    const position = intervalRatio(-from) - PULL_OFF.behind;
    model.perform({ ...pluck, position, width: PULL_OFF.width, force: side, angle: 0, sustainTime: 2 * PULL_OFF.time });
  }

  release(): void {
    this.key = undefined;
    this.mute();
  }

  lend(): void {
    if (!this.lent && this.key === undefined) this.free();
    this.key = this.waiting = undefined;
    this.lent = true;
  }

  mute(): void {
    if (this.mutedFor !== undefined) return;
    const sounding = intervalRatio(-this.held);
    this.mutedFor = 0;
    this.model.perform({
      kind: 'mute',
      string: this.string,
      position: MUTE.position * sounding,
      width: MUTE.width * sounding,
      attackTime: MUTE.attackTime,
      damping1: (2 * decayRateOf(this.values.releaseTime * MILLISECOND)) / MUTE.grip,
      damping2: 0,
    });
  }

  /** Takes the hands off a string that is still, and leaves it open or under the capo. */
  free(): void {
    if (this.mutedFor === undefined && this.held === this.values.capo) return;
    this.settle(this.values.capo);
    this.tune(this.context.controls.notes.shift, 0);
  }

  tick(): void {
    const { tickPeriod, controls } = this.context;
    if (this.mutedFor !== undefined) this.mutedFor += tickPeriod;
    if (this.waiting && (this.waiting.time -= tickPeriod) <= 0) this.strike(this.waiting.velocity);
    if (this.key === undefined || this.waiting) return;
    this.age += tickPeriod;
    if (this.articulation?.choked && this.age > DEAD_TIME) this.mute();
    this.bent = bendWithin(tickPeriod, this.bent, this.wantedBend());
    const fret = this.fretToHold();
    const shifted = fret - this.held;
    if (shifted !== 0) this.moveTo(fret, SHIFT_TIME);
    const depth =
      this.values.vibratoDepth *
      CENT *
      (this.articulation?.vibrato ?? Math.max(controls.vibrato, controls.pressureOf(this.key)));
    this.tune(
      glide(this.bend.semitones, this.bendToHold(), this.bendShare, BEND_ARRIVED),
      glide(this.vibrato.depth, depth, this.bendShare, BEND_ARRIVED),
    );
  }

  private take(key: number, stop: Stop, articulation: Articulation | undefined): void {
    this.articulation = articulation;
    this.age = 0;
    this.lent = false;
    this.key = key;
    this.keyDown = true;
    this.stop = stop;
    this.capo = this.values.capo;
  }

  private strike(velocity: number): void {
    const { model, string, articulation } = this;
    const context = articulation?.parameters
      ? { ...this.context, values: valuesFor(this.values, articulation) }
      : this.context;
    this.waiting = undefined;
    this.bent = this.wantedBend();
    this.settle(this.fretToHold());
    this.tune(this.bendToHold(), 0);
    const toNode = intervalRatio(-this.held) / this.stop.partial;
    const pluck = pluckOf(context, string, toNode, velocity);
    // A slackened string is drawn no further aside than a taut one.
    model.perform({ ...pluck, force: pluck.force * Math.min(1, intervalRatio(2 * this.bend.semitones)) });
    if (this.stop.partial === 1) return;
    // Twice the string's impedance absorbs the most.
    const damping1 = (2 * Math.sqrt(this.design.tension / this.design.massPerLength)) / NARROWEST_DAMPER;
    model.perform({ kind: 'damp', string, position: toNode, width: 0, damping1, ...HARMONIC_TOUCH });
  }

  private settle(fret: number): void {
    this.held = fret;
    this.mutedFor = undefined;
    this.model.perform({ kind: 'settle', string: this.string, fret, force: this.values.fingerForce, ...this.flesh() });
  }

  private moveTo(fret: number, time: Seconds): void {
    const { model, string, held, values } = this;
    if (held > 0 && fret > 0) model.perform({ kind: 'slide', string, fret: held, targetFret: fret, time });
    else if (fret === 0) model.perform({ kind: 'lift', string, fret: held, releaseTime: 0, damping1: 0, damping2: 0 });
    else model.perform({ kind: 'press', string, fret, force: values.fingerForce, attackTime: time, ...this.flesh() });
    this.held = fret;
  }

  private wantedBend(): Semitones {
    const { controls } = this.context;
    const wheel = this.key === undefined ? controls.bend : controls.bendOf(this.key);
    return clamp(wheel + curveAt(this.articulation, this.age), -FURTHEST_BEND, FURTHEST_BEND);
  }

  private fretToHold(): number {
    const shift = Math.max(0, Math.ceil(this.bent - WIDEST_BEND));
    return clamp(this.capo + this.stop.fret + shift, 0, this.values.frets);
  }

  private bendToHold(): Semitones {
    return this.bent + this.capo + this.stop.fret - this.held;
  }

  private tune(semitones: Semitones, depth: Semitones): void {
    const { bend, vibrato, model } = this;
    if (semitones !== bend.semitones) {
      bend.semitones = semitones;
      model.perform(bend);
    }
    if (depth === vibrato.depth && vibrato.rate === this.values.vibratoRate) return;
    vibrato.depth = depth;
    vibrato.rate = this.values.vibratoRate;
    model.perform(vibrato);
  }

  private flesh(): Damping {
    return { damping1: this.values.fingerDamping / (this.design.massPerLength * PAD_LENGTH), damping2: 0 };
  }
}
