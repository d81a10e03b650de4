// Parameters as numbers, so that they can cross threads and move without allocating. Each has an index, in the order
// of the declarations. A choice is its place among the options, and a tuning has one digit for each string.
import { keyName } from '../dsp/pitch';
import {
  type Declarations,
  INVALIDATIONS,
  keysOfTuning,
  type Parameter,
  type ParameterValue,
  type ParameterValues,
  type Tuning,
} from './parameters';

/** A glide ends within this share of the parameter's range. */
const CLOSE_ENOUGH = 1e-3;
const MOST_PARTS = 30;
export const EVERY_PART = -1;

/** No string's digit is 0, so the number also says how many strings there are. */
function baseOf({ lowestKey, highestKey }: Tuning): number {
  return highestKey - lowestKey + 2;
}

export function stringCountOf(tuning: Tuning, number: number): number {
  let count = 0;
  for (let rest = number; rest >= 1; rest /= baseOf(tuning)) count++;
  return count;
}

export function openKeyOf(tuning: Tuning, number: number, string: number): number {
  const base = baseOf(tuning);
  let rest = number;
  for (let digit = 0; digit < string; digit++) rest = (rest - (rest % base)) / base;
  return (tuning.lowestKey - 1 + (rest % base)) | 0;
}

function textOfTuning(tuning: Tuning, number: number): string {
  const length = stringCountOf(tuning, number);
  return Array.from({ length }, (_, string) => keyName(openKeyOf(tuning, number, string))).join(' ');
}

interface View {
  readonly numbers: Float64Array;
}

function getterOf(parameter: Parameter, index: number): (this: View) => ParameterValue {
  if (parameter.kind === 'quantity') {
    return function () {
      return this.numbers[index];
    };
  }
  if (parameter.kind === 'tuning') {
    return function () {
      return textOfTuning(parameter, this.numbers[index]);
    };
  }
  const { options } = parameter;
  return function () {
    return options[this.numbers[index]];
  };
}

export class ParameterLayout {
  readonly keys: readonly string[];
  readonly parameters: readonly Parameter[];
  readonly defaults: Float64Array;
  /** How near its target a glide ends, or 0 for a parameter that jumps. */
  readonly tolerances: Float64Array;
  /** Each one's place in `INVALIDATIONS`, and the bit of its part. */
  readonly invalidations: Uint8Array;
  readonly parts: Int32Array;
  private readonly indices: ReadonlyMap<string, number>;
  private readonly partBits: ReadonlyMap<string, number>;
  private readonly View: new (numbers: Float64Array) => View;

  constructor(declarations: Declarations) {
    this.keys = Object.keys(declarations);
    const parameters = Object.values(declarations);
    this.parameters = parameters;
    const parts = [...new Set(parameters.flatMap(({ part }) => part ?? []))];
    if (parts.length > MOST_PARTS) throw new Error(`parameters can name at most ${MOST_PARTS} parts`);
    this.indices = new Map(this.keys.map((key, index) => [key, index]));
    this.partBits = new Map(parts.map((part, bit) => [part, 2 << bit]));
    this.defaults = Float64Array.from(parameters, (parameter, index) => this.numberOf(index, parameter.default));
    this.tolerances = Float64Array.from(parameters, (parameter) =>
      parameter.kind === 'quantity' && parameter.scale !== 'integer'
        ? CLOSE_ENOUGH * (parameter.max - parameter.min)
        : 0,
    );
    this.invalidations = Uint8Array.from(parameters, ({ invalidates }) => INVALIDATIONS.indexOf(invalidates ?? 'tone'));
    this.parts = Int32Array.from(parameters, ({ part }) => (part === undefined ? EVERY_PART : this.bitOf(part)));
    this.View = class {
      constructor(readonly numbers: Float64Array) {}
    };
    for (const [index, key] of this.keys.entries())
      Object.defineProperty(this.View.prototype, key, { get: getterOf(parameters[index], index) });
  }

  /** -1 for a key that is not declared. */
  indexOf(key: string): number {
    return this.indices.get(key) ?? -1;
  }

  /** A part that no parameter names is still part of the whole. */
  bitOf(part: string): number {
    return this.partBits.get(part) ?? 1;
  }

  /** Of a value that has been checked. */
  numberOf(index: number, value: ParameterValue): number {
    const parameter = this.parameters[index];
    if (parameter.kind === 'quantity') return Number(value);
    if (parameter.kind === 'choice') return Math.max(0, parameter.options.indexOf(String(value)));
    return keysOfTuning(String(value)).reduceRight(
      (number, key) => number * baseOf(parameter) + key - parameter.lowestKey + 1,
      0,
    );
  }

  valueOf(index: number, number: number): ParameterValue {
    const parameter = this.parameters[index];
    if (parameter.kind === 'quantity') return number;
    return parameter.kind === 'choice' ? parameter.options[number] : textOfTuning(parameter, number);
  }

  numbersOf(values: ParameterValues): Float64Array {
    return Float64Array.from(this.keys, (key, index) => this.numberOf(index, values[key]));
  }

  /** Reads the numbers by their names, as they are at that moment. It has no keys of its own, so it cannot be spread. */
  viewOf(numbers: Float64Array): ParameterValues {
    return new this.View(numbers) as unknown as ParameterValues;
  }
}

const layouts = new WeakMap<Declarations, ParameterLayout>();

export function layoutOf(declarations: Declarations): ParameterLayout {
  const layout = layouts.get(declarations) ?? new ParameterLayout(declarations);
  layouts.set(declarations, layout);
  return layout;
}
