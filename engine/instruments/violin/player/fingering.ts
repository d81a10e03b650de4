// Which strings a player takes notes on, and where that puts the left hand.
import { foldIntoRange, OCTAVE } from '../../../dsp/pitch';
import type { Semitones } from '../../../units';
import type { KeyRange } from '../../instrument';

export interface Fingering {
  readonly string: number;
  /** From the open string to the stopping finger. */
  readonly interval: Semitones;
  /** The harmonic that is touched, or 1. */
  readonly partial: number;
}

/** To the end of the fingerboard. */
const HIGHEST_STOP: Semitones = 27;
/** From the first finger to the fourth. */
const HAND_SPAN: Semitones = 5;
const FIRST_POSITION: Semitones = 2;
/** Against a cost of 1 for each semitone that the hand must shift. */
const HEIGHT_COST = 0.45;
const CROSSING_COST = 0.4;
/** An open string cannot take vibrato, so it suits quick notes and not slow ones. */
const SLOW_OPEN_COST = 4;
const ARTIFICIAL_COST = 6;
/** For a string other than the one asked for. It outweighs all else. */
const UNWANTED_COST = 1000;
const NATURAL_HARMONICS = new Map([
  [12, 2],
  [19, 3],
  [24, 4],
]);

export function playableRange(openKeys: readonly number[], harmonics: boolean): KeyRange {
  return { lowest: Math.min(...openKeys) + (harmonics ? OCTAVE : 0), highest: Math.max(...openKeys) + HIGHEST_STOP };
}

/** An artificial harmonic is touched a fourth above the stop and sounds two octaves up, or one where that is too low. */
export function fingeringOn(
  openKeys: readonly number[],
  string: number,
  key: number,
  harmonics: boolean,
): Fingering | undefined {
  const above = key - openKeys[string];
  const octaves = !harmonics ? 0 : key - openKeys[0] > 2 * OCTAVE ? 2 : 1;
  const natural = harmonics ? NATURAL_HARMONICS.get(above) : undefined;
  const interval = natural ? 0 : above - octaves * OCTAVE;
  return interval >= 0 && interval <= HIGHEST_STOP ? { string, interval, partial: natural ?? 2 ** octaves } : undefined;
}

/** The key itself, or its nearest octave that some string can play. */
export function playableKey(openKeys: readonly number[], key: number, harmonics: boolean): number {
  const { lowest, highest } = playableRange(openKeys, harmonics);
  let folded = foldIntoRange(key, lowest, highest);
  while (!openKeys.some((_, string) => fingeringOn(openKeys, string, folded, harmonics))) folded -= OCTAVE;
  return folded;
}

export class LeftHand {
  /** Whether notes are over too soon for vibrato. */
  hurried = false;
  private position = FIRST_POSITION;
  private string: number | undefined;

  effort({ string, interval, partial }: Fingering): number {
    const crossing = CROSSING_COST * Math.abs(string - (this.string ?? string));
    if (interval === 0) return crossing + (this.hurried || partial > 1 ? 0 : SLOW_OPEN_COST);
    return crossing + Math.abs(this.shiftFor(interval)) + HEIGHT_COST * interval + (partial > 1 ? ARTIFICIAL_COST : 0);
  }

  /** The bow can only reach neighbours, so the keys, lowest first, go on a run of strings. */
  choose(
    openKeys: readonly number[],
    keys: readonly number[],
    harmonics: boolean,
    wanted: readonly (number | undefined)[] = [],
  ): Fingering[] | undefined {
    let best: { fingerings: Fingering[]; effort: number } | undefined;
    for (let first = 0; first + keys.length <= openKeys.length; first++) {
      const fingerings = keys.flatMap((key, index) => fingeringOn(openKeys, first + index, key, harmonics) ?? []);
      const effort = fingerings.reduce(
        (sum, fingering, index) =>
          sum + this.effort(fingering) + ((wanted[index] ?? fingering.string) === fingering.string ? 0 : UNWANTED_COST),
        0,
      );
      if (fingerings.length === keys.length && effort < (best?.effort ?? Infinity)) best = { fingerings, effort };
    }
    return best?.fingerings;
  }

  /** The first finger can reach back a semitone. */
  shiftFor(interval: Semitones): Semitones {
    return interval === 0
      ? 0
      : Math.min(0, interval + 1 - this.position) + Math.max(0, interval - this.position - HAND_SPAN);
  }

  reach({ string, interval }: Fingering): void {
    this.position += this.shiftFor(interval);
    this.string = string;
  }

  goHome(): void {
    this.position = FIRST_POSITION;
    this.string = undefined;
    this.hurried = false;
  }
}
