import { intervalRatio } from '../../../dsp/pitch';
import { clamp, glide, glideShare } from '../../../dsp/scalar';
import { bendWithin } from '../../../parts/bend';
import { fretPosition, gapAt, obstaclesUnder } from '../../../parts/fretboard';
import { partialDecayRate, partialFrequency, type StiffString, tensionFor } from '../../../parts/stiff-string';
import { decayRatesAt } from '../../../patches/decay-tables';
import { CENT, type MetresPerSecond, type Newtons, PERCENT, type Seconds, type Semitones } from '../../../units';
import { buildFinger, buildLosses, buildNeck, buildPick, buildString, buildThumb } from '../../bass/build';
import type { BassGesture, Hammer, Pluck, PullOff, Slap } from '../../bass/gestures';
import type { BassValues } from '../../bass/parameters';
import {
  BEND_ARRIVED,
  BEND_TIME,
  LONGEST_STROKE,
  PULL_OFF_ANGLE,
  PULL_OFF_SPEED,
  stretchedTension,
  swirlRate,
  WIDEST_BEND,
  withinReach,
} from '../../bass/string/handling';
import type { ModelContext } from '../../legacy';
import type { Quality } from '../../context';
import { CONTACTS, FRET } from '../../snapshot';
import type { ModalBassKernels } from '../kernel/compiled';
import { showModes } from '../snapshot';
import { CarriedMotion } from './carried-motion';
import { Dampers } from './dampers';
import { ModalString } from './modal-string';
import type { AudibilityFloor } from './string-modes';
import { StringPickups } from './string-pickups';

/** A mode slower than this is dropped: about 96 dB below full scale when live, and 135 dB in the studio. */
const MODE_FLOORS: Record<Quality, MetresPerSecond> = { live: 4e-5, studio: 5e-7 };
/** Bent right down, a string still has this share of its tension. */
const SLACKEST = 0.01;
/** A twentieth of a cent, as a share of the tension. */
const RETUNE_DRIFT = 6e-5;

/** One string of the bass, under both hands and over the pickups. */
export class BassString {
  sounding = false;
  private readonly string: ModalString;
  private readonly dampers: Dampers;
  private readonly pickups: StringPickups;
  private readonly carried = [new CarriedMotion(), new CarriedMotion()];
  private readonly values: BassValues;
  private readonly bendShare: number;
  private readonly audibility: AudibilityFloor;
  private physics: StiffString;
  private openKey = 0;
  private fret = 0;
  /** Whether the modes were designed for the present parameters. A silent string puts that work off. */
  private designed = false;
  private bend: Semitones = 0;
  private bendTarget: Semitones = 0;
  private strain = 0;
  private tunedTension: Newtons = 1;
  private strokeAge: Seconds = 0;

  constructor(
    kernels: ModalBassKernels,
    private readonly context: ModelContext,
  ) {
    this.values = context.values as BassValues;
    this.string = new ModalString(kernels, context.rate);
    this.dampers = new Dampers(kernels, context, this.string.modes);
    this.pickups = new StringPickups(kernels, context.rate, this.string.modes);
    this.audibility = { floor: MODE_FLOORS[context.quality], corner: this.values.coilResonance };
    this.bendShare = glideShare(context.tickPeriod, BEND_TIME);
    this.physics = buildString(this.values, this.openKey, this.fret);
  }

  reconfigure(openKey: number): void {
    if (openKey !== this.openKey) this.silence();
    this.openKey = openKey;
    this.designed = false;
    if (!this.string.moving) return;
    this.design();
    this.resume();
  }

  silence(): void {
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
        return;
      case 'touch':
        this.dampers.touchedPartial = gesture.partial;
        if (gesture.partial > 0) this.dampers.place(this.physics);
        return;
      case 'slide':
        this.stopAt(gesture.fret);
        break;
      default:
        this.attack(gesture);
    }
    this.resume();
  }

  tick(): void {
    if (!this.sounding) return;
    if (this.string.moving) {
      this.strokeAge += this.context.tickPeriod;
      if (this.strokeAge > LONGEST_STROKE) this.string.liftPlectrum();
      const eased = glide(this.bend, this.bendTarget, this.bendShare, BEND_ARRIVED);
      this.bend = bendWithin(this.context.tickPeriod, this.bend, eased);
      const drift = Math.abs(this.presentTension() / this.tunedTension - 1);
      if (this.dampers.tick() || drift > RETUNE_DRIFT) this.tune();
      this.string.modes.swirl(swirlRate(this.values, this.strain) * this.context.tickPeriod);
      this.cull();
    }
    this.sounding = !this.pickups.pair.settleDeclick() || this.string.moving;
  }

  render(emf: Float64Array, frames: number): void {
    if (!this.sounding) return;
    this.string.advance(frames);
    this.pickups.pair.sense(emf, frames);
  }

  show(snapshot: Float32Array, at: number): void {
    if (!this.string.moving) return;
    snapshot[at + FRET] = this.fret;
    snapshot[at + CONTACTS] = this.string.takeContacts();
    showModes(this.string.modes, snapshot, at);
  }

  private attack(gesture: Pluck | Slap | Hammer | PullOff): void {
    const { string, values, fret: oldFret } = this;
    // A finger or pick stops the string before it draws it aside. Every other attack meets it as it moves.
    if (gesture.kind === 'pluck') string.modes.stop();
    if (!string.modes.moving) {
      this.bend = this.bendTarget;
      this.strain = 0;
    }
    this.stopAt(gesture.fret);
    this.dampers.arrive();
    this.tune();
    this.strokeAge = 0;
    const neck = buildNeck(values);
    const deepest = values.pluckDepth * PERCENT;
    switch (gesture.kind) {
      case 'pluck': {
        const plectrum = gesture.tool === 'pick' ? buildPick(values) : buildFinger(values);
        // A slackened string is drawn no further aside than a taut one.
        const force = gesture.force * Math.min(1, intervalRatio(2 * this.bend));
        string.pluck(plectrum, withinReach(this.physics, gesture.place), force, gesture.angle, gesture.speed, deepest);
        break;
      }
      case 'slap':
        string.strike(buildThumb(values), withinReach(this.physics, gesture.place), gesture.speed);
        break;
      case 'hammer': {
        const heldAt = oldFret < gesture.fret ? oldFret : 0;
        string.land(gapAt(neck, heldAt, this.physics.length), gesture.speed);
        break;
      }
      case 'pull-off':
        string.pluck(
          buildFinger(values),
          fretPosition(neck.scaleLength, oldFret),
          gesture.force,
          PULL_OFF_ANGLE,
          PULL_OFF_SPEED,
          deepest,
        );
    }
  }

  /** Moves the stopping finger. What is left of the string goes on moving as it was. */
  private stopAt(fret: number): void {
    const { vertical, horizontal, gains } = this.string.modes;
    this.string.liftPlectrum();
    if (fret === this.fret) {
      if (!this.designed) this.design();
      return;
    }
    this.carried[0].take(vertical, gains.values, this.physics.length);
    this.carried[1].take(horizontal, gains.values, this.physics.length);
    this.fret = fret;
    this.design();
    this.carried[0].give(vertical, gains.values, this.physics.length);
    this.carried[1].give(horizontal, gains.values, this.physics.length);
  }

  private design(): void {
    const { values, fret } = this;
    const physics = buildString(values, this.openKey, fret);
    const losses = buildLosses(values);
    const law = (partial: number): number => partialDecayRate(physics, losses, partial);
    this.physics = physics;
    this.string.modes.design({
      string: physics,
      decayRate: decayRatesAt(this.context.patch.decayTables ?? [], this.openKey + fret, law),
      sidewaysSustain: values.sidewaysSustain * PERCENT,
      sidewaysPitch: intervalRatio(values.sidewaysDetune * CENT),
    });
    this.string.placeNeck(physics.length, obstaclesUnder(buildNeck(values), fret));
    this.dampers.place(physics);
    this.pickups.place(values, physics);
    this.tune();
    this.designed = true;
  }

  private tune(): void {
    this.tunedTension = this.presentTension();
    this.string.modes.tune(this.tunedTension);
  }

  private presentTension(): Newtons {
    const { physics } = this;
    const bent = tensionFor(physics, partialFrequency(physics, 1) * intervalRatio(this.bend));
    const tension = Math.max(bent, SLACKEST * physics.tension);
    return stretchedTension(this.values, physics, tension, this.strain);
  }

  private cull(): void {
    this.audibility.corner = this.values.coilResonance;
    this.string.cull(this.audibility, Math.round(this.context.tickPeriod * this.context.rate));
    this.strain = this.string.modes.meanStrain();
  }

  /** Picks up again after a jump in the motion or the design. */
  private resume(): void {
    this.string.settle();
    this.cull();
    this.pickups.rejoin();
    this.sounding ||= this.string.moving;
  }
}
