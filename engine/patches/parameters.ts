// A parameter is declared once. Patches, knobs, `--set` and the reference pages all come from that declaration.
import { keyName, keyOfName } from '../dsp/pitch';
import { InputError, quote } from '../errors';

/**
 * What a change of a parameter makes stale, from the least work to the most.
 *
 * - `nothing`: it is read afresh wherever it is used, as a player's habits are.
 * - `gain`: a multiplication.
 * - `tone`: the coefficients of a filter or an effect that follows the physics.
 * - `coefficients`: the model's own, such as its losses, which are written in place.
 * - `geometry`: grids, mode shapes or delay lengths, which are laid out again in place.
 * - `design`: what only a new design can change. That is made on another thread, and loaded as a patch is.
 */
export const INVALIDATIONS = ['nothing', 'gain', 'tone', 'coefficients', 'geometry', 'design'] as const;
export type Invalidation = (typeof INVALIDATIONS)[number];

interface Described {
  readonly label: string;
  readonly help: string;
  readonly invalidates?: Invalidation;
  /** Narrows that to one part of the whole, such as one drum of a kit. */
  readonly part?: string;
}

export interface Quantity extends Described {
  readonly kind: 'quantity';
  readonly unit: string;
  readonly min: number;
  readonly max: number;
  readonly default: number;
  /** How a knob travels. An integer takes whole numbers only, and jumps where the others glide. */
  readonly scale?: 'logarithmic' | 'integer';
}

export interface Choice<Option extends string = string> extends Described {
  readonly kind: 'choice';
  /** In lower case. They may be typed in any. */
  readonly options: readonly Option[];
  readonly default: Option;
}

/** The open strings' notes as text, such as "E1 A1 D2 G2". */
export interface Tuning extends Described {
  readonly kind: 'tuning';
  readonly minStrings: number;
  readonly maxStrings: number;
  readonly lowestKey: number;
  readonly highestKey: number;
  readonly default: string;
}

export type Parameter = Quantity | Choice | Tuning;
export type Declarations = Readonly<Record<string, Parameter>>;
export type ParameterValue = number | string;
export type ParameterValues = Record<string, ParameterValue>;

export type ValuesOf<Declared extends Declarations> = {
  readonly [Key in keyof Declared]: Declared[Key] extends Quantity
    ? number
    : Declared[Key] extends Choice<infer Option>
      ? Option
      : string;
};

/** Parameters that belong together on a panel or a reference page. */
export interface Section {
  readonly title: string;
  readonly parameters: Declarations;
}

export function quantity(fields: Omit<Quantity, 'kind'>): Quantity {
  return { kind: 'quantity', ...fields };
}

export function choice<const Option extends string>(fields: Omit<Choice<Option>, 'kind'>): Choice<Option> {
  return { kind: 'choice', ...fields };
}

export function tuning(fields: Omit<Tuning, 'kind'>): Tuning {
  return { kind: 'tuning', ...fields };
}

/** For parameters that all invalidate the same. */
export function invalidating<Declared extends Declarations>(
  invalidates: Invalidation,
  part: string | undefined,
  declarations: Declared,
): Declared {
  const entries = Object.entries(declarations).map(([key, parameter]) => [key, { ...parameter, invalidates, part }]);
  return Object.fromEntries(entries) as Declared;
}

export function defaultValues(declarations: Declarations): ParameterValues {
  return Object.fromEntries(Object.entries(declarations).map(([key, parameter]) => [key, parameter.default]));
}

/** The keys of a tuning's strings, with NaN for a word that is not a note. */
export function keysOfTuning(text: string): number[] {
  return text
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((name) => keyOfName(name) ?? NaN);
}

/** What a parameter accepts, in words that can follow "must be". */
export function describeRange(parameter: Parameter): string {
  switch (parameter.kind) {
    case 'quantity': {
      const kind = parameter.scale === 'integer' ? 'a whole number' : 'a number';
      return `${kind} from ${parameter.min} to ${parameter.max} ${parameter.unit}`.trim();
    }
    case 'choice':
      return `one of ${parameter.options.join(', ')}`;
    case 'tuning':
      return (
        `${[...new Set([parameter.minStrings, parameter.maxStrings])].join(' to ')} notes from ${keyName(parameter.lowestKey)} to ` +
        `${keyName(parameter.highestKey)}, such as "${parameter.default}"`
      );
  }
}

function accepts(parameter: Parameter, value: unknown): value is ParameterValue {
  if (parameter.kind === 'quantity') {
    if (typeof value !== 'number' || (parameter.scale === 'integer' && !Number.isInteger(value))) return false;
    return value >= parameter.min && value <= parameter.max;
  }
  if (typeof value !== 'string') return false;
  if (parameter.kind === 'choice') return parameter.options.includes(value);
  const keys = keysOfTuning(value);
  const inRange = keys.every((key) => key >= parameter.lowestKey && key <= parameter.highestKey);
  return inRange && keys.length >= parameter.minStrings && keys.length <= parameter.maxStrings;
}

export function declarationOf(declarations: Declarations, key: string): Parameter {
  if (Object.hasOwn(declarations, key)) return declarations[key];
  const known = Object.keys(declarations);
  const wanted = key.toLowerCase();
  const similar = known.filter((name) => name.toLowerCase().includes(wanted) || wanted.includes(name.toLowerCase()));
  const hint = similar.length > 0 ? `Did you mean ${similar.join(' or ')}?` : `There are: ${known.join(', ')}.`;
  throw new InputError(`there is no parameter ${quote(key)}. ${hint}`);
}

export function checkValue(declarations: Declarations, key: string, value: unknown): ParameterValue {
  const parameter = declarationOf(declarations, key);
  const tidied = parameter.kind === 'choice' && typeof value === 'string' ? value.trim().toLowerCase() : value;
  if (accepts(parameter, tidied)) return tidied;
  throw new InputError(`${key} must be ${describeRange(parameter)}, not ${quote(value)}.`);
}

/** Checks each value, and takes those that are left out from `usual`. */
export function checkValues(
  declarations: Declarations,
  given: Readonly<Record<string, unknown>>,
  usual: ParameterValues = defaultValues(declarations),
): ParameterValues {
  const checked = Object.entries(given).map(([key, value]) => [key, checkValue(declarations, key, value)] as const);
  return { ...usual, ...Object.fromEntries(checked) };
}

/** Reads a value as a person types it, with or without its unit. */
export function parseValue(declarations: Declarations, key: string, typed: string): ParameterValue {
  const parameter = declarationOf(declarations, key);
  const text = typed.trim();
  if (parameter.kind !== 'quantity') return checkValue(declarations, key, text);
  const hasUnit = parameter.unit !== '' && text.endsWith(parameter.unit);
  const digits = (hasUnit ? text.slice(0, -parameter.unit.length) : text).trim().replace('−', '-');
  if (/^-?\d+,\d+$/.test(digits)) {
    throw new InputError(`${key} is ${quote(text)}. Write a decimal point and no commas.`);
  }
  const isNumber = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(digits);
  return checkValue(declarations, key, isNumber ? Number(digits) : text);
}
