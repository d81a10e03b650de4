// The one-pole loss filter, designed from decay times as in Papp, section 3.1.
import type { DecayRate, Hertz } from '../../../units';

export interface Decay {
  readonly frequency: Hertz;
  readonly rate: DecayRate;
}

/** Partials decay at `constant + curvature * frequency²`, which is the law that a one-pole filter gives. */
export interface LossLaw {
  readonly constant: DecayRate;
  readonly curvature: number;
}

const REWEIGHTINGS = 3;

/** The law whose decay times, not rates, are nearest by least squares. That favours the long partials, as the ear does. */
export function fitLossLaw(decays: readonly Decay[]): LossLaw {
  let law: LossLaw | undefined;
  for (let round = 0; round < REWEIGHTINGS; round++) {
    const points = decays.map(({ frequency, rate }) => {
      const fitted = law ? law.constant + law.curvature * frequency ** 2 : rate;
      return { square: frequency ** 2, rate, weight: 1 / (rate * fitted) ** 2 };
    });
    const weights = points.reduce((sum, { weight }) => sum + weight, 0);
    const mean = (of: (point: (typeof points)[number]) => number): number =>
      points.reduce((sum, point) => sum + point.weight * of(point), 0) / weights;
    const square = mean((point) => point.square);
    const rate = mean((point) => point.rate);
    const slope =
      mean((point) => (point.square - square) * (point.rate - rate)) / mean((point) => (point.square - square) ** 2);
    // A passive filter can neither favour the top nor amplify the bottom.
    const curvature = slope > 0 ? Math.min(slope, (0.9 * rate) / square) : 0;
    law = { constant: rate - curvature * square, curvature };
  }
  return law ?? { constant: 0, curvature: 0 };
}

/** The pole of a filter that loses `rounding * angle²` nepers, at small angles in radians a step. */
export function poleFor(rounding: number): number {
  return rounding > 0 ? (4 * rounding) / (1 + 4 * rounding + Math.sqrt(1 + 8 * rounding)) : 0;
}

/** In steps, and exact at any angle. */
export function phaseDelayOf(pole: number, angle: number): number {
  return Math.atan2(pole * Math.sin(angle), 1 - pole * Math.cos(angle)) / angle;
}
