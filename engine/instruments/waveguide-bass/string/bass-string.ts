import { OCTAVE } from '../../../dsp/pitch';
import { clamp, glide, glideShare } from '../../../dsp/scalar';
import { FRET_COUNT, fretPosition } from '../../../parts/fretboard';
import { decayRateOf, MILLIMETRE, MILLISECOND, type Seconds, type Semitones } from '../../../units';
import type { Attack, BassGesture } from '../../bass/gestures';
import { stopsAnywhere } from '../../bass/parameters';
import type { StaleParts } from '../../bass/stale-parts';
import { BEND_ARRIVED, BEND_TIME, LONGEST_STROKE, TOUCH_DECAY, WIDEST_BEND } from '../../bass/string/handling';
import { Landing } from '../../bass/string/landing';
import { Stroke } from '../../bass/string/stroke';
import { CELL_COUNT } from '../kernel/layout';
import type { WaveguideValues } from '../parameters';
import { Hold, type SharedParts, StoppedString } from './stopped-string';

/** Frames of period gained or lost in one frame. A faster glide would squeeze only part of the wave. */
const FASTEST_GLIDE = 0.15;
/** The muting is all at one point, so it comes in over much of a low note's period, or it would kink the wave. */
const MUTING_TIME: Seconds = 0.014;

/** One string of the bass under both hands. */
export class BassString {
  readonly string: StoppedString;
  private readonly values: WaveguideValues;
  private readonly fingers: Landing;
  private readonly touch: Landing;
  private readonly bendShare: number;
  private readonly stroke: Stroke;
  private readonly hold = new Hold();
  /** While it sleeps it is not stepped, and the hands only note where they are going. */
  private asleep = true;
  /** Whether the hand only rests on it, and so makes way for any stroke. */
  private resting = false;
  private touchedShare = NaN;
  private fretTarget = 0;
  private bendTarget: Semitones = 0;
  private strokeAge: Seconds = 0;

  constructor(
    private readonly shared: SharedParts,
    index: number,
  ) {
    const { values, tickPeriod } = shared.context;
    this.values = values;
    this.string = new StoppedString(shared, index);
    this.fingers = new Landing(tickPeriod, MUTING_TIME);
    this.touch = new Landing(tickPeriod);
    this.bendShare = glideShare(tickPeriod, BEND_TIME);
    this.stroke = new Stroke(values, this.string.physics, this.string.neck);
  }

  load(decayTables: Float64Array): void {
    this.sleep();
    this.string.load(decayTables);
    this.fingers.clear();
    this.touch.clear();
    this.resting = false;
    this.touchedShare = this.fretTarget = this.bendTarget = this.strokeAge = 0;
  }

  update(stale: StaleParts): void {
    this.string.update(stale);
    if (stale.sensitivity && !this.asleep) this.string.pickups.rejoin(false);
  }

  /** Stops it dead. */
  sleep(): void {
    if (!this.asleep) this.string.silence();
    this.asleep = true;
  }

  /** Leaves it still, with the hands where they were going. */
  wake(): void {
    this.asleep = false;
    this.string.bend = this.bendTarget;
    this.handsArrive(true);
    this.string.restoreWaves(true);
  }

  perform(gesture: BassGesture): void {
    switch (gesture.kind) {
      case 'bend':
        this.bendTarget = clamp(gesture.interval, -WIDEST_BEND, WIDEST_BEND);
        return;
      case 'damp':
        this.fingers.target = gesture.amount;
        this.resting = false;
        return;
      case 'rest':
        this.fingers.target = gesture.amount;
        this.resting = true;
        this.fretTarget = this.bendTarget = this.touch.target = 0;
        this.jumpToFret();
        return;
      case 'handle':
        if (!this.asleep) this.string.contacts.handle(gesture);
        return;
      case 'touch':
        this.touch.target = Number(gesture.partial > 0);
        if (gesture.partial > 0) this.touchedShare = 1 / gesture.partial;
        return;
      case 'slide':
        this.fretTarget = clamp(gesture.fret, 0, FRET_COUNT);
        if (!stopsAnywhere(this.values)) this.jumpToFret();
        return;
      default:
        this.attack(gesture);
    }
  }

  tick(): void {
    const { string } = this;
    this.strokeAge += this.shared.context.tickPeriod;
    if (this.strokeAge > LONGEST_STROKE) string.contacts.liftPlectrum();
    const most: Semitones = (OCTAVE * FASTEST_GLIDE * this.shared.tickFrames) / (Math.LN2 * string.period);
    const bend = glide(string.bend, this.bendTarget, this.bendShare, BEND_ARRIVED);
    string.bend = clamp(bend, string.bend - most, string.bend + most);
    string.fret = clamp(this.fretTarget, string.fret - most, string.fret + most);
    this.fingers.tick();
    if (this.touch.tick()) this.pressNode();
    this.layFingers();
    string.tick();
  }

  private jumpToFret(): void {
    if (this.asleep || this.fretTarget === this.string.fret) return;
    this.restop(false);
    this.string.restoreWaves(false);
  }

  private attack(gesture: Attack): void {
    const { string, stroke, values } = this;
    // A finger or pick stops the string before it draws it aside. Every other attack meets it as it moves.
    const still = gesture.kind === 'pluck';
    stroke.fromFret = string.fret;
    if (this.resting) this.fingers.target = 0;
    if (still || this.fingers.amount > 0) string.bend = this.bendTarget;
    this.resting = false;
    this.strokeAge = 0;
    this.fretTarget = clamp(gesture.fret, 0, FRET_COUNT);
    this.handsArrive(still);
    stroke.take(gesture);
    switch (gesture.kind) {
      case 'pluck':
        if (gesture.tool === 'pick') stroke.plectrum.width = values.pickWidth * MILLIMETRE;
        return this.pluck(still);
      case 'slap':
        return this.slap();
      case 'hammer':
        return this.hammer();
      case 'pull-off':
        return this.pullOff();
    }
  }

  /** Sets the string and the hand as they stand just before the slip, so that the note speaks at once. */
  private pluck(still: boolean): void {
    const { string, stroke, hold } = this;
    const { contacts } = string;
    contacts.aimPluck(stroke);
    hold.up = stroke.force * contacts.up;
    hold.across = stroke.force * contacts.across;
    hold.height = 0;
    string.restoreWaves(still, hold);
    contacts.leanPlectrum(stroke);
  }

  private slap(): void {
    const { string, stroke } = this;
    stroke.plectrum.width = this.values.thumbWidth * MILLIMETRE;
    string.contacts.aimStrike(stroke);
    string.restoreWaves(false);
    string.contacts.throwPlectrum(stroke);
    string.expect(stroke, 1);
  }

  private hammer(): void {
    const { string, stroke, hold } = this;
    hold.up = hold.across = 0;
    hold.height = stroke.drop;
    string.restoreWaves(false, hold);
    string.land(stroke);
  }

  /** A plectrum cannot stand among the cells. From their near end, a smaller force leaves much the same shape. */
  private pullOff(): void {
    const { stroke } = this;
    const { length } = this.string.physics;
    const finger = Math.min(length, stroke.position);
    stroke.position = Math.min(finger, fretPosition(length, CELL_COUNT));
    stroke.force = (stroke.force * (length - finger)) / (length - stroke.position);
    this.pluck(false);
  }

  /** `restoreWaves` must follow. */
  private handsArrive(still: boolean): void {
    this.fingers.arrive();
    this.touch.arrive();
    this.restop(still);
    this.pressNode();
  }

  private restop(still: boolean): void {
    this.string.fret = this.fretTarget;
    this.layFingers();
    this.string.restop(still);
  }

  private layFingers(): void {
    this.string.muting = this.fingers.amount * decayRateOf(this.values.releaseTime * MILLISECOND);
  }

  /** A dashpot of R takes R / (mass of the string) from a partial at its crest, and that mass is Z times half a period. */
  private pressNode(): void {
    const { kernels, rate } = this.shared;
    const loss = (this.touch.amount * TOUCH_DECAY * this.string.period) / (4 * rate);
    kernels.call.setTouch(this.string.contacts.junctions, this.touchedShare, loss);
  }
}
