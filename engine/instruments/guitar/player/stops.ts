// Where a key lies on a string, as a plain note or as a harmonic. Frets count from the capo.
import { OCTAVE } from '../../../dsp/pitch';
import { keysOfTuning } from '../../../patches/parameters';
import type { KeyRange } from '../../instrument';
import type { GuitarValues } from '../parameters';

export interface Stop {
  readonly fret: number;
  /** 1 for a plain note. */
  readonly partial: number;
}

/** The partials that lie on equal-tempered keys, by their semitones above the string. */
const NATURAL_HARMONICS = new Map([
  [12, 2],
  [19, 3],
  [24, 4],
]);

export function openKeysOf(values: GuitarValues): number[] {
  return keysOfTuning(values.tuning).map((key) => key + values.capo);
}

export function stopFor(values: GuitarValues, aboveOpen: number): Stop | undefined {
  const harmonic = values.articulation === 'harmonic';
  const natural = harmonic ? NATURAL_HARMONICS.get(aboveOpen) : undefined;
  if (natural) return { fret: 0, partial: natural };
  const fret = aboveOpen - (harmonic ? OCTAVE : 0);
  return fret >= 0 && fret <= values.frets - values.capo ? { fret, partial: harmonic ? 2 : 1 } : undefined;
}

/** It spans at least an octave, so that any note can be moved into it. */
export function rangeOf(values: GuitarValues): KeyRange {
  const open = openKeysOf(values);
  const shift = values.articulation === 'harmonic' ? OCTAVE : 0;
  const lowest = Math.min(...open) + shift;
  return { lowest, highest: Math.max(lowest + OCTAVE, Math.max(...open) + shift + values.frets - values.capo) };
}
