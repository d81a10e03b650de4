import type { Hertz, Semitones } from '../units';

const CONCERT_KEY = 69;
const CONCERT_PITCH: Hertz = 440;
export const OCTAVE: Semitones = 12;
const NAMES = ['C', 'C#', 'D', 'Eb', 'E', 'F', 'F#', 'G', 'Ab', 'A', 'Bb', 'B'];

export function intervalRatio(interval: Semitones): number {
  return 2 ** (interval / OCTAVE);
}

export function keyFrequency(key: number): Hertz {
  return CONCERT_PITCH * intervalRatio(key - CONCERT_KEY);
}

/** Scientific pitch notation: key 60 is C4. */
export function keyName(key: number): string {
  return `${NAMES[key % OCTAVE]}${Math.floor(key / OCTAVE) - 1}`;
}

/** Reads names such as E1, F#2 or B♭0. */
export function keyOfName(name: string): number | undefined {
  const match = /^([a-gA-G])([#♯b♭]?)(\d)$/.exec(name);
  if (!match) return undefined;
  const [, letter, accidental, octave] = match;
  const shift = accidental === '' ? 0 : '#♯'.includes(accidental) ? 1 : -1;
  return NAMES.indexOf(letter.toUpperCase()) + shift + OCTAVE * (Number(octave) + 1);
}

/** Moves a key by octaves until it lies in a range, which must span at least one. */
export function foldIntoRange(key: number, lowest: number, highest: number): number {
  if (key < lowest) return key + OCTAVE * Math.ceil((lowest - key) / OCTAVE);
  if (key > highest) return key - OCTAVE * Math.ceil((key - highest) / OCTAVE);
  return key;
}
