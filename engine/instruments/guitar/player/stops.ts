// Where a key lies on a string, as a plain note or as a harmonic. Frets count from the capo, so 0 needs no finger.
import { OCTAVE } from '../../../dsp/pitch';
import { naturalHarmonicAt } from '../../harmonics';
import type { GuitarValues } from '../parameters';

/** The string cannot play the key, or plays none. */
export const NO_FRET = -1;

/** 1 for a plain note. */
export function partialFor(values: GuitarValues, aboveOpen: number): number {
  return values.articulation === 'harmonic' ? naturalHarmonicAt(aboveOpen) || 2 : 1;
}

export function fretFor(values: GuitarValues, aboveOpen: number): number {
  const harmonic = values.articulation === 'harmonic';
  if (harmonic && naturalHarmonicAt(aboveOpen) > 0) return 0;
  const fret = aboveOpen - (harmonic ? OCTAVE : 0);
  return fret >= 0 && fret <= values.frets - values.capo ? fret | 0 : NO_FRET;
}

export function lowestKeyOf(values: GuitarValues, openKeys: readonly number[]): number {
  let lowest = openKeys[0];
  for (const key of openKeys) lowest = Math.min(lowest, key);
  return lowest + values.capo + (values.articulation === 'harmonic' ? OCTAVE : 0);
}

/** The range spans at least an octave, so that any note can be moved into it. */
export function highestKeyOf(values: GuitarValues, openKeys: readonly number[]): number {
  let highest = 0;
  for (const key of openKeys) highest = Math.max(highest, key);
  const top = highest + values.frets + (values.articulation === 'harmonic' ? OCTAVE : 0);
  return Math.max(lowestKeyOf(values, openKeys) + OCTAVE, top);
}
