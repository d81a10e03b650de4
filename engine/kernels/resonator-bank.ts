import type { Address, Kernels, Row } from './kernels';
import * as layout from './layout';

const COUNT_INDEX = layout.MODE_COUNT / Int32Array.BYTES_PER_ELEMENT;
const ACTIVE_INDEX = layout.ACTIVE_COUNT / Int32Array.BYTES_PER_ELEMENT;

/** TypeScript's view of a bank of resonators. layout.ts says what each row holds. */
export class ResonatorBank {
  readonly address: Address;
  readonly displacement: Row;
  readonly velocity: Row;
  readonly damping: Row;
  readonly stiffness: Row;
  readonly amplitude: Row;
  readonly taps: readonly [Row, Row];
  readonly outputs: readonly [Float32Array, Float32Array];
  private readonly header: Int32Array;

  constructor(kernels: Kernels) {
    this.address = kernels.call.allocate(layout.BANK_BYTES);
    const row = (offset: number): Row => kernels.rowAt(this.address + offset);
    this.header = new Int32Array(kernels.memory, this.address, 2);
    this.displacement = row(layout.DISPLACEMENT);
    this.velocity = row(layout.VELOCITY);
    this.damping = row(layout.DAMPING);
    this.stiffness = row(layout.STIFFNESS);
    this.amplitude = row(layout.AMPLITUDE);
    this.taps = [row(layout.TAP_A), row(layout.TAP_B)];
    this.outputs = [row(layout.OUT_A).values, row(layout.OUT_B).values];
  }

  get count(): number {
    return this.header[COUNT_INDEX];
  }

  get active(): number {
    return this.header[ACTIVE_INDEX];
  }

  /** A mode's stiffness with its damping taken out: (2 sin(angle / 2))², for its angle per frame. */
  undampedStiffnessOf(mode: number): number {
    return (2 * this.stiffness.values[mode]) / (1 + this.damping.values[mode]);
  }

  /** Makes room for `modes` modes, rounded up to whole groups, and stops any above them. */
  resize(modes: number): void {
    this.header[COUNT_INDEX] = Math.ceil(modes / layout.GROUP_MODES) * layout.GROUP_MODES;
    this.header[ACTIVE_INDEX] = Math.min(this.active, this.count);
    this.displacement.values.fill(0, modes);
    this.velocity.values.fill(0, modes);
  }

  /** Call after writing displacements or velocities. */
  wake(): void {
    this.header[ACTIVE_INDEX] = this.count;
  }

  /** The same, if only the first group's were written. */
  wakeLowest(): void {
    this.header[ACTIVE_INDEX] = Math.max(this.active, layout.GROUP_MODES);
  }

  stop(): void {
    this.displacement.values.fill(0, 0, this.count);
    this.velocity.values.fill(0, 0, this.count);
    this.header[ACTIVE_INDEX] = 0;
  }
}
