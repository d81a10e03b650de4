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
  type MetresPerSecond,
  type Seconds,
  type Semitones,
} from '../../../units';
import { UNMARKED } from '../../note-marks';
import type { Begin, Bow, Pluck } from '../gestures';
import { STRING_COUNT } from '../kernel/layout';
import { greatestForce, leastForceShare, SHRILLEST_GLASS } from '../string/bowing-limits';
import type { Fingering } from './fingering';
import type { Hands } from './hands';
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
class Touch {
  down = false;
  interval: Semitones = 0;
  partial = 1;
  /** From 1, on the string, to 0. */
  weight = 0;
  leaving = true;
}

/** The right arm: draws the bow across the strings that it is given, at the speed and force that their notes need. */
export class BowArm {
  private readonly touches = Array.from({ length: STRING_COUNT }, () => new Touch());
  private readonly bow: Bow = { kind: 'bow', string: 0, speed: 0, force: 0, position: 0 };
  private readonly landing: Begin = { kind: 'begin', string: 0, knock: 0 };
  private readonly blow: Pluck = { kind: 'pluck', string: 0, force: 0, position: 0, time: 0 };
  private readonly time: StrokeTime = { stroke: 0, note: 0, attack: 1, short: 1, tremoloRate: 1 };
  private readonly effort: Effort = { speed: 0, force: 0 };
  private readonly speedWander: Wander;
  private readonly forceWander: Wander;
  private direction = -1;
  private travel: Metres = 0;
  private sinceTurn: Seconds = Infinity;
  private velocity = 0;
  private swellVelocity = UNMARKED;
  private swellTime: Seconds = 0;
  private wantedDynamic = 0;
  private dynamic = 0;
  /** On the lowest string: the speed that the dynamic asks for, and the speed at this point of the stroke. */
  private fullSpeed: MetresPerSecond = 0;
  private speed: MetresPerSecond = 0;
  /** Of the greatest force. */
  private forceShare = 0;

  constructor(private readonly hands: Hands) {
    this.speedWander = new Wander(hands.context.random, 2.9);
    this.forceWander = new Wander(hands.context.random, 4.3);
  }

  /** `reset` must follow. */
  load(): void {
    for (const touch of this.touches) touch.down = false;
    this.speedWander.reset();
    this.forceWander.reset();
    this.travel = this.velocity = this.dynamic = this.time.stroke = this.time.note = this.bow.speed = 0;
    this.sinceTurn = Infinity;
    this.swellVelocity = UNMARKED;
  }

  /** Begins the latest note, in a new bow unless it is slurred. Put the bow on its strings next. */
  start(velocity: number, slurred: boolean): void {
    const { bow, swellVelocity, swellTime } = this.hands.marks;
    this.restrike(velocity);
    this.swellVelocity = swellVelocity;
    this.swellTime = swellTime;
    if (slurred) return;
    for (const touch of this.touches) if (touch.leaving) touch.weight = 0;
    this.direction = bow ? DIRECTIONS[bow] : -this.direction;
    this.travel = this.time.stroke = 0;
    this.sinceTurn = Infinity;
    this.findDynamic();
    this.dynamic = this.wantedDynamic;
    this.move(0);
  }

  /** Makes the stroke afresh in the same bow. */
  restrike(velocity: number): void {
    this.velocity = velocity;
    this.swellVelocity = UNMARKED;
    this.time.note = 0;
  }

  put({ string, interval, partial }: Fingering): void {
    const { values, model, plucking } = this.hands;
    if (plucking) {
      this.pluck(string, values.stroke === 'pizzicato');
      return;
    }
    const touch = this.touches[string];
    touch.down = true;
    touch.interval = interval;
    touch.partial = partial;
    touch.weight = 1;
    touch.leaving = false;
    this.move(0);
    this.landing.string = string;
    this.landing.knock =
      this.time.stroke === 0 ? values.bite * PERCENT * FULL_BITE * values.tension * this.strength() : 0;
    model.perform(this.landing);
  }

  leave(string: number): void {
    this.touches[string].leaving = true;
  }

  reset(): void {
    for (const touch of this.touches) {
      touch.weight = 0;
      touch.leaving = true;
    }
    this.move(0);
    this.direction = -1;
  }

  tick(): void {
    let down = false;
    for (const touch of this.touches) down ||= touch.down;
    if (down) this.move(this.hands.context.tickPeriod);
  }

  private findDynamic(): void {
    const swelled = this.swellVelocity === UNMARKED ? 0 : Math.min(1, this.time.note / this.swellTime);
    const velocity = lerp(this.velocity, this.swellVelocity, swelled);
    this.wantedDynamic = Math.min(1.1, velocity / MAX_DATA + PRESSURE_REACH * this.hands.context.controls.pressure);
  }

  private strength(): number {
    return gainOfDecibels(this.hands.values.dynamicRange * (this.dynamic - 1));
  }

  /** The finger pulls the string aside by the same share of its length on every instrument. */
  private pluck(string: number, withFinger: boolean): void {
    const { blow } = this;
    const { values, context, model, openKeys } = this.hands;
    this.findDynamic();
    this.dynamic = this.wantedDynamic;
    const jitter = 1 + 0.2 * values.variation * PERCENT * context.random.signed();
    const softness = lerp(2.5, 1, this.dynamic) / Math.sqrt(keyFrequency(openKeys[string]));
    blow.kind = withFinger ? 'pluck' : 'strike';
    blow.string = string;
    blow.force = values.tension * (withFinger ? 0.09 : 0.12) * this.strength() * jitter;
    blow.position =
      (withFinger ? PLUCK_POSITION : STRIKE_POSITION) * CONTACTS[values.contact].position * this.sweep() * jitter;
    blow.time = (withFinger ? 0.005 : 0.0005) * softness;
    model.perform(blow);
  }

  private sweep(): number {
    return POSITION_SWEEP ** -this.hands.context.controls.position;
  }

  private move(step: Seconds): void {
    const { time, effort, speedWander, forceWander } = this;
    const { values, context } = this.hands;
    this.findDynamic();
    this.dynamic = glide(this.dynamic, this.wantedDynamic, glideShare(step, DYNAMIC_TIME), 0);
    time.stroke += step;
    time.note += step;
    time.attack = values.attackTime * MILLISECOND * lerp(1.6, 0.6, this.dynamic);
    time.short = values.shortStroke * MILLISECOND;
    time.tremoloRate = values.tremoloRate;
    if (values.stroke === 'pizzicato' || values.stroke === 'col-legno') effort.force = 0;
    else STROKES[values.stroke](time, effort);

    const variation = values.variation * PERCENT;
    const contact = CONTACTS[values.contact];
    speedWander.advance(step);
    forceWander.advance(step);
    this.fullSpeed = values.bowSpeed * contact.speed * this.strength() * (1 + 0.25 * variation * speedWander.value);
    this.findSpeed(step);
    // Breath lightens the bow. The fall in level that goes with it is the strip's.
    const intensity = this.dynamic * context.controls.swell;
    this.forceShare =
      values.bowForce *
      PERCENT *
      contact.force *
      lerp(SOFTEST_FORCE, 1, intensity) *
      (1 + 0.3 * variation * forceWander.value);
    for (let string = 0; string < STRING_COUNT; string++) if (this.touches[string].down) this.draw(string, step);
    this.travel += this.direction * this.bow.speed * step;
  }

  /** It passes smoothly through zero when the hair runs out. */
  private findSpeed(step: Seconds): void {
    if (this.travel > this.hands.values.bowLength * MILLIMETRE) {
      this.travel = this.sinceTurn = 0;
      this.direction = -this.direction;
    }
    this.sinceTurn += step;
    const swing = lerp(-1, 1, smoothStep(this.sinceTurn / TURN_TIME));
    this.speed = this.fullSpeed * this.effort.speed * (this.direction * Math.sign(swing) * Math.sqrt(Math.abs(swing)));
  }

  private draw(string: number, step: Seconds): void {
    const { bow, forceShare } = this;
    const { values, openKeys, impedances, model } = this.hands;
    const touch = this.touches[string];
    const { interval, partial } = touch;
    const contact = CONTACTS[values.contact];
    if (touch.leaving) touch.weight = Math.max(0, touch.weight - step / LIFT_TIME);
    // The bow follows a shortening string towards the bridge, but only part of the way.
    const frequency = keyFrequency(openKeys[string] + interval);
    const shrill = values.contact === 'ponticello' ? Math.max(1, (frequency * partial) / SHRILLEST_GLASS) : 1;
    const shortening = (intervalRatio(interval) * partial) ** 0.3;
    const position = clamp(
      values.bowPosition * PERCENT * contact.position * this.sweep() * shortening * Math.sqrt(shrill),
      NEAREST,
      FURTHEST,
    );
    const loss =
      decayRateOf(values.sustain) / frequency + (interval > 0 ? values.fingerLoss : values.nutLoss) * PERCENT;
    const least = contact.margin * shrill ** 2 * leastForceShare(loss, position);
    const share = values.help === 'on' ? Math.min(SAFE_SHARE, Math.max(forceShare, least)) : forceShare;
    // Light strings and high notes give less for the same speed, so a player draws faster on them.
    const pace = shortening * Math.sqrt(impedances[0] / impedances[string]);
    const greatest = greatestForce(values, impedances[string], pace * this.fullSpeed, position);
    bow.string = string;
    bow.speed = pace * this.speed;
    bow.force = greatest * share * this.effort.force * touch.weight;
    bow.position = position;
    model.perform(bow);
    if (touch.weight === 0) touch.down = false;
  }
}
