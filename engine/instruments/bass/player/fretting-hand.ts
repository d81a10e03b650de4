// Where on the neck a bassist would take a note.
import { foldIntoRange, OCTAVE } from '../../../dsp/pitch';
import { FRET_COUNT } from '../../../parts/fretboard';
import { keysOfTuning } from '../../../patches/parameters';
import { naturalHarmonicAt } from '../../harmonics';
import type { Instrument, KeyRange } from '../../instrument';

/** The string cannot play the key. */
export const NO_FRET = -1;

/** One finger to a fret. */
const HAND_SPAN = 3;
const HOME_POSITION = 1;
/** Against a cost of 1 for each fret that the hand must shift. Long strings sound fuller, so low frets are preferred. */
const HEIGHT_COST = 0.25;
/** An open string is free of the hand, but stands out more the higher the hand is playing. */
const OPEN_COST = 0.2;
const ARTIFICIAL_HARMONIC_COST = 12;

export function playableRange(openKeys: readonly number[], harmonics: boolean): KeyRange {
  const lift = harmonics ? OCTAVE : 0;
  return { lowest: Math.min(...openKeys) + lift, highest: Math.max(...openKeys) + FRET_COUNT + lift };
}

/** What any bass tells the rack of its keys. */
export const bassReach: Pick<Instrument, 'range' | 'busiestChord'> = {
  range: (values) => playableRange(keysOfTuning(String(values.tuning)), values.articulation === 'harmonic'),
  busiestChord: (values) => keysOfTuning(String(values.tuning)),
};

/** Where one string is stopped for a key, or NO_FRET. A harmonic that is not natural is an octave above a stopped note. */
export function fretFor(openKey: number, key: number, harmonic: boolean): number {
  if (harmonic && naturalHarmonicAt(key - openKey) > 0) return 0;
  const fret = key - openKey - (harmonic ? OCTAVE : 0);
  return fret >= 0 && fret <= FRET_COUNT ? fret : NO_FRET;
}

/** The harmonic that is then touched, or 0 for an ordinary note. */
export function partialFor(openKey: number, key: number, harmonic: boolean): number {
  return harmonic ? naturalHarmonicAt(key - openKey) || 2 : 0;
}

function canPlay(openKeys: readonly number[], key: number, harmonics: boolean): boolean {
  for (const openKey of openKeys) if (fretFor(openKey, key, harmonics) !== NO_FRET) return true;
  return false;
}

/** The key itself, or its nearest octave that some string can play. A very wide tuning has holes in its range. */
export function playableKey(openKeys: readonly number[], key: number, harmonics: boolean): number {
  let lowest = openKeys[0];
  let highest = lowest;
  for (const openKey of openKeys) {
    lowest = Math.min(lowest, openKey);
    highest = Math.max(highest, openKey);
  }
  const lift = harmonics ? OCTAVE : 0;
  let folded = foldIntoRange(key, lowest + lift, highest + FRET_COUNT + lift);
  while (!canPlay(openKeys, folded, harmonics)) folded -= OCTAVE;
  return folded;
}

export class FrettingHand {
  /** The fret under the first finger. */
  position = HOME_POSITION;

  effort(fret: number, harmonic: boolean): number {
    if (fret === 0) return harmonic ? 0 : OPEN_COST * this.position;
    const shift = Math.max(0, this.position - fret, fret - this.position - HAND_SPAN);
    return shift + HEIGHT_COST * fret + (harmonic ? ARTIFICIAL_HARMONIC_COST : 0);
  }

  /** Shifts no further than it must. */
  reach(fret: number): void {
    if (fret > 0) this.position = Math.max(Math.min(this.position, fret), fret - HAND_SPAN);
  }

  goHome(): void {
    this.position = HOME_POSITION;
  }
}
