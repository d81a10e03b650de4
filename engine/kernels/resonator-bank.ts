import type { Address, Kernels, Row } from './kernels';
import * as layout from './layout';

const COUNT_INDEX = layout.MODE_COUNT / Int32Array.BYTES_PER_ELEMENT;
const ACTIVE_INDEX = layout.ACTIVE_COUNT / Int32Array.BYTES_PER_ELEMENT;

/** TypeScript's view of a bank of resonators. layout.ts says what each row holds. */
export class ResonatorBank {
  readonly address: Address;
  readonly place: Row;
  readonly step: Row;
  readonly keep: Row;
  readonly pull: Row;
  readonly amplitude: Row;
  readonly taps: readonly [Row, Row];
  readonly outputs: readonly [Float32Array, Float32Array];
  private readonly header: Int32Array;

  constructor(kernels: Kernels) {
    this.address = kernels.call.allocate(layout.BANK_BYTES);
    const row = (offset: number): Row => kernels.rowAt(this.address + offset);
    this.header = new Int32Array(kernels.memory, this.address, 2);
    this.place = row(layout.PLACE);
    this.step = row(layout.STEP);
    this.keep = row(layout.KEEP);
    this.pull = row(layout.PULL);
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

  /** A mode's pull with its damping taken out: (2 sin(angle / 2))², for its angle per frame. */
  springOf(mode: number): number {
    return (2 * this.pull.values[mode]) / (1 + this.keep.values[mode]);
  }

  /** Makes room for `modes` modes, rounded up to whole groups, and stops any above them. */
  resize(modes: number): void {
    this.header[COUNT_INDEX] = Math.ceil(modes / layout.GROUP_MODES) * layout.GROUP_MODES;
    this.header[ACTIVE_INDEX] = Math.min(this.active, this.count);
    this.place.values.fill(0, modes);
    this.step.values.fill(0, modes);
  }

  /** Call after writing places or steps. */
  wake(): void {
    this.header[ACTIVE_INDEX] = this.count;
  }

  stop(): void {
    this.place.values.fill(0, 0, this.count);
    this.step.values.fill(0, 0, this.count);
    this.header[ACTIVE_INDEX] = 0;
  }
}
