// A finite-difference string's grid and state in the kernels' memory.
import { glideShare } from '../../../dsp/scalar';
import type { Address } from '../../../kernels/kernels';
import { FLOAT_BYTES } from '../../../kernels/layout';
import type { Seconds } from '../../../units';
import type { RenderFormat } from '../../context';
import type { GuitarFamilyKernels } from '../kernel/compiled';
import {
  ACROSS,
  CELL_BYTES,
  GHOST_CELLS,
  MAX_NODES,
  MAX_TOUCHES,
  NODE_BENDING,
  NODE_DISPLACEMENT,
  NODE_INVERSE_SPACING,
  NODE_MOBILITY,
  NODE_VELOCITY,
  NUT_HALF,
} from '../kernel/layout';
import type { StringDesign } from './string-design';
import { GRID_LENGTH, StringGrid } from './string-grid';

/** What changes more slowly than this is the bridge force's DC. */
const STEADY_TIME: Seconds = 0.016;
/** A finger that lands on a ringing string stills it in about this time. */
const STILLING_TIME: Seconds = 0.0012;
/** A steady load leaves the top this slowly, which makes no thump. */
const UNLOADING_TIME: Seconds = 1;

function cellBytesFor(nodes: number): number {
  return (Math.ceil(nodes / 2) + GHOST_CELLS) * CELL_BYTES;
}

export const FDTD_BYTES = cellBytesFor(MAX_NODES) + GRID_LENGTH * Float64Array.BYTES_PER_ELEMENT;

export class FdtdString {
  readonly grid: StringGrid;
  readonly address: Address;
  /** The addresses of the touches that act on it. */
  readonly touchList: Uint32Array;
  private readonly cells: Address;
  private readonly floats: Float32Array;
  /** An odd count of nodes leaves a spare one beyond the nut, which never moves. */
  private cellCount = 0;

  constructor(
    private readonly kernels: GuitarFamilyKernels,
    { quality, rate }: RenderFormat,
  ) {
    const { call, memory } = kernels;
    this.cells = call.allocate(cellBytesFor(MAX_NODES));
    const rows = call.allocate(GRID_LENGTH * Float64Array.BYTES_PER_ELEMENT);
    this.grid = new StringGrid(quality, rate, new Float64Array(memory, rows, GRID_LENGTH));
    this.floats = new Float32Array(memory);
    this.touchList = new Uint32Array(memory, call.allocate(MAX_TOUCHES * Uint32Array.BYTES_PER_ELEMENT), MAX_TOUCHES);
    const [steady, stilling, unloading] = [STEADY_TIME, STILLING_TIME, UNLOADING_TIME].map((time) =>
      glideShare(1 / rate, time),
    );
    this.address = call.createString(this.cells, rows, this.touchList.byteOffset, steady, 1 - stilling, 1 - unloading);
  }

  addressOf(node: number): Address {
    return (
      this.cells + (node < this.cellCount ? node * CELL_BYTES : (2 * this.cellCount - 1 - node) * CELL_BYTES + NUT_HALF)
    );
  }

  /** One of a node's fields, as kernel/layout.ts names them. */
  read(node: number, field: number): number {
    return this.floats[this.indexOf(node, field)];
  }

  /** Puts the string on a new grid. `straighten` must follow. */
  lay(design: StringDesign): void {
    const { cells, floats, grid } = this;
    const { positions, nodes, period } = grid.layOut(design);
    const cellCount = (this.cellCount = (nodes + 1) >> 1);
    floats.fill(0, (cells + NODE_VELOCITY) / FLOAT_BYTES, (cells + cellBytesFor(nodes)) / FLOAT_BYTES);
    for (let node = 0; node < nodes; node++) {
      const inner = node < cellCount ? node + 1 : node - 1;
      this.write(node, NODE_INVERSE_SPACING, 1 / Math.abs(positions[inner] - positions[node]));
      if (node === 0 || node === nodes - 1) continue;
      this.write(node, NODE_BENDING, grid.bendingAt(node) / grid.widthAt(node));
      this.write(node, NODE_MOBILITY, period ** 2 / (design.massPerLength * grid.widthAt(node)));
    }
    for (let half = 0; half <= NUT_HALF; half += NUT_HALF) {
      const ghost = (cells + cellCount * CELL_BYTES + half) / FLOAT_BYTES;
      const mirrored = half === 0 ? cellCount : cellCount - 1;
      const beyond = half === 0 ? cellCount + 1 : cellCount - 2;
      floats[ghost + NODE_INVERSE_SPACING / FLOAT_BYTES] = this.read(beyond, NODE_INVERSE_SPACING);
      floats[ghost + NODE_BENDING / FLOAT_BYTES] = this.read(mirrored, NODE_BENDING);
    }
    this.kernels.call.setStringGrid(this.address, nodes, cellCount, grid.substeps, design.frets);
  }

  /** Leaves the string at rest: straight from where the bridge now is to a fret, or else wholly at zero. */
  straighten(fret: number, fromBridge: boolean): void {
    const { positions, nodes } = this.grid;
    const toPosition = this.grid.positionOfFret(fret);
    for (let lane = 0; lane <= ACROSS; lane += ACROSS) {
      const bridge = fromBridge ? this.read(0, NODE_DISPLACEMENT + lane) : 0;
      for (let node = 0; node < nodes; node++) {
        this.write(node, NODE_DISPLACEMENT + lane, bridge * Math.max(0, 1 - positions[node] / toPosition));
        this.write(node, NODE_VELOCITY + lane, 0);
      }
    }
  }

  private indexOf(node: number, field: number): number {
    return (this.addressOf(node) + field) / FLOAT_BYTES;
  }

  private write(node: number, field: number, value: number): void {
    this.floats[this.indexOf(node, field)] = value;
  }
}
