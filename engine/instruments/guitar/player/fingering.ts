// Chooses strings and frets that one hand can hold, near where it already is.
import { clamp } from '../../../dsp/scalar';
import { NO_STRING } from '../../fingering';

/** Frets count from the capo, so 0 is always a string that needs no finger. */
export interface Neck {
  /** The fret of a key on a string, or undefined if it is not there. `note` is the key's place among the keys. */
  fretFor(key: number, string: number, note: number): number | undefined;
  /** For each string, the fret of the note that it must go on sounding, or undefined if it is free. */
  readonly held: readonly (number | undefined)[];
  /** The fret under the first finger, and the one that it likes. */
  readonly position: number;
  readonly home: number;
}

export interface Fingering {
  /** For each key its string, or NO_STRING. */
  readonly strings: readonly number[];
  readonly position: number;
}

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

/** The first finger can bar the lowest fret, as far as the first open string from the treble side. */
function fingersFor(frets: readonly (number | undefined)[], lowest: number): number {
  let fingers = 0;
  let barred = false;
  let canBar = true;
  for (let string = frets.length - 1; string >= 0; string--) {
    const fret = frets[string];
    if (fret === 0) canBar = false;
    if (!fret) continue;
    if (fret !== lowest || !canBar || !barred) fingers++;
    if (fret === lowest) barred = true;
  }
  return fingers;
}

class Search {
  best = { cost: Infinity, strings: [] as number[], position: 0 };
  private readonly frets: (number | undefined)[];
  private readonly strings: number[] = [];

  constructor(
    private readonly keys: readonly number[],
    private readonly neck: Neck,
  ) {
    this.frets = [...neck.held];
    this.place(0, 0, 0);
  }

  private place(note: number, used: number, cost: number): void {
    const { keys, neck, frets, strings } = this;
    if (cost >= this.best.cost) return;
    if (note === keys.length) {
      this.judge(cost);
      return;
    }
    for (let string = frets.length - 1; string >= 0; string--) {
      const fret = used & (1 << string) ? undefined : neck.fretFor(keys[note], string, note);
      if (fret === undefined) continue;
      const held = neck.held[string];
      const own = fret === 0 ? COST.openPerPosition * Math.max(0, neck.position - REACH) : COST.perFret * fret;
      frets[string] = fret;
      strings[note] = string;
      this.place(note + 1, used | (1 << string), cost + own + (held === undefined ? 0 : COST.cutShort));
      frets[string] = held;
    }
    strings[note] = NO_STRING;
    this.place(note + 1, used, cost + (note === 0 || note === keys.length - 1 ? COST.outerLeftOut : COST.leftOut));
  }

  private judge(costOfNotes: number): void {
    const { frets, neck } = this;
    let lowest = Infinity;
    let highest = 0;
    for (const fret of frets) {
      if (!fret) continue;
      lowest = Math.min(lowest, fret);
      highest = Math.max(highest, fret);
    }
    const position = clamp(neck.position, Math.min(lowest, highest - REACH), lowest);
    const excess = highest - position - REACH;
    const shifted = Math.abs(position - neck.position);
    const cost =
      costOfNotes +
      (excess > 0 ? COST.stretch + COST.beyondReach * (excess - 1) : 0) +
      COST.extraFinger * Math.max(0, fingersFor(frets, lowest) - FINGERS) +
      (shifted > 0 ? COST.shift + COST.perFretShifted * shifted : 0) +
      COST.perFretFromHome * Math.abs(position - neck.home);
    if (cost < this.best.cost) this.best = { cost, strings: [...this.strings], position };
  }
}

/** The keys rise, and are no more than the strings. */
export function fingerNotes(keys: readonly number[], neck: Neck): Fingering {
  return new Search(keys, neck).best;
}
