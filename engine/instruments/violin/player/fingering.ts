// Which strings a player takes notes on, and where that puts the left hand.
import { foldIntoRange, keyName, OCTAVE } from '../../../dsp/pitch';
import type { Semitones } from '../../../units';
import { NO_STRING } from '../../fingering';
import { naturalHarmonicAt } from '../../harmonics';
import { UNMARKED } from '../../note-marks';
import type { Hands } from './hands';
import type { Notes } from './note';

export interface Fingering {
  string: number;
  /** From the open string to the stopping finger. */
  interval: Semitones;
  /** The harmonic that is touched, or 1. */
  partial: number;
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

/** Here and below, the open keys are lowest first. */
export function lowestKeyOf(openKeys: readonly number[], harmonics: boolean): number {
  return openKeys[0] + (harmonics ? OCTAVE : 0);
}

export function highestKeyOf(openKeys: readonly number[]): number {
  return openKeys[openKeys.length - 1] + HIGHEST_STOP;
}

export function outOfReach(key: number, lowest: number, highest: number): string {
  const range = `${keyName(lowest)} to ${keyName(highest)}`;
  return `${keyName(key)} is out of reach on these strings (${range}). Such notes are moved by octaves.`;
}

export class LeftHand {
  /** Whether notes are over too soon for vibrato. */
  hurried = false;
  private position = FIRST_POSITION;
  private string = NO_STRING;
  private readonly tried: Fingering = { string: 0, interval: 0, partial: 1 };
  /** Of the chord that is being tried. */
  private effort = 0;

  constructor(private readonly hands: Hands) {}

  /**
   * Fills in how a string would play a key, and says whether it can. An artificial harmonic is touched a fourth above the
   * stop and sounds two octaves up, or one where that is too low.
   */
  finger(key: number, string: number, fingering: Fingering): boolean {
    const { openKeys, harmonics } = this.hands;
    const above = key - openKeys[string];
    const octaves = !harmonics ? 0 : key - openKeys[0] > 2 * OCTAVE ? 2 : 1;
    const natural = harmonics ? naturalHarmonicAt(above) : 0;
    fingering.string = string;
    fingering.interval = natural ? 0 : above - octaves * OCTAVE;
    fingering.partial = natural || 1 << octaves;
    return fingering.interval >= 0 && fingering.interval <= HIGHEST_STOP;
  }

  /** The key itself, or its nearest octave that some string can play. */
  playableKey(key: number): number {
    const { openKeys, harmonics } = this.hands;
    for (
      let folded = foldIntoRange(key, lowestKeyOf(openKeys, harmonics), highestKeyOf(openKeys)) | 0;
      ;
      folded -= OCTAVE
    )
      for (let string = 0; string < openKeys.length; string++)
        if (this.finger(folded, string, this.tried)) return folded;
  }

  /** The bow can only reach neighbours, so the notes, lowest first, go on a run of strings. Says whether there is one. */
  choose(chord: Notes): boolean {
    let best = NO_STRING;
    for (let first = 0, least = Infinity; first + chord.length <= this.hands.openKeys.length; first++) {
      if (!this.tryFrom(first, chord) || this.effort >= least) continue;
      least = this.effort;
      best = first;
    }
    if (best === NO_STRING) return false;
    for (let index = 0; index < chord.length; index++) {
      const note = chord.get(index);
      note.placed &&= note.string === best + index;
      this.finger(note.soundingKey, best + index, note);
    }
    return true;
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
    this.string = NO_STRING;
    this.hurried = false;
  }

  private tryFrom(first: number, chord: Notes): boolean {
    this.effort = 0;
    for (let index = 0; index < chord.length; index++) {
      const { soundingKey, marks } = chord.get(index);
      if (!this.finger(soundingKey, first + index, this.tried)) return false;
      const { string, interval, partial } = this.tried;
      const crossing = this.string === NO_STRING ? 0 : CROSSING_COST * Math.abs(string - this.string);
      this.effort +=
        interval === 0
          ? crossing + (this.hurried || partial > 1 ? 0 : SLOW_OPEN_COST)
          : crossing + Math.abs(this.shiftFor(interval)) + HEIGHT_COST * interval + (partial > 1 ? ARTIFICIAL_COST : 0);
      if (marks.string !== UNMARKED && marks.string !== string) this.effort += UNWANTED_COST;
    }
    return true;
  }
}
