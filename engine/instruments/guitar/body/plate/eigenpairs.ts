// The lowest eigenpairs of stiffness × shape = value × mass × shape, a slice of the spectrum at a time. The factors
// count the values in each slice, so none is missed, not even the twins of a square or round plate.
import { clamp } from '../../../../dsp/scalar';
import { InputError } from '../../../../errors';
import { Random } from '../../../../random';
import { addScaled, BandFactors, dot, multiply, type Pattern } from './matrices';

export interface Eigenpair {
  readonly value: number;
  /** Scaled to unit mass. */
  readonly shape: Float64Array;
}

export interface Pencil {
  readonly pattern: Pattern;
  readonly stiffness: Float64Array;
  readonly mass: Float64Array;
}

/** Longer slices spend their time on keeping vectors orthogonal, and shorter ones on factoring. */
const SLICE_PAIRS = 20;
const TOLERANCE = 1e-6;
const MOST_RUNS = 8;
const MOST_SWEEPS = 60;
const MOST_FACTORINGS = 400;

/** Implicit QL. The diagonal becomes the eigenvalues, and the eigenvectors are returned in the same order. */
function diagonalise(diagonal: number[], beside: number[]): Float64Array[] {
  const size = diagonal.length;
  const vectors = diagonal.map((_, index) => new Float64Array(size).fill(1, index, index + 1));
  const off = [...beside.slice(0, size - 1), 0];
  for (let low = 0; low < size; low++) {
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      let high = low;
      while (
        high < size - 1 &&
        Math.abs(off[high]) > Number.EPSILON * (Math.abs(diagonal[high]) + Math.abs(diagonal[high + 1]))
      )
        high++;
      if (high === low) break;
      const ratio = (diagonal[low + 1] - diagonal[low]) / (2 * off[low]);
      let chased = diagonal[high] - diagonal[low] + off[low] / (ratio + (ratio < 0 ? -1 : 1) * Math.hypot(ratio, 1));
      let [sine, cosine, moved] = [1, 1, 0];
      for (let index = high - 1; index >= low; index--) {
        const bulge = sine * off[index];
        const kept = cosine * off[index];
        const length = Math.sqrt(bulge * bulge + chased * chased);
        off[index + 1] = length;
        sine = bulge / length;
        cosine = chased / length;
        const lowered = diagonal[index + 1] - moved;
        const turn = (diagonal[index] - lowered) * sine + 2 * cosine * kept;
        moved = sine * turn;
        diagonal[index + 1] = lowered + moved;
        chased = cosine * turn - kept;
        rotate(vectors[index], vectors[index + 1], sine, cosine);
      }
      diagonal[low] -= moved;
      off[low] = chased;
      off[high] = 0;
    }
  }
  return vectors;
}

function rotate(first: Float64Array, second: Float64Array, sine: number, cosine: number): void {
  for (let index = 0; index < first.length; index++) {
    const other = second[index];
    second[index] = sine * first[index] + cosine * other;
    first[index] = cosine * first[index] - sine * other;
  }
}

class Slicer {
  private readonly factors: BandFactors;
  private readonly random = new Random(1);

  constructor(private readonly pencil: Pencil) {
    this.factors = new BandFactors(pencil.pattern);
  }

  countBelow(value: number): number {
    return this.factors.factor(this.pencil.stiffness, this.pencil.mass, value);
  }

  pairsBetween(low: number, high: number, count: number): Eigenpair[] {
    const shift = (low + high) / 2;
    this.countBelow(shift);
    const found: Eigenpair[] = [];
    for (let run = 1; found.length < count; run++) {
      if (run > MOST_RUNS) throw unsolvable();
      const steps = Math.min(this.pencil.pattern.size - found.length, 2 * (count - found.length) + 14 * run);
      found.push(...this.lanczos(shift, (high - low) / 2, steps, found));
    }
    return found.sort((first, second) => first.value - second.value);
  }

  /** Shift-and-invert Lanczos, clear of the pairs that are known. It gives those that settle within `reach`. */
  private lanczos(shift: number, reach: number, steps: number, known: readonly Eigenpair[]): Eigenpair[] {
    const { pattern, mass } = this.pencil;
    const { size } = pattern;
    const weighted = new Float64Array(size);
    const basis: Float64Array[] = [];
    const clearOf = known.map(({ shape }) => shape);
    const [diagonal, beside]: number[][] = [[], []];
    let vector = weighted.map(() => this.random.signed());
    multiply(pattern, mass, vector.slice(), vector);
    this.factors.solve(vector);
    for (let step = 0; ; step++) {
      multiply(pattern, mass, vector, weighted);
      for (const other of clearOf) addScaled(vector, other, -dot(other, 0, weighted, 0, size));
      multiply(pattern, mass, vector, weighted);
      const length = Math.sqrt(dot(vector, 0, weighted, 0, size));
      if (step > 0) beside.push(length);
      if (step === steps || !(length > 0)) break;
      const unit = vector;
      vector = new Float64Array(size);
      for (let index = 0; index < size; index++) {
        unit[index] /= length;
        vector[index] = weighted[index] /= length;
      }
      this.factors.solve(vector);
      diagonal.push(dot(vector, 0, weighted, 0, size));
      addScaled(vector, unit, -diagonal[step]);
      if (step > 0) addScaled(vector, basis[step - 1], -length);
      basis.push(unit);
      clearOf.push(unit);
    }
    return diagonalise(diagonal, beside).flatMap((mix, index) => {
      const inverse = diagonal[index];
      const residual = Math.abs(beside[basis.length - 1] * mix[basis.length - 1]);
      if (!(Math.abs(inverse) * reach > 1 && residual < TOLERANCE * Math.abs(inverse))) return [];
      const shape = new Float64Array(size);
      basis.forEach((unit, step) => addScaled(shape, unit, mix[step]));
      return [{ value: shift + 1 / inverse, shape }];
    });
  }
}

function unsolvable(): InputError {
  return new InputError(
    'the modes of this plate cannot be found. Check its materials and outline, or change its grid.',
  );
}

/** Rising. `gap` is a guess at the distance between the square roots of two values, which is steady in a plate. */
export function* eigenpairsOf(pencil: Pencil, wanted: number, gap: number): Generator<Eigenpair, void> {
  const slicer = new Slicer(pencil);
  let [low, root, counted] = [-(gap ** 2), 0, 0];
  for (let factorings = 0; counted < wanted; factorings++) {
    if (factorings > MOST_FACTORINGS) throw unsolvable();
    const aim = clamp(wanted - counted + 2, SLICE_PAIRS / 4, SLICE_PAIRS);
    const high = (root + aim * gap) ** 2;
    const count = slicer.countBelow(high) - counted;
    gap *= clamp(aim / Math.max(1, count), 0.25, 4);
    if (count > 2 * SLICE_PAIRS || count < 1) continue;
    yield* slicer.pairsBetween(low, high, count);
    [low, root, counted] = [high, Math.sqrt(high), counted + count];
  }
}
