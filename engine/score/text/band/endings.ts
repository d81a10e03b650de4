// What may follow a note: its length, its marks, a tie and a count. Faults are thrown as input errors.
import { InputError, quote } from '../../../errors';
import type { Beats } from '../../../units';
import { WHOLE_NOTE } from '../../model/grid';
import { joinMarks, type Marks, marksOf, ORDINARY } from '../../model/marks';
import { remedyFor } from '../syntax/diagnostics';

export interface Ending {
  readonly length: Beats | undefined;
  readonly marks: Marks;
  readonly ordinary: boolean;
  readonly tied: boolean;
  readonly times: number;
}

const NUMBER = String.raw`[-+]?(?:\d+(?:\.\d+)?|\.\d+)`;
const PART = new RegExp(
  String.raw`:([\d/.]*t?)|!([a-zA-Z]+|[.>])(?:=?(${NUMBER}(?:/${NUMBER})*))?|(>)|(~)|\*(\d+)`,
  'y',
);
const LONGEST: Beats = 4096;
const NONE: Ending = { length: undefined, marks: {}, ordinary: false, tied: false, times: 1 };

export function refuseComma(text: string): void {
  if (/\d,\d/.test(text))
    throw new InputError(`${quote(text)} has a decimal comma. Write a decimal point, or a space between two notes.`);
}

/** 4 is a quarter note, 8. a dotted eighth, 8t a triplet eighth, and 3/16 that share of a whole note. */
export function readLength(text: string): Beats {
  const match = /^(?:(\d+)\/)?(\d+)(\.{0,3})(t?)$/.exec(text) as (string | undefined)[] | null;
  const [, count = '1', unit = '0', dots = '', triplet = ''] = match ?? [];
  const length = ((WHOLE_NOTE * Number(count)) / Number(unit)) * (2 - 2 ** -dots.length) * (triplet ? 2 / 3 : 1);
  if (length > 1e-5 && length <= LONGEST) return length;
  throw new InputError(
    `${quote(`:${text}`)} is not a length. Write :4 for a quarter note, :8. for a dotted eighth, or :3/16.`,
  );
}

/** Other languages write lengths with these letters. */
const LETTER_LENGTHS: Readonly<Partial<Record<string, readonly [number, string]>>> = {
  w: [1, 'a whole note'],
  h: [2, 'a half note'],
  q: [4, 'a quarter note'],
  e: [8, 'an eighth'],
  s: [16, 'a sixteenth'],
};

function refuseLetterLength(text: string): void {
  const [, word, dots] = /^:([a-su-z][a-z]*|t[a-z]+)(\.*)/i.exec(text) ?? ['', '', ''];
  if (word === '') return;
  const known = LETTER_LENGTHS[word[0].toLowerCase()];
  const remedy = known
    ? `${known[1]} is :${known[0]}. Did you mean :${known[0]}${dots}?`
    : ':2 is a half note, :4 a quarter and :8 an eighth.';
  throw new InputError(`${quote(`:${word}`)} is not a length, since lengths are numbers, and ${remedy}`);
}

function readMark(instrument: string, spelling: string, numbers: string | undefined): Marks {
  const marks = marksOf(instrument);
  const mark = marks.get(spelling);
  if (!mark) {
    const usual = [...new Set([...marks.values()].map((each) => `!${each.marks[0]}`))];
    const remedy = remedyFor(
      `!${spelling}`,
      usual.filter((name) => name.length > 3),
      `It has ${usual.join(' ')}.`,
    );
    throw new InputError(`this instrument has no mark !${spelling}. ${remedy}`);
  }
  const {
    value,
    marks: [name],
  } = mark;
  if (!value) {
    if (numbers === undefined) return { [name]: [] };
    throw new InputError(`!${spelling} takes no number. Leave out ${quote(numbers)}.`);
  }
  const values = numbers?.split('/').map(Number) ?? [value.usual ?? NaN];
  const fits = values.length <= (value.most ?? 1);
  if (fits && values.every((each) => each >= value.min && each <= value.max)) return { [name]: values };
  throw new InputError(`!${spelling} needs a number from ${value.min} to ${value.max}, straight after it.`);
}

export function readEnding(text: string, instrument: string): Ending {
  if (text === '') return NONE;
  refuseComma(text);
  let { length, marks, ordinary, tied, times } = NONE;
  for (let at = 0; at < text.length; at = PART.lastIndex) {
    PART.lastIndex = at;
    const part = PART.exec(text) as (string | undefined)[] | null;
    if (!part) {
      throw new InputError(
        `${quote(text.slice(at))} cannot follow a note. A length starts with ":", and a mark with "!".`,
      );
    }
    refuseLetterLength(text.slice(at));
    const [, written, mark, numbers, accent, tie, count] = part;
    const spelling = mark?.toLowerCase() ?? accent;
    if (written !== undefined) length = readLength(written);
    else if (spelling === ORDINARY) ordinary = true;
    else if (spelling !== undefined) marks = joinMarks(instrument, marks, readMark(instrument, spelling, numbers));
    else if (tie) tied = true;
    else times = Number(count);
  }
  if (times < 1) throw new InputError('*0 would play nothing. Give a count from 1 up.');
  return { length, marks, ordinary, tied, times };
}

/** A word's body, and what follows that. */
export function splitWord(text: string): [body: string, ending: string] {
  const at = text.search(/[:!>~*]/);
  return at < 0 ? [text, ''] : [text.slice(0, at), text.slice(at)];
}
