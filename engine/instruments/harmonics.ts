import type { Semitones } from '../units';

/** The partials that lie on equal-tempered keys, by their semitones above the string. The first is partial 2. */
const NATURAL_HARMONICS: readonly Semitones[] = [12, 19, 24];

/** The partial of an open string that sounds this far above it, or 0 if none does. */
export function naturalHarmonicAt(interval: Semitones): number {
  for (let index = 0; index < NATURAL_HARMONICS.length; index++)
    if (NATURAL_HARMONICS[index] === interval) return index + 2;
  return 0;
}
