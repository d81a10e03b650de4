// From the velocity that a keyboard sends to the one that an instrument is given: stretched, bent, and then drawn.
import { clamp, lerp } from '../../dsp/scalar';
import { MAX_DATA } from '../../midi/messages';
import { defaultValues } from '../../patches/parameters';
import { PERCENT } from '../../units';
import { VELOCITY_PARAMETERS, type VelocityValues } from '../parameters';

/** At its ends, the knob raises velocity to this power or to its inverse. */
const STEEPEST_CURVE = 3;
/** What a player's soft and hard notes become. Each leaves room for one that goes further. */
const CALIBRATED = { soft: 28, hard: 118 };
const LEAST_CONTRAST = 10;

/** The drawn curve's points, evenly spaced. */
export const VELOCITY_POINTS = [
  'velocityAt0',
  'velocityAt25',
  'velocityAt50',
  'velocityAt75',
  'velocityAt100',
] as const;
export const PLAIN_VELOCITY = defaultValues(VELOCITY_PARAMETERS) as VelocityValues;
const SPANS = VELOCITY_POINTS.length - 1;

/** Not by key, since a key that varies would box the number. */
function heightOf(values: VelocityValues, point: number): number {
  if (point < 2) return (point === 0 ? values.velocityAt0 : values.velocityAt25) | 0;
  return (point === 2 ? values.velocityAt50 : point === 3 ? values.velocityAt75 : values.velocityAt100) | 0;
}

export function curvedVelocity(values: VelocityValues, velocity: number): number {
  const share = (velocity - values.softestVelocity) / Math.max(1, values.hardestVelocity - values.softestVelocity);
  const stretched = lerp(1, MAX_DATA, clamp(share, 0, 1)) / MAX_DATA;
  const along = SPANS * stretched ** (STEEPEST_CURVE ** (-values.velocityCurve * PERCENT));
  const span = Math.min(SPANS - 1, along | 0);
  const height = lerp(heightOf(values, span), heightOf(values, span + 1), along - span);
  return clamp(Math.round(MAX_DATA * height * PERCENT), 1, MAX_DATA) | 0;
}

/** The velocity that is played at one of the drawn points. */
export function velocityAtPoint(values: VelocityValues, point: number): number {
  const stretched = MAX_DATA * (point / SPANS) ** (STEEPEST_CURVE ** (values.velocityCurve * PERCENT));
  const span = Math.max(1, values.hardestVelocity - values.softestVelocity);
  return values.softestVelocity + (span * Math.max(0, stretched - 1)) / (MAX_DATA - 1);
}

function medianOf(velocities: readonly number[]): number {
  return velocities.toSorted((first, second) => first - second)[velocities.length >> 1];
}

/** The curve that spreads a player's touch over the instrument's range. Undefined if the two kinds are too alike. */
export function calibratedVelocity(soft: readonly number[], hard: readonly number[]): VelocityValues | undefined {
  const [low, high] = [medianOf(soft), medianOf(hard)];
  if (high - low < LEAST_CONTRAST) return undefined;
  const played = (wanted: number): number =>
    clamp(Math.round(lerp(low, high, (wanted - CALIBRATED.soft) / (CALIBRATED.hard - CALIBRATED.soft))), 1, MAX_DATA);
  return { ...PLAIN_VELOCITY, softestVelocity: played(1), hardestVelocity: played(MAX_DATA) };
}
