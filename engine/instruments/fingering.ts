/** No string was free for the note. */
export const NO_STRING = -1;

/**
 * Puts each note on a string of its own, at the least total cost. `costs[note][string]` is Infinity where the string
 * cannot play the note, and `leaveOutCosts[note]` is the price of not playing it at all.
 */
export function assignStrings(costs: readonly (readonly number[])[], leaveOutCosts: readonly number[]): number[] {
  // For each set of strings in use, the cheapest way to have placed the notes so far.
  let ways = new Map([[0, { cost: 0, strings: [] as number[] }]]);
  costs.forEach((noteCosts, note) => {
    const next: typeof ways = new Map();
    for (const [used, way] of ways) {
      for (let string = NO_STRING; string < noteCosts.length; string++) {
        const bit = string === NO_STRING ? 0 : 1 << string;
        const cost = way.cost + (string === NO_STRING ? leaveOutCosts[note] : noteCosts[string]);
        if ((used & bit) === 0 && cost < (next.get(used | bit)?.cost ?? Infinity)) {
          next.set(used | bit, { cost, strings: [...way.strings, string] });
        }
      }
    }
    ways = next;
  });
  return [...ways.values()].reduce((best, way) => (way.cost < best.cost ? way : best)).strings;
}

/** Where a player has put a note. For a harmonic, `fret` is that of the stopping finger. */
export interface Place {
  readonly string: number;
  readonly fret: number;
}
