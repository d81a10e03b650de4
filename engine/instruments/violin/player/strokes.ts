// How the bow's speed and force run through each kind of stroke, as shares of those that the note's dynamic asks for.
import { lerp } from '../../../dsp/scalar';
import type { Seconds } from '../../../units';
import type { Bounce } from '../bow/bounce';
import type { ViolinValues } from '../parameters';
import { smoothStep } from './wander';

export class Effort {
  speed = 0;
  force = 0;
}

export class StrokeTime {
  /** Since the bow began to move, and since the latest note began. They differ in a slur. */
  stroke: Seconds = 0;
  note: Seconds = 0;
  attack: Seconds = 1;
  /** The share of its speed from which the bow swells over that time. */
  firstSpeed = 1;
  short: Seconds = 1;
  tremoloRate = 1;

  constructor(readonly bounce: Bounce) {}
}

/** A bow that is stopped stays on the string for this many short strokes, which is what makes the note end dry. */
const STOPPED_STROKES = 2;
/** After this many, the bounces of a ricochet have run together, and the hand lifts the bow. */
const MOST_REBOUNDS = 5;
const BOUNCE_FORCE = 1.2;

function start(time: Seconds, attack: Seconds, first: number): number {
  return lerp(first, 1, 1 - (1 - Math.min(1, time / attack)) ** 2);
}

function sustained(time: StrokeTime, effort: Effort): void {
  effort.speed = effort.force = start(time.stroke, time.attack, time.firstSpeed);
}

/** Comes to a halt on the string after so many short strokes, and lifts some time later. */
function stopped(time: StrokeTime, effort: Effort, martele: boolean): void {
  const length = (martele ? 2.2 : 1) * time.short;
  const moving = 1 - smoothStep((time.note / length - 0.6) / 0.4);
  effort.speed *= moving;
  effort.force *= time.note < length + STOPPED_STROKES * time.short ? lerp(0.25, 1, moving) : 0;
}

/** The hand catches the bow after so many rebounds. */
function thrown({ bounce }: StrokeTime, effort: Effort, rebounds: number): void {
  effort.speed = 1.1;
  effort.force = bounce.rebounds < rebounds ? BOUNCE_FORCE * bounce.force : 0;
}

export function findEffort(stroke: ViolinValues['stroke'], time: StrokeTime, effort: Effort): void {
  if (stroke === 'detache' || stroke === 'legato') {
    sustained(time, effort);
  } else if (stroke === 'portato') {
    const swell = smoothStep(time.note / time.short) * lerp(1, 0.6, smoothStep((time.note / time.short - 1) / 3));
    sustained(time, effort);
    effort.speed = effort.force *= lerp(0.3, 1.15, swell);
  } else if (stroke === 'staccato') {
    effort.speed = effort.force = 1;
    stopped(time, effort, false);
  } else if (stroke === 'martele') {
    effort.speed = effort.force = lerp(0.6, 2, Math.exp(-time.note / (0.7 * time.short)));
    stopped(time, effort, true);
  } else if (stroke === 'tremolo') {
    // Each stroke slows before the next begins.
    effort.speed = effort.force = 1 - 0.6 * smoothStep((time.stroke * time.tremoloRate - 0.6) / 0.4);
  } else if (isThrown(stroke)) {
    thrown(time, effort, stroke === 'spiccato' ? 1 : MOST_REBOUNDS);
  } else {
    effort.speed = effort.force = 0;
  }
}

export function isThrown(stroke: ViolinValues['stroke']): boolean {
  return stroke === 'spiccato' || stroke === 'ricochet';
}

/** Finds how long the bow may take to reach its speed, before the stroke is too far gone. */
export function limitRamp(stroke: ViolinValues['stroke'], time: StrokeTime, ramp: { longest: Seconds }): void {
  if (stroke === 'tremolo') ramp.longest = 0.5 / time.tremoloRate;
  else if (isThrown(stroke)) ramp.longest = 0.5 * time.bounce.contactTime;
  else ramp.longest = canSlur(stroke) ? Infinity : 0.5 * time.short;
}

/** The strokes in which a new note can follow without a new bow. */
export function canSlur(stroke: ViolinValues['stroke']): boolean {
  return stroke === 'detache' || stroke === 'legato' || stroke === 'portato' || stroke === 'tremolo';
}
