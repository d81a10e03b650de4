import { lerp } from '../../../dsp/scalar';
import type { Hertz, Seconds } from '../../../units';
import type { StringResponse } from '../gestures';
import { smoothStep } from './wander';

/** The bow gathers speed evenly over this many periods, under a steady force of this share of the greatest. */
const RAMP_PERIODS = 1.5;
const ATTACK_SHARE = 0.83;
/** A higher note has more periods to settle in and is sooner pressed flat, so its share falls by this power of its pitch. */
const FIRMEST_UP_TO: Hertz = 300;
const LIGHTENING_POWER = 0.35;
/** The lowest notes are the soonest to choke. */
const FIRMEST_FROM: Hertz = 110;
const EASING_POWER = 0.15;
const SHORTEST_RAMP: Seconds = 0.006;
/** The force is then kept up, and eased to the note's own, over so many periods. */
const HOLD_PERIODS = 4.5;
const SHORTEST_HOLD: Seconds = 0.015;
const EASE_PERIODS = 10;
const SHORTEST_EASE: Seconds = 0.03;
/** In a slur the force goes this far towards an attack's, over so many periods. */
const SLUR_FIRMNESS = 0.5;
const LEAN_PERIODS = 3;
/** A player needs this long to notice that a string slips too often, and leans on it. */
const NOTICING_TIME: Seconds = 0.03;
/** Too often is sooner than this share of a period. */
const HASTY_SLIP = 0.85;

/**
 * Starts one string as a practised player does. From rest, the first slips come a period apart only if the bow's
 * acceleration is in proportion to its force, within the wedge of Guettler 2002. With the force as a share of
 * Schelleng's greatest, that is a ramp of the same few periods on any string and at any dynamic.
 */
export class Attack {
  /** Of the note. */
  frequency: Hertz = 1;
  /** The ramp must be over within this time, since the stroke is. */
  longest: Seconds = Infinity;
  /** From 0 to 1: the share of its speed that the bow has, and how far its force is still the attack's. */
  speed = 1;
  firmness = 0;
  /** Of the greatest force. */
  share = 0;
  /** Until the ramp is over. */
  remaining: Seconds = 0;
  private age: Seconds = Infinity;
  private ramps = false;
  /** With no ramp: the firmness that it had, and the one that it leans to. */
  private from = 0;
  private lean = 0;
  private trouble: Seconds = 0;
  private stumbling = false;

  constructor(private readonly tickPeriod: Seconds) {}

  /** In a slur on one string the bow keeps its speed, and only leans a little as the finger changes. */
  begin(fromRest: boolean): void {
    this.ramps = fromRest;
    this.share =
      ATTACK_SHARE *
      Math.min(
        1,
        (FIRMEST_UP_TO / this.frequency) ** LIGHTENING_POWER,
        (this.frequency / FIRMEST_FROM) ** EASING_POWER,
      );
    this.from = this.firmness;
    this.lean = SLUR_FIRMNESS;
    this.age = this.trouble = 0;
    this.stumbling = false;
  }

  tick(): void {
    this.age += this.tickPeriod;
  }

  listen({ slips, slipTime, period }: StringResponse): void {
    const { frequency } = this;
    if (slips > 0) this.stumbling = slipTime < HASTY_SLIP * slips * period;
    this.trouble =
      this.stumbling && this.firmness < 1
        ? this.trouble + this.tickPeriod
        : Math.max(0, this.trouble - this.tickPeriod);
    if (this.trouble < Math.max(NOTICING_TIME, 2 / frequency)) return;
    this.begin(false);
    this.lean = 1;
  }

  find(): void {
    const { frequency } = this;
    // The kernel holds each speed until the next tick.
    const age = this.age + this.tickPeriod / 2;
    const ramp = this.ramps ? Math.min(this.longest, Math.max(SHORTEST_RAMP, RAMP_PERIODS / frequency)) : 0;
    const hold = Math.max(SHORTEST_HOLD, HOLD_PERIODS / frequency);
    this.remaining = Math.max(0, ramp - age);
    this.speed = age < ramp ? age / ramp : 1;
    const eased = smoothStep((age - ramp - hold) / Math.max(SHORTEST_EASE, EASE_PERIODS / frequency));
    const leaning = this.ramps ? 1 : lerp(this.from, this.lean, smoothStep((age * frequency) / LEAN_PERIODS));
    this.firmness = leaning * (1 - eased);
  }
}
