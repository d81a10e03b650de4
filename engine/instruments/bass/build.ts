// From the parameters, in a luthier's units, to the physical parts of a bass. Each builder fills a record.
import { keyFrequency } from '../../dsp/pitch';
import { clamp, lerp } from '../../dsp/scalar';
import { fretPosition, type NeckSetup } from '../../parts/fretboard';
import type { Plectrum } from '../../parts/plectrum';
import { newStiffString, type StiffString, type StringLosses, tensionFor } from '../../parts/stiff-string';
import { decayRateOf, GRAM, MILLIMETRE, PERCENT } from '../../units';
import type { BassValues } from './parameters';

/** kg/m of a common E string. */
export const REFERENCE_MASS_PER_LENGTH = 0.035;
/** Makers add mass by winding, so stiffness grows much more slowly than mass. Read from recorded inharmonicity. */
const STIFFNESS_EXPONENT = 0.4;
const E_STRING = 28;
const G_STRING = 43;

/** A string, by its open note, and where it is stopped. With no frets that may be a fraction. */
export interface Stop {
  readonly openKey: number;
  readonly fret: number;
}

/** A string of the gauge that gives `openKey`, stopped at a fret, with its saddle set so that the fret is in tune. */
export function buildString(values: BassValues, { openKey, fret }: Stop, string = newStiffString()): StiffString {
  const scaleLength = values.scaleLength * MILLIMETRE;
  string.length = fretPosition(scaleLength, fret);
  string.massPerLength = values.tension / (2 * scaleLength * keyFrequency(openKey)) ** 2;
  const gauge = string.massPerLength / REFERENCE_MASS_PER_LENGTH;
  string.bendingStiffness = values.stiffness * MILLIMETRE ** 2 * gauge ** STIFFNESS_EXPONENT;
  string.tension = tensionFor(string, keyFrequency(openKey + fret));
  return string;
}

export function buildLosses(
  values: BassValues,
  losses: StringLosses = { drag: 0, winding: 0, bending: 0 },
): StringLosses {
  losses.drag = decayRateOf(values.sustain);
  losses.winding = values.windingLoss * PERCENT;
  losses.bending = values.bendingLoss * PERCENT;
  return losses;
}

export function buildNeck(
  values: BassValues,
  { openKey }: Pick<Stop, 'openKey'>,
  neck: NeckSetup = { scaleLength: NaN, action: NaN, relief: NaN, fretHeight: NaN, nutHeight: NaN },
): NeckSetup {
  neck.scaleLength = values.scaleLength * MILLIMETRE;
  const towardsTreble = clamp((openKey - E_STRING) / (G_STRING - E_STRING), 0, 1);
  neck.action = values.action * MILLIMETRE * lerp(1, values.trebleAction * PERCENT, towardsTreble);
  neck.relief = values.relief * MILLIMETRE;
  neck.fretHeight = values.fretHeight * MILLIMETRE;
  neck.nutHeight = values.nutHeight * MILLIMETRE;
  return neck;
}

export function buildFinger(values: BassValues, finger: Plectrum): void {
  finger.tipMass = 6 * GRAM;
  finger.flexStiffness = values.fingerStiffness;
  finger.flexDampingRatio = 0.7;
  finger.contactStiffness = 1e4;
  finger.contactRelaxation = 2e-4;
  finger.edgeRadius = values.fingerRadius * MILLIMETRE;
  finger.width = 2 * finger.edgeRadius;
}

export function buildPick(values: BassValues, pick: Plectrum): void {
  pick.tipMass = 0.6 * GRAM;
  pick.flexStiffness = values.pickStiffness;
  pick.flexDampingRatio = 0.3;
  pick.contactStiffness = 2e5;
  pick.contactRelaxation = 3e-5;
  pick.edgeRadius = values.pickRadius * MILLIMETRE;
  pick.width = 2 * MILLIMETRE;
}

export function buildThumb(values: BassValues, thumb: Plectrum): void {
  thumb.tipMass = values.thumbMass * GRAM;
  thumb.flexStiffness = 1500;
  thumb.flexDampingRatio = 0.1;
  thumb.contactStiffness = values.thumbHardness;
  thumb.contactRelaxation = 1e-4;
  thumb.edgeRadius = 10 * MILLIMETRE;
  thumb.width = 12 * MILLIMETRE;
}
