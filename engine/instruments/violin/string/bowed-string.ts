import { intervalRatio, keyFrequency } from '../../../dsp/pitch';
import { clamp, glide, glideShare } from '../../../dsp/scalar';
import { type DecayRate, type Hertz, type Newtons, PERCENT, type Seconds } from '../../../units';
import type { ModelContext } from '../../context';
import { BOW_FORCE, BOW_POSITION, BOW_SHARE, BOW_SPEED, FRET } from '../../snapshot';
import type { Begin, Bow, Pluck, Stop } from '../gestures';
import * as at from '../kernel/layout';
import type { ViolinValues } from '../parameters';
import { showLane } from '../snapshot';
import { AttackAssist } from './attack-assist';
import { greatestForce, impedanceOf, SHRILLEST_GLASS } from './bowing-limits';
import { type LossLaw, phaseDelayOf, poleFor } from './loss-filter';
import { BOW_LAWS, type StringLanes } from './string-lanes';
import type { StringLosses } from './string-losses';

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
const FIRST_POSITION = 0.1;

/** Interpolating between two steps rounds the wave, by this much for a delay. */
function blurOf(delay: number): number {
  return (delay % 1) * (1 - (delay % 1)) * 0.5;
}

/** One string: turns the positions of the hands into the kernel's delays, filters and forces. */
export class BowedString {
  impedance = 1;
  /** The string's own decay rate at its lowest partial, of which the bridge takes a share. */
  openLoss = 0;
  private readonly stop = { interval: 0, fingered: false, partial: 1, damping: 0 };
  private readonly bow = { speed: 0, force: 0, position: FIRST_POSITION };
  /** From a finger or the stick. */
  private readonly blow = { force: 0, rise: 0, fade: 0 };
  private readonly assist: AttackAssist;
  private readonly values: ViolinValues;
  private readonly law: LossLaw = { constant: 1, curvature: 0 };
  private openFrequency: Hertz = 0;
  /** Of the length that is stopped, as `findFrequency` last had it. */
  private frequency: Hertz = 0;
  private bridgeLoss = 0;
  /** After the stick's low-pass. */
  private force: Newtons = 0;
  private direction = 1;

  constructor(
    private readonly lanes: StringLanes,
    private readonly index: number,
    private readonly context: ModelContext<ViolinValues>,
  ) {
    this.values = context.values;
    this.assist = new AttackAssist(lanes, index, context.tickPeriod);
  }

  get bowed(): boolean {
    return this.force > 0 || this.bow.force > 0;
  }

  reset(): void {
    const { stop, bow } = this;
    stop.interval = stop.damping = bow.speed = 0;
    stop.fingered = false;
    stop.partial = this.direction = 1;
    bow.position = FIRST_POSITION;
    this.lift();
    this.assist.reset();
  }

  restring(openKey: number, losses: StringLosses): void {
    losses.fit(openKey, this.law);
    this.openFrequency = keyFrequency(openKey);
    this.openLoss = this.law.constant / this.openFrequency;
  }

  weigh(openKeys: readonly number[]): void {
    this.impedance = impedanceOf(this.values, openKeys, this.index);
    this.lanes.set(at.IMPEDANCE, this.index, this.impedance);
  }

  /** The bridge takes its share of the loss by itself, so the filter is left with the rest. */
  mount(): void {
    this.bridgeLoss = -Math.log(1 - this.lanes.bridgeMobility * this.impedance);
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
    this.blow.force = this.direction * knock;
    this.blow.rise = this.blow.fade = KNOCK_TIME;
    if (knock > 0) this.push();
    // The bow is set on the string before it moves.
    this.force = Math.max(this.force, this.bow.force);
  }

  /** Letting go of a string is the same as suddenly pulling it the other way, so the note speaks at once. */
  pluck({ kind, force, position, time }: Pluck): void {
    this.bow.position = position;
    this.assist.correction = 1;
    this.findFrequency();
    this.blow.force = force;
    this.blow.rise = time;
    this.blow.fade = kind === 'pluck' ? PLUCK_FADE_PERIODS / this.frequency : time;
    this.push();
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
      this.findFrequency();
      const pitch = (this.assist.frequency = this.frequency * this.stop.partial);
      this.assist.tick(values.contact === 'ponticello' && pitch < 1.5 * SHRILLEST_GLASS);
    } else {
      this.assist.rest();
    }
  }

  /** Hands the present state to the kernel. A silent string need not glide there. */
  steer(atOnce: boolean): void {
    this.findFrequency();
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

  private findFrequency(): void {
    const { stepRate } = this.lanes;
    const wanted = this.openFrequency * intervalRatio(this.stop.interval);
    this.frequency = clamp(
      wanted,
      (1.1 * stepRate) / at.LINE_STEPS,
      stepRate / SHORTEST_PERIOD_STEPS / this.stop.partial,
    );
  }

  private push(): void {
    const { force, rise, fade } = this.blow;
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

    // The filter makes up only what the interpolation leaves.
    const rounding = (this.law.curvature * hertzPerRadian ** 2) / frequency;
    const bridgePole = poleFor(
      rounding - blurOf(lanes.get(at.BRIDGE_DELAY, index)) - blurOf(lanes.get(at.NECK_DELAY, index)),
    );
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
