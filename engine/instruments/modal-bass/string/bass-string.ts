import { intervalRatio } from '../../../dsp/pitch';
import { clamp, glide, glideShare } from '../../../dsp/scalar';
import { bendWithin } from '../../../parts/bend';
import { NeckObstacles, type NeckSetup } from '../../../parts/fretboard';
import { HandNoise } from '../../../parts/hand-noise';
import { newStiffString, partialFrequency, tensionFor } from '../../../parts/stiff-string';
import { MeasuredDecay } from '../../../patches/decay-tables';
import { CENT, type MetresPerSecond, type Newtons, PERCENT, type Seconds, type Semitones } from '../../../units';
import { buildLosses, buildNeck, buildString } from '../../bass/build';
import type { Electronics } from '../../bass/electronics';
import type { Attack, BassGesture, Handle, Rest } from '../../bass/gestures';
import type { StaleParts } from '../../bass/stale-parts';
import {
  BEND_ARRIVED,
  BEND_TIME,
  LONGEST_STROKE,
  stretchedTension,
  swirlRate,
  WIDEST_BEND,
} from '../../bass/string/handling';
import { LossLaw } from '../../bass/string/loss-law';
import { Stroke } from '../../bass/string/stroke';
import type { ModelContext, Quality } from '../../context';
import { CONTACTS, FRET } from '../../snapshot';
import { StringEnds } from '../body/string-ends';
import type { ModalBassKernels } from '../kernel/compiled';
import type { ModalValues } from '../parameters';
import { showModes } from '../snapshot';
import type { CarriedMotion } from './carried-motion';
import { Dampers } from './dampers';
import { ModalString } from './modal-string';
import type { AudibilityFloor, Ringing } from './string-modes';
import { StringPickups } from './string-pickups';

/** A mode slower than this is dropped: about 96 dB below full scale when live, and 135 dB in the studio. */
const MODE_FLOORS: Record<Quality, MetresPerSecond> = { live: 4e-5, studio: 5e-7 };
/** Bent right down, a string still has this share of its tension. */
const SLACKEST = 0.01;
/** A twentieth of a cent, as a share of the tension. */
const RETUNE_DRIFT = 6e-5;
/** Five cents. After a bend of that much, the partials meet the body and the other strings differently. */
const RECOUPLE_DRIFT = 6e-3;

/** One string of the bass, under both hands and over the pickups. */
export class BassString {
  sounding = false;
  readonly ends: StringEnds;
  private readonly string: ModalString;
  private readonly hand: HandNoise;
  private readonly dampers: Dampers;
  private readonly pickups: StringPickups;
  private readonly values: ModalValues;
  private readonly bendShare: number;
  private readonly audibility: AudibilityFloor;
  private readonly stop = { openKey: 0, fret: 0 };
  private readonly physics = newStiffString();
  private readonly neck: NeckSetup;
  private readonly obstacles = new NeckObstacles();
  private readonly law: LossLaw;
  private readonly decay: MeasuredDecay;
  private readonly ringing: Ringing;
  private readonly stroke: Stroke;
  private readonly swirl = { angle: NaN };
  /** Whether the modes were designed for the present parameters. A silent string puts that work off. */
  private designed = false;
  private bend: Semitones = 0;
  private bendTarget: Semitones = 0;
  /** With the bend and the stretch. The modes follow it once it has drifted from theirs. */
  private tension: Newtons = 1;
  private coupledTension: Newtons = NaN;
  private strokeAge: Seconds = 0;
  /** Whether it has no note, so that the hand on it, if there is one, makes way for any stroke. */
  private resting = false;

  /** All the strings share `carried`, which holds nothing from one gesture to the next. */
  constructor(
    kernels: ModalBassKernels,
    private readonly context: ModelContext<ModalValues>,
    private readonly carried: Readonly<Record<'vertical' | 'horizontal', CarriedMotion>>,
    index: number,
  ) {
    this.values = context.values;
    this.hand = new HandNoise(context.rate, this.values);
    this.string = new ModalString(kernels, context.rate, this.physics, this.hand);
    this.dampers = new Dampers(kernels, context, this.string.modes);
    this.pickups = new StringPickups(kernels, context.rate, this.string.modes);
    this.audibility = { floor: MODE_FLOORS[context.quality], corner: this.values.coilResonance };
    this.bendShare = glideShare(context.tickPeriod, BEND_TIME);
    this.neck = buildNeck(this.values, this.stop);
    this.law = new LossLaw(this.physics, buildLosses(this.values));
    this.decay = new MeasuredDecay(this.law);
    this.ringing = { decay: this.decay, sidewaysSustain: NaN, sidewaysPitch: NaN };
    this.stroke = new Stroke(this.values, this.physics, this.neck);
    this.ends = new StringEnds(context, index, this.string.modes, this.decay);
  }

  get live(): boolean {
    return this.designed && (this.string.moving || this.free);
  }

  private get free(): boolean {
    return this.resting && this.dampers.fingers.target === 0 && this.values.coupling > 0;
  }

  load(decayTables: Float64Array): void {
    this.decay.tables = decayTables;
    this.sounding = this.designed = this.resting = false;
    this.hand.reset(this.context.random.nextSeed());
    this.stop.fret = this.bend = this.bendTarget = this.strokeAge = 0;
    this.dampers.clear();
    this.string.clear();
    this.pickups.pair.clear();
  }

  /** A string that keeps its open note rings on. `update` or `load` goes with this. */
  restring(openKey: number): void {
    if (openKey !== this.stop.openKey && this.sounding) this.silence();
    this.stop.openKey = openKey;
  }

  /** For a string that the tuning no longer has. */
  remove(): void {
    if (this.sounding) this.silence();
    this.resting = false;
  }

  update(stale: StaleParts): void {
    const { pickups, values } = this;
    if (stale.sensitivity) pickups.pair.adjust(values, this.physics);
    if (stale.hands) this.dampers.stale = true;
    if (!this.string.moving) {
      if (stale.strings || stale.neck || stale.losses || stale.pickups) this.designed = false;
    } else if (stale.strings) {
      this.design();
      this.resume();
    } else {
      if (stale.losses) this.setRinging();
      if (stale.pickups) pickups.place(values);
      if (stale.neck) this.placeNeck();
      if (stale.neck) this.resume();
      else if (stale.pickups || stale.sensitivity) pickups.rejoin();
    }
  }

  silence(): void {
    this.hand.reset(0);
    this.string.liftPlectrum();
    this.string.modes.stop();
    this.resume();
  }

  perform(gesture: BassGesture): void {
    switch (gesture.kind) {
      case 'bend':
        this.bendTarget = clamp(gesture.interval, -WIDEST_BEND, WIDEST_BEND);
        return;
      case 'damp':
        this.dampers.fingers.target = gesture.amount;
        this.resting = false;
        return;
      case 'rest':
        return this.rest(gesture);
      case 'handle':
        this.handle(gesture);
        break;
      case 'touch':
        this.dampers.touchedPartial = gesture.partial;
        if (gesture.partial > 0) this.dampers.place();
        return;
      case 'slide':
        this.stopAt(gesture.fret);
        break;
      default:
        this.attack(gesture);
    }
    this.resume();
  }

  /** Readies a string that nothing has played for whatever the body may pass to it. */
  prepare(): void {
    if (this.free && !this.string.moving && (!this.designed || this.dampers.stale)) this.standStill();
  }

  tick(): void {
    if (!this.sounding && this.string.moving) this.resume();
    if (!this.sounding) return;
    if (this.string.moving) {
      this.strokeAge += this.context.tickPeriod;
      if (this.strokeAge > LONGEST_STROKE) this.string.liftPlectrum();
      const eased = glide(this.bend, this.bendTarget, this.bendShare, BEND_ARRIVED);
      this.bend = bendWithin(this.context.tickPeriod, this.bend, eased);
      const { modes } = this.string;
      this.findTension();
      if (this.ends.count > 0 && Math.abs(this.tension / this.coupledTension - 1) > RECOUPLE_DRIFT) this.setRinging();
      if (this.dampers.tick() || Math.abs(this.tension / modes.tension - 1) > RETUNE_DRIFT) this.tune();
      this.swirl.angle = swirlRate(this.values.swirl, modes.strain) * this.context.tickPeriod;
      modes.swirl(this.swirl);
      this.cull();
    }
    this.sounding = !this.pickups.pair.settleDeclick() || this.string.moving;
  }

  render(electronics: Electronics, frames: number): void {
    if (!this.sounding) return;
    this.string.advance(frames);
    this.pickups.pair.sense(electronics, frames);
  }

  show(snapshot: Float32Array, at: number): void {
    if (!this.string.moving) return;
    snapshot[at + FRET] = this.stop.fret;
    snapshot[at + CONTACTS] = this.string.takeContacts();
    showModes(this.string.modes, snapshot, at);
  }

  private rest({ amount }: Rest): void {
    const { dampers, stop } = this;
    this.resting = dampers.stale = true;
    dampers.fingers.target = amount;
    dampers.touchedPartial = this.bendTarget = 0;
    if (amount > 0 || stop.fret === 0) return;
    if (this.string.moving) this.silence();
    stop.fret = 0;
    this.designed = false;
  }

  private handle(gesture: Handle): void {
    if (!this.string.moving) this.standStill();
    this.string.placeHand(gesture);
    this.hand.fit(this.physics, this.values.winding);
    this.hand.play(gesture.contact);
  }

  /** Brings a string that does not move to where the hands and the knobs now have it. */
  private standStill(): void {
    this.bend = this.bendTarget;
    this.string.modes.strain = 0;
    if (!this.designed) this.design();
    this.dampers.arrive();
    this.tune();
  }

  private attack(gesture: Attack): void {
    const { string, stroke } = this;
    if (this.resting) this.dampers.fingers.target = 0;
    this.resting = false;
    stroke.fromFret = this.stop.fret;
    // A finger or pick stops the string before it draws it aside. Every other attack meets it as it moves.
    if (gesture.kind === 'pluck') string.modes.stop();
    if (!string.modes.moving) {
      this.bend = this.bendTarget;
      string.modes.strain = 0;
    }
    this.stopAt(gesture.fret);
    this.dampers.arrive();
    this.tune();
    this.strokeAge = 0;
    stroke.take(gesture);
    // A slackened string is drawn no further aside than a taut one.
    if (gesture.kind === 'pluck') stroke.force *= Math.min(1, intervalRatio(2 * this.bend));
    if (gesture.kind === 'slap') string.strike(stroke);
    else if (gesture.kind === 'hammer') string.land(stroke);
    else string.pluck(stroke);
  }

  /** Moves the stopping finger. What is left of the string goes on moving as it was. */
  private stopAt(fret: number): void {
    const { carried, physics } = this;
    const { vertical, horizontal, gains } = this.string.modes;
    this.string.liftPlectrum();
    if (fret === this.stop.fret) {
      if (!this.designed) this.design();
      return;
    }
    carried.vertical.take(vertical, gains.values, physics);
    carried.horizontal.take(horizontal, gains.values, physics);
    this.stop.fret = fret;
    this.design();
    carried.vertical.give(vertical, gains.values, physics);
    carried.horizontal.give(horizontal, gains.values, physics);
  }

  private design(): void {
    const { values, physics } = this;
    buildString(values, this.stop, physics);
    this.string.modes.design();
    this.setRinging();
    this.placeNeck();
    this.dampers.place();
    this.pickups.place(values);
    this.pickups.pair.adjust(values, physics);
    this.designed = true;
  }

  private setRinging(): void {
    const { values, decay, ringing } = this;
    buildLosses(values, this.law.losses);
    decay.key = this.stop.openKey + this.stop.fret;
    decay.chooseTables();
    ringing.sidewaysSustain = values.sidewaysSustain * PERCENT;
    ringing.sidewaysPitch = intervalRatio(values.sidewaysDetune * CENT);
    this.string.modes.setRinging(ringing);
    this.findTension();
    this.coupledTension = this.string.modes.tension = this.tension;
    this.ends.design();
    this.tune();
  }

  private placeNeck(): void {
    this.obstacles.layOut(buildNeck(this.values, this.stop, this.neck), this.stop, false);
    this.string.placeNeck(this.obstacles, this.values);
  }

  private tune(): void {
    this.findTension();
    this.string.modes.tension = this.tension;
    this.string.modes.tune();
  }

  private findTension(): void {
    const { physics } = this;
    const bent = tensionFor(physics, partialFrequency(physics, 1) * intervalRatio(this.bend));
    const tension = Math.max(bent, SLACKEST * physics.tension);
    this.tension = stretchedTension(this.values.pitchGlide, physics, tension, this.string.modes.strain);
  }

  private cull(): void {
    this.audibility.corner = this.values.coilResonance;
    this.string.cull(this.audibility, Math.round(this.context.tickPeriod * this.context.rate));
  }

  /** Picks up again after a jump in the motion or the design. */
  private resume(): void {
    this.string.settle();
    this.cull();
    this.pickups.rejoin();
    this.sounding ||= this.string.moving;
  }
}
