// How the bow's speed and force run through each kind of stroke, as shares of those that the note's dynamic asks for.
import { lerp } from '../../../dsp/scalar';
import type { Seconds } from '../../../units';
import type { ViolinValues } from '../parameters';
import { smoothStep } from './wander';

export type BowedStroke = Exclude<ViolinValues['stroke'], 'pizzicato' | 'col-legno'>;

export interface Effort {
  speed: number;
  force: number;
}

export interface StrokeTime {
  /** Since the bow began to move, and since the latest note began. They differ in a slur. */
  stroke: Seconds;
  note: Seconds;
  attack: Seconds;
  short: Seconds;
  tremoloRate: number;
}

/** A bow that is stopped stays on the string for this many short strokes, which is what makes the note end dry. */
const STOPPED_STROKES = 2;
/** A bow starts at this share of its speed, since the hair is already bent when the string lets go. */
const FIRST_SPEED = 0.15;

function start(time: Seconds, attack: Seconds): number {
  return lerp(FIRST_SPEED, 1, 1 - (1 - Math.min(1, time / attack)) ** 2);
}

function sustained(time: StrokeTime, effort: Effort): void {
  effort.speed = start(time.stroke, time.attack);
  effort.force = lerp(effort.speed, 1, 0.3);
}

/** Comes to a halt on the string after so many short strokes, and lifts some time later. */
function stopped(time: StrokeTime, effort: Effort, shorts: number): void {
  const length = shorts * time.short;
  const moving = 1 - smoothStep((time.note / length - 0.6) / 0.4);
  effort.speed *= moving;
  effort.force *= time.note < length + STOPPED_STROKES * time.short ? lerp(0.25, 1, moving) : 0;
}

export const STROKES: Record<BowedStroke, (time: StrokeTime, effort: Effort) => void> = {
  detache: sustained,
  legato: sustained,
  portato(time, effort) {
    const swell = smoothStep(time.note / time.short) * lerp(1, 0.6, smoothStep((time.note / time.short - 1) / 3));
    effort.speed = effort.force = start(time.stroke, time.attack) * lerp(0.2, 1.15, swell);
  },
  staccato(time, effort) {
    effort.speed = start(time.note, 0.15 * time.short);
    effort.force = 1;
    stopped(time, effort, 1);
  },
  martele(time, effort) {
    const bite = Math.exp(-time.note / (0.7 * time.short));
    effort.speed = start(time.note, 0.08 * time.short) * lerp(0.6, 1.9, bite);
    effort.force = lerp(0.6, 2.6, bite);
    stopped(time, effort, 2.2);
  },
  spiccato(time, effort) {
    const bounce = time.note / (0.7 * time.short);
    effort.speed = 1.1;
    effort.force = bounce < 1 ? 1.3 * Math.sin(Math.PI * lerp(0.1, 1, bounce)) : 0;
  },
  tremolo(time, effort) {
    const swing = Math.sin(Math.PI * (time.stroke * time.tremoloRate + 0.03));
    effort.speed = Math.sign(swing) * Math.sqrt(Math.abs(swing));
    effort.force = lerp(0.4, 1, Math.abs(effort.speed));
  },
};

/** The strokes in which a new note can follow without a new bow. */
export function canSlur(stroke: ViolinValues['stroke']): boolean {
  return stroke === 'detache' || stroke === 'legato' || stroke === 'portato' || stroke === 'tremolo';
}
