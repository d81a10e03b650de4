import type { DecayRate, Hertz, Kilograms } from '../../../units';

/** One mode of a head or a plate. */
export interface Mode {
  /** Its squared frequency is the sum of these, and the first goes with the tension. */
  readonly tensionPart: number;
  readonly bendingPart: number;
  readonly mass: Kilograms;
  readonly decay: DecayRate;
  /** What its displacement adds to each of the bank's two taps. */
  readonly taps: readonly [number, number];
  /** The share by which the tension rises for each square metre of its amplitude. */
  readonly stretch: number;
}

export function frequencyOf(mode: Mode): Hertz {
  return Math.sqrt(mode.tensionPart + mode.bendingPart);
}
