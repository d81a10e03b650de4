// Chooses strings and frets that one hand can hold, near where it already is.
import { clamp } from '../../../dsp/scalar';
import { NO_STRING } from '../../fingering';
import { MAX_FRETS } from '../kernel/layout';
import { MOST_PATCH_STRINGS } from '../parameters';
import { NO_FRET } from './stops';

/** Four fingers cover this many frets beyond the first. One more is a stretch. */
const REACH = 3;
const FINGERS = 4;
const COST = {
  leftOut: 100,
  /** For the lowest and highest notes, which carry a chord. */
  outerLeftOut: 140,
  cutShort: 25,
  stretch: 2.5,
  beyondReach: 14,
  extraFinger: 20,
  shift: 1.5,
  perFretShifted: 0.35,
  perFretFromHome: 0.16,
  /** Breaks ties towards the longer, clearer string. */
  perFret: 0.02,
  /** In a high position an open string stands out of a run. */
  openPerPosition: 0.12,
};

export class FingeringSearch {
  /** What it is asked. For each note, lowest first, its fret on each string. */
  readonly options = Array.from({ length: MOST_PATCH_STRINGS }, () => new Int8Array(MOST_PATCH_STRINGS));
  /** For each string, the fret of the note that it must go on sounding. */
  readonly held = new Int8Array(MOST_PATCH_STRINGS);
  /** The fret that the first finger likes, and the one that it is over, which a search moves. */
  home = 0;
  position = 0;
  /** What it finds: for each note its string, or NO_STRING. */
  readonly best = new Int8Array(MOST_PATCH_STRINGS);
  private bestCost = 0;
  private bestPosition = 0;
  private noteCount = 0;
  private stringCount = 0;
  /** The fingering being tried, and what its notes before each one cost. */
  private readonly strings = new Int8Array(MOST_PATCH_STRINGS);
  private readonly frets = new Int8Array(MOST_PATCH_STRINGS);
  private readonly costs = new Float64Array(MOST_PATCH_STRINGS + 1);

  /** There are no more notes than strings. */
  run(noteCount: number, stringCount: number): void {
    this.noteCount = noteCount;
    this.stringCount = stringCount;
    this.bestCost = Infinity;
    this.frets.set(this.held);
    this.place(0, 0);
    this.position = this.bestPosition;
  }

  private place(note: number, used: number): void {
    const { frets, strings, costs, noteCount } = this;
    if (costs[note] >= this.bestCost) return;
    if (note === noteCount) {
      this.judge();
      return;
    }
    for (let string = this.stringCount - 1; string >= 0; string--) {
      const fret = this.options[note][string];
      if (fret === NO_FRET || used & (1 << string)) continue;
      const held = this.held[string];
      const own = fret === 0 ? COST.openPerPosition * Math.max(0, this.position - REACH) : COST.perFret * fret;
      frets[string] = fret;
      strings[note] = string;
      costs[note + 1] = costs[note] + own + (held === NO_FRET ? 0 : COST.cutShort);
      this.place(note + 1, used | (1 << string));
      frets[string] = held;
    }
    strings[note] = NO_STRING;
    costs[note + 1] = costs[note] + (note === 0 || note === noteCount - 1 ? COST.outerLeftOut : COST.leftOut);
    this.place(note + 1, used);
  }

  private judge(): void {
    const { frets } = this;
    let lowest = MAX_FRETS;
    let highest = 0;
    for (let string = 0; string < this.stringCount; string++) {
      if (frets[string] <= 0) continue;
      lowest = Math.min(lowest, frets[string]);
      highest = Math.max(highest, frets[string]);
    }
    const position = clamp(this.position, Math.min(lowest, highest - REACH), lowest);
    const excess = highest - position - REACH;
    const shifted = Math.abs(position - this.position);
    const cost =
      this.costs[this.noteCount] +
      (excess > 0 ? COST.stretch + COST.beyondReach * (excess - 1) : 0) +
      COST.extraFinger * Math.max(0, this.fingersFrom(lowest) - FINGERS) +
      (shifted > 0 ? COST.shift + COST.perFretShifted * shifted : 0) +
      COST.perFretFromHome * Math.abs(position - this.home);
    if (cost >= this.bestCost) return;
    this.bestCost = cost;
    this.bestPosition = position;
    this.best.set(this.strings);
  }

  /** The first finger can bar the lowest fret, as far as the first open string from the treble side. */
  private fingersFrom(lowest: number): number {
    let fingers = 0;
    let barred = false;
    let canBar = true;
    for (let string = this.stringCount - 1; string >= 0; string--) {
      const fret = this.frets[string];
      if (fret === 0) canBar = false;
      if (fret <= 0) continue;
      if (fret !== lowest || !canBar || !barred) fingers++;
      if (fret === lowest) barred = true;
    }
    return fingers;
  }
}
