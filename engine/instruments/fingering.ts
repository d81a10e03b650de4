/** No string was free for the note. */
export const NO_STRING = -1;

/** For each set of strings in use, as bits, the cheapest way to have placed the notes so far. */
class Ways {
  readonly costs: Float64Array;
  /** The sets in the order that they were reached. Of two ways that cost the same, the earlier wins. */
  readonly sets: Uint8Array;
  count = 0;

  constructor(setCount: number) {
    this.costs = new Float64Array(setCount);
    this.sets = new Uint8Array(setCount);
  }

  clear(): void {
    for (let set = 0; set < this.costs.length; set++) this.costs[set] = Infinity;
    this.count = 0;
  }

  cheapest(): number {
    const { costs, sets } = this;
    let best = sets[0];
    for (let way = 1; way < this.count; way++) if (costs[sets[way]] < costs[best]) best = sets[way];
    return best;
  }
}

function bitOf(string: number): number {
  return string === NO_STRING ? 0 : 1 << string;
}

/** Puts each note on a string of its own, at the least total cost. It serves for up to eight strings. */
export class StringAssignment {
  /** At `cell(note, string)`: Infinity where the string cannot play the note, and at NO_STRING the price of not playing it. */
  readonly costs: Float64Array;
  /** What `solve` has chosen for each note. */
  readonly strings: Int8Array;
  /** For each note and each set of strings, the string that the cheapest way to that set gave the note. */
  private readonly choices: Int8Array;
  private ways: Ways;
  private next: Ways;

  constructor(
    maxNotes: number,
    private readonly maxStrings: number,
  ) {
    this.costs = new Float64Array(maxNotes * (maxStrings + 1));
    this.strings = new Int8Array(maxNotes);
    this.choices = new Int8Array(maxNotes << maxStrings);
    this.ways = new Ways(1 << maxStrings);
    this.next = new Ways(1 << maxStrings);
  }

  cell(note: number, string: number): number {
    return note * (this.maxStrings + 1) + string - NO_STRING;
  }

  solve(noteCount: number, stringCount: number): void {
    this.ways.clear();
    this.ways.count = 1;
    this.ways.sets[0] = this.ways.costs[0] = 0;
    for (let note = 0; note < noteCount; note++) this.place(note, stringCount);
    let set = this.ways.cheapest();
    for (let note = noteCount - 1; note >= 0; note--) {
      this.strings[note] = this.choices[(note << this.maxStrings) + set];
      set &= ~bitOf(this.strings[note]);
    }
  }

  private place(note: number, stringCount: number): void {
    const { ways, next } = this;
    next.clear();
    for (let way = 0; way < ways.count; way++) {
      const used = ways.sets[way];
      for (let string = NO_STRING; string < stringCount; string++) {
        const set = used | bitOf(string);
        const cost = ways.costs[used] + this.costs[this.cell(note, string)];
        if ((used & bitOf(string)) !== 0 || cost >= next.costs[set]) continue;
        if (next.costs[set] === Infinity) next.sets[next.count++] = set;
        next.costs[set] = cost;
        this.choices[(note << this.maxStrings) + set] = string;
      }
    }
    this.ways = next;
    this.next = ways;
  }
}

/** Where a player has put a note. For a harmonic, `fret` is that of the stopping finger. */
export interface Place {
  readonly string: number;
  readonly fret: number;
}
