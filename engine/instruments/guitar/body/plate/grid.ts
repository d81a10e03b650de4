// The plate's deflection is a sum of quadratic B-splines on a regular grid. Their slopes are continuous, as bending
// energy needs, and the outline may cut through cells anywhere, so a curved edge is no staircase.
import { clamp } from '../../../../dsp/scalar';
import type { Metres } from '../../../../units';
import type { PlateDesign, Point } from './design';
import { boundsOf } from './outline';

/** The splines that reach into one cell, along each axis. */
export const SPAN = 3;
export type Triple = readonly [number, number, number];

export class Axis {
  readonly cells: number;
  /** The spacing that was asked for, adjusted so that whole cells fill the extent. */
  readonly step: Metres;

  constructor(
    readonly origin: Metres,
    extent: Metres,
    spacing: Metres,
  ) {
    this.cells = Math.max(1, Math.round(extent / spacing));
    this.step = extent / this.cells;
  }

  cellAt(position: Metres): number {
    return clamp(Math.floor((position - this.origin) / this.step), 0, this.cells - 1);
  }

  startOf(cell: number): Metres {
    return this.origin + cell * this.step;
  }

  values(cell: number, position: Metres): Triple {
    const along = (position - this.startOf(cell)) / this.step;
    return [(1 - along) ** 2 / 2, 0.5 + along * (1 - along), along ** 2 / 2];
  }

  slopes(cell: number, position: Metres): Triple {
    const along = (position - this.startOf(cell)) / this.step;
    return [(along - 1) / this.step, (1 - 2 * along) / this.step, along / this.step];
  }

  curvatures(): Triple {
    return [1 / this.step ** 2, -2 / this.step ** 2, 1 / this.step ** 2];
  }
}

export class PlateGrid {
  readonly x: Axis;
  readonly y: Axis;
  readonly splines: number;
  /** Splines are numbered across the short side first, which keeps the matrices' band narrow. */
  readonly xStride: number;
  readonly yStride: number;

  constructor({ edges, spacing }: Pick<PlateDesign, 'edges' | 'spacing'>) {
    const { left, bottom, width, height } = boundsOf(edges);
    this.x = new Axis(left, width, spacing);
    this.y = new Axis(bottom, height, spacing);
    const [columns, rows] = [this.x.cells + SPAN - 1, this.y.cells + SPAN - 1];
    this.splines = columns * rows;
    [this.xStride, this.yStride] = columns > rows ? [rows, 1] : [1, columns];
  }

  splineAt(column: number, row: number): number {
    return column * this.xStride + row * this.yStride;
  }

  /** The splines that reach a point, and the value of each there. */
  stencilAt([x, y]: Point): { splines: number[]; weights: number[] } {
    const [column, row] = [this.x.cellAt(x), this.y.cellAt(y)];
    const [across, up] = [this.x.values(column, x), this.y.values(row, y)];
    return {
      splines: across.flatMap((_, i) => up.map((_, j) => this.splineAt(column + i, row + j))),
      weights: across.flatMap((first) => up.map((second) => first * second)),
    };
  }
}
