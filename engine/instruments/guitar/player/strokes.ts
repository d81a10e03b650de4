// How the plucking hand turns a velocity into a gesture.
import { clamp } from '../../../dsp/scalar';
import { MAX_DATA } from '../../../midi/messages';
import { DEGREE, gainOfDecibels, MILLIMETRE, PERCENT, type Seconds } from '../../../units';
import type { ModelContext } from '../../legacy';
import { knockSpotsOf } from '../body/top-design';
import type { Knock, Pluck } from '../gestures';
import type { GuitarValues } from '../parameters';

/** Widths in metres, and the time in which the string slips off in the hardest stroke. */
export const STROKES = {
  pick: { width: 0.002, releaseTime: 0.00002, damping1: 300 },
  nail: { width: 0.005, releaseTime: 0.00008, damping1: 600 },
  flesh: { width: 0.014, releaseTime: 0.0005, damping1: 900 },
};
/** Short enough that a note speaks at once, and long enough to draw the string aside and not strike it. */
export const DRAW_TIME: Seconds = 0.005;
/** A gentle stroke rolls off the string, which takes up to this much longer. */
const SOFT_RELEASE: Seconds = 0.0008;
/** The softest blow of a finger takes this many times as long as the hardest. */
const SOFT_BLOW = 3.5;
/** The hand keeps to the bridge's side of the middle of what vibrates. */
const FURTHEST_SHARE = 0.42;
/** With `variation` at its top. */
const JITTER = { decibels: 3, position: 0.15, angle: 12 * DEGREE, release: 0.3 };
const KNOCK = { forcePerPluck: 1.2, hardTime: 0.0012 };

/** From 0 for the hardest stroke to 1 for the softest. */
function softnessOf(velocity: number): number {
  return 1 - velocity / MAX_DATA;
}

/** How many times as long as the hardest a blow takes. */
export function slownessOf(velocity: number): number {
  return SOFT_BLOW ** softnessOf(velocity);
}

export function strengthOf(values: GuitarValues, velocity: number): number {
  return gainOfDecibels(-values.dynamicRange * softnessOf(velocity));
}

/** `sounding` is the share of the string between the bridge and the stop, or the first node of a harmonic. */
export function pluckOf(
  { values: all, controls, random }: ModelContext,
  string: number,
  sounding: number,
  velocity: number,
): Pluck {
  const values = all as GuitarValues;
  const stroke = STROKES[values.stroke];
  const jitter = (most: number): number => most * values.variation * PERCENT * random.signed();
  const position = (values.pluckPosition / values.scaleLength) * 2 ** -controls.position;
  return {
    kind: 'pluck',
    string,
    position: Math.min(position, FURTHEST_SHARE * sounding) * (1 + jitter(JITTER.position)),
    width: (stroke.width * values.pluckWidth * PERCENT) / (values.scaleLength * MILLIMETRE),
    force: values.pluckForce * strengthOf(values, velocity) * gainOfDecibels(jitter(JITTER.decibels)),
    angle: clamp(values.pluckAngle * DEGREE + jitter(JITTER.angle), 0, Math.PI / 2),
    attackTime: DRAW_TIME,
    sustainTime: 0,
    releaseTime:
      (stroke.releaseTime * values.pluckRelease * PERCENT + SOFT_RELEASE * softnessOf(velocity) ** 3) *
      (1 + jitter(JITTER.release)),
    damping1: stroke.damping1 * values.pluckDamping * PERCENT,
    damping2: 0,
  };
}

/** `spot` counts round the places that can be knocked. */
export function knockOf(values: GuitarValues, spot: number, velocity: number): Knock {
  const spots = knockSpotsOf(values);
  const [x, y] = spots[spot % spots.length];
  const force = KNOCK.forcePerPluck * values.pluckForce * strengthOf(values, velocity);
  return { kind: 'knock', x, y, force, time: KNOCK.hardTime * slownessOf(velocity) };
}
