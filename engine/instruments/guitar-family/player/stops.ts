// Where a key lies on a string, as a plain note or as a harmonic. Frets count from the capo, so 0 needs no finger.
import { intervalRatio, OCTAVE } from '../../../dsp/pitch';
import { clamp } from '../../../dsp/scalar';
import type { Controls } from '../../../midi/controls';
import { keysOfTuning, type ParameterValues } from '../../../patches/parameters';
import { naturalHarmonicAt } from '../../harmonics';
import type { KeyRange } from '../../instrument';
import type { FamilyValues } from '../parameters';

/** The string cannot play the key, or plays none. */
export const NO_FRET = -1;

/** 1 for a plain note. */
export function partialFor(values: FamilyValues, aboveOpen: number): number {
  return values.articulation === 'harmonic' ? naturalHarmonicAt(aboveOpen) || 2 : 1;
}

const PINCHED_PARTIALS = { lowest: 2, highest: 5 };

/** In a pinch harmonic the thumb follows the pick onto the string, and finds the nearest node. */
export function pinchedPartial(values: FamilyValues, { position }: Controls, fret: number): number {
  const lobes = (values.scaleLength * intervalRatio(-fret)) / (values.pluckPosition * 2 ** -position);
  return clamp(Math.round(lobes), PINCHED_PARTIALS.lowest, PINCHED_PARTIALS.highest) | 0;
}

export function fretFor(values: FamilyValues, aboveOpen: number): number {
  const harmonic = values.articulation === 'harmonic';
  if (harmonic && naturalHarmonicAt(aboveOpen) > 0) return 0;
  const fret = aboveOpen - (harmonic ? OCTAVE : 0);
  return fret >= 0 && fret <= values.frets - values.capo ? fret | 0 : NO_FRET;
}

/** A wide tuning, or a capo high on a short neck, leaves gaps in the range between one string and the next. */
export function isReachable(values: FamilyValues, openKeys: readonly number[], key: number): boolean {
  for (const openKey of openKeys) if (fretFor(values, (key - openKey - values.capo) | 0) !== NO_FRET) return true;
  return false;
}

export function lowestKeyOf(values: FamilyValues, openKeys: readonly number[]): number {
  let lowest = openKeys[0];
  for (const key of openKeys) lowest = Math.min(lowest, key);
  return lowest + values.capo + (values.articulation === 'harmonic' ? OCTAVE : 0);
}

/** The range spans at least an octave, so that any note can be moved into it. */
export function highestKeyOf(values: FamilyValues, openKeys: readonly number[]): number {
  let highest = 0;
  for (const key of openKeys) highest = Math.max(highest, key);
  const top = highest + values.frets + (values.articulation === 'harmonic' ? OCTAVE : 0);
  return Math.max(lowestKeyOf(values, openKeys) + OCTAVE, top);
}

export function rangeOf(parameters: ParameterValues): KeyRange {
  const values = parameters as FamilyValues;
  const openKeys = keysOfTuning(values.tuning);
  return { lowest: lowestKeyOf(values, openKeys), highest: highestKeyOf(values, openKeys) };
}

/** A barre on every string. */
export function busiestChordOf({ tuning, capo }: ParameterValues): number[] {
  return keysOfTuning(String(tuning)).map((key) => key + Number(capo) + 2);
}
