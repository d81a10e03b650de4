// Where on the neck a bassist would take a note.
import { foldIntoRange, OCTAVE } from '../../../dsp/pitch';
import { FRET_COUNT } from '../../../parts/fretboard';
import { keysOfTuning } from '../../../patches/parameters';
import type { Instrument, KeyRange } from '../../instrument';

export interface Fingering {
  readonly fret: number;
  /** The harmonic that is touched, or 0 for an ordinary note. */
  readonly partial: number;
}

/** One finger to a fret. */
const HAND_SPAN = 3;
const HOME_POSITION = 1;
/** Against a cost of 1 for each fret that the hand must shift. Long strings sound fuller, so low frets are preferred. */
const HEIGHT_COST = 0.25;
/** An open string is free of the hand, but stands out more the higher the hand is playing. */
const OPEN_COST = 0.2;
const ARTIFICIAL_HARMONIC_COST = 12;

/** Semitones above the open string, for the natural harmonics that agree with equal temperament. */
const NATURAL_HARMONICS = new Map([
  [12, 2],
  [19, 3],
  [24, 4],
]);

export function playableRange(openKeys: readonly number[], harmonics: boolean): KeyRange {
  const lift = harmonics ? OCTAVE : 0;
  return { lowest: Math.min(...openKeys) + lift, highest: Math.max(...openKeys) + FRET_COUNT + lift };
}

/** What any bass tells the rack of its keys. */
export const bassReach: Pick<Instrument, 'range' | 'busiestChord'> = {
  range: (values) => playableRange(keysOfTuning(String(values.tuning)), values.articulation === 'harmonic'),
  busiestChord: (values) => keysOfTuning(String(values.tuning)),
};

/** How one string plays a key, if it can. A harmonic that is not natural is an octave above a stopped note. */
export function fingeringOn(openKey: number, key: number, harmonic: boolean): Fingering | undefined {
  const natural = harmonic ? NATURAL_HARMONICS.get(key - openKey) : undefined;
  if (natural) return { fret: 0, partial: natural };
  const fret = key - openKey - (harmonic ? OCTAVE : 0);
  return fret >= 0 && fret <= FRET_COUNT ? { fret, partial: harmonic ? 2 : 0 } : undefined;
}

/** The key itself, or its nearest octave that some string can play. A very wide tuning has holes in its range. */
export function playableKey(openKeys: readonly number[], key: number, harmonics: boolean): number {
  const { lowest, highest } = playableRange(openKeys, harmonics);
  let folded = foldIntoRange(key, lowest, highest);
  while (!openKeys.some((openKey) => fingeringOn(openKey, folded, harmonics))) folded -= OCTAVE;
  return folded;
}

export class FrettingHand {
  /** The fret under the first finger. */
  private position = HOME_POSITION;

  effort({ fret, partial }: Fingering): number {
    if (fret === 0) return partial > 0 ? 0 : OPEN_COST * this.position;
    const shift = Math.max(0, this.position - fret, fret - this.position - HAND_SPAN);
    return shift + HEIGHT_COST * fret + (partial > 0 ? ARTIFICIAL_HARMONIC_COST : 0);
  }

  /** Shifts no further than it must. */
  reach(fret: number): void {
    if (fret > 0) this.position = Math.max(Math.min(this.position, fret), fret - HAND_SPAN);
  }

  goHome(): void {
    this.position = HOME_POSITION;
  }
}
