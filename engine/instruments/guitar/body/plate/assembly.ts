// Builds a plate's matrices from its energy. They come out symmetric, and a free edge needs nothing at all.
import { lerp } from '../../../../dsp/scalar';
import type { Metres } from '../../../../units';
import type { Edge, Material, PlateDesign, Point } from './design';
import { PlateGrid, SPAN, type Triple } from './grid';
import type { Pattern } from './matrices';
import { crossingsAt, distanceBetween, liesBetween } from './outline';

export interface PlateMatrices {
  readonly grid: PlateGrid;
  /** For each spline its row in the matrices, or -1 if it lies off the plate. */
  readonly rowOf: Int32Array;
  readonly pattern: Pattern;
  readonly mass: Float64Array;
  readonly stiffness: Float64Array;
  /** The parts of the stiffness that have losses of their own. */
  readonly parts: Readonly<Record<'e1' | 'e3' | 'e4', Float64Array>>;
  /** The middle of the plate's share of each cell, and its area. */
  readonly tiles: readonly { readonly centre: Point; readonly area: number }[];
}

/** Three-point Gauss quadrature from 0 to 1, which is exact for a product of two splines. */
const GAUSS = [
  { at: 0.5 - Math.sqrt(0.15), weight: 5 / 18 },
  { at: 0.5, weight: 8 / 18 },
  { at: 0.5 + Math.sqrt(0.15), weight: 5 / 18 },
];
/** A spline overlaps this many along each axis, itself in the middle. */
const REACH = 2 * SPAN - 1;
const NEIGHBOURS = REACH * REACH;
const ITSELF = (NEIGHBOURS - 1) / 2;
/** Shares of a cell: a stretch thinner than the first is rounding, and corners closer than the second share a strip. */
const SLIVER = 1e-6;
const THINNEST_STRIP = 0.02;
/**
 * Supports are springs along the true outline, this many times as stiff as one cell. Much softer ones would give way,
 * and much stiffer ones would lock the cells that a curved edge cuts.
 */
const SUPPORT = { deflection: 400, slope: 100 };

function rigidityOf({ thickness }: Material): number {
  return thickness ** 3 / 12;
}

/** Each matrix as the entries of every spline with its neighbours. */
class Assembly {
  readonly mass: Float64Array;
  readonly e1: Float64Array;
  readonly e3: Float64Array;
  readonly e4: Float64Array;
  readonly lossless: Float64Array;
  readonly tiles = new Map<number, { x: number; y: number; area: number }>();

  constructor(
    private readonly design: PlateDesign,
    private readonly grid: PlateGrid,
  ) {
    const blank = (): Float64Array => new Float64Array(grid.splines * NEIGHBOURS);
    [this.mass, this.e1, this.e3, this.e4, this.lossless] = [blank(), blank(), blank(), blank(), blank()];
    const corners = [...design.edges, ...design.regions].flatMap(({ points }) => points.map(([, y]) => y));
    corners.sort((first, second) => first - second);
    for (let row = 0; row < grid.y.cells; row++) this.addRow(row, corners);
    for (const edge of design.edges) if (edge.condition !== 'free') this.addSupport(edge);
  }

  /** Cuts a row of cells into strips at the corners in it, so that thin braces count for just what they are. */
  private addRow(row: number, corners: readonly Metres[]): void {
    const { y } = this.grid;
    const [top, thinnest] = [y.startOf(row + 1), THINNEST_STRIP * y.step];
    let from = y.startOf(row);
    for (const to of [...corners.filter((corner) => corner < top - thinnest), top]) {
      if (to < from + thinnest) continue;
      for (const { at, weight } of GAUSS) this.addLine(row, lerp(from, to, at), weight * (to - from));
      from = to;
    }
  }

  private addLine(row: number, height: Metres, depth: Metres): void {
    const { design, grid } = this;
    const outline = crossingsAt(design.edges, height);
    const regions = design.regions.map((region) => crossingsAt([region], height));
    const cuts = Array.from({ length: grid.x.cells + 1 }, (_, cell) => grid.x.startOf(cell))
      .concat(outline, ...regions)
      .sort((first, second) => first - second);
    for (let index = 1; index < cuts.length; index++) {
      const middle = (cuts[index - 1] + cuts[index]) / 2;
      if (cuts[index] - cuts[index - 1] < SLIVER * grid.x.step || !liesBetween(outline, middle)) continue;
      const region = regions.findLastIndex((crossings) => liesBetween(crossings, middle));
      this.addStretch(region < 0 ? design : design.regions[region], row, height, depth, cuts[index - 1], cuts[index]);
    }
  }

  private addStretch(material: Material, row: number, height: Metres, depth: Metres, from: Metres, to: Metres): void {
    const { grid, mass, e1, e3, e4, lossless } = this;
    const column = grid.x.cellAt((from + to) / 2);
    const area = depth * (to - from);
    const [y, dy, ddy, ddx] = [
      grid.y.values(row, height),
      grid.y.slopes(row, height),
      grid.y.curvatures(),
      grid.x.curvatures(),
    ];
    const xs = GAUSS.map(({ at }) => grid.x.values(column, lerp(from, to, at)));
    const dxs = GAUSS.map(({ at }) => grid.x.slopes(column, lerp(from, to, at)));
    const rigidity = area * rigidityOf(material);
    for (let i = 0; i < SPAN; i++) {
      for (let k = 0; k < SPAN; k++) {
        let values = 0;
        let slopes = 0;
        let curvatureByValue = 0;
        let valueByCurvature = 0;
        for (let point = 0; point < GAUSS.length; point++) {
          const { weight } = GAUSS[point];
          values += weight * xs[point][i] * xs[point][k];
          slopes += weight * dxs[point][i] * dxs[point][k];
          curvatureByValue += weight * ddx[i] * xs[point][k];
          valueByCurvature += weight * xs[point][i] * ddx[k];
        }
        for (let j = 0; j < SPAN; j++) {
          for (let l = 0; l < SPAN; l++) {
            const at = entryOf(grid.splineAt(column + i, row + j), k - i, l - j);
            mass[at] += area * material.density * material.thickness * values * y[j] * y[l];
            e1[at] += rigidity * material.e1 * ddx[i] * ddx[k] * y[j] * y[l];
            e3[at] += rigidity * material.e3 * values * ddy[j] * ddy[l];
            e4[at] += rigidity * material.e4 * slopes * dy[j] * dy[l];
            lossless[at] +=
              ((rigidity * material.e2) / 2) * (curvatureByValue * y[j] * ddy[l] + valueByCurvature * ddy[j] * y[l]);
          }
        }
      }
    }
    const tile = this.tiles.get(grid.splineAt(column, row)) ?? { x: 0, y: 0, area: 0 };
    tile.x += (area * (from + to)) / 2;
    tile.y += area * height;
    tile.area += area;
    this.tiles.set(grid.splineAt(column, row), tile);
  }

  private addSupport({ condition, points }: Edge): void {
    const { design, grid } = this;
    const step = Math.min(grid.x.step, grid.y.step);
    for (let index = 1; index < points.length; index++) {
      const [from, to] = [points[index - 1], points[index]];
      const length = distanceBetween(from, to);
      const pieces = Math.ceil((2 * length) / step);
      const [normalX, normalY] = [(to[1] - from[1]) / length, (from[0] - to[0]) / length];
      for (let piece = 0; piece < pieces; piece++) {
        for (const { at, weight } of GAUSS) {
          const [x, y] = [0, 1].map((axis) => lerp(from[axis], to[axis], (piece + at) / pieces));
          const material = design.regions.findLast((region) => liesBetween(crossingsAt([region], y), x)) ?? design;
          const modulus = material.e1 * normalX ** 2 + material.e3 * normalY ** 2;
          const spring = (rigidityOf(material) * modulus * weight * length) / pieces / step;
          const [column, row] = [grid.x.cellAt(x), grid.y.cellAt(y)];
          const [across, up]: Triple[] = [grid.x.values(column, x), grid.y.values(row, y)];
          const [dx, dy] = [grid.x.slopes(column, x), grid.y.slopes(row, y)];
          this.addSpring(column, row, (SUPPORT.deflection * spring) / step ** 2, (i, j) => across[i] * up[j]);
          if (condition !== 'clamped') continue;
          this.addSpring(
            column,
            row,
            SUPPORT.slope * spring,
            (i, j) => normalX * dx[i] * up[j] + normalY * across[i] * dy[j],
          );
        }
      }
    }
  }

  private addSpring(column: number, row: number, stiffness: number, stretch: (i: number, j: number) => number): void {
    const stretches = Array.from({ length: SPAN * SPAN }, (_, at) => stretch(Math.floor(at / SPAN), at % SPAN));
    for (let i = 0; i < SPAN; i++) {
      for (let j = 0; j < SPAN; j++) {
        const spline = this.grid.splineAt(column + i, row + j);
        const force = stiffness * stretches[i * SPAN + j];
        for (let k = 0; k < SPAN; k++) {
          for (let l = 0; l < SPAN; l++)
            this.lossless[entryOf(spline, k - i, l - j)] += force * stretches[k * SPAN + l];
        }
      }
    }
  }
}

function entryOf(spline: number, columnsOver: number, rowsOver: number): number {
  return spline * NEIGHBOURS + ITSELF + columnsOver * REACH + rowsOver;
}

export function assemblePlate(design: PlateDesign): PlateMatrices {
  const grid = new PlateGrid(design);
  const built = new Assembly(design, grid);
  let size = 0;
  const rowOf = Int32Array.from({ length: grid.splines }, (_, spline) =>
    built.mass[entryOf(spline, 0, 0)] > 0 ? size++ : -1,
  );
  const shifts = Array.from({ length: REACH }, (_, index) => index - SPAN + 1);
  const neighbours = shifts
    .flatMap((over) => shifts.map((up) => ({ offset: grid.splineAt(over, up), entry: entryOf(0, over, up) })))
    .sort((first, second) => first.offset - second.offset);
  const [rowStarts, columns, entries]: number[][] = [[0], [], []];
  rowOf.forEach((row, spline) => {
    if (row < 0) return;
    for (const { offset, entry } of neighbours) {
      const at = spline * NEIGHBOURS + entry;
      if ((built.mass[at] === 0 && built.lossless[at] === 0) || rowOf[spline + offset] < 0) continue;
      columns.push(rowOf[spline + offset]);
      entries.push(at);
    }
    rowStarts.push(columns.length);
  });
  const [mass, e1, e3, e4, stiffness] = [built.mass, built.e1, built.e3, built.e4, built.lossless].map((matrix) => {
    const packed = new Float64Array(entries.length);
    for (let at = 0; at < packed.length; at++) packed[at] = matrix[entries[at]];
    return packed;
  });
  for (let at = 0; at < stiffness.length; at++) stiffness[at] += e1[at] + e3[at] + e4[at];
  return {
    grid,
    rowOf,
    pattern: { size, rowStarts: Int32Array.from(rowStarts), columns: Int32Array.from(columns) },
    mass,
    stiffness,
    parts: { e1, e3, e4 },
    tiles: [...built.tiles.values()].map(({ x, y, area }) => ({ centre: [x / area, y / area], area })),
  };
}
