// The parameters that a fit may change, each normalised to run from 0 to 1.
import { clamp, lerp } from '../../dsp/scalar';
import { instrumentById } from '../../instruments/registry';
import { declarationOf } from '../../patches/parameters';
import { type Patch, withParameters } from '../../patches/patch';
import { levenbergMarquardt, robustResidual } from '../maths/least-squares';
import { rounded } from '../maths/statistics';

/** What is plausible for each. Bounds above zero are normalised on a logarithmic scale. */
export type Bounds = Readonly<Record<string, readonly [low: number, high: number]>>;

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

export function normalisedValues(patch: Patch, bounds: Bounds): number[] {
  return Object.entries(bounds).map(([key, [low, high]]) => {
    const value = clamp(Number(patch.parameters[key]), low, high);
    return low > 0 ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
  });
}

export function withNormalisedValues(patch: Patch, bounds: Bounds, point: ArrayLike<number>): Patch {
  const values = Object.entries(bounds).map(([key, [low, high]], index): [string, number] => [
    key,
    low > 0 ? low * (high / low) ** point[index] : lerp(low, high, point[index]),
  ]);
  return withValues(patch, Object.fromEntries(values));
}

/** Bounds of so many times either way from each parameter's present value. */
export function boundsAround(patch: Patch, factors: Readonly<Record<string, number>>): Bounds {
  return Object.fromEntries(
    Object.entries(factors).map(([key, factor]) => {
      const value = Math.max(Number(patch.parameters[key]), 1e-3);
      return [key, [value / factor, value * factor]];
    }),
  );
}

/**
 * Fits the bounded parameters so that a law meets measurements. `errorsOf` gives logarithms of ratios, and
 * `cost` is the penalty, in the same unit, for moving a parameter from one bound to the other.
 */
export function fitLaw(patch: Patch, bounds: Bounds, cost: number, errorsOf: (patch: Patch) => number[]): Patch {
  const start = normalisedValues(patch, bounds);
  const errorsAt = (point: ArrayLike<number>): number[] => [
    ...errorsOf(withNormalisedValues(patch, bounds, point)).map((error) => robustResidual(error, 0.3)),
    ...start.map((value, index) => cost * (point[index] - value)),
  ];
  return withNormalisedValues(
    patch,
    bounds,
    levenbergMarquardt(errorsAt, start, { iterations: 12, differenceStep: 0.01, maxStep: 0.3 }),
  );
}

/** Whatever is plucked or struck is fitted on its mean stroke. */
export function steady(patch: Patch): Patch {
  return withValues(patch, { variation: 0 });
}
