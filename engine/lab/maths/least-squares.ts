// Linear least squares, and a nonlinear solver for models that are slow to run.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { clamp } from '../../dsp/scalar';

type Vector = readonly number[] | Float64Array;

export function dot(first: Vector, second: Vector): number {
  let total = 0;
  for (let at = 0; at < first.length; at++) total += first[at] * second[at];
  return total;
}

/** Gives the weights of the columns whose sum is nearest to any target. `ridge` is the cost of a weight, beside its column's. */
export function solverFor(columns: readonly Vector[], ridge = 1e-10): (target: Vector) => number[] {
  const normal = new Matrix(columns.length, columns.length);
  columns.forEach((column, row) => {
    for (let other = 0; other < row; other++) {
      const product = dot(column, columns[other]);
      normal.set(row, other, product).set(other, row, product);
    }
    normal.set(row, row, dot(column, column) * (1 + ridge) + 1e-200);
  });
  const factors = new CholeskyDecomposition(normal);
  return (target) => factors.solve(Matrix.columnVector(columns.map((column) => dot(column, target)))).to1DArray();
}

export function residualOf(columns: readonly Vector[], weights: Vector, target: Vector): Float64Array {
  const rest = Float64Array.from(target);
  columns.forEach((column, index) => {
    for (let at = 0; at < rest.length; at++) rest[at] -= weights[index] * column[at];
  });
  return rest;
}

export interface SolverOptions {
  readonly iterations: number;
  /** How far each variable is moved to find its effect. A long step sees past the roughness of a model that collides. */
  readonly differenceStep: number;
  /** No variable moves further in one iteration. */
  readonly maxStep: number;
}

const DAMPINGS = [0.01, 0.3, 3];

/**
 * Levenberg and Marquardt's method, on variables that run from 0 to 1. It makes at most `evaluationsOf` calls, and
 * returns the best point that it has seen, which is never worse than the start.
 */
export function levenbergMarquardt(
  errorsAt: (point: Vector) => Vector,
  start: Vector,
  { iterations, differenceStep, maxStep }: SolverOptions,
): number[] {
  let best = { point: [...start], errors: errorsAt(start) };
  const visit = (point: number[]): Vector => {
    const errors = errorsAt(point);
    if (dot(errors, errors) < dot(best.errors, best.errors)) best = { point, errors };
    return errors;
  };
  for (let iteration = 0; iteration < iterations && start.length > 0; iteration++) {
    const { point, errors } = best;
    const jacobian = point.map((value, index) => {
      // To each side in turn, so that the roughness of one iteration is not that of the next.
      const wanted = iteration % 2 === 0 ? differenceStep : -differenceStep;
      const step = value + wanted > 1 || value + wanted < 0 ? -wanted : wanted;
      const moved = visit(point.with(index, value + step));
      return Float64Array.from(moved, (error, at) => (errors[at] - error) / step);
    });
    for (const damping of DAMPINGS) {
      const steps = solverFor(jacobian, damping)(errors);
      visit(point.map((value, index) => clamp(value + clamp(steps[index], -maxStep, maxStep), 0, 1)));
    }
  }
  return best.point;
}

export function evaluationsOf(variables: number, iterations: number): number {
  return 1 + iterations * (variables + DAMPINGS.length);
}

/** Its square grows as the error's does up to `scale`, and only in step with it beyond. So an outlier pulls little. */
export function robustResidual(error: number, scale: number): number {
  return error / (1 + (error / scale) ** 2) ** 0.25;
}
