import { intervalRatio, keyFrequency } from '../../../dsp/pitch';
import { clamp, lerp } from '../../../dsp/scalar';
import { type Hertz, MILLISECOND, PERCENT, type Seconds } from '../../../units';
import { Bounce } from '../bow/bounce';
import { greatestForce, leastForceShare, SHRILLEST_GLASS } from '../bow/bowing-limits';
import type { Begin, Bow, Knock } from '../gestures';
import { STRING_COUNT } from '../kernel/layout';
import { Attack } from './attack';
import { BowTravel, DOWN, UP } from './bow-travel';
import { contactOf, Sweep } from './contact-point';
import { Dynamics } from './dynamics';
import type { Hands } from './hands';
import type { Note } from './note';
import { Plucker } from './plucker';
import { Effort, findEffort, isThrown, limitRamp, StrokeTime } from './strokes';

const NEAREST = 0.02;
const FURTHEST = 0.22;
/** The bow follows a shortening string towards the bridge, but only part of the way. */
const SHORTENING_POWER = 0.3;
/** With help, the force stays below this share of the greatest. */
const SAFE_SHARE = 0.5;
/** Above this pitch the corner is a large part of the period, and the least force grows. */
const SHRILL: Hertz = 600;
/** The `bowForce` at which an attack with no help has its proper force. */
const USUAL_FORCE = 40;
/** Against the patch's force and its distance from the bridge: the softest note's, and the loudest's. */
const SOFTEST_FORCE = 0.13;
const SOFTEST_PLACE = 1.4;
const LOUDEST_PLACE = 0.9;
/** A soft note is played on the edge of the hair, and a loud one on all of it once it has spoken. */
const SOFTEST_HAIR = 0.35;
const LOUDEST_HAIR = 1.4;
const ATTACK_HAIR = 0.8;
/** The last of it to leave the string, as the bow lifts. */
const LEAVING_HAIR = 0.2;
/**
 * A stroke swells from half its speed if its attack lasts this many periods, and from more if it lasts fewer. A string
 * that still rings needs a firmer start to take it over.
 */
const SWELLING_PERIODS = 26;
const LEAST_FIRST_SPEED = 0.5;
const RINGING_SPEED = 0.8;
const RINGING_TIME: Seconds = 0.25;
/** A string's swing falls only over some periods, and until it has, the force must suit the swing and not the speed. */
const SETTLING_PERIODS = 8;
/** A longer silence ends a phrase. */
const PHRASE_GAP: Seconds = 0.3;
const LIFT_TIME: Seconds = 0.045;
/** The hardest knock, as a share of the string's tension. An up-bow lands more lightly. */
const FULL_BITE = 0.03;
const UP_BOW_BITE = 0.7;
const BITE_TIME: Seconds = 4e-4;
/** Of a bounce, in short strokes. A ricochet is thrown nearer the tip, where the bow is quicker. */
const SPICCATO_CONTACT = 0.6;
const RICOCHET_CONTACT = 0.3;
/** Ricochet notes that follow within this time are in one bow. */
const RICOCHET_GAP: Seconds = 0.2;

/** The bow on one string. */
class Touch {
  down = false;
  key = 0;
  frequency: Hertz = 1;
  /** What the bow's share of the length grows by, and its speed too. */
  shortening = 1;
  /** From 1, on the string, to 0. */
  weight = 0;
  leaving = true;
  /** On the arm's clock. */
  lastBowed: Seconds = -Infinity;
  ringing = false;
  /** The strength that the string still swings with. */
  swing = 0;

  constructor(readonly attack: Attack) {}
}

/** The right arm: draws the bow across the strings that it is given, at the speed and force that their notes need. */
export class BowArm {
  private readonly touches: readonly Touch[];
  private readonly bow: Required<Bow> = {
    kind: 'bow',
    string: 0,
    speed: NaN,
    force: NaN,
    position: NaN,
    angle: NaN,
    hair: NaN,
  };
  private readonly landing: Required<Begin> = { kind: 'begin', string: 0, slurred: false };
  private readonly knock: Knock = { kind: 'knock', string: 0, force: NaN, time: BITE_TIME };
  private readonly time: StrokeTime;
  private readonly effort = new Effort();
  private readonly dynamics: Dynamics;
  private readonly travel: BowTravel;
  private readonly plucker: Plucker;
  private readonly sweep: Sweep;
  private clock: Seconds = 0;
  private strokeStart: Seconds = -Infinity;
  private noteStart: Seconds = 0;
  private lastBowed: Seconds = -Infinity;
  private slurred = false;
  /** Of the string that is being drawn: the distance that the patch asks for, before the dynamic moves it. */
  private usualPosition = 0;
  private forceShare = 0;

  constructor(private readonly hands: Hands) {
    const { tickPeriod } = hands.context;
    this.touches = Array.from({ length: STRING_COUNT }, () => new Touch(new Attack(tickPeriod)));
    this.time = new StrokeTime(new Bounce(tickPeriod));
    this.dynamics = new Dynamics(hands);
    this.travel = new BowTravel(hands);
    this.plucker = new Plucker(hands, this.dynamics);
    this.sweep = new Sweep(hands);
  }

  load(): void {
    for (const touch of this.touches) touch.down = false;
    this.travel.load();
    this.plucker.load();
    this.clock = this.noteStart = this.dynamics.pressure = 0;
    this.reset();
  }

  /** Begins the latest note, in a new bow unless it is slurred. Put the bow on its strings next. */
  start(velocity: number, slurred: boolean): void {
    const { travel } = this;
    const { marks, values } = this.hands;
    const bounces = values.stroke === 'ricochet' && this.clock - this.noteStart < RICOCHET_GAP && this.strokeStart >= 0;
    this.restrike(velocity);
    this.dynamics.start(velocity, true);
    this.slurred = slurred;
    if (slurred) return;
    if (this.clock - this.lastBowed > PHRASE_GAP) this.dynamics.phraseAge = 0;
    this.liftLeaving();
    travel.start(marks.bow ? (marks.bow === 'down' ? DOWN : UP) : bounces ? travel.direction : -travel.direction);
    this.strokeStart = this.clock;
  }

  /** Makes the stroke afresh in the same bow. */
  restrike(velocity: number): void {
    this.dynamics.start(velocity, false);
    this.time.bounce.throw();
    this.noteStart = this.clock;
    this.slurred = true;
  }

  put(note: Note): void {
    const { hands, dynamics, landing, knock } = this;
    const { values, model, plucking, openKeys, context } = hands;
    const { string, interval, partial, key } = note;
    if (plucking || !this.slurred) {
      dynamics.pressure = context.controls.pressureOf(key);
      dynamics.land();
    }
    if (plucking) return this.plucker.pluck(note);
    const touch = this.touches[string];
    const fromRest = !this.slurred || !touch.down || touch.weight < 0.5;
    touch.ringing = this.slurred || this.clock - touch.lastBowed < RINGING_TIME;
    if (fromRest) touch.swing = dynamics.strength;
    touch.down = true;
    touch.key = key;
    touch.frequency = touch.attack.frequency = partial * keyFrequency(openKeys[string] + interval);
    touch.attack.begin(fromRest);
    touch.shortening = (intervalRatio(interval) * partial) ** SHORTENING_POWER;
    touch.weight = 1;
    touch.leaving = false;
    const bite = values.bite * PERCENT * FULL_BITE * (this.travel.direction === DOWN ? 1 : UP_BOW_BITE);
    landing.string = knock.string = hands.numberOf(string);
    landing.slurred = !fromRest;
    knock.force = bite * values.tension * dynamics.strength;
    this.findTime();
    this.draw(string);
    model.perform(landing);
    if (!this.slurred) model.perform(knock);
  }

  leave(string: number): void {
    this.touches[string].leaving = true;
  }

  reset(): void {
    for (const touch of this.touches) touch.leaving = true;
    this.liftLeaving();
    for (const touch of this.touches) touch.lastBowed = -Infinity;
    this.travel.rest();
    this.strokeStart = this.lastBowed = -Infinity;
  }

  tick(): void {
    const { touches, dynamics, travel, hands } = this;
    const { values, context } = hands;
    let down = false;
    this.clock += context.tickPeriod;
    dynamics.pressure = 0;
    for (const touch of touches) {
      down ||= touch.down;
      if (touch.down) dynamics.pressure = Math.max(dynamics.pressure, context.controls.pressureOf(touch.key));
    }
    if (!down) return;
    dynamics.tick();
    this.findTime();
    if (isThrown(values.stroke)) this.time.bounce.tick();
    if (travel.tick() || (values.stroke === 'tremolo' && (this.clock - this.strokeStart) * values.tremoloRate >= 1))
      this.turn();
    for (let string = 0; string < STRING_COUNT; string++) {
      const touch = touches[string];
      if (!touch.down) continue;
      touch.attack.tick();
      if (touch.leaving) touch.weight = Math.max(0, touch.weight - context.tickPeriod / LIFT_TIME);
      else if (hands.listening && values.contact !== 'ponticello') touch.attack.listen(hands.responseOf(string));
      const settling = Math.min(1, (context.tickPeriod * touch.frequency) / SETTLING_PERIODS);
      touch.swing = Math.max(dynamics.strength, lerp(touch.swing, dynamics.strength, settling));
      this.draw(string);
    }
  }

  private liftLeaving(): void {
    const { bow, hands } = this;
    for (let string = 0; string < STRING_COUNT; string++) {
      const touch = this.touches[string];
      if (!touch.down || !touch.leaving) continue;
      touch.down = false;
      bow.string = hands.numberOf(string);
      bow.force = 0;
      hands.model.perform(bow);
    }
  }

  /** Each string must then be started again. */
  private turn(): void {
    const { values } = this.hands;
    // A tremolo keeps its time, wherever the ticks fall.
    const late = values.stroke === 'tremolo' ? (this.clock - this.strokeStart) % (1 / values.tremoloRate) : 0;
    this.travel.turn();
    this.strokeStart = this.clock - late;
    for (const touch of this.touches) {
      touch.attack.begin(true);
      touch.ringing = true;
    }
  }

  private findTime(): void {
    const { time } = this;
    const { values } = this.hands;
    time.attack = values.attackTime * MILLISECOND * lerp(1.6, 0.6, this.dynamics.intensity);
    time.short = values.shortStroke * MILLISECOND;
    time.tremoloRate = values.tremoloRate;
    time.bounce.contactTime = time.short * (values.stroke === 'ricochet' ? RICOCHET_CONTACT : SPICCATO_CONTACT);
  }

  private draw(string: number): void {
    const { bow, time, effort, travel, hands } = this;
    const { values, impedances, model } = hands;
    const touch = this.touches[string];
    const { attack } = touch;
    limitRamp(values.stroke, time, attack);
    attack.find();
    // The ramp leads to the speed that the stroke will have by then, and the force is already that speed's.
    time.stroke = this.clock - this.strokeStart + attack.remaining;
    time.note = this.clock - this.noteStart + attack.remaining;
    time.firstSpeed = touch.ringing
      ? RINGING_SPEED
      : Math.max(LEAST_FIRST_SPEED, 1 / (1 + (time.attack * touch.frequency) / SWELLING_PERIODS));
    findEffort(values.stroke, time, effort);
    this.findPosition(touch);
    this.findForceShare(string);
    // Light strings and high notes give less for the same speed, and so does a place further from the bridge.
    const pace = (touch.shortening * Math.sqrt(impedances[0] / impedances[string]) * bow.position) / this.usualPosition;
    const speed = values.bowSpeed * contactOf(values).speed * pace * travel.speedFactor;
    const greatest = greatestForce(values, impedances[string], speed * touch.swing, bow.position);
    bow.string = hands.numberOf(string);
    bow.speed = travel.speed = travel.direction * speed * this.dynamics.strength * effort.speed * attack.speed;
    bow.force = greatest * this.forceShare * effort.force * touch.weight;
    bow.angle = travel.angle;
    const hair = travel.hairFactor * lerp(SOFTEST_HAIR, LOUDEST_HAIR, this.dynamics.intensity);
    bow.hair = lerp(hair, Math.min(hair, ATTACK_HAIR), attack.firmness) * Math.max(LEAVING_HAIR, touch.weight ** 3);
    model.perform(bow);
    touch.lastBowed = this.lastBowed = this.clock;
    if (touch.weight === 0) touch.down = false;
  }

  private findPosition({ key, frequency, shortening }: Touch): void {
    const { values } = this.hands;
    const shrill = values.contact === 'ponticello' ? Math.sqrt(Math.max(1, frequency / SHRILLEST_GLASS)) : 1;
    this.sweep.find(key);
    const asked = values.bowPosition * PERCENT * contactOf(values).position * this.sweep.value * shortening * shrill;
    const moved = lerp(SOFTEST_PLACE, LOUDEST_PLACE, this.dynamics.intensity) * this.travel.placeFactor;
    this.usualPosition = clamp(asked, NEAREST, FURTHEST);
    this.bow.position = clamp(this.usualPosition * moved, NEAREST, FURTHEST);
  }

  private findForceShare(string: number): void {
    const { hands } = this;
    const { values } = hands;
    const { frequency, attack } = this.touches[string];
    const contact = contactOf(values);
    const dynamic = SOFTEST_FORCE ** (1 - this.dynamics.intensity);
    const asked = values.bowForce * PERCENT * contact.force * dynamic * this.travel.forceFactor;
    if (values.help === 'off') {
      this.forceShare = lerp(asked, (attack.share * values.bowForce) / USUAL_FORCE, attack.firmness);
      return;
    }
    const shrill =
      values.contact === 'ponticello' ? Math.max(1, frequency / SHRILLEST_GLASS) ** 2 : Math.max(1, frequency / SHRILL);
    const least = contact.margin * shrill * leastForceShare(hands.responseOf(string).loss, this.bow.position);
    const steady = Math.min(SAFE_SHARE, Math.max(asked, least));
    this.forceShare = lerp(steady, Math.max(attack.share, Math.min(least, SAFE_SHARE)), attack.firmness);
  }
}
