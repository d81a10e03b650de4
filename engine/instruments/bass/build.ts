// From the parameters, in a luthier's units, to the physical parts of a bass.
import { keyFrequency } from '../../dsp/pitch';
import { fretPosition, type NeckSetup } from '../../parts/fretboard';
import type { Plectrum } from '../../parts/plectrum';
import { type StiffString, type StringLosses, tensionFor } from '../../parts/stiff-string';
import { decayRateOf, GRAM, MILLIMETRE, PERCENT } from '../../units';
import type { BassValues } from './parameters';

/** kg/m of a common E string. */
export const REFERENCE_MASS_PER_LENGTH = 0.035;
/** Makers add mass by winding, so stiffness grows much more slowly than mass. Read from recorded inharmonicity. */
const STIFFNESS_EXPONENT = 0.4;

/** A string of the gauge that gives `openKey`, stopped at a fret, with its saddle set so that the fret is in tune. */
export function buildString(values: BassValues, openKey: number, fret: number): StiffString {
  const scaleLength = values.scaleLength * MILLIMETRE;
  const massPerLength = values.tension / (2 * scaleLength * keyFrequency(openKey)) ** 2;
  const gauge = massPerLength / REFERENCE_MASS_PER_LENGTH;
  const string: StiffString = {
    length: fretPosition(scaleLength, fret),
    tension: values.tension,
    massPerLength,
    bendingStiffness: values.stiffness * MILLIMETRE ** 2 * gauge ** STIFFNESS_EXPONENT,
  };
  string.tension = tensionFor(string, keyFrequency(openKey + fret));
  return string;
}

export function buildLosses(values: BassValues): StringLosses {
  return {
    drag: decayRateOf(values.sustain),
    winding: values.windingLoss * PERCENT,
    bending: values.bendingLoss * PERCENT,
  };
}

export function buildNeck(values: BassValues): NeckSetup {
  return {
    scaleLength: values.scaleLength * MILLIMETRE,
    action: values.action * MILLIMETRE,
    relief: values.relief * MILLIMETRE,
    fretHeight: values.fretHeight * MILLIMETRE,
    nutHeight: values.nutHeight * MILLIMETRE,
  };
}

export function buildFinger(values: BassValues): Plectrum {
  const edgeRadius = values.fingerRadius * MILLIMETRE;
  return {
    tipMass: 6 * GRAM,
    flexStiffness: values.fingerStiffness,
    flexDampingRatio: 0.7,
    contactStiffness: 1e4,
    contactRelaxation: 2e-4,
    edgeRadius,
    width: 2 * edgeRadius,
  };
}

export function buildPick(values: BassValues): Plectrum {
  return {
    tipMass: 0.6 * GRAM,
    flexStiffness: values.pickStiffness,
    flexDampingRatio: 0.3,
    contactStiffness: 2e5,
    contactRelaxation: 3e-5,
    edgeRadius: values.pickRadius * MILLIMETRE,
    width: 2 * MILLIMETRE,
  };
}

export function buildThumb(values: BassValues): Plectrum {
  return {
    tipMass: values.thumbMass * GRAM,
    flexStiffness: 1500,
    flexDampingRatio: 0.1,
    contactStiffness: values.thumbHardness,
    contactRelaxation: 1e-4,
    edgeRadius: 10 * MILLIMETRE,
    width: 12 * MILLIMETRE,
  };
}
