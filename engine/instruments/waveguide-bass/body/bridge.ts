import type { Address } from '../../../kernels/kernels';
import { GROUP_MODES } from '../../../kernels/layout';
import { USABLE_SHARE_OF_RATE } from '../../../kernels/mode-terms';
import type { Hertz, Radians } from '../../../units';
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
import { type BridgeMode, shapeUnder } from './bridge-data';

const STIFFNESSES = BRIDGE_STIFFNESS_ROW * MAX_BRIDGE_MODES;
const COMPLIANCES = BRIDGE_COMPLIANCE_ROW * MAX_BRIDGE_MODES;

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
  private readonly modes: readonly BridgeMode[];
  /** Radians per frame, warped so that the midpoint rule leaves each resonance where it is. */
  private readonly frequencies: readonly number[];
  private readonly rows: Float32Array;
  private readonly shapesByMode: Float32Array;
  private readonly shapesByPort: Float32Array;
  private readonly solver: Float32Array;
  private readonly matrix = new Float64Array(MAX_PORTS * MAX_PORTS);
  private impedances: readonly number[] = [];

  constructor(
    private readonly kernels: WaveguideBassKernels,
    private readonly rate: Hertz,
    modes: readonly BridgeMode[],
  ) {
    this.modes = modes.filter(({ frequency }) => frequency < USABLE_SHARE_OF_RATE * rate);
    this.frequencies = this.modes.map(({ frequency }) => 2 * Math.tan((Math.PI * frequency) / rate));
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
    this.frequencies.forEach((omega, mode) => {
      this.rows[STIFFNESSES + mode] = omega ** 2;
      this.rows[COMPLIANCES + mode] = 1 / (2 + omega ** 2 / 2 + omega / this.modes[mode].q);
    });
  }

  /** Mounts strings of these wave impedances. `coupling` scales the whole admittance, which keeps it passive. */
  carry(impedances: readonly number[], coupling: number): void {
    const { matrix, shapesByMode, modes } = this;
    const ports = POLARISATIONS * impedances.length;
    const scale = Math.sqrt(coupling / this.rate);
    this.impedances = impedances;
    matrix.fill(0);
    modes.forEach(({ vertical, horizontal }, mode) => {
      const shape = mode * MAX_PORTS;
      for (let port = 0; port < ports; port++) {
        const direction = port % POLARISATIONS === VERTICAL ? vertical : horizontal;
        const weight = scale * shapeUnder(direction, Math.floor(port / POLARISATIONS), impedances.length);
        shapesByMode[shape + port] = this.shapesByPort[port * MAX_BRIDGE_MODES + mode] = weight;
      }
      for (let row = 0; row < ports; row++) {
        const compliance = this.rows[COMPLIANCES + mode] * shapesByMode[shape + row];
        for (let column = 0; column < ports; column++)
          matrix[row * MAX_PORTS + column] += compliance * shapesByMode[shape + column];
      }
    });
    for (let port = 0; port < ports; port++) matrix[port * MAX_PORTS + port] += 1 / this.impedanceAt(port);
    invert(matrix, ports);
    this.solver.set(matrix);
    this.kernels.call.sizeBridge(this.address, GROUP_MODES * Math.ceil(modes.length / GROUP_MODES), ports);
  }

  /** How much later than from a rigid end a wave comes back from one port. A player tunes this out. */
  lag(port: number, radiansPerFrame: Radians): Radians {
    const omega = 2 * Math.tan(radiansPerFrame / 2);
    let real = 0;
    let imaginary = 0;
    for (let mode = 0; mode < this.modes.length; mode++) {
      const resistance = this.frequencies[mode] / this.modes[mode].q;
      const reactance = omega - this.frequencies[mode] ** 2 / omega;
      const weight =
        (this.impedanceAt(port) * this.shapesByMode[mode * MAX_PORTS + port] ** 2) / (resistance ** 2 + reactance ** 2);
      real += weight * resistance;
      imaginary -= weight * reactance;
    }
    return Math.atan2(imaginary, 1 + real) + Math.atan2(imaginary, 1 - real);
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
