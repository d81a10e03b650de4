// Sets one cell of a drum's grid.
import type { Beats } from '../../units';
import { isMultiple } from '../model/grid';
import type { Marks } from '../model/marks';
import { DRUM_KEYS } from '../model/names';
import { CELLS } from '../text/band/cells';
import { wordsOf } from '../text/band/words';
import type { Passage, Rewrite, Source } from './source';

const [HAT, OPEN_HAT] = ['hat', 'open'].map((name) => DRUM_KEYS.get(name));
const CELL_WORD = new RegExp(`^([${Object.keys(CELLS).join('')}._·…-]+)(?:\\*(\\d+))?$`);
const MOST_CELLS = 192;
/** An empty bar is given sixteenths, or else the first of these that the stroke falls on. */
const FIRST_DIVISIONS = [4, 3, 6, 8, 12];

/** The drums whose lines can hold a stroke of this key. An open hi-hat is a sign on the closed one's line. */
export function gridDrumsOf(key: number): number[] {
  return key === OPEN_HAT && HAT !== undefined ? [HAT, key] : [key];
}

/** Undefined if no cell of that drum's line plays the key with just these marks. */
export function cellFor(key: number, marks: Marks, drum: number): string | undefined {
  const signs = key === drum ? Object.keys(CELLS).filter((sign) => !/o/i.test(sign)) : ['o', 'O'];
  return signs.find((sign) => JSON.stringify(CELLS[sign]?.marks) === JSON.stringify(marks));
}

/** Where the beat falls between two cells, all the cells of the bar are divided. */
export function withCell(source: Source, passage: Passage, beat: Beats, sign: string): Rewrite | undefined {
  const { layer, start, end } = passage;
  const words = wordsOf(source.plain, layer.range).flatMap((word) => {
    const match = CELL_WORD.exec(word.text) as [string, string, string?] | null;
    return match ? [{ word, cells: match[1].replaceAll('…', '...').repeat(Number(match[2] ?? 1)) }] : [];
  });
  const count = words.reduce((sum, { cells }) => sum + cells.length, 0);
  const beats = source.band.piece.bars[passage.bar].count;
  const isBlank = count === 1 && words[0].cells === '-';
  const factors = isBlank
    ? FIRST_DIVISIONS.map((division) => division * (end - start)).filter(Number.isInteger)
    : Array.from({ length: Math.max(1, Math.floor(MOST_CELLS / count)) }, (_, index) => index + 1);
  const factor = factors.find(
    (each) =>
      isMultiple(beat - start, (end - start) / (count * each)) &&
      (each === 1 || isBlank || (count * each) % beats === 0),
  );
  if (factor === undefined || count !== layer.length) return undefined;
  let place = Math.round(((beat - start) * count * factor) / (end - start));
  const changes = words.flatMap(({ word: { from, to }, cells }) => {
    const divided = Array.from(cells, (cell) => cell.padEnd(factor, '-')).join('');
    const at = place;
    place -= divided.length;
    const holds = at >= 0 && at < divided.length;
    if (!holds && factor === 1) return [];
    const insert = holds ? divided.slice(0, at) + sign + divided.slice(at + 1) : divided;
    if (factor === 1 && to - from === cells.length) return [{ from: from + at, to: from + at + 1, insert: sign }];
    const group = isBlank && factor % beats === 0 ? Math.max(2, factor / beats) : insert.length;
    return [{ from, to, insert: insert.replace(new RegExp(`.{${group}}(?!$)`, 'g'), '$& ') }];
  });
  return { changes, touched: [passage] };
}
