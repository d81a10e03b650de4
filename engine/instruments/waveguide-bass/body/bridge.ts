import type { Address } from '../../../kernels/kernels';
import { GROUP_MODES } from '../../../kernels/layout';
import { USABLE_SHARE_OF_RATE } from '../../../kernels/mode-terms';
import { type Hertz, PERCENT } from '../../../units';
import { type BridgeMode, shapeUnder } from '../../bass/body/body-modes';
import { MAX_STRINGS, MIN_STRINGS } from '../../bass/parameters';
import type { WaveguideBassKernels } from '../kernel/compiled';
import {
  BRIDGE_COMPLIANCE_ROW,
  BRIDGE_ROWS,
  BRIDGE_STIFFNESS_ROW,
  MAX_BRIDGE_MODES,
  MAX_PORTS,
  POLARISATIONS,
  VERTICAL,
} from '../kernel/layout';
import type { WaveguideValues } from '../parameters';
import type { Probe } from '../string/probe';

const STIFFNESSES = BRIDGE_STIFFNESS_ROW * MAX_BRIDGE_MODES;
const COMPLIANCES = BRIDGE_COMPLIANCE_ROW * MAX_BRIDGE_MODES;

// Packed modes follow one another:  | FREQUENCY Q | for each count of strings, the shape at MAX_PORTS ports |
/** Radians per frame, warped so that the midpoint rule leaves each resonance where it is. */
const FREQUENCY = 0;
const Q = 1;
const SHAPES = 2;
const MODE_RECORD = shapesFor(MAX_STRINGS + 1);
const NO_MODES = new Float64Array(0);

function shapesFor(stringCount: number): number {
  return SHAPES + (stringCount - MIN_STRINGS) * MAX_PORTS;
}

export function packBridge(modes: readonly BridgeMode[], rate: Hertz): Float64Array {
  const usable = modes.filter(({ frequency }) => frequency < USABLE_SHARE_OF_RATE * rate);
  const packed = new Float64Array(usable.length * MODE_RECORD);
  usable.forEach(({ frequency, q, vertical, horizontal }, mode) => {
    const record = packed.subarray(mode * MODE_RECORD);
    record[FREQUENCY] = 2 * Math.tan((Math.PI * frequency) / rate);
    record[Q] = q;
    for (let count = MIN_STRINGS; count <= MAX_STRINGS; count++) {
      for (let port = 0; port < POLARISATIONS * count; port++) {
        const direction = port % POLARISATIONS === VERTICAL ? vertical : horizontal;
        record[shapesFor(count) + port] = shapeUnder(direction, Math.floor(port / POLARISATIONS), count);
      }
    }
  });
  return packed;
}

/** Inverts a positive definite matrix in place, by Gauss-Jordan steps, which such a matrix needs no pivoting for. */
function invert(matrix: Float64Array, size: number): void {
  for (let pivot = 0; pivot < size; pivot++) {
    const pivotRow = pivot * MAX_PORTS;
    const scale = 1 / matrix[pivotRow + pivot];
    matrix[pivotRow + pivot] = 1;
    for (let column = 0; column < size; column++) matrix[pivotRow + column] *= scale;
    for (let row = 0; row < size * MAX_PORTS; row += MAX_PORTS) {
      if (row === pivotRow) continue;
      const factor = matrix[row + pivot];
      matrix[row + pivot] = 0;
      for (let column = 0; column < size; column++) matrix[row + column] -= factor * matrix[pivotRow + column];
    }
  }
}

/** Turns a bridge's modes into the filters and matrices that kernel/bridge.ts steps. */
export class Bridge {
  readonly address: Address;
  /** The wave impedance of each string. `carry` follows a change. */
  readonly impedances = new Float64Array(MAX_STRINGS);
  private modes: Float64Array = NO_MODES;
  private modeCount = 0;
  private readonly rows: Float32Array;
  private readonly shapesByMode: Float32Array;
  private readonly shapesByPort: Float32Array;
  private readonly solver: Float32Array;
  private readonly matrix = new Float64Array(MAX_PORTS * MAX_PORTS);

  constructor(
    private readonly kernels: WaveguideBassKernels,
    private readonly rate: Hertz,
  ) {
    this.rows = kernels.newFloats(BRIDGE_ROWS * MAX_BRIDGE_MODES);
    this.shapesByMode = kernels.newFloats(MAX_BRIDGE_MODES * MAX_PORTS);
    this.shapesByPort = kernels.newFloats(MAX_BRIDGE_MODES * MAX_PORTS);
    this.solver = kernels.newFloats(MAX_PORTS * MAX_PORTS);
    this.address = kernels.call.createBridge(
      this.rows.byteOffset,
      this.shapesByMode.byteOffset,
      this.shapesByPort.byteOffset,
      this.solver.byteOffset,
    );
  }

  /** Takes modes from `packBridge`. `carry` must come before the next frame. */
  load(modes: Float64Array): void {
    this.modes = modes;
    this.modeCount = modes.length / MODE_RECORD;
    // The kernel steps whole groups of modes, and those that the bridge does not have must stay still.
    this.rows.fill(0);
  }

  /** Mounts the strings. The coupling scales the whole admittance, which keeps it passive. */
  carry(stringCount: number, { coupling }: WaveguideValues): void {
    const { matrix, shapesByMode, shapesByPort, rows, modes, modeCount } = this;
    const ports = POLARISATIONS * stringCount;
    const scale = Math.sqrt((coupling * PERCENT) / this.rate);
    matrix.fill(0);
    for (let mode = 0; mode < modeCount; mode++) {
      const record = mode * MODE_RECORD;
      const shape = mode * MAX_PORTS;
      const omega = modes[record + FREQUENCY];
      rows[STIFFNESSES + mode] = omega ** 2;
      rows[COMPLIANCES + mode] = 1 / (2 + omega ** 2 / 2 + omega / modes[record + Q]);
      for (let port = 0; port < ports; port++) {
        const weight = scale * modes[record + shapesFor(stringCount) + port];
        shapesByMode[shape + port] = shapesByPort[port * MAX_BRIDGE_MODES + mode] = weight;
      }
      for (let row = 0; row < ports; row++) {
        const compliance = rows[COMPLIANCES + mode] * shapesByMode[shape + row];
        for (let column = 0; column < ports; column++)
          matrix[row * MAX_PORTS + column] += compliance * shapesByMode[shape + column];
      }
    }
    for (let port = 0; port < ports; port++) matrix[port * MAX_PORTS + port] += 1 / this.impedanceAt(port);
    invert(matrix, ports);
    this.solver.set(matrix);
    this.kernels.call.sizeBridge(this.address, GROUP_MODES * Math.ceil(modeCount / GROUP_MODES), ports);
  }

  /** At one port. A player tunes this out. */
  findLag(port: number, probe: Probe): void {
    const omega = 2 * Math.tan(probe.radiansPerFrame / 2);
    let real = 0;
    let imaginary = 0;
    for (let mode = 0; mode < this.modeCount; mode++) {
      const frequency = this.modes[mode * MODE_RECORD + FREQUENCY];
      const resistance = frequency / this.modes[mode * MODE_RECORD + Q];
      const reactance = omega - frequency ** 2 / omega;
      const weight =
        (this.impedanceAt(port) * this.shapesByMode[mode * MAX_PORTS + port] ** 2) / (resistance ** 2 + reactance ** 2);
      real += weight * resistance;
      imaginary -= weight * reactance;
    }
    probe.bridgeLag = Math.atan2(imaginary, 1 + real) + Math.atan2(imaginary, 1 - real);
  }

  /** Keeps its modes from turning denormal, and returns its energy in joules. */
  measure(): number {
    return this.kernels.call.measureBridge(this.address) * this.rate;
  }

  stop(): void {
    this.kernels.call.stopBridge(this.address);
  }

  private impedanceAt(port: number): number {
    return this.impedances[Math.floor(port / POLARISATIONS)];
  }
}
