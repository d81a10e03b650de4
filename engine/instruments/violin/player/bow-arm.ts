import { intervalRatio, keyFrequency } from '../../../dsp/pitch';
import { clamp, glide, glideShare, lerp } from '../../../dsp/scalar';
import { MAX_DATA } from '../../../midi/messages';
import {
  decayRateOf,
  gainOfDecibels,
  type Metres,
  MILLIMETRE,
  MILLISECOND,
  PERCENT,
  type Seconds,
} from '../../../units';
import type { Articulation } from '../../articulation';
import type { Model, ModelContext } from '../../legacy';
import type { Bow, ViolinGesture } from '../gestures';
import { STRING_COUNT } from '../kernel/layout';
import type { ViolinValues } from '../parameters';
import { greatestForce, impedanceOf, leastForceShare, SHRILLEST_GLASS } from '../string/bowing-limits';
import type { Fingering } from './fingering';
import { type Effort, STROKES, type StrokeTime } from './strokes';
import { smoothStep, Wander } from './wander';

/**
 * What each point of contact multiplies the bow's distance from the bridge, its speed and its force by, and how many
 * times the least force the help insists on. Sul ponticello is glassy because it is played below that force.
 */
const CONTACTS = {
  ordinary: { position: 1, speed: 1, force: 1, margin: 4 },
  ponticello: { position: 0.25, speed: 0.5, force: 0.05, margin: 0.8 },
  tasto: { position: 1.9, speed: 1.3, force: 0.4, margin: 4 },
};
/** The position controller divides or multiplies the distance by up to this. */
const POSITION_SWEEP = 1.8;
const NEAREST = 0.02;
const FURTHEST = 0.22;
/** With help, the force stays below this share of the greatest. */
const SAFE_SHARE = 0.6;
/** A soft note has this share of a loud one's place in the playable range. */
const SOFTEST_FORCE = 0.35;
/** Aftertouch adds up to this much to the dynamic, which runs from 0 to 1. */
const PRESSURE_REACH = 0.35;
const DYNAMIC_TIME: Seconds = 0.03;
const LIFT_TIME: Seconds = 0.045;
const TURN_TIME: Seconds = 0.07;
/** The hardest knock, as a share of the string's tension. */
const FULL_BITE = 0.06;
const DIRECTIONS = { down: 1, up: -1 };
const PLUCK_POSITION = 0.21;
const STRIKE_POSITION = 0.13;

/** The bow on one string. */
interface Touch {
  fingering: Fingering | undefined;
  /** From 1, on the string, to 0. */
  weight: number;
  leaving: boolean;
}

/** The right arm: draws the bow across the strings that it is given, at the speed and force that their notes need. */
export class BowArm {
  private readonly values: ViolinValues;
  private readonly touches: Touch[] = Array.from({ length: STRING_COUNT }, () => ({
    fingering: undefined,
    weight: 0,
    leaving: true,
  }));
  private readonly gesture: Bow = { kind: 'bow', string: 0, speed: 0, force: 0, position: 0 };
  private readonly time: StrokeTime = { stroke: 0, note: 0, attack: 1, short: 1, tremoloRate: 1 };
  private readonly effort: Effort = { speed: 0, force: 0 };
  private readonly speedWander: Wander;
  private readonly forceWander: Wander;
  private direction = -1;
  private travel: Metres = 0;
  private turning: Seconds | undefined;
  private velocity = 0;
  private swell: Articulation['swell'];
  private dynamic = 0;

  constructor(
    private readonly model: Pick<Model<ViolinGesture>, 'perform'>,
    private readonly context: ModelContext,
    private readonly openKeys: readonly number[],
  ) {
    this.values = context.values as ViolinValues;
    this.speedWander = new Wander(context.random, 2.9);
    this.forceWander = new Wander(context.random, 4.3);
  }

  /** Begins a note, in a new bow unless it is slurred. Put the bow on its strings next. */
  start(velocity: number, slurred: boolean, articulation?: Articulation): void {
    this.velocity = velocity;
    this.swell = articulation?.swell;
    this.time.note = 0;
    if (slurred) return;
    for (const touch of this.touches) if (touch.leaving) touch.weight = 0;
    this.direction = articulation?.bow ? DIRECTIONS[articulation.bow] : -this.direction;
    this.travel = this.time.stroke = 0;
    this.turning = undefined;
    this.dynamic = this.wantedDynamic();
    this.move(0);
  }

  put(fingering: Fingering): void {
    const { string } = fingering;
    const { stroke } = this.values;
    if (stroke === 'pizzicato' || stroke === 'col-legno') {
      this.pluck(string, stroke === 'pizzicato');
      return;
    }
    Object.assign(this.touches[string], { fingering, weight: 1, leaving: false });
    this.move(0);
    const knock =
      this.time.stroke === 0 ? this.values.bite * PERCENT * FULL_BITE * this.values.tension * this.strength() : 0;
    this.model.perform({ kind: 'begin', string, knock });
  }

  leave(string: number): void {
    this.touches[string].leaving = true;
  }

  reset(): void {
    for (const touch of this.touches) Object.assign(touch, { weight: 0, leaving: true });
    this.move(0);
    this.direction = -1;
  }

  tick(): void {
    if (this.touches.some(isDown)) this.move(this.context.tickPeriod);
  }

  private wantedDynamic(): number {
    const { swell } = this;
    const velocity = swell
      ? lerp(this.velocity, swell.velocity, Math.min(1, this.time.note / swell.time))
      : this.velocity;
    return Math.min(1.1, velocity / MAX_DATA + PRESSURE_REACH * this.context.controls.pressure);
  }

  private strength(): number {
    return gainOfDecibels(this.values.dynamicRange * (this.dynamic - 1));
  }

  /** The finger pulls the string aside by the same share of its length on every instrument. */
  private pluck(string: number, withFinger: boolean): void {
    const { values, context } = this;
    this.dynamic = this.wantedDynamic();
    const jitter = 1 + 0.2 * values.variation * PERCENT * context.random.signed();
    const softness = lerp(2.5, 1, this.dynamic) / Math.sqrt(keyFrequency(this.openKeys[string]));
    this.model.perform({
      kind: withFinger ? 'pluck' : 'strike',
      string,
      force: values.tension * (withFinger ? 0.09 : 0.12) * this.strength() * jitter,
      position:
        (withFinger ? PLUCK_POSITION : STRIKE_POSITION) * CONTACTS[values.contact].position * this.sweep() * jitter,
      time: (withFinger ? 0.005 : 0.0005) * softness,
    });
  }

  private sweep(): number {
    return POSITION_SWEEP ** -this.context.controls.position;
  }

  private move(step: Seconds): void {
    const { values, time, effort } = this;
    this.dynamic = glide(this.dynamic, this.wantedDynamic(), glideShare(step, DYNAMIC_TIME), 0);
    time.stroke += step;
    time.note += step;
    time.attack = values.attackTime * MILLISECOND * lerp(1.6, 0.6, this.dynamic);
    time.short = values.shortStroke * MILLISECOND;
    time.tremoloRate = values.tremoloRate;
    if (values.stroke === 'pizzicato' || values.stroke === 'col-legno') effort.force = 0;
    else STROKES[values.stroke](time, effort);

    const variation = values.variation * PERCENT;
    const fullSpeed =
      values.bowSpeed *
      CONTACTS[values.contact].speed *
      this.strength() *
      (1 + 0.25 * variation * this.speedWander.next(step));
    const speed = fullSpeed * effort.speed * this.turn(step);
    // Breath lightens the bow. The fall in level that goes with it is the strip's.
    const intensity = this.dynamic * this.context.controls.swell;
    const share =
      values.bowForce *
      PERCENT *
      CONTACTS[values.contact].force *
      lerp(SOFTEST_FORCE, 1, intensity) *
      (1 + 0.3 * variation * this.forceWander.next(step));
    for (let string = 0; string < STRING_COUNT; string++) this.draw(string, speed, fullSpeed, share, step);
    this.travel += this.direction * this.gesture.speed * step;
  }

  /** The bow's direction, which passes smoothly through zero when the hair runs out. */
  private turn(step: Seconds): number {
    if (this.travel > this.values.bowLength * MILLIMETRE) {
      this.travel = this.turning = 0;
      this.direction = -this.direction;
    }
    if (this.turning === undefined) return this.direction;
    this.turning += step;
    const swing = lerp(-1, 1, smoothStep(this.turning / TURN_TIME));
    return this.direction * Math.sign(swing) * Math.sqrt(Math.abs(swing));
  }

  private draw(string: number, speed: number, fullSpeed: number, wantedShare: number, step: Seconds): void {
    const { values, gesture } = this;
    const touch = this.touches[string];
    if (!touch.fingering) return;
    const { interval, partial } = touch.fingering;
    if (touch.leaving) touch.weight = Math.max(0, touch.weight - step / LIFT_TIME);
    // The bow follows a shortening string towards the bridge, but only part of the way.
    const frequency = keyFrequency(this.openKeys[string] + interval);
    const shrill = values.contact === 'ponticello' ? Math.max(1, (frequency * partial) / SHRILLEST_GLASS) : 1;
    const shortening = (intervalRatio(interval) * partial) ** 0.3;
    const position = clamp(
      values.bowPosition * PERCENT * CONTACTS[values.contact].position * this.sweep() * shortening * Math.sqrt(shrill),
      NEAREST,
      FURTHEST,
    );
    const loss =
      decayRateOf(values.sustain) / frequency + (interval > 0 ? values.fingerLoss : values.nutLoss) * PERCENT;
    const share =
      values.help === 'on'
        ? Math.min(
            SAFE_SHARE,
            Math.max(wantedShare, CONTACTS[values.contact].margin * shrill ** 2 * leastForceShare(loss, position)),
          )
        : wantedShare;
    const impedance = impedanceOf(values, this.openKeys, string);
    // Light strings and high notes give less for the same speed, so a player draws faster on them.
    const pace = shortening * Math.sqrt(impedanceOf(values, this.openKeys, 0) / impedance);
    const greatest = greatestForce(values, impedance, pace * fullSpeed, position);
    gesture.string = string;
    gesture.speed = pace * speed;
    gesture.force = greatest * share * this.effort.force * touch.weight;
    gesture.position = position;
    this.model.perform(gesture);
    if (touch.weight === 0) touch.fingering = undefined;
  }
}

function isDown(touch: Touch): boolean {
  return touch.fingering !== undefined;
}
