import { OCTAVE } from '../../../dsp/pitch';
import { clamp, glide, glideShare } from '../../../dsp/scalar';
import { FRET_COUNT, fretPosition, gapAt } from '../../../parts/fretboard';
import type { Plectrum } from '../../../parts/plectrum';
import {
  type DecayRate,
  decayRateOf,
  type Metres,
  type MetresPerSecond,
  MILLIMETRE,
  MILLISECOND,
  type Newtons,
  PERCENT,
  type Radians,
  type Seconds,
  type Semitones,
} from '../../../units';
import { buildFinger, buildNeck, buildPick, buildThumb } from '../../bass/build';
import type { Hammer, Pluck, PullOff, Slap } from '../../bass/gestures';
import { isFretless } from '../../bass/parameters';
import {
  BEND_ARRIVED,
  BEND_TIME,
  FLESH_TIME,
  LONGEST_STROKE,
  PULL_OFF_ANGLE,
  PULL_OFF_SPEED,
  TOUCH_DECAY,
  WIDEST_BEND,
  withinReach,
} from '../../bass/string/handling';
import { Landing } from '../../bass/string/landing';
import type { WaveguideGesture } from '../gestures';
import { CELL_COUNT } from '../kernel/layout';
import type { WaveguideValues } from '../parameters';
import { type SharedParts, StoppedString } from './stopped-string';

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
  /** Whether the hand only rests on it, and so makes way for any stroke. */
  private resting = false;
  private touchedShare = 0;
  private fretTarget = 0;
  private bendTarget: Semitones = 0;
  private strokeAge: Seconds = 0;

  constructor(
    private readonly shared: SharedParts,
    index: number,
  ) {
    const { values, tickPeriod } = shared.context;
    this.values = values as WaveguideValues;
    this.string = new StoppedString(shared, index);
    this.fingers = new Landing(tickPeriod, MUTING_TIME);
    this.touch = new Landing(tickPeriod);
    this.bendShare = glideShare(tickPeriod, BEND_TIME);
  }

  private get muting(): DecayRate {
    return this.fingers.amount * decayRateOf(this.values.releaseTime * MILLISECOND);
  }

  /** Stops it dead, with the hands where they were going. */
  silence(): void {
    this.string.bend = this.bendTarget;
    this.handsArrive();
    this.string.restop(this.fretTarget, this.muting, true);
    this.string.restoreWaves(true);
  }

  perform(gesture: WaveguideGesture): void {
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
        this.bendTarget = this.touch.target = 0;
        this.slideTo(0, false);
        return;
      case 'touch':
        this.touch.target = Number(gesture.partial > 0);
        if (gesture.partial > 0) this.touchedShare = 1 / gesture.partial;
        return;
      case 'slide':
        this.slideTo(gesture.fret, isFretless(this.values));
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
    string.tick(this.muting);
  }

  private slideTo(fret: number, smoothly: boolean): void {
    this.fretTarget = clamp(fret, 0, FRET_COUNT);
    if (smoothly || this.fretTarget === this.string.fret) return;
    this.string.restop(this.fretTarget, this.muting, false);
    this.string.restoreWaves(false);
  }

  private attack(gesture: Pluck | Slap | Hammer | PullOff): void {
    const { string, values } = this;
    const oldFret = string.fret;
    // A finger or pick stops the string before it draws it aside. Every other attack meets it as it moves.
    const still = gesture.kind === 'pluck';
    if (this.resting) this.fingers.target = 0;
    if (still || this.fingers.amount > 0) string.bend = this.bendTarget;
    this.resting = false;
    this.strokeAge = 0;
    this.fretTarget = clamp(gesture.fret, 0, FRET_COUNT);
    this.handsArrive();
    string.restop(this.fretTarget, this.muting, still);
    this.pressNode();
    const { physics, contacts } = string;
    switch (gesture.kind) {
      case 'pluck': {
        const pick = { ...buildPick(values), width: values.pickWidth * MILLIMETRE };
        const plectrum = gesture.tool === 'pick' ? pick : buildFinger(values);
        this.pluck(plectrum, withinReach(physics, gesture.place), gesture.force, gesture.angle, gesture.speed, still);
        break;
      }
      case 'slap': {
        const thumb = { ...buildThumb(values), width: values.thumbWidth * MILLIMETRE };
        contacts.aim(physics, thumb, withinReach(physics, gesture.place), -1, 0);
        string.restoreWaves(still);
        contacts.touchPlectrum(0, gesture.speed, 0);
        string.expect(gesture.speed);
        break;
      }
      case 'hammer':
        string.restoreWaves(
          still,
          0,
          0,
          gapAt(buildNeck(values), oldFret < gesture.fret ? oldFret : 0, physics.length),
        );
        string.land(gesture.speed, FLESH_TIME);
        break;
      case 'pull-off': {
        // A plectrum cannot stand among the cells. From their near end, a smaller force leaves much the same shape.
        const finger = Math.min(physics.length, fretPosition(values.scaleLength * MILLIMETRE, oldFret));
        const position = Math.min(finger, fretPosition(physics.length, CELL_COUNT));
        const force = (gesture.force * (physics.length - finger)) / (physics.length - position);
        this.pluck(buildFinger(values), position, force, PULL_OFF_ANGLE, PULL_OFF_SPEED, still);
      }
    }
  }

  /** Sets the string and the hand as they stand just before the slip, so that the note speaks at once. */
  private pluck(
    plectrum: Plectrum,
    position: Metres,
    force: Newtons,
    angle: Radians,
    speed: MetresPerSecond,
    still: boolean,
  ): void {
    const { string } = this;
    const up = string.contacts.clearedShare(
      string.physics,
      position,
      force,
      -Math.sin(angle),
      this.values.pluckDepth * PERCENT,
    );
    const across = Math.sqrt(1 - up * up);
    string.contacts.aim(string.physics, plectrum, position, up, across);
    string.restoreWaves(still, force * up, force * across);
    string.contacts.touchPlectrum(force, 0, speed);
  }

  private handsArrive(): void {
    this.fingers.arrive();
    this.touch.arrive();
    this.pressNode();
  }

  /** A dashpot of R takes R / (mass of the string) from a partial at its crest, and that mass is Z times half a period. */
  private pressNode(): void {
    const { kernels, rate } = this.shared;
    const loss = (this.touch.amount * TOUCH_DECAY * this.string.period) / (4 * rate);
    kernels.call.setTouch(this.string.contacts.junctions, this.touchedShare, loss);
  }
}
