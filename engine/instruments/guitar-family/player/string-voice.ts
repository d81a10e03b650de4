// What the player's hands do on one string.
import { intervalRatio, OCTAVE } from '../../../dsp/pitch';
import { clamp, glide, glideShare } from '../../../dsp/scalar';
import { bendWithin } from '../../../parts/bend';
import { CENT, decayRateOf, MILLISECOND, type Seconds, type Semitones } from '../../../units';
import type { ModelContext, NoteValues } from '../../context';
import type { Model } from '../../instrument';
import { NoteMarks, UNMARKED } from '../../note-marks';
import { type GuitarGesture, StringGestures } from '../gestures';
import type { FamilyValues } from '../parameters';
import { PAD_LENGTH } from '../string/fingers';
import { NARROWEST_DAMPER } from '../string/guitar-string';
import { blankString } from '../string/string-design';
import { Handling } from './handling';
import type { Note } from './note';
import { pinchedPartial } from './stops';
import { type PluckingHand, slownessOf, strengthOf } from './strokes';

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
const PULL_OFF = { damping1: 8000, drawTime: 0.005, time: 0.002, forceShare: 0.35, width: 0.015, behind: 0.02 };
const HAND_REACH = 4;
/** Of what a string can stand, this is kept for vibrato and glide. A wider bend moves the finger up the neck. */
const BEND_RESERVE: Semitones = 0.9;
/** A slide stays this many frets clear of the nut or the capo, and can go this far past the last fret. */
const SLIDE_REACH = { nearest: 0.4, beyond: 5 };
/** A finger stays on its string for this long after its note, and squeaks if the hand then moves. */
const FINGER_STAY: Seconds = 0.5;
/** The third partial lies this far above its key, which the player takes off. */
const TWELFTH_EXCESS: Semitones = OCTAVE * Math.log2(3) - 19;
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
  private readonly handling: Handling;
  /** The fret that a finger last held, and for how long it has let the string be. */
  private fingered = 0;
  private releasedFor: Seconds = 0;
  /** Whether a slide plays the note, and how long it has left to get there. */
  private sliding = false;
  private slideLeft: Seconds = 0;
  private velocity = 0;
  private readonly marks = new NoteMarks();
  private readonly values: FamilyValues;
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
    private readonly context: ModelContext<FamilyValues>,
    private readonly noteValues: NoteValues<FamilyValues>,
    private readonly hand: PluckingHand,
    string: number,
  ) {
    this.values = context.values;
    this.gestures = new StringGestures(string);
    this.handling = new Handling(model, context.values, string);
    this.gestures.mute.attackTime = MUTE.attackTime;
    Object.assign(this.gestures.damp, HARMONIC_TOUCH);
    this.bendShare = glideShare(context.tickPeriod, BEND_TIME);
  }

  /** Follows the model's own silence. */
  reset(): void {
    const { bend, vibrato, bottleneck, rest } = this.gestures;
    this.key = NO_KEY;
    this.muted = this.due = this.lent = this.sliding = false;
    this.fingered = bottleneck.fret = rest.decay = 0;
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
    const fromFret = this.capo + this.fret;
    this.take(note);
    this.findBend();
    this.bent = this.wantedBend;
    this.fingered = this.fret > 0 ? this.capo + this.fret : 0;
    if (this.sliding) {
      this.slideLeft = values.slideTime * MILLISECOND;
      this.moveSlide();
      this.handling.slide(fromFret, this.capo + this.fret, values);
      return;
    }
    const to = this.fretToHold();
    const bothStopped = from > this.capo && to > this.capo;
    if (to === from) return;
    if (bothStopped && (values.slur === 'slide' || Math.abs(to - from) > HAND_REACH)) {
      slide.time = values.slideTime * MILLISECOND;
      this.slideTo(to);
      this.handling.slide(from, to, values);
      return;
    }
    this.held = to;
    press.attackTime = HAMMER_TIME * slownessOf(this.velocity) ** 2;
    if (to > 0) this.press(to, values);
    lift.fret = from;
    lift.releaseTime = to > from ? values.slideTime * MILLISECOND : PULL_OFF.drawTime + PULL_OFF.time;
    lift.damping1 = to > from ? this.fleshDamping() : PULL_OFF.damping1;
    this.model.perform(lift);
    if (to < from) this.pullOff(from, values);
  }

  release(): void {
    const wasMuted = this.muted;
    this.key = NO_KEY;
    this.releasedFor = 0;
    this.mute();
    if (!wasMuted) this.handling.mute(this.gestures.mute);
    if (this.fingered > 0 && !this.sliding) this.handling.lift(this.fingered);
  }

  /** The hand moves by so many frets. A finger that still lies on the string goes with it, unless it holds a note. */
  shiftHand(frets: number, replucked: boolean): void {
    const { fingered } = this;
    if (fingered === 0 || (this.key === NO_KEY ? this.releasedFor > FINGER_STAY : !replucked)) return;
    this.handling.shift(fingered, clamp(fingered + frets, 1, this.values.frets) | 0);
    this.fingered = 0;
  }

  /** The stroke that has just been made goes on towards a string that is not being played. */
  followThrough(next: StringVoice): void {
    if (next.key === NO_KEY && !next.lent) next.handling.followThrough(this.gestures.pluck, this.velocity);
  }

  lend(): void {
    if (!this.lent && this.key === NO_KEY) this.free();
    this.rest(false);
    this.fingered = 0;
    this.key = NO_KEY;
    this.due = false;
    this.lent = true;
  }

  mute(): void {
    if (this.muted) return;
    const { mute } = this.gestures;
    const sounding = intervalRatio(-Math.max(this.held, this.gestures.bottleneck.fret));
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

  /** Whether idle fingers lie against it while it is free. */
  rest(resting: boolean): void {
    const { rest } = this.gestures;
    const decay = resting ? decayRateOf(this.values.freeSustain) : 0;
    if (decay === rest.decay) return;
    rest.decay = decay;
    this.model.perform(rest);
  }

  tick(): void {
    const { tickPeriod } = this.context;
    this.releasedFor += tickPeriod;
    if (this.muted) this.mutedFor += tickPeriod;
    if (this.due && (this.wait -= tickPeriod) <= 0) this.strike();
    if (this.key === NO_KEY || this.due) return;
    this.age += tickPeriod;
    if (this.marks.choked && this.age > DEAD_TIME) this.mute();
    this.findBend();
    this.bent = bendWithin(tickPeriod, this.bent, this.wantedBend);
    const fret = this.fretToHold();
    if (fret !== this.held) this.shiftTo(fret);
    if (this.sliding) this.followWithSlide();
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
    const values = this.noteValues.of(this.marks);
    this.due = false;
    this.sliding = values.bottleneck === 'on' && values.articulation !== 'harmonic';
    this.fingered = this.fret > 0 ? this.capo + this.fret : 0;
    this.findBend();
    this.bent = this.wantedBend;
    this.settle(this.fretToHold());
    this.slideLeft = 0;
    if (this.sliding) this.moveSlide();
    this.tensionBend = this.bendToHold();
    this.vibratoDepth = 0;
    this.tune();
    const stop = Math.max(this.held, this.gestures.bottleneck.fret);
    const partial =
      values.articulation === 'pinch' ? pinchedPartial(values, this.context.controls, stop | 0) : this.partial;
    pluck.position = damp.position = intervalRatio(-stop) / partial;
    pluck.attackTime = 2 * design.length * intervalRatio(-stop) * Math.sqrt(design.massPerLength / design.tension);
    this.hand.shape(pluck, values, this.velocity, design.winding !== 'none');
    // A slackened string is drawn no further aside than a taut one.
    pluck.force *= Math.min(1, intervalRatio(2 * bend.semitones));
    model.perform(pluck);
    this.handling.stroke(pluck, values);
    if (partial === 1) return;
    // Twice the string's impedance absorbs the most.
    damp.damping1 = (2 * Math.sqrt(design.tension / design.massPerLength)) / NARROWEST_DAMPER;
    model.perform(damp);
  }

  /** The leaving finger draws the string aside and lets it go. */
  private pullOff(fret: number, values: FamilyValues): void {
    const { pluck } = this.gestures;
    this.hand.shape(pluck, this.values, this.velocity, false);
    pluck.position = intervalRatio(-fret) - PULL_OFF.behind;
    pluck.width = PULL_OFF.width;
    pluck.force = PULL_OFF.forceShare * values.pluckForce * strengthOf(values, this.velocity);
    pluck.angle = 0;
    pluck.attackTime = PULL_OFF.drawTime;
    pluck.sustainTime = 2 * PULL_OFF.time;
    this.model.perform(pluck);
  }

  private settle(fret: number): void {
    const { settle, bottleneck, rest } = this.gestures;
    bottleneck.fret = rest.decay = 0;
    this.held = settle.fret = fret;
    this.muted = false;
    settle.force = this.values.fingerForce;
    settle.damping1 = this.fleshDamping();
    this.model.perform(settle);
  }

  private press(fret: number, values: FamilyValues): void {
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

  /** Takes the slide to the note with its bend, in `slideLeft`. It comes off for an open string. */
  private moveSlide(): void {
    const { bottleneck } = this.gestures;
    const wanted = Math.min(this.capo + this.fret + this.bent, this.values.frets + SLIDE_REACH.beyond);
    const fret = wanted < this.capo + SLIDE_REACH.nearest ? 0 : wanted;
    if (fret === bottleneck.fret) return;
    bottleneck.fret = fret;
    bottleneck.time = this.slideLeft;
    this.model.perform(bottleneck);
  }

  /** Once a slur is over, the slide follows the bend from tick to tick. */
  private followWithSlide(): void {
    const { tickPeriod } = this.context;
    this.slideLeft = Math.max(tickPeriod, this.slideLeft - tickPeriod);
    if (this.slideLeft === tickPeriod) this.moveSlide();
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
    if (this.sliding) return this.capo;
    const widest = (OCTAVE / 2) * Math.log2(this.design.headroom) - BEND_RESERVE;
    const shift = Math.max(0, Math.ceil(this.bent - widest));
    return clamp(this.capo + this.fret + shift, 0, this.values.frets) | 0;
  }

  private bendToHold(): Semitones {
    if (this.slideLeft > this.context.tickPeriod) return this.gestures.bend.semitones;
    const temper = this.partial === 3 ? TWELFTH_EXCESS : 0;
    return this.bent - temper + this.capo + this.fret - Math.max(this.held, this.gestures.bottleneck.fret);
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
