// The parameters that a fit may turn, each as a variable from 0 to 1.
import { clamp, lerp } from '../../dsp/scalar';
import { instrumentById } from '../../instruments/registry';
import { declarationOf } from '../../patches/parameters';
import { type Patch, withParameters } from '../../patches/patch';
import { descend, softened } from '../maths/least-squares';
import { rounded } from '../maths/statistics';

/** What is plausible for each. A span above zero is travelled in ratios. */
export type Knobs = Readonly<Record<string, readonly [low: number, high: number]>>;

/** Rounded, and held within what each parameter allows. */
export function withValues(patch: Patch, values: Readonly<Record<string, number>>): Patch {
  const { parameters } = instrumentById(patch.instrument);
  const entries = Object.entries(values).flatMap(([key, value]): [string, number][] => {
    const declared = declarationOf(parameters, key);
    if (declared.kind !== 'quantity' || Number.isNaN(value)) return [];
    return [[key, clamp(rounded(value, 4), declared.min, declared.max)]];
  });
  return withParameters(patch, Object.fromEntries(entries));
}

export function placeOf(patch: Patch, knobs: Knobs): number[] {
  return Object.entries(knobs).map(([key, [low, high]]) => {
    const value = clamp(Number(patch.parameters[key]), low, high);
    return low > 0 ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
  });
}

export function turned(patch: Patch, knobs: Knobs, place: ArrayLike<number>): Patch {
  const values = Object.entries(knobs).map(([key, [low, high]], index): [string, number] => [
    key,
    low > 0 ? low * (high / low) ** place[index] : lerp(low, high, place[index]),
  ]);
  return withValues(patch, Object.fromEntries(values));
}

/** A span of so many times either way from each parameter's present value. */
export function around(patch: Patch, factors: Readonly<Record<string, number>>): Knobs {
  return Object.fromEntries(
    Object.entries(factors).map(([key, factor]) => {
      const value = Math.max(Number(patch.parameters[key]), 1e-3);
      return [key, [value / factor, value * factor]];
    }),
  );
}

/** Turns the knobs until a law meets measurements. `errorsOf` gives logarithms of ratios, as is a whole turn's `cost`. */
export function fitLaw(patch: Patch, knobs: Knobs, cost: number, errorsOf: (patch: Patch) => number[]): Patch {
  const start = placeOf(patch, knobs);
  const errorsAt = (place: ArrayLike<number>): number[] => [
    ...errorsOf(turned(patch, knobs, place)).map((error) => softened(error, 0.3)),
    ...start.map((value, index) => cost * (place[index] - value)),
  ];
  return turned(patch, knobs, descend(errorsAt, start, { rounds: 12, probe: 0.01, reach: 0.3 }));
}
