// The strokes that a strumming pattern makes of a chord.
import type { Beats } from '../../../units';
import type { ChordNote } from '../../model/chords';
import { type Bar, barIndexAt, lengthOfMetre, SAME_BEAT } from '../../model/grid';
import type { Marks } from '../../model/marks';

export interface Strum {
  readonly beat: Beats;
  readonly length: Beats;
  readonly notes: readonly ChordNote[];
  readonly marks: Marks;
}

/** An upstroke catches only the top of a chord, and a light stroke fewer strings still. */
const STRINGS_CAUGHT: Readonly<Partial<Record<string, number>>> = { U: 4, u: 3, d: 4 };
const MARKS: Readonly<Partial<Record<string, Marks>>> = {
  D: { down: [] },
  U: { up: [] },
  d: { down: [], ghost: [] },
  u: { up: [], ghost: [] },
  x: { x: [] },
  X: { x: [] },
};

function notesFor(cell: string, chord: readonly ChordNote[]): readonly ChordNote[] {
  if (cell === 'B') return chord.slice(0, 1);
  if (/\d/.test(cell)) return [chord[Math.max(0, chord.length - Number(cell))]];
  return chord.slice(-(STRINGS_CAUGHT[cell] ?? chord.length));
}

/** The pattern fills each bar. A chord that none of its strokes falls on is struck once. */
export function strumsOf(
  cells: string,
  chord: readonly ChordNote[],
  from: Beats,
  length: Beats,
  bars: readonly Bar[],
): Strum[] {
  const end = from + length;
  const strums: Strum[] = [];
  for (let index = barIndexAt(bars, from); index < bars.length && bars[index].start < end - SAME_BEAT; index++) {
    const bar = bars[index];
    const step = lengthOfMetre(bar) / cells.length;
    const barEnd = bar.start + bar.length;
    for (const { 0: run, index: at } of cells.matchAll(/[^.-][.-]*/g)) {
      const beat = barEnd - (cells.length - at) * step;
      if (beat < Math.max(from, bar.start) - SAME_BEAT || beat > end - SAME_BEAT) continue;
      const written = Math.min(run.length * step, end - beat);
      // A picked string rings on through the chord.
      const marks = MARKS[run[0]] ?? { len: [(100 * (Math.min(end, barEnd) - beat)) / written] };
      strums.push({ beat, length: written, notes: notesFor(run[0], chord), marks });
    }
  }
  return strums.length > 0 ? strums : [{ beat: from, length, notes: chord, marks: {} }];
}
