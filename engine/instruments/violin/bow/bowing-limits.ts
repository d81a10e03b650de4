// Schelleng's limits: the bow forces between which a string slips once in each period.
import { keyFrequency } from '../../../dsp/pitch';
import { type Hertz, type MetresPerSecond, MILLIMETRE, type Newtons } from '../../../units';
import { STATIC_FRICTION } from '../kernel/layout';
import type { ViolinValues } from '../parameters';

/** Of rosin that is warm and sliding fast. */
export const SLIDING_FRICTION = 0.3;
/** Makers string the top tighter and the bottom slacker, which evens out their feel. The outer two differ by this ratio. */
const TENSION_SPREAD = 1.6;

/** Of each string, in kg/s: tension over wave speed. */
export function findImpedances(
  values: ViolinValues,
  openKeys: readonly number[],
  impedances: Float64Array,
): Float64Array {
  for (let string = 0; string < openKeys.length; string++) {
    const tension = values.tension * TENSION_SPREAD ** (string / (openKeys.length - 1) - 0.5);
    impedances[string] = tension / (2 * values.stringLength * MILLIMETRE * keyFrequency(openKeys[string]));
  }
  return impedances;
}

/** Above this, the corner's arrival no longer shakes the string loose, and the note turns raucous. */
export function greatestForce(
  values: ViolinValues,
  impedance: number,
  speed: MetresPerSecond,
  position: number,
): Newtons {
  const frictionDrop = STATIC_FRICTION - (values.bow === 'limited' ? 0 : SLIDING_FRICTION);
  return (2 * impedance * Math.abs(speed)) / (position * frictionDrop);
}

/** Below this share of the greatest force the string slips twice in a period. `loss` is in nepers a period. */
export function leastForceShare(loss: number, position: number): number {
  return loss / (8 * position);
}

/** Above this pitch, a bow lighter than the least force gives no glassy tone, and the note only fades. */
export const SHRILLEST_GLASS: Hertz = 520;
