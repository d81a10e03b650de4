import { clamp, glide, glideShare, lerp } from '../../../dsp/scalar';
import { type Hertz, type MetresPerSecond, MILLIMETRE, type Newtons, PERCENT, type Seconds } from '../../../units';
import * as at from '../kernel/layout';
import type { ViolinValues } from '../parameters';
import type { Waveguide } from '../string/waveguide';
import { greatestForce, SLIDING_FRICTION } from './bowing-limits';

export const BOW_LAWS = { friction: at.FRICTION_BOW, periodic: at.PERIODIC_BOW, limited: at.LIMITED_BOW };
const LIFTED: Newtons = 1e-5;

/** Against the string's sideways waves: how fast its twist travels, and how far the same force moves its surface. */
const TWIST_SPEED = 4.4;
const TWIST_MOBILITY = 0.16;
/** The twist's reflection lags by this share of its own period, which damps it heavily. */
const TWIST_LAG = 0.2;
/** A delay of the twist is whole, so it follows the string's length only once it is out by this share. */
const TWIST_SLACK = 0.06;
const HAIR_MOBILITY = 0.6;
/** The hair follows a steady force within about this share of the trip to the bridge and back. */
const HAIR_TRIPS = 2.7;
/** The two contacts are the middles of the hair's two halves. Near the bridge, a player tilts the bow to use less. */
const CONTACT_SPACING = 0.5;
const WIDEST_SPACING = 0.12;

/** The share of its grip that sliding warms out of the rosin: under a light bow, and under one this heavy. */
const LEAST_SOFTENING = 0.13;
const SOFTENING = 0.51;
const HEAVY_SHARE = 0.76;
const SOFTENING_POWER = 4;
/** Heat spreads from the contact with no one time of its own. What counts is the part that lasts this share of a period. */
const COOLING_PERIODS = 0.018;
/** A light bow touches less rosin, which gives way at a lower speed. Both speeds are shares of the bow's grip. */
const HALFWAY_GRIP = 0.28;
const SOFTENING_GRIP = 0.32;
/** A higher note's slips are too short to meet much new hair. */
const ROUGHEST_UP_TO: Hertz = 700;
/** A slip counts once it reaches this share of the ideal one's speed. Slower ones are only the hair's noise. */
const TRUE_SLIP = 0.3;

/** The periodic bow's hair rests on the string and takes this much from it, in nepers a period. */
export const PERIODIC_LOSS = 0.2;
/** Its push for each m/s of speed, which gives the loudness of a bow that grips. */
const PERIODIC_PUSH = 0.097;
/** Below this share of the greatest force it loses touch. */
const PERIODIC_TOUCH = 0.05;

/** The bow on one string: turns its speed and force into the kernel's friction. */
export class BowContact {
  speed: MetresPerSecond = 0;
  /** From the arm, and after the stick's mass. */
  wantedForce: Newtons = 0;
  force: Newtons = 0;
  hair = 1;
  /** Of the string: its impedance, the speed of its waves, and all that it loses in a period. */
  impedance = 1;
  waveSpeed: MetresPerSecond = 1;
  loss = 0;

  constructor(
    private readonly guide: Waveguide,
    private readonly values: ViolinValues,
    private readonly tickPeriod: Seconds,
  ) {}

  get touching(): boolean {
    return this.force > 0 || this.wantedForce > 0;
  }

  /** Of the greatest that the string can take. */
  get forceShare(): number {
    return this.force / Math.max(LIFTED, greatestForce(this.values, this.impedance, this.speed, this.guide.position));
  }

  /** The bow is set on the string before it moves. Its width in steps is whole, so that changes only here. */
  land(fromRest: boolean): void {
    const { guide } = this;
    const spacing = CONTACT_SPACING * Math.min(1, this.hair) * this.values.bowWidth * MILLIMETRE;
    const widest = Math.min((WIDEST_SPACING * guide.position * guide.period) / guide.partial, at.SHORT_STEPS - 1);
    guide.width =
      Math.max(1, Math.round(Math.min((spacing * guide.lanes.clock.stepRate) / this.waveSpeed, widest))) | 0;
    if (fromRest) this.force = this.wantedForce;
  }

  lift(): void {
    this.force = this.wantedForce = 0;
  }

  tick(): void {
    const share = glideShare(this.tickPeriod, 1 / (2 * Math.PI * this.values.stickCorner));
    this.force = glide(this.force, this.wantedForce, share, LIFTED);
  }

  steer(): void {
    const { lanes, lane } = this.guide;
    const periodic = this.values.bow === 'periodic';
    const noiseRate = periodic ? lanes.clock.stepNoiseRate : lanes.clock.frameNoiseRate;
    const roughness = this.hair * this.values.hairNoise * PERCENT * Math.min(1, ROUGHEST_UP_TO / this.guide.frequency);
    // The noise has the same power at any rate.
    lanes.set(at.ROUGHNESS, lane, roughness * Math.sqrt((2 - noiseRate) / (2 * noiseRate)));
    if (periodic) {
      this.steerPush();
    } else {
      this.steerFriction();
      this.steerTwist();
    }
  }

  /** The string resonates with the push, so what is needed for a level goes with what the string loses. */
  private steerPush(): void {
    const { lanes, lane, position, period, partial } = this.guide;
    const touch = Math.min(1, this.forceShare / PERIODIC_TOUCH);
    lanes.aim(at.SPEED, lane, (PERIODIC_PUSH * touch * this.speed * this.loss) / position ** 2);
    lanes.aim(at.GRIP, lane, 0);
    lanes.set(at.PHASE_STEP, lane, partial / period);
  }

  private steerFriction(): void {
    const { lanes, lane, position, partial } = this.guide;
    const period = this.guide.period / partial;
    const hairMobility = HAIR_MOBILITY / this.hair;
    const stringShare = 1 / (1 + TWIST_MOBILITY + hairMobility);
    const grip = this.force / (2 * this.impedance) + LIFTED;
    const softening = lerp(LEAST_SOFTENING, SOFTENING, Math.min(1, this.forceShare / HEAVY_SHARE) ** SOFTENING_POWER);
    lanes.aim(at.SPEED, lane, this.speed);
    lanes.aim(at.GRIP, lane, this.force / (4 * this.impedance * stringShare));
    lanes.set(at.STRING_SHARE, lane, stringShare);
    lanes.set(at.TWIST_SHARE, lane, stringShare * TWIST_MOBILITY);
    lanes.set(at.HAIR_SHARE, lane, stringShare * hairMobility);
    lanes.set(at.HAIR_RATE, lane, 1 / (1 + HAIR_TRIPS * position * period));
    lanes.set(at.HEAT_RATE, lane, 1 / (1 + COOLING_PERIODS * period));
    lanes.set(at.SOFTENING, lane, softening);
    lanes.set(at.SLIDING, lane, SLIDING_FRICTION / (1 - softening));
    lanes.set(at.HALFWAY, lane, HALFWAY_GRIP * grip);
    lanes.set(at.HEATING, lane, 1 / (SOFTENING_GRIP * grip));
    lanes.set(at.TRUE_SLIP, lane, TRUE_SLIP / position);
  }

  private steerTwist(): void {
    const { lanes, lane, position, partial } = this.guide;
    const period = this.guide.period / TWIST_SPEED;
    const toBridge = clamp((position * period) / partial - 1, 1, at.SHORT_STEPS - 1);
    const toStop = Math.max(1, (1 - TWIST_LAG - position / partial) * period - 1);
    if (Math.abs(lanes.get(at.BRIDGE_TWIST_DELAY, lane) - toBridge) > 0.6 + TWIST_SLACK * toBridge)
      lanes.set(at.BRIDGE_TWIST_DELAY, lane, Math.round(toBridge));
    if (Math.abs(lanes.get(at.NECK_TWIST_DELAY, lane) - toStop) > 0.6 + TWIST_SLACK * toStop)
      lanes.set(at.NECK_TWIST_DELAY, lane, Math.round(toStop));
    lanes.set(at.TWIST_RATE, lane, 1 / (1 + TWIST_LAG * period));
  }
}
