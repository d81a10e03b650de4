// A kit's notes as grids, with a line for each drum.
import { groupBy } from '../../group-by';
import { MAX_DATA } from '../../midi/messages';
import type { Beats } from '../../units';
import { type Bar, barIndexAt, isMultiple, WHOLE_NOTE } from '../model/grid';
import { drumName } from '../model/names';
import type { PieceNote } from '../model/piece';
import { ACCENT, GHOST_SHARE } from '../perform/strokes';
import { commonest, marksText } from './lane-text';

export interface DrumGrid {
  readonly drum: string;
  /** The marks that hold for the whole line. */
  readonly standing: string;
  readonly bars: string[];
}

export interface GridOptions {
  /** The track's dynamics, if it has any. Otherwise each line has a velocity of its own. */
  readonly levelAt: ((beat: Beats) => number) | undefined;
  /** Keeps how long each key is held, which no drum shows. */
  readonly keepsLengths: boolean;
}

/** Cells in a beat, tried in turn. */
const DIVISIONS = [4, 3, 6, 8, 12, 16, 5, 24];
const MOST_CELLS = 192;
const MOST_DRUMS = 48;
const CELL_MARKS = Object.entries({ acc: 'X', ghost: 'g', flam: 'F', choke: 'c' });

interface Row {
  readonly index: number;
  readonly step: Beats;
  /** The cells in each word. */
  readonly group: number;
  readonly notes: readonly PieceNote[];
}

function rowOf(notes: readonly PieceNote[], index: number, bar: Bar): Row | undefined {
  const pulse = WHOLE_NOTE / bar.unit;
  const isLong = ({ marks }: PieceNote): boolean => [marks.trem, marks.rep, marks.tr, marks.alt].some(Boolean);
  const fits = (step: Beats): boolean =>
    isMultiple(bar.length, step) &&
    bar.length / step <= MOST_CELLS &&
    notes.every(
      (note, place) =>
        isMultiple(note.beat - bar.start, step) &&
        !note.marks.grace &&
        !isLong(note) &&
        !(note.beat - notes[place - 1]?.beat < step / 2) &&
        note.beat < bar.start + bar.length - step / 2,
    );
  const group = (bar.unit >= 8 ? [2, ...DIVISIONS] : DIVISIONS).find((cells) => fits(pulse / cells));
  return group ? { index, step: pulse / group, group, notes } : undefined;
}

function cellOf(note: PieceNote, level: number, length: number | undefined): string {
  const marks: Record<string, readonly number[] | undefined> = {
    ...note.marks,
    len: length === undefined ? undefined : [length],
    stacc: undefined,
    ring: undefined,
  };
  if (note.velocity !== level && !marks.v) {
    const isPlain = !marks.acc && !marks.ghost;
    if (isPlain && note.velocity === Math.min(MAX_DATA, level + ACCENT)) marks.acc = [];
    else if (isPlain && note.velocity === Math.round(level * GHOST_SHARE)) marks.ghost = [];
    else marks.v = [note.velocity];
  }
  const [name = '', cell = 'x'] = CELL_MARKS.find(([mark]) => marks[mark]) ?? [];
  return cell + marksText({ ...marks, [name]: undefined });
}

function gridOf(
  drum: string,
  rows: readonly Row[],
  bars: readonly Bar[],
  { levelAt, keepsLengths }: GridOptions,
): DrumGrid {
  const percentOf = ({ marks, length }: PieceNote, step: Beats): number =>
    keepsLengths ? Number((((marks.len?.[0] ?? 100) * length) / step).toFixed(3)) : 100;
  const velocity = commonest(rows.flatMap(({ notes }) => notes.map((note) => note.velocity)));
  const percent = commonest(rows.flatMap(({ notes, step }) => notes.map((note) => percentOf(note, step))));
  const texts = bars.map(() => '');
  for (const { index, step, group, notes } of rows) {
    const { start, length } = bars[index];
    const cells = Array.from({ length: Math.round(length / step) }, () => '-');
    for (const note of notes) {
      const own = percentOf(note, step);
      const cell = cellOf(note, levelAt?.(note.beat) ?? velocity, own === percent ? undefined : own);
      // Marks hold for their whole word.
      cells[Math.round((note.beat - start) / step)] = cell.length > 1 ? ` ${cell} ` : cell;
    }
    texts[index] = cells
      .map((cell, place) => (place % group === 0 ? ` ${cell}` : cell))
      .join('')
      .replace(/ +/g, ' ')
      .trim();
  }
  const standing = marksText({ v: levelAt ? undefined : [velocity], len: percent === 100 ? undefined : [percent] });
  return { drum, standing, bars: texts };
}

/** The highest drum first. `others` are the notes that no grid can hold, such as rolls and grace notes. */
export function gridsOf(
  notes: readonly PieceNote[],
  bars: readonly Bar[],
  options: GridOptions,
): { grids: DrumGrid[]; others: PieceNote[] } {
  const placed = new Set<PieceNote>();
  const grids = [...groupBy(notes, ({ key }) => key)]
    .sort(([low], [high]) => high - low)
    .slice(-MOST_DRUMS)
    .flatMap(([key, own]) => {
      const drum = drumName(key);
      const rows = [...groupBy(drum ? own : [], ({ beat }) => barIndexAt(bars, beat))].flatMap(
        ([index, inBar]) => rowOf(inBar, index, bars[index]) ?? [],
      );
      for (const row of rows) for (const note of row.notes) placed.add(note);
      return drum && rows.length > 0 ? gridOf(drum, rows, bars, options) : [];
    });
  return { grids, others: notes.filter((note) => !placed.has(note)) };
}
