// The kinds of value that a command's parameters take, and how each is read.
import { InputError, quote } from '../../../errors';
import type { Seconds } from '../../../units';
import type { Range } from '../../model/range';
import type { Call } from './definitions';
import type { Diagnostics } from './diagnostics';
import type { Value } from './parser';

export interface Field<Result> {
  /** Throws an InputError whose message reads on from the parameter's name. */
  read(value: Value, beat: Seconds): Result;
  /** Left out where the parameter is required. */
  readonly fallback?: { readonly value: Result };
}

export type Fields = Readonly<Record<string, Field<unknown>>>;
export type ValuesIn<Declared extends Fields> = {
  readonly [Name in keyof Declared]: Declared[Name] extends Field<infer Result> ? Result : never;
};

/** A fault in a part of a value. */
class PartError extends InputError {
  constructor(
    readonly range: Range,
    message: string,
  ) {
    super(message);
  }
}

const DECIMAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const MOST_POINTS = 2000;
const FURTHEST_POINT = 5;

function textOf(value: Value): string {
  if (value.kind === 'list') throw new InputError('takes one value, not a list. Leave out the brackets.');
  return value.text;
}

/** NaN if it is no number. */
function numberOf(text: string): number {
  if (/^[-+]?\d+,\d+/.test(text)) throw new InputError(`is ${quote(text)}. Write a decimal point and no commas.`);
  const parts = text.split('/');
  if (parts.length > 2 || !parts.every((part) => DECIMAL.test(part))) return NaN;
  return Number(parts[0]) / Number(parts.at(1) ?? 1);
}

export function number(min: number, max: number, unit = '', remedy = ''): Field<number> {
  return {
    read(value) {
      const result = numberOf(textOf(value));
      if (result >= min && result <= max) return result;
      throw new InputError(
        `must be a number from ${min} to ${`${max} ${unit}`.trim()}, not ${quote(textOf(value))}. ${remedy}`.trim(),
      );
    },
  };
}

export function whole(min: number, max: number, remedy = ''): Field<number> {
  return {
    read(value) {
      const result = numberOf(textOf(value));
      if (Number.isInteger(result) && result >= min && result <= max) return result;
      throw new InputError(
        `must be a whole number from ${min} to ${max}, not ${quote(textOf(value))}. ${remedy}`.trim(),
      );
    },
  };
}

/** Seconds, or as a/b that fraction of one beat. */
export function time(min: Seconds, max: Seconds): Field<Seconds> {
  return {
    read(value, beat) {
      const text = textOf(value);
      const result = numberOf(text) * (text.includes('/') ? beat : 1);
      if (result >= min && result <= max) return result;
      throw new InputError(
        `must be from ${min} to ${max} s, not ${quote(text)}. Write seconds, or a fraction of a beat such as 1/4.`,
      );
    },
  };
}

export const word: Field<string> = { read: (value) => textOf(value).normalize() };

export function oneOf<const Option extends string>(options: readonly Option[]): Field<Option> {
  return {
    read(value) {
      const found = options.find((option) => option === textOf(value).toLowerCase());
      if (found === undefined)
        throw new InputError(`must be one of ${options.join(', ')}, not ${quote(textOf(value))}.`);
      return found;
    },
  };
}

export const points: Field<(readonly [number, number])[]> = {
  read(value) {
    if (value.kind !== 'list') throw new InputError('must be a list of points. Write it as [ x y x y ... ].');
    if (value.items.length > 2 * MOST_POINTS)
      throw new InputError(`may have at most ${MOST_POINTS} points. Use fewer.`);
    // With a decimal point anywhere in the list, a comma can only part two numbers.
    const commasPart = value.items.some(({ text }) => text.includes('.'));
    const numbers = value.items.flatMap((item) =>
      (commasPart ? item.text.split(',') : [item.text]).map((text) => {
        const result = numberOf(text);
        if (Math.abs(result) <= FURTHEST_POINT) return result;
        const remedy = /^[:.…⋮]+$/.test(text) ? 'Write out the points that it stands for.' : 'Points are in metres.';
        throw new PartError(
          item,
          `must hold numbers from -${FURTHEST_POINT} to ${FURTHEST_POINT}, not ${quote(text)}. ${remedy}`,
        );
      }),
    );
    if (numbers.length < 4 || numbers.length % 2 === 1) {
      throw new InputError(`has ${numbers.length} numbers. Give an x and a y for each of at least two points.`);
    }
    return Array.from({ length: numbers.length / 2 }, (_, index) => [numbers[2 * index], numbers[2 * index + 1]]);
  },
};

export function or<Result>(field: Field<Result>, value: Result): Field<Result> {
  return { ...field, fallback: { value } };
}

export function optional<Result>(field: Field<Result>): Field<Result | undefined> {
  return or<Result | undefined>(field, undefined);
}

/** Gives nothing if the value has a fault. */
export function readValue<Result>(
  name: string,
  field: Field<Result>,
  value: Value,
  beat: Seconds,
  diagnostics: Diagnostics,
): Result | undefined {
  try {
    return field.read(value, beat);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    diagnostics.error('value', error instanceof PartError ? error.range : value, `${name} ${error.message}`);
    return undefined;
  }
}

/** Gives nothing if any of them has a fault. */
export function readFields<Declared extends Fields>(
  call: Call,
  fields: Declared,
  beat: Seconds,
  diagnostics: Diagnostics,
): ValuesIn<Declared> | undefined {
  const values: Record<string, unknown> = {};
  let sound = true;
  for (const [name, field] of Object.entries(fields)) {
    const given = call.named.get(name);
    values[name] = given
      ? readValue(name === 'value' ? call.command : name, field, given.value, beat, diagnostics)
      : field.fallback?.value;
    if (!given && !field.fallback)
      diagnostics.error(
        'parameter',
        call.range,
        `${call.command} needs ${name}. Add ${name} = ... between its braces.`,
      );
    if (values[name] === undefined && (given || !field.fallback)) sound = false;
  }
  return sound ? (values as ValuesIn<Declared>) : undefined;
}

/** Where a parameter's value was written, or else the command. */
export function rangeOf(call: Call, name: string): Range {
  return call.named.get(name)?.value ?? call.range;
}
