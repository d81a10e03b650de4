import { intervalRatio, keyFrequency } from '../../../dsp/pitch';
import { clamp, glide, glideShare } from '../../../dsp/scalar';
import { decayRatesAt } from '../../../patches/decay-tables';
import { type DecayRate, decayRateOf, type Hertz, type Newtons, PERCENT, type Seconds } from '../../../units';
import type { ModelContext } from '../../legacy';
import { BOW_FORCE, BOW_POSITION, BOW_SHARE, BOW_SPEED, FRET } from '../../snapshot';
import type { Begin, Bow, Pluck, Stop } from '../gestures';
import * as at from '../kernel/layout';
import type { ViolinValues } from '../parameters';
import { showLane } from '../snapshot';
import { AttackAssist } from './attack-assist';
import { greatestForce, impedanceOf, SHRILLEST_GLASS } from './bowing-limits';
import { fitLossLaw, type LossLaw, phaseDelayOf, poleFor } from './loss-filter';
import { BOW_LAWS, type StringLanes } from './string-lanes';

const TREBLE: Hertz = 4000;
const FITTED_PARTIALS = 12;
/** Flesh absorbs twice as much at this frequency as it does at the bottom. */
const FLESH_CORNER: Hertz = 1500;
const DAMPED_DECAY: DecayRate = 70;
const HARMONIC_TOUCH = 0.25;
const SHORTEST_PERIOD_STEPS = 16;
const WIDEST_POSITION = 0.45;
/** Twist and hair follow a steady force within about this share of the trip to the bridge and back. */
const RELAXATION_TRIPS = 0.5;
/** A pluck's steady pull fades over this many periods, too slowly to be heard. */
const PLUCK_FADE_PERIODS = 5;
const KNOCK_TIME: Seconds = 7e-4;
const LIFTED: Newtons = 1e-4;

/** One string: turns the positions of the hands into the kernel's delays, filters and forces. */
export class BowedString {
  impedance = 1;
  /** The string's own decay rate at its lowest partial, of which the bridge takes a share. */
  openLoss = 0;
  private readonly stop = { interval: 0, fingered: false, partial: 1, damping: 0 };
  private readonly bow = { speed: 0, force: 0, position: 0.1 };
  private readonly assist: AttackAssist;
  private readonly values: ViolinValues;
  private law: LossLaw = { constant: 1, curvature: 0 };
  private openKey = 60;
  private bridgeLoss = 0;
  /** After the stick's low-pass. */
  private force: Newtons = 0;
  private direction = 1;

  constructor(
    private readonly lanes: StringLanes,
    private readonly index: number,
    private readonly context: ModelContext,
  ) {
    this.values = context.values as ViolinValues;
    this.assist = new AttackAssist(lanes, index, context.tickPeriod);
  }

  get bowed(): boolean {
    return this.force > 0 || this.bow.force > 0;
  }

  private get frequency(): Hertz {
    const { stepRate } = this.lanes;
    const wanted = keyFrequency(this.openKey) * intervalRatio(this.stop.interval);
    return clamp(wanted, (1.1 * stepRate) / at.LINE_STEPS, stepRate / SHORTEST_PERIOD_STEPS / this.stop.partial);
  }

  restring(openKeys: readonly number[]): void {
    const { values } = this;
    const openKey = openKeys[this.index];
    const open = keyFrequency(openKey);
    const low = decayRateOf(values.sustain);
    const curvature = Math.max(0, decayRateOf(values.trebleSustain) - low) / (TREBLE ** 2 - open ** 2);
    const rateOf = decayRatesAt(
      this.context.patch.decayTables ?? [],
      openKey,
      (partial) => low + curvature * open ** 2 * (partial ** 2 - 1),
    );
    this.law = fitLossLaw(
      Array.from({ length: FITTED_PARTIALS }, (_, index) => ({
        frequency: (index + 1) * open,
        rate: rateOf(index + 1),
      })),
    );
    this.openKey = openKey;
    this.openLoss = this.law.constant / open;
    this.impedance = impedanceOf(values, openKeys, this.index);
    this.lanes.set(at.IMPEDANCE, this.index, this.impedance);
  }

  /** The bridge takes its share of the loss by itself, so the filter is left with the rest. */
  mount(bridgeMobility: number): void {
    this.bridgeLoss = -Math.log(1 - bridgeMobility * this.impedance);
  }

  place({ interval, fingered, partial, damping }: Stop): void {
    this.stop.interval = interval;
    this.stop.fingered = fingered;
    this.stop.partial = Math.max(1, partial);
    this.stop.damping = damping;
  }

  draw({ speed, force, position }: Bow): void {
    if (speed * this.direction < 0) {
      this.direction = -this.direction;
      this.assist.turn();
    }
    this.bow.speed = speed;
    this.bow.force = force;
    if (force > 0) this.bow.position = position;
  }

  begin({ knock }: Begin): void {
    this.assist.begin();
    if (knock > 0) this.push(this.direction * knock, KNOCK_TIME, KNOCK_TIME);
    // The bow is set on the string before it moves.
    this.force = Math.max(this.force, this.bow.force);
  }

  /** Letting go of a string is the same as suddenly pulling it the other way, so the note speaks at once. */
  pluck({ kind, force, position, time }: Pluck): void {
    this.bow.position = position;
    this.assist.correction = 1;
    this.push(force, time, kind === 'pluck' ? PLUCK_FADE_PERIODS / this.frequency : time);
  }

  lift(): void {
    this.force = this.bow.force = 0;
  }

  tick(): void {
    const { values, bow } = this;
    const share = glideShare(this.context.tickPeriod, 1 / (2 * Math.PI * values.stickCorner));
    this.force = glide(this.force, bow.force, share, LIFTED);
    if (values.help === 'off' || values.bow === 'periodic') this.assist.correction = 1;
    if (values.help === 'on' && values.bow !== 'periodic' && bow.force > 0 && bow.speed !== 0) {
      const pitch = this.frequency * this.stop.partial;
      this.assist.tick(pitch, values.contact === 'ponticello' && pitch < 1.5 * SHRILLEST_GLASS);
    } else {
      this.assist.rest();
    }
  }

  /** Hands the present state to the kernel. A silent string need not glide there. */
  steer(atOnce: boolean): void {
    this.steerLoop(atOnce);
    this.steerBow(atOnce);
  }

  show(snapshot: Float32Array, record: number): void {
    const { bow, force, stop } = this;
    showLane(this.lanes, this.index, snapshot, record);
    snapshot[record + FRET] = stop.fingered ? stop.interval : 0;
    if (force === 0) return;
    snapshot[record + BOW_SPEED] = bow.speed;
    snapshot[record + BOW_FORCE] = force;
    snapshot[record + BOW_SHARE] =
      force / Math.max(LIFTED, greatestForce(this.values, this.impedance, bow.speed, bow.position));
    snapshot[record + BOW_POSITION] = bow.position;
  }

  private push(force: Newtons, rise: Seconds, fade: Seconds): void {
    const { lanes, index } = this;
    lanes.set(at.PUSH, index, force / (2 * this.impedance));
    lanes.set(at.PUSH_DECAY, index, Math.exp(-1 / (fade * lanes.stepRate)));
    lanes.set(at.PUSH_RISE, index, glideShare(1 / lanes.stepRate, rise));
  }

  private steerLoop(atOnce: boolean): void {
    const { lanes, index, values, stop, frequency } = this;
    const period = (lanes.stepRate / frequency) * this.assist.correction;
    const angle = (2 * Math.PI * stop.partial) / period;
    const hertzPerRadian = lanes.stepRate / (2 * Math.PI);

    const endLoss = (stop.fingered ? values.fingerLoss : values.nutLoss) * PERCENT;
    const nutPole = poleFor(stop.fingered ? endLoss * (hertzPerRadian / FLESH_CORNER) ** 2 : 0);
    lanes.set(at.NUT_POLE, index, nutPole);
    lanes.set(at.NUT_FEED, index, (1 - nutPole) * Math.exp(-endLoss - (stop.damping * DAMPED_DECAY) / frequency));

    // Interpolating between two steps rounds the wave as well, and the filter makes up only the rest.
    const blur = (field: number): number => (lanes.get(field, index) % 1) * (1 - (lanes.get(field, index) % 1)) * 0.5;
    const rounding = (this.law.curvature * hertzPerRadian ** 2) / frequency;
    const bridgePole = poleFor(rounding - blur(at.BRIDGE_DELAY) - blur(at.NECK_DELAY));
    lanes.set(at.BRIDGE_POLE, index, bridgePole);
    lanes.set(
      at.BRIDGE_FEED,
      index,
      (1 - bridgePole) * Math.exp(-Math.max(0, this.law.constant / frequency - this.bridgeLoss)),
    );

    const harmonic = stop.partial > 1;
    const nutDelay = harmonic ? Math.max(1, Math.round(period / stop.partial - phaseDelayOf(nutPole, angle))) : 1;
    const lines = period - nutDelay - phaseDelayOf(nutPole, angle) - phaseDelayOf(bridgePole, angle);
    const toBridge = (Math.min(this.bow.position, WIDEST_POSITION) * period) / stop.partial;
    const bridgeDelay = Math.max(1, toBridge - phaseDelayOf(bridgePole, angle));
    lanes.set(at.TOUCH, index, harmonic ? HARMONIC_TOUCH : 0);
    lanes.set(at.NUT_DELAY, index, nutDelay);
    lanes.aim(at.BRIDGE_DELAY, index, bridgeDelay, atOnce);
    lanes.aim(at.NECK_DELAY, index, Math.max(1, lines - bridgeDelay), atOnce);
  }

  private steerBow(atOnce: boolean): void {
    const { lanes, index, values, bow, force } = this;
    const phaseStep = (this.frequency * this.stop.partial) / lanes.stepRate;
    const position = Math.min(bow.position, WIDEST_POSITION);
    const forceShare = force / Math.max(LIFTED, greatestForce(values, this.impedance, bow.speed, position));
    // A bow that is barely on the string cannot lead it.
    const contact = Math.min(1, 20 * forceShare);
    const assist = values.bow === 'periodic' ? 1 : values.help === 'on' ? this.assist.amount : 0;
    lanes.aim(at.SPEED, index, bow.speed, atOnce);
    lanes.aim(at.GRIP, index, force / (2 * this.impedance * at.SIDEWAYS_SHARE), atOnce);
    lanes.aim(at.ASSIST, index, contact * assist, atOnce);
    lanes.set(at.PHASE_STEP, index, phaseStep);
    lanes.set(at.SLIP_SHARE, index, position);
    // A firmer bow sharpens the corner.
    lanes.set(
      at.SLIP_EDGE,
      index,
      clamp(0.006 / Math.max(0.01, forceShare), Math.min(position, 2 * phaseStep), position),
    );
    lanes.set(at.RELAXATION_SHARE, index, Math.min(0.5, phaseStep / (RELAXATION_TRIPS * position)));
    lanes.set(at.ROUGHNESS, index, values.hairNoise * PERCENT * lanes.hairGain(BOW_LAWS[values.bow]));
  }
}
