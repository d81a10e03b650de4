// Finds the repeats in a piece whose bars are written out, so that notation can show them as signs.
import { barIndexAt, SAME_BEAT } from '../model/grid';
import type { Band } from '../text/band/band';

export interface FoldedBar {
  /** The numbers, from 0, of the bars that it is played as. */
  readonly passes: readonly number[];
  readonly opens?: boolean;
  /** How many times the repeat that ends here is played. */
  readonly closes?: number;
  readonly ending?: 1 | 2;
}

const MOST_STARTS_TRIED = 8;
const LONGEST_FIRST_ENDING = 4;

/** Two bars are alike if they come from the same text and play the same. One that has no text is like no other. */
function likenessesOf({ piece: { bars, tracks, tempos }, placed, played }: Band): {
  names: string[];
  isTiedInto: boolean[];
} {
  const texts = bars.map((): string[] => []);
  for (const { index, lane, bar } of placed)
    for (const { range, use, length } of bar)
      if (lane && index < bars.length && (length > 0 || use)) texts[index].push(`${range.from} ${use?.from}`);
  const counts = new Map<string, number>();
  const names = texts.map((ranges) => ranges.sort().join());
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  const recurs = names.map((name) => name !== '' && counts.get(name) !== 1);
  const note = (beat: number, what: unknown): void => {
    const index = barIndexAt(bars, beat);
    if (recurs[index]) names[index] += JSON.stringify([(beat - bars[index].start).toFixed(4), what]);
  };
  const isTiedInto = bars.map(() => false);
  tracks.forEach(({ notes }, track) => {
    for (const { beat, length, key, marks } of notes) {
      note(beat, [track, key, length.toFixed(4), marks]);
      isTiedInto.fill(true, barIndexAt(bars, beat) + 1, barIndexAt(bars, beat + length - 2 * SAME_BEAT) + 1);
    }
    for (const { beat, sign } of played[track].signs) note(beat, sign);
  });
  for (const { beat, bpm } of tempos) if (beat > 0) note(beat, bpm);
  for (const { start, ...bar } of bars) note(start, bar);
  return { names: names.map((name, index) => (recurs[index] ? name : `only ${index}`)), isTiedInto };
}

export function foldedBars(band: Band): FoldedBar[] {
  const { names, isTiedInto } = likenessesOf(band);
  const latest = new Map<string, number>();
  const nextLike: (number | undefined)[] = [];
  for (let index = names.length - 1; index >= 0; index--) {
    nextLike[index] = latest.get(names[index]);
    latest.set(names[index], index);
  }
  const run = (count: number, bar: (offset: number) => FoldedBar): FoldedBar[] =>
    Array.from({ length: count }, (_, offset) => bar(offset));
  const repeatAt = (first: number, again: number): FoldedBar[] => {
    const period = again - first;
    let alike = 0;
    while (again + alike < names.length && names[first + alike] === names[again + alike]) alike++;
    const times = 1 + Math.floor(alike / period);
    const isCutAt = (...bars: number[]): boolean => !bars.some((bar) => isTiedInto[bar]);
    if (times > 1 && isCutAt(first, again, first + times * period)) {
      return run(period, (offset) => ({
        passes: Array.from({ length: times }, (_, pass) => first + offset + pass * period),
        opens: offset === 0,
        closes: offset === period - 1 ? times : undefined,
      }));
    }
    const ending = period - alike;
    const hasEndings = ending > 0 && ending <= Math.min(alike, LONGEST_FIRST_ENDING) && again + alike < names.length;
    if (!hasEndings || !isCutAt(first, first + alike, again, again + alike)) return [];
    return [
      ...run(alike, (offset) => ({ passes: [first + offset, again + offset], opens: offset === 0 })),
      ...run(ending, (offset) => ({
        passes: [first + alike + offset],
        ending: 1,
        closes: offset === ending - 1 ? 2 : undefined,
      })),
      { passes: [again + alike], ending: 2 },
    ];
  };
  const covered = (bars: readonly FoldedBar[]): number => bars.reduce((sum, { passes }) => sum + passes.length, 0);
  const folded: FoldedBar[] = [];
  for (let first = 0; first < names.length;) {
    let best: FoldedBar[] = [{ passes: [first] }];
    let again = nextLike[first];
    for (let tried = 0; again !== undefined && tried < MOST_STARTS_TRIED; tried++, again = nextLike[again]) {
      const bars = repeatAt(first, again);
      if (covered(bars) > covered(best)) best = bars;
    }
    for (const bar of best) folded.push(bar);
    first += covered(best);
  }
  return folded;
}
