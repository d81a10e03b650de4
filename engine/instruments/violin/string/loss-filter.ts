// The one-pole loss filter, designed from decay times as in Papp, section 3.1.
import type { DecayRate, Hertz } from '../../../units';

export interface Decay {
  readonly frequency: Hertz;
  readonly rate: DecayRate;
}

/** Partials decay at `constant + curvature * frequency²`, which is the law that a one-pole filter gives. */
export interface LossLaw {
  constant: DecayRate;
  curvature: number;
}

const REWEIGHTINGS = 3;

/** At first by its own rate, and then by that and the last fit's. */
function weightOf({ frequency, rate }: Decay, law: LossLaw, round: number): number {
  return 1 / (rate * (round > 0 ? law.constant + law.curvature * frequency ** 2 : rate)) ** 2;
}

/** The law whose decay times, not rates, are nearest by least squares. That favours the long partials, as the ear does. */
export function fitLossLaw(decays: readonly Decay[], law: LossLaw = { constant: 0, curvature: 0 }): LossLaw {
  for (let round = 0; round < REWEIGHTINGS; round++) {
    let weights = 0;
    let square = 0;
    let rate = 0;
    for (const decay of decays) {
      const weight = weightOf(decay, law, round);
      weights += weight;
      square += weight * decay.frequency ** 2;
      rate += weight * decay.rate;
    }
    square /= weights;
    rate /= weights;
    let covariance = 0;
    let variance = 0;
    for (const decay of decays) {
      const weight = weightOf(decay, law, round);
      covariance += weight * ((decay.frequency ** 2 - square) * (decay.rate - rate));
      variance += weight * (decay.frequency ** 2 - square) ** 2;
    }
    const slope = covariance / variance;
    // A passive filter can neither favour the top nor amplify the bottom.
    law.curvature = slope > 0 ? Math.min(slope, (0.9 * rate) / square) : 0;
    law.constant = rate - law.curvature * square;
  }
  return law;
}

/** The pole of a filter that loses `rounding * angle²` nepers, at small angles in radians a step. */
export function poleFor(rounding: number): number {
  return rounding > 0 ? (4 * rounding) / (1 + 4 * rounding + Math.sqrt(1 + 8 * rounding)) : 0;
}

/** In steps, and exact at any angle. */
export function phaseDelayOf(pole: number, angle: number): number {
  return Math.atan2(pole * Math.sin(angle), 1 - pole * Math.cos(angle)) / angle;
}
