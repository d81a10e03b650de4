// The modes of a plate, with their losses.
import type { DecayRate } from '../../../../units';
import { assemblePlate, type PlateMatrices } from './assembly';
import type { PlateDesign, Point } from './design';
import { eigenpairsOf } from './eigenpairs';
import { dot, multiply } from './matrices';

export interface PlateMode {
  /** In rad/s, with no losses. */
  readonly elasticFrequency: number;
  /** In rad/s. Wood that relaxes is a little stiffer when it is bent quickly. */
  readonly angularFrequency: number;
  readonly decay: DecayRate;
  readonly shape: Float64Array;
}

const RIGID_MODES = 3;
/** A grid cannot resolve modes beyond this share of its unknowns. */
const RESOLVED_SHARE = 1 / 3;

export class Plate {
  private readonly matrices: PlateMatrices;

  constructor(private readonly design: PlateDesign) {
    this.matrices = assemblePlate(design);
  }

  get tiles(): PlateMatrices['tiles'] {
    return this.matrices.tiles;
  }

  get resolvedModes(): number {
    return Math.floor(RESOLVED_SHARE * this.matrices.pattern.size);
  }

  /** The lowest that bend the plate, up to `resolvedModes` of them. */
  modes(count: number): PlateMode[] {
    const { thickness, density, e1, e3 } = this.design;
    const { x, y } = this.matrices.grid;
    const bendingSpeed = (modulus: number): number => thickness * Math.sqrt(modulus / (12 * density));
    const area = this.tiles.reduce((sum, tile) => sum + tile.area, 0);
    // Far below even a cantilever of the softest grain.
    const rigidBelow = (0.05 * bendingSpeed(Math.min(e1, e3))) / ((x.cells * x.step) ** 2 + (y.cells * y.step) ** 2);
    const weylGap = (4 * Math.PI * bendingSpeed(Math.sqrt(e1 * e3))) / area;
    const wanted = Math.min(count, this.resolvedModes);
    const modes: PlateMode[] = [];
    for (const { value, shape } of eigenpairsOf(this.matrices, wanted + RIGID_MODES, weylGap)) {
      if (value > rigidBelow ** 2) modes.push(this.withLosses(value, shape));
      if (modes.length === wanted) break;
    }
    return modes;
  }

  /** Reads any mode's deflection at a point, in 1/√kg. */
  probeAt(point: Point): (mode: PlateMode) => number {
    const { splines, weights } = this.matrices.grid.stencilAt(point);
    const rows = splines.map((spline) => this.matrices.rowOf[spline]);
    return ({ shape }) => {
      let sum = 0;
      for (let at = 0; at < rows.length; at++) if (rows[at] >= 0) sum += weights[at] * shape[rows[at]];
      return sum;
    };
  }

  /** Each modulus adds its loss by the share of the mode's energy that it stores. */
  private withLosses(value: number, shape: Float64Array): PlateMode {
    const { pattern, parts } = this.matrices;
    const forces = new Float64Array(pattern.size);
    let stiffening = 0;
    let decay = this.design.viscousLoss / 2;
    for (const modulus of ['e1', 'e3', 'e4'] as const) {
      multiply(pattern, parts[modulus], shape, forces);
      const stored = dot(shape, 0, forces, 0, pattern.size);
      for (const { r, s } of this.design.relaxations[modulus]) {
        stiffening += (stored * r * value) / (value + s * s);
        decay += (stored * r * s) / (value + s * s) / 2;
      }
    }
    return { elasticFrequency: Math.sqrt(value), angularFrequency: Math.sqrt(value + stiffening), decay, shape };
  }
}
