// The usual name of a chord, from its notes.
import { type Chord, readChord } from './chords';
import { noteName } from './names';

/** The plainest spellings first, each with what MusicXML calls it. */
const QUALITIES = Object.entries({
  '': 'major',
  m: 'minor',
  '7': 'dominant',
  m7: 'minor-seventh',
  maj7: 'major-seventh',
  '5': 'power',
  '6': 'major-sixth',
  m6: 'minor-sixth',
  dim: 'diminished',
  dim7: 'diminished-seventh',
  m7b5: 'half-diminished',
  aug: 'augmented',
  sus2: 'suspended-second',
  sus4: 'suspended-fourth',
  '9': 'dominant-ninth',
  m9: 'minor-ninth',
  maj9: 'major-ninth',
  mmaj7: 'major-minor',
  '11': 'dominant-11th',
  m11: 'minor-11th',
  '13': 'dominant-13th',
  m13: 'minor-13th',
  maj13: 'major-13th',
  '69': 'major-sixth',
  m69: 'minor-sixth',
});
const CHANGES = ['', 'sus4', 'add9', 'b9', '#9', 'b5', '#5', '#11', 'b13', 'add11', 'add13', 'sus2'];

export interface ChordSpelling {
  readonly root: string;
  readonly quality: string;
  /** Undefined if it is the root. */
  readonly bass: string | undefined;
  readonly kind: string;
}

const setOf = (intervals: readonly number[]): string => String(intervals.toSorted((low, high) => low - high));

let known: Map<string, readonly [string, string]> | undefined;

function qualityOf(intervals: readonly number[]): readonly [quality: string, kind: string] {
  if (!known) {
    known = new Map();
    for (const suffix of CHANGES.flatMap((first) => CHANGES.map((second) => first + second))) {
      for (const [quality, kind] of QUALITIES) {
        const notes = readChord(`C${quality}${suffix}`);
        if (notes?.root === 0 && !known.has(setOf(notes.intervals)))
          known.set(setOf(notes.intervals), [quality + suffix, kind]);
      }
    }
  }
  return known.get(setOf(intervals)) ?? ['alt', 'other'];
}

export function spellingOf({ root, bass, intervals }: Chord, fifths?: number): ChordSpelling {
  const letter = (step: number): string => noteName(step + 60, fifths).slice(0, -1);
  const [quality, kind] = qualityOf(intervals);
  return { root: letter(root), quality, bass: bass === root ? undefined : letter(bass), kind };
}

export function chordName(chord: Chord, fifths?: number): string {
  const { root, quality, bass } = spellingOf(chord, fifths);
  return `${root}${quality}${bass === undefined ? '' : `/${bass}`}`;
}
