// The modes of a body in the kernels' memory, as kernel/layout.ts draws them.
import type { Address } from '../../kernels/kernels';
import { FLOAT_BYTES } from '../../kernels/layout';
import type { DecayRate, Hertz } from '../../units';
import type { GuitarFamilyKernels } from './kernel/compiled';
import * as at from './kernel/layout';

/** Modes above this share of the sample rate are left out of a body that the strings feel. */
export const HIGHEST_SHARE = 0.3;
/** Modes are stopped here, well before they turn denormal. */
const STILL = 1e-22;

const FULL_COUPLING_RATE: Hertz = 32000;

/** At a low rate, whatever moves a string's end is mirrored onto partials that ring, and would feed them. So it eases. */
export function couplingShareAt(rate: Hertz): number {
  return Math.min(1, (rate / FULL_COUPLING_RATE) ** 2);
}

export function portRow(port: number): number {
  return at.BODY_PORTS + port * at.BODY_ROW_BYTES;
}

export class ModeBank {
  readonly address: Address;
  /** What `tune` gives a mode. */
  angularFrequency = NaN;
  decay: DecayRate = NaN;
  /** What a sudden force at each port meets, in 1/kg. */
  readonly inverseMasses = new Float64Array(at.MAX_PORTS);
  private readonly rows: Float32Array;

  constructor(
    kernels: GuitarFamilyKernels,
    private readonly rate: Hertz,
  ) {
    this.rows = kernels.newFloats(at.BODY_BYTES / FLOAT_BYTES);
    this.address = this.rows.byteOffset;
  }

  read(row: number, mode: number): number {
    return this.rows[row / FLOAT_BYTES + mode];
  }

  write(row: number, mode: number, value: number): void {
    this.rows[row / FLOAT_BYTES + mode] = value;
  }

  /** A mode of no frequency is a plain mass. */
  tune(mode: number): void {
    const { angularFrequency, rate } = this;
    const radius = Math.exp(-this.decay / rate);
    const stiffness = (1 - radius) ** 2 + 4 * radius * Math.sin(angularFrequency / rate / 2) ** 2;
    this.write(at.BODY_DAMPING, mode, radius ** 2);
    this.write(at.BODY_STIFFNESS, mode, angularFrequency === 0 ? 0 : stiffness);
  }

  /** Finds a port's inverse mass from the first `count` modes. */
  weigh(port: number, count: number): void {
    let sum = 0;
    for (let mode = 0; mode < count; mode++) sum += this.read(portRow(port), mode) ** 2;
    this.inverseMasses[port] = sum;
  }

  /** Leaves no mode. */
  empty(): void {
    this.rows.fill(0);
    this.inverseMasses.fill(0);
  }

  still(): void {
    this.rows.fill(0, 0, at.BODY_DAMPING / FLOAT_BYTES);
  }

  tick(count: number): void {
    for (let mode = 0; mode < count; mode++) {
      if (Math.abs(this.read(at.BODY_VELOCITY, mode)) > STILL) continue;
      this.write(at.BODY_VELOCITY, mode, 0);
      if (Math.abs(this.read(at.BODY_DISPLACEMENT, mode)) < STILL) this.write(at.BODY_DISPLACEMENT, mode, 0);
    }
  }
}
