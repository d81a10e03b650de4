// The things that set a string going. kernel/plectrum.ts steps them.
import type { Address, Kernels } from '../kernels/kernels';
import type { Hertz, Kilograms, Metres, Seconds } from '../units';
import type { PartsFunctions } from './kernel/compiled';

export interface Plectrum {
  tipMass: Kilograms;
  /** N/m between hand and tip: a pick's bending, a finger's joints, or the wrist behind a thumb. */
  flexStiffness: number;
  flexDampingRatio: number;
  /** N/m where it presses on the string. */
  contactStiffness: number;
  contactRelaxation: Seconds;
  /** The string rolls off an edge of this radius. A sharp one lets go at once, and sounds bright. */
  edgeRadius: Metres;
  /** The length of string that it covers. */
  width: Metres;
}

const HAND_MASS: Kilograms = 0.5;

/** A record for a builder to fill. V8 recompiles all that uses a field if that starts as a whole number and later is not. */
export function newPlectrum(): Plectrum {
  return {
    tipMass: NaN,
    flexStiffness: NaN,
    flexDampingRatio: NaN,
    contactStiffness: NaN,
    contactRelaxation: NaN,
    edgeRadius: NaN,
    width: NaN,
  };
}

export function loadPlectrum(
  kernels: Kernels<PartsFunctions>,
  address: Address,
  plectrum: Plectrum,
  rate: Hertz,
): void {
  const { fractions } = kernels;
  fractions[0] = HAND_MASS;
  fractions[1] = plectrum.tipMass;
  fractions[2] = plectrum.flexStiffness;
  fractions[3] = plectrum.flexDampingRatio;
  fractions[4] = plectrum.contactStiffness;
  fractions[5] = plectrum.contactRelaxation;
  fractions[6] = plectrum.edgeRadius;
  kernels.call.shapePlectrum(address, rate, fractions.byteOffset);
}
