// Symmetric sparse matrices, and a banded solver for them.

/** Where the entries are, row by row with rising columns. A matrix is a Float64Array of values on such a pattern. */
export interface Pattern {
  readonly size: number;
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
}

export function multiply(pattern: Pattern, matrix: Float64Array, vector: Float64Array, product: Float64Array): void {
  const { size, rowStarts, columns } = pattern;
  for (let row = 0; row < size; row++) {
    let sum = 0;
    for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++) sum += matrix[at] * vector[columns[at]];
    product[row] = sum;
  }
}

/** Four sums run side by side, so that no addition waits for the one before. */
export function dot(left: Float64Array, from: number, right: Float64Array, start: number, count: number): number {
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  let index = 0;
  for (; index + 3 < count; index += 4) {
    first += left[from + index] * right[start + index];
    second += left[from + index + 1] * right[start + index + 1];
    third += left[from + index + 2] * right[start + index + 2];
    fourth += left[from + index + 3] * right[start + index + 3];
  }
  for (; index < count; index++) first += left[from + index] * right[start + index];
  return first + second + third + fourth;
}

export function addScaled(target: Float64Array, source: Float64Array, scale: number): void {
  for (let index = 0; index < target.length; index++) target[index] += scale * source[index];
}

/** L D Lᵀ of a matrix, each row of L stored from its first entry up to the diagonal. */
export class BandFactors {
  private readonly firsts: Int32Array;
  private readonly starts: Int32Array;
  private readonly lower: Float64Array;
  private readonly pivots: Float64Array;

  constructor(private readonly pattern: Pattern) {
    const { size, rowStarts, columns } = pattern;
    this.firsts = Int32Array.from({ length: size }, (_, row) => columns[rowStarts[row]]);
    this.starts = new Int32Array(size + 1);
    for (let row = 0; row < size; row++) this.starts[row + 1] = this.starts[row] + row - this.firsts[row];
    this.lower = new Float64Array(this.starts[size]);
    this.pivots = new Float64Array(size);
  }

  /** Factors stiffness − shift × mass. By Sylvester's law, the count returned is that of eigenvalues below the shift. */
  factor(stiffness: Float64Array, mass: Float64Array, shift: number): number {
    const { firsts, starts, lower, pivots } = this;
    const { size, rowStarts, columns } = this.pattern;
    let negatives = 0;
    lower.fill(0);
    for (let row = 0; row < size; row++) {
      const first = firsts[row];
      const base = starts[row] - first;
      let at = rowStarts[row];
      for (; columns[at] < row; at++) lower[base + columns[at]] = stiffness[at] - shift * mass[at];
      let pivot = stiffness[at] - shift * mass[at];
      for (let column = first; column < row; column++) {
        const from = Math.max(first, firsts[column]);
        lower[base + column] -= dot(lower, base + from, lower, starts[column] - firsts[column] + from, column - from);
      }
      for (let column = first; column < row; column++) {
        const entry = lower[base + column];
        lower[base + column] = entry / pivots[column];
        pivot -= entry * lower[base + column];
      }
      pivots[row] = pivot;
      if (pivot < 0) negatives++;
    }
    return negatives;
  }

  /** In place. */
  solve(vector: Float64Array): void {
    const { firsts, starts, lower, pivots } = this;
    const { size } = this.pattern;
    for (let row = 0; row < size; row++) vector[row] -= dot(lower, starts[row], vector, firsts[row], row - firsts[row]);
    for (let row = 0; row < size; row++) vector[row] /= pivots[row];
    for (let row = size - 1; row > 0; row--) {
      const known = vector[row];
      const base = starts[row] - firsts[row];
      for (let column = firsts[row]; column < row; column++) vector[column] -= lower[base + column] * known;
    }
  }
}
