// The cells of a drum grid.
import { InputError, quote } from '../../../errors';
import { joinMarks, type Marks } from '../../model/marks';
import { DRUM_KEYS } from '../../model/names';
import type { Sound } from './model';
import type { Word } from './words';

export const CELLS: Readonly<Partial<Record<string, { readonly help: string; readonly marks: Marks }>>> = {
  x: { help: 'A stroke', marks: {} },
  X: { help: 'An accent', marks: { acc: [] } },
  o: { help: 'An open hi-hat, or a stroke on any other drum', marks: {} },
  O: { help: 'The same with an accent', marks: { acc: [] } },
  g: { help: 'A ghost note', marks: { ghost: [] } },
  F: { help: 'A flam', marks: { flam: [] } },
  z: { help: 'A roll', marks: { trem: [32] } },
  c: { help: 'A choked stroke', marks: { choke: [] } },
};

const RESTS: Readonly<Partial<Record<string, number>>> = { '-': 1, '.': 1, _: 1, '·': 1, '…': 3 };

export function isRestCell(text: string): boolean {
  return Object.hasOwn(RESTS, text);
}

/** Whether it could only stand in a line of notes, and not in a grid. */
export function isNoteOnKit({ kind, text }: Word): boolean {
  const [body] = text.split(/[:!*]/);
  return text === '[' || (kind === 'plain' && (DRUM_KEYS.has(body.toLowerCase()) || /^(r|[A-G][#b]?\d)$/.test(body)));
}

/** One sound for each stroke, and one for each run of rests. Lengths count cells, and `marks` go on every stroke. */
export function readCells({ text, from }: Word, key: number, marks: Marks = {}): Sound[] {
  const sounds: Sound[] = [];
  for (let at = 0; at < text.length; at++) {
    const [sign, last] = [text[at], sounds.at(-1)];
    const [cell, rests] = [CELLS[sign], RESTS[sign]];
    if (cell) {
      const opens = key === DRUM_KEYS.get('hat') && sign.toLowerCase() === 'o';
      const range = { from: from + at, to: from + at + 1 };
      const note = {
        key: opens ? (DRUM_KEYS.get('open') ?? key) : key,
        marks: joinMarks('drums', cell.marks, marks),
        tied: false,
        range,
      };
      sounds.push({ kind: 'sound', length: 1, notes: [note], fermata: marks.fermata });
    } else if (!rests) {
      throw new InputError(
        `${quote(sign)} means nothing in a grid. Write - for a rest, or one of ${Object.keys(CELLS).join(' ')}.`,
      );
    } else if (last?.notes.length === 0) {
      last.length += rests;
    } else {
      sounds.push({ kind: 'sound', length: rests, notes: [] });
    }
  }
  return sounds;
}
