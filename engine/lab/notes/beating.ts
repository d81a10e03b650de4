// A string swings in two planes at slightly different pitches. Their beats would bend any line through its decay.
import { type Complex, conjugate, minus, over, plus, powerOf, raised, scaled, times } from '../../dsp/complex';
import { minBy, range, sum } from '../maths/statistics';

const POINTS = 60;
const LAGS = [1, 3, 8];
/** Two tones must leave at most this share of the power unexplained, and cancel each other no more than this. */
const MOST_LEFT = 2e-3;
const MOST_CANCELLED = 4;

function inner(first: readonly Complex[], second: readonly Complex[]): Complex {
  return first.reduce<Complex>((total, value, at) => plus(total, times(conjugate(value), second[at])), [0, 0]);
}

/** The weights of two columns whose sum is nearest to a target. */
function weightsOf(first: readonly Complex[], second: readonly Complex[], target: readonly Complex[]): Complex[] {
  const [own, other, cross] = [inner(first, first), inner(second, second), inner(first, second)];
  const [toFirst, toSecond] = [inner(first, target), inner(second, target)];
  const determinant = minus(times(own, other), [powerOf(cross), 0]);
  return [
    over(minus(times(other, toFirst), times(cross, toSecond)), determinant),
    over(minus(times(own, toSecond), times(conjugate(cross), toFirst)), determinant),
  ];
}

/** Prony's method of order two: each value follows from those one and two lags before it. */
function twoTones(values: readonly Complex[], lag: number): { powers: number[]; left: number } {
  const [near, far] = weightsOf(values.slice(lag, -lag), values.slice(0, -2 * lag), values.slice(2 * lag));
  const root = raised(plus(times(near, near), scaled(far, 4)), 0.5);
  const [first, second] = [plus(near, root), minus(near, root)].map((twice) =>
    values.map((_, at) => raised(scaled(twice, 0.5), at / lag)),
  );
  const weights = weightsOf(first, second, values);
  const tones = values.map((_, at) => [times(weights[0], first[at]), times(weights[1], second[at])]);
  const left = sum(tones.map(([one, other], at) => powerOf(minus(values[at], plus(one, other)))));
  return { powers: tones.map(([one, other]) => powerOf(one) + powerOf(other)), left };
}

/** If the envelope is two decaying tones, the sum of their powers at some of its indexes. That has no beats. */
export function withoutBeats(values: readonly Complex[]): { indexes: number[]; powers: number[] } | undefined {
  const stride = Math.floor(values.length / POINTS);
  if (stride === 0) return undefined;
  const indexes = range(Math.floor(values.length / stride), 0, stride);
  const picked = indexes.map((index) => values[index]);
  const total = sum(picked.map(powerOf));
  const { powers, left } = minBy(
    LAGS.map((lag) => twoTones(picked, lag)),
    (fit) => fit.left,
  );
  return left < MOST_LEFT * total && sum(powers) < MOST_CANCELLED * total ? { indexes, powers } : undefined;
}
