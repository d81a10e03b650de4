// What strings, drums and keys are called in a score.
import { keyName, OCTAVE } from '../../dsp/pitch';
import { keysOfTuning, type ParameterValues } from '../../patches/parameters';

/** From the first string of the tuning, with any capo. Drums have none. */
export function openKeysIn(values: ParameterValues): number[] {
  const { tuning, capo } = values as Partial<ParameterValues>;
  return keysOfTuning(String(tuning ?? '')).map((key) => key + Number(capo ?? 0));
}

/** Each string's letter: small for a second of that letter, and with its octave for a third. */
export function stringNamesIn(values: ParameterValues): string[] {
  const names: string[] = [];
  for (const full of openKeysIn({ ...values, capo: 0 }).map(keyName)) {
    const letter = full.replace(/-?\d$/, '');
    names.push([letter, letter.toLowerCase()].find((name) => !names.includes(name)) ?? full);
  }
  return names;
}

/** By its name, its note, or its number from 1 for the last of the tuning, as in tablature. */
export function stringNamed(name: string, names: readonly string[], values: ParameterValues): number | undefined {
  if (/^\d+$/.test(name))
    return Number(name) >= 1 && Number(name) <= names.length ? names.length - Number(name) : undefined;
  if (names.includes(name)) return names.indexOf(name);
  const key = keyOfNote(/\d$/.test(name) ? name : `${name}4`) ?? NaN;
  const open = openKeysIn({ ...values, capo: 0 });
  const found = open.findIndex((each) => (/\d$/.test(name) ? each === key : (each - key) % OCTAVE === 0));
  return found < 0 ? undefined : found;
}

const STEPS: Readonly<Record<string, number>> = { C: 0, D: 2, E: 4, F: 5, G: 7, A: 9, B: 11 };

/** Semitones above C. It may lie outside the octave, as C flat does. */
export function stepOf(letter: string, accidentals = ''): number {
  return (
    STEPS[letter.toUpperCase()] + accidentals.replace(/[bn]/g, '').length - accidentals.replace(/[#n]/g, '').length
  );
}

export function keyOfNote(name: string): number | undefined {
  const match = /^([A-Ga-g])(#{1,2}|b{1,2}|n|)(-1|\d)$/.exec(name);
  return match ? stepOf(match[1], match[2]) + OCTAVE * (Number(match[3]) + 1) : undefined;
}

const SHARP_NAMES = 'C C# D D# E F F# G G# A A# B'.split(' ');
const FLAT_NAMES = 'C Db D Eb E F Gb G Ab A Bb B'.split(' ');

export function noteName(key: number, fifths = 0): string {
  const names = fifths < 0 ? FLAT_NAMES : SHARP_NAMES;
  return fifths === 0 ? keyName(key) : `${names[key % OCTAVE]}${Math.floor(key / OCTAVE) - 1}`;
}

/** Major keys from seven flats to seven sharps. A minor key stands three places after its signature's. */
export const CIRCLE_OF_FIFTHS = 'Cb Gb Db Ab Eb Bb F C G D A E B F# C# G# D# A#'.split(' ');

function byName(keys: Readonly<Record<string, number>>): ReadonlyMap<string, number> {
  return new Map(Object.entries(keys).flatMap(([names, key]) => names.split(' ').map((name) => [name, key] as const)));
}

/** These mean nothing but drums. The first name of a key is the usual one. */
export const RESERVED_DRUMS = byName({
  'kick bd': 36,
  'snare sn sd': 38,
  'rimshot rim': 40,
  'sidestick side': 37,
  'hat hh hihat': 42,
  'open oh': 46,
  'foot ph': 44,
  'crash cr crash1': 49,
  crash2: 57,
  splash: 55,
  china: 52,
  'ride rd': 51,
  bell: 53,
  cowbell: 56,
  'tom1 tom': 50,
  tom2: 48,
  tom3: 47,
  tom4: 45,
  'tom5 floor': 43,
  tom6: 41,
  bongo: 60,
  lowbongo: 61,
  muteconga: 62,
  conga: 63,
  lowconga: 64,
});

/** A score may also use these for patterns and lanes of its own. */
const OTHER_DRUMS = byName({
  lowkick: 35,
  footsplash: 21,
  loose: 23,
  halfopen: 24,
  rideedge: 59,
  clap: 39,
  tambourine: 54,
  vibraslap: 58,
  timbale: 65,
  lowtimbale: 66,
  agogo: 67,
  lowagogo: 68,
  cabasa: 69,
  maracas: 70,
  whistle: 71,
  longwhistle: 72,
  guiro: 73,
  longguiro: 74,
  claves: 75,
  woodblock: 76,
  lowwoodblock: 77,
  mutecuica: 78,
  cuica: 79,
  mutetriangle: 80,
  triangle: 81,
  shaker: 82,
  sleighbells: 83,
  belltree: 84,
  castanets: 85,
  mutesurdo: 86,
  surdo: 87,
  highq: 27,
  handslap: 28,
  scratchpush: 29,
  scratchpull: 30,
  sticks: 31,
  squareclick: 32,
  metronomeclick: 33,
  metronomebell: 34,
});

/** Their General MIDI keys. */
export const DRUM_KEYS: ReadonlyMap<string, number> = new Map([...RESERVED_DRUMS, ...OTHER_DRUMS]);

export function drumName(key: number): string | undefined {
  return [...DRUM_KEYS].find(([, each]) => each === key)?.[0];
}

/** Timpani are drums too, and are written as notes. */
export function isKit(instrument: string, values: ParameterValues): boolean {
  return instrument === 'drums' && values.layout !== 'chromatic';
}
