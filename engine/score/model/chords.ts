// Chord symbols, and the shapes that a hand makes of them.
import { OCTAVE } from '../../dsp/pitch';
import { stepOf } from './names';

export interface Chord {
  /** Semitones above C. */
  readonly root: number;
  readonly bass: number;
  /** Semitones above the root. */
  readonly intervals: readonly number[];
}

export interface ChordNote {
  readonly key: number;
  readonly string?: number;
}

const SYMBOL = /^([A-G])([#b]?)(.*?)(?:\/([A-G])([#b]?))?$/;
const QUALITY = /^(maj|Maj|ma(?!dd)|M|Δ|m(?:in|i)?(?:maj|Maj|M)|min|mi|m|-|dim|°|o|ø|aug|\+|)(69|6\/9|13|11|[245679]|)/;
const CHANGE = /sus[24]?|add(?:13|11|[2469])|[#b+-](?:13|11|[59])/g;
const DEGREES: Readonly<Record<string, number>> = { 2: 2, 4: 5, 5: 7, 6: 9, 9: 2, 11: 5, 13: 9 };
const FIFTH = 7;

const inOctave = (interval: number): number => ((interval % OCTAVE) + OCTAVE) % OCTAVE;

function intervalsOf(text: string): number[] | undefined {
  const [read, quality, size] = QUALITY.exec(text) ?? ['', '', ''];
  const changes = text.slice(read.length).replace(/[(), ]/g, '');
  if (changes.replace(CHANGE, '') !== '') return undefined;
  const diminished = ['dim', '°', 'o'].includes(quality);
  const minor = diminished || /^(-|ø|m(?!a$|aj$))/.test(quality);
  let third: number | undefined =
    size === '5' ? undefined : size === '2' || size === '4' ? DEGREES[size] : minor ? 3 : 4;
  let fifth = diminished || quality === 'ø' ? 6 : quality === 'aug' || quality === '+' ? 8 : FIFTH;
  let added = size.startsWith('6') ? [9] : [];
  if (['7', '9', '11', '13'].includes(size) || quality === 'ø' || quality === 'Δ') {
    added.push(/maj|ma$|M|Δ/.test(quality) ? 11 : diminished ? 9 : 10);
  }
  if (/9|11|13/.test(size)) added.push(DEGREES[size.replace(/^6\/?/, '')]);
  for (const [change] of changes.matchAll(CHANGE)) {
    const degree = DEGREES[change.replace(/\D/g, '') || '4'];
    const altered = degree + (/^[#+]/.test(change) ? 1 : -1);
    if (change.startsWith('sus')) third = degree;
    else if (change.startsWith('add')) added.push(degree);
    else if (degree === FIFTH) fifth = altered;
    else added = [...added.filter((interval) => interval !== degree), altered];
  }
  return [...new Set([0, ...(third === undefined ? [] : [third]), fifth, ...added])];
}

export function readChord(symbol: string, shift = 0): Chord | undefined {
  const match = SYMBOL.exec(symbol) as (string | undefined)[] | null;
  const intervals = match && intervalsOf(match[3] ?? '');
  if (!match?.[1] || !intervals) return undefined;
  const root = inOctave(stepOf(match[1], match[2]) + shift);
  return { root, bass: match[4] ? inOctave(stepOf(match[4], match[5]) + shift) : root, intervals };
}

const HAND_SPAN = 3;
const HIGHEST_POSITION = 12;
const FINGERS = 4;
const COST = { missing: 20, missingFifth: 1.5, silentString: 2.2, position: 0.9, stretch: 0.5, openUpHigh: 1.5 };

/** Lower is easier and fuller. `frets` run from the lowest string that sounds. */
function costOf(frets: readonly number[], keys: readonly number[], chord: Chord, strings: number): number {
  const stopped = frets.filter((fret) => fret > 0);
  const [lowest, highest] = stopped.length > 0 ? [Math.min(...stopped), Math.max(...stopped)] : [0, 0];
  const barred = frets.lastIndexOf(0) < frets.indexOf(lowest);
  if ((barred ? 1 + stopped.filter((fret) => fret > lowest).length : stopped.length) > FINGERS) return Infinity;
  const missing = chord.intervals.filter((interval) => !keys.some((key) => inOctave(key - chord.root) === interval));
  const spare = chord.intervals.length > 3;
  return (
    missing.reduce((sum, interval) => sum + (interval === FIFTH && spare ? COST.missingFifth : COST.missing), 0) +
    COST.silentString * (strings - frets.length) +
    COST.position * highest +
    COST.stretch * (highest - lowest) ** 2 +
    (highest > HAND_SPAN ? COST.openUpHigh * (frets.length - stopped.length) : 0) +
    // The root or fifth belongs above the bass, where a seventh would be muddy.
    ([10, 11].includes(inOctave((keys.at(1) ?? chord.root) - chord.root)) ? COST.missingFifth : 0)
  );
}

/** The easiest shape with the chord's bass on its lowest string, and no gap for the pick to jump. */
function shapeOf(chord: Chord, openKeys: readonly number[]): ChordNote[] {
  const most = chord.intervals.length === 2 ? 3 : openKeys.length;
  let best = { cost: Infinity, notes: [] as ChordNote[] };
  const extend = (first: number, frets: readonly number[], position: number): void => {
    const string = first + frets.length;
    if (string === openKeys.length || frets.length === most) {
      const keys = frets.map((fret, index) => openKeys[first + index] + fret);
      const cost = costOf(frets, keys, chord, most);
      if (cost < best.cost) best = { cost, notes: keys.map((key, index) => ({ key, string: first + index })) };
      return;
    }
    for (const fret of [0, ...Array.from({ length: HAND_SPAN + 1 }, (_, finger) => position + finger)]) {
      const key = openKeys[string] + fret;
      const fits =
        frets.length === 0 ? inOctave(key) === chord.bass : chord.intervals.includes(inOctave(key - chord.root));
      if (fits) extend(first, [...frets, fret], position);
    }
  };
  for (let position = 1; position <= HIGHEST_POSITION; position++) {
    for (let first = 0; first <= Math.max(0, openKeys.length - 4); first++) extend(first, [], position);
  }
  return best.notes;
}

/** Lowest first. A guitar takes a shape, a bowed instrument a double stop, a section the whole chord, and any other the bass note. */
export function voice(chord: Chord, instrument: string, openKeys: readonly number[], lowest: number): ChordNote[] {
  const bass = lowest + inOctave(chord.bass - lowest);
  const shape = instrument.endsWith('guitar') ? shapeOf(chord, openKeys) : [];
  if (shape.length > 0) return shape;
  if (instrument !== 'violin') return [{ key: bass }];
  // Only a section reaches below the strings that its patch names.
  if (lowest < Math.min(...openKeys)) {
    const upper = chord.intervals.map((interval) => openKeys[0] + inOctave(chord.root + interval - openKeys[0]));
    return [bass, bass + 12, ...new Set(upper.sort((first, second) => first - second))].map((key) => ({ key }));
  }
  // The upper note must lie on the next string.
  const least = Math.max(bass + 3, openKeys[1]);
  return [{ key: bass }, { key: least + inOctave(chord.root + chord.intervals[1] - least) }];
}
