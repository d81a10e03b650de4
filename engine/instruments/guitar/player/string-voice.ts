// What the player's hands do on one string.
import { intervalRatio } from '../../../dsp/pitch';
import { clamp, glide, glideShare } from '../../../dsp/scalar';
import { bendWithin } from '../../../parts/bend';
import { CENT, decayRateOf, MILLISECOND, type Seconds, type Semitones } from '../../../units';
import type { ModelContext, NoteValues } from '../../context';
import type { Model } from '../../instrument';
import { NoteMarks, UNMARKED } from '../../note-marks';
import { type GuitarGesture, StringGestures } from '../gestures';
import type { GuitarValues } from '../parameters';
import { PAD_LENGTH } from '../string/fingers';
import { NARROWEST_DAMPER } from '../string/guitar-string';
import { blankString } from '../string/string-design';
import type { Note } from './note';
import { DRAW_TIME, type PluckingHand, slownessOf, strengthOf } from './strokes';

export type PlayedModel = Pick<Model<GuitarGesture>, 'perform' | 'sounding'>;

export const NO_KEY = -1;

/**
 * The hand that stops a note covers this share of what vibrates, round this position, where no low partial has a
 * node.
 */
const MUTE = { position: 0.22, width: 0.16, grip: 0.13, attackTime: 0.012 };
/** A light touch on a node, which stays while the other partials die. */
const HARMONIC_TOUCH = { sustainTime: 0.07, releaseTime: 0.02 };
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
  key = NO_KEY;
  keyDown = false;
  /** Of the note, from the capo. */
  fret = 0;
  partial = 1;
  age: Seconds = 0;
  /** Whether its turn in a strum is still to come, and how soon. */
  due = false;
  wait: Seconds = 0;
  /** Whether the hand lies on it, and for how long it has. */
  muted = false;
  mutedFor: Seconds = 0;
  /** A score's own gestures have it. */
  lent = false;
  readonly design = blankString();
  private velocity = 0;
  private readonly marks = new NoteMarks();
  private readonly values: GuitarValues;
  private readonly gestures: StringGestures;
  /** The fret of the neck that is held, with the capo and any shift for a bend. */
  private held = 0;
  /** Where the capo was when the note began. A note that sounds keeps its pitch when that is moved. */
  private capo = 0;
  /** What the note's own curve asks for, that and the wheel together, and how far the hand has got by tension and shifts. */
  private curve: Semitones = 0;
  private wantedBend: Semitones = 0;
  private bent: Semitones = 0;
  /** What `tune` is to give the string. */
  private tensionBend: Semitones = 0;
  private vibratoDepth: Semitones = 0;
  private readonly bendShare: number = 0;

  constructor(
    private readonly model: PlayedModel,
    private readonly context: ModelContext<GuitarValues>,
    private readonly noteValues: NoteValues<GuitarValues>,
    private readonly hand: PluckingHand,
    string: number,
  ) {
    this.values = context.values;
    this.gestures = new StringGestures(string);
    this.gestures.mute.attackTime = MUTE.attackTime;
    Object.assign(this.gestures.damp, HARMONIC_TOUCH);
    this.bendShare = glideShare(context.tickPeriod, BEND_TIME);
  }

  /** Follows the model's own silence. */
  reset(): void {
    const { bend, vibrato } = this.gestures;
    this.key = NO_KEY;
    this.muted = this.due = this.lent = false;
    this.marks.clear();
    this.held = bend.semitones = vibrato.depth = vibrato.rate = 0;
  }

  /** After `wait`. */
  pluck(note: Note): void {
    this.take(note);
    this.due = true;
    if (this.wait === 0) this.strike();
  }

  /** Goes on to another note of the string with the fretting hand alone. */
  slur(note: Note): void {
    const { press, lift, slide } = this.gestures;
    const from = this.held;
    const values = this.noteValues.of(note.marks);
    this.take(note);
    this.findBend();
    this.bent = this.wantedBend;
    const to = this.fretToHold();
    const bothStopped = from > this.capo && to > this.capo;
    if (to === from) return;
    if (bothStopped && (values.slur === 'slide' || Math.abs(to - from) > HAND_REACH)) {
      slide.time = values.slideTime * MILLISECOND;
      this.slideTo(to);
      return;
    }
    this.held = to;
    press.attackTime = HAMMER_TIME * slownessOf(this.velocity) ** 2;
    if (to > 0) this.press(to, values);
    lift.fret = from;
    lift.releaseTime = to > from ? values.slideTime * MILLISECOND : DRAW_TIME + PULL_OFF.time;
    lift.damping1 = to > from ? this.fleshDamping() : PULL_OFF.damping1;
    this.model.perform(lift);
    if (to < from) this.pullOff(from, values);
  }

  release(): void {
    this.key = NO_KEY;
    this.mute();
  }

  lend(): void {
    if (!this.lent && this.key === NO_KEY) this.free();
    this.key = NO_KEY;
    this.due = false;
    this.lent = true;
  }

  mute(): void {
    if (this.muted) return;
    const { mute } = this.gestures;
    const sounding = intervalRatio(-this.held);
    this.muted = true;
    this.mutedFor = 0;
    mute.position = MUTE.position * sounding;
    mute.width = MUTE.width * sounding;
    mute.damping1 = (2 * decayRateOf(this.values.releaseTime * MILLISECOND)) / MUTE.grip;
    this.model.perform(mute);
  }

  /** Takes the hands off a string that is still, and leaves it open or under the capo. */
  free(): void {
    if (!this.muted && this.held === this.values.capo) return;
    this.settle(this.values.capo | 0);
    this.tensionBend = this.context.controls.notes.shift;
    this.vibratoDepth = 0;
    this.tune();
  }

  tick(): void {
    const { tickPeriod } = this.context;
    if (this.muted) this.mutedFor += tickPeriod;
    if (this.due && (this.wait -= tickPeriod) <= 0) this.strike();
    if (this.key === NO_KEY || this.due) return;
    this.age += tickPeriod;
    if (this.marks.choked && this.age > DEAD_TIME) this.mute();
    this.findBend();
    this.bent = bendWithin(tickPeriod, this.bent, this.wantedBend);
    const fret = this.fretToHold();
    if (fret !== this.held) this.shiftTo(fret);
    this.glideTuning();
  }

  private take(note: Note): void {
    this.marks.copy(note.marks);
    this.age = 0;
    this.lent = false;
    this.key = note.key;
    this.keyDown = note.down;
    this.velocity = note.velocity;
    this.fret = note.fret;
    this.partial = note.partial;
    this.capo = this.values.capo | 0;
  }

  private strike(): void {
    const { model, design } = this;
    const { pluck, damp, bend } = this.gestures;
    this.due = false;
    this.findBend();
    this.bent = this.wantedBend;
    this.settle(this.fretToHold());
    this.tensionBend = this.bendToHold();
    this.vibratoDepth = 0;
    this.tune();
    pluck.position = damp.position = intervalRatio(-this.held) / this.partial;
    this.hand.shape(pluck, this.noteValues.of(this.marks), this.velocity);
    // A slackened string is drawn no further aside than a taut one.
    pluck.force *= Math.min(1, intervalRatio(2 * bend.semitones));
    model.perform(pluck);
    if (this.partial === 1) return;
    // Twice the string's impedance absorbs the most.
    damp.damping1 = (2 * Math.sqrt(design.tension / design.massPerLength)) / NARROWEST_DAMPER;
    model.perform(damp);
  }

  /** The leaving finger draws the string aside and lets it go. */
  private pullOff(fret: number, values: GuitarValues): void {
    const { pluck } = this.gestures;
    this.hand.shape(pluck, this.values, this.velocity);
    pluck.position = intervalRatio(-fret) - PULL_OFF.behind;
    pluck.width = PULL_OFF.width;
    pluck.force = PULL_OFF.forceShare * values.pluckForce * strengthOf(values, this.velocity);
    pluck.angle = 0;
    pluck.sustainTime = 2 * PULL_OFF.time;
    this.model.perform(pluck);
  }

  private settle(fret: number): void {
    const { settle } = this.gestures;
    this.held = settle.fret = fret;
    this.muted = false;
    settle.force = this.values.fingerForce;
    settle.damping1 = this.fleshDamping();
    this.model.perform(settle);
  }

  private press(fret: number, values: GuitarValues): void {
    const { press } = this.gestures;
    press.fret = fret;
    press.force = values.fingerForce;
    press.damping1 = this.fleshDamping();
    this.model.perform(press);
  }

  private slideTo(fret: number): void {
    const { slide } = this.gestures;
    slide.fret = this.held;
    this.held = slide.targetFret = fret;
    this.model.perform(slide);
  }

  /** Moves the finger for a bend that is too wide for the tension alone. */
  private shiftTo(fret: number): void {
    const { slide, press, lift } = this.gestures;
    slide.time = press.attackTime = SHIFT_TIME;
    if (fret === 0) {
      lift.fret = this.held;
      lift.releaseTime = lift.damping1 = 0;
      this.model.perform(lift);
    } else if (this.held === 0) {
      this.press(fret, this.values);
    } else {
      this.slideTo(fret);
    }
    this.held = fret;
  }

  private followCurve(): void {
    this.curve = this.marks.curveAt(this);
  }

  private findBend(): void {
    const { controls } = this.context;
    if (this.marks.hasCurve) this.followCurve();
    else this.curve = 0;
    const wheel = this.key === NO_KEY ? controls.bend : controls.bendOf(this.key);
    this.wantedBend = clamp(wheel + this.curve, -FURTHEST_BEND, FURTHEST_BEND);
  }

  private fretToHold(): number {
    const shift = Math.max(0, Math.ceil(this.bent - WIDEST_BEND));
    return clamp(this.capo + this.fret + shift, 0, this.values.frets) | 0;
  }

  private bendToHold(): Semitones {
    return this.bent + this.capo + this.fret - this.held;
  }

  private glideTuning(): void {
    const { controls } = this.context;
    const { bend, vibrato } = this.gestures;
    const marked = this.marks.vibrato;
    const amount = marked === UNMARKED ? Math.max(controls.vibrato, controls.pressureOf(this.key)) : marked;
    this.tensionBend = glide(bend.semitones, this.bendToHold(), this.bendShare, BEND_ARRIVED);
    this.vibratoDepth = glide(vibrato.depth, this.values.vibratoDepth * CENT * amount, this.bendShare, BEND_ARRIVED);
    this.tune();
  }

  private tune(): void {
    const { bend, vibrato } = this.gestures;
    if (this.tensionBend !== bend.semitones) {
      bend.semitones = this.tensionBend;
      this.model.perform(bend);
    }
    if (this.vibratoDepth === vibrato.depth && vibrato.rate === this.values.vibratoRate) return;
    vibrato.depth = this.vibratoDepth;
    vibrato.rate = this.values.vibratoRate;
    this.model.perform(vibrato);
  }

  private fleshDamping(): number {
    return this.values.fingerDamping / (this.design.massPerLength * PAD_LENGTH);
  }
}
