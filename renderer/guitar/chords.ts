import { OCTAVE } from '../../engine/dsp/pitch';

/** The notes of each chord within the octave, its root first. */
export const CHORDS: Readonly<Record<string, readonly number[]>> = {
  Em: [4, 7, 11],
  Am: [9, 0, 4],
  Dm: [2, 5, 9],
  G: [7, 11, 2],
  C: [0, 4, 7],
  F: [5, 9, 0],
  D: [2, 6, 9],
  A: [9, 1, 4],
  E: [4, 8, 11],
};

const BASS_STRINGS = 3;

/** Each string's nearest note of the chord, in any tuning. Strings below the root are muted. */
export function shapeOf(chord: string, openKeys: readonly number[], capo: number): (number | undefined)[] {
  const notes = CHORDS[chord];
  const frets = openKeys.map(
    (key) => capo + Math.min(...notes.map((note) => (note + OCTAVE - (key % OCTAVE)) % OCTAVE)),
  );
  const root = frets
    .slice(0, BASS_STRINGS)
    .findIndex((fret, string) => (openKeys[string] + fret - capo) % OCTAVE === notes[0]);
  return frets.map((fret, string) => (string < root ? undefined : fret));
}
