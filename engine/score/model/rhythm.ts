// Cuts one voice into the notes, ties and rests of its bars, for text and for notation alike.
import type { Beats } from '../../units';
import { type Bar, barIndexAt, endOf, WHOLE_NOTE } from './grid';
import type { PieceNote } from './piece';

export interface Cell {
  readonly beat: Beats;
  /** 0 for a grace note. */
  readonly length: Beats;
  /** None for a rest. */
  readonly notes: readonly PieceNote[];
  /** It goes on from the cell before, and into the next. */
  readonly continues: boolean;
  readonly tied: boolean;
  /** Of all the cells that are tied together. */
  readonly total: Beats;
}

/** Notes closer than this are a chord. */
const TOGETHER: Beats = 1e-4;

/** For each bar its cells, which fill it unless it is silent. A chord ends where the next begins. */
export function cellsOf(notes: readonly PieceNote[], bars: readonly Bar[]): Cell[][] {
  const cells = bars.map((): Cell[] => []);
  let reached = 0;
  const fill = (to: Beats, chord: readonly PieceNote[]): void => {
    const [from, end] = [reached, Math.min(to, endOf(bars))];
    while (reached < end - TOGETHER) {
      const index = barIndexAt(bars, reached + TOGETHER);
      const barEnd = bars[index].start + bars[index].length;
      // What misses a bar line only by rounding lies on it, so that the cells of a bar add up.
      const stop = end > barEnd - TOGETHER ? barEnd : end;
      cells[index].push({
        beat: reached,
        length: stop - reached,
        notes: chord,
        continues: reached > from,
        tied: stop < end - TOGETHER,
        total: end - from,
      });
      reached = stop;
    }
  };
  for (let first = 0, next = 0; first < notes.length && bars.length > 0; first = next) {
    const { beat } = notes[first];
    while (next < notes.length && notes[next].beat < beat + TOGETHER) next++;
    const together = notes.slice(first, next);
    fill(beat, []);
    for (const grace of together.filter(({ marks }) => marks.grace)) {
      cells[barIndexAt(bars, beat)].push({ beat, length: 0, notes: [grace], continues: false, tied: false, total: 0 });
    }
    const chord = together.filter(({ marks }) => !marks.grace).sort((low, high) => low.key - high.key);
    const longest = chord.reduce((most, { length }) => Math.max(most, length, 2 * TOGETHER), 0);
    fill(Math.min(beat + longest, notes.at(next)?.beat ?? Infinity), chord);
  }
  fill(endOf(bars), []);
  return cells.map((bar) => (bar.some(({ notes: chord }) => chord.length > 0) ? bar : []));
}

export function voicesOf(notes: readonly PieceNote[]): PieceNote[][] {
  const numbers = [...new Set(notes.map(({ voice }) => voice))].sort((first, second) => first - second);
  return numbers.map((number) => notes.filter(({ voice }) => voice === number));
}

/** The simplest fraction of a whole note that a length is, by continued fractions. */
export function fractionOf(length: Beats): [count: number, unit: number] {
  const share = length / WHOLE_NOTE;
  let [count, unit, lastCount, lastUnit, rest] = [1, 0, 0, 1, share];
  do {
    const whole = Math.floor(rest + 1e-9);
    [count, unit, lastCount, lastUnit] = [whole * count + lastCount, whole * unit + lastUnit, count, unit];
    rest = 1 / (rest - whole);
  } while (Math.abs(count / unit - share) > 1e-9 && unit < 1e9);
  return [count, unit];
}
