import type { CoreFunctions } from './assembly/compiled';
import { FLOAT_BYTES, PAGE_BYTES, ROW_BYTES, ROW_LENGTH } from './layout';
import { KernelMemory, type KernelModule } from './memory';

/** A byte offset into the kernels' memory. */
export type Address = number;

/** One float32 for each mode, seen from both sides. */
export interface Row {
  readonly address: Address;
  readonly values: Float32Array;
}

/** Room for small records, and for aligning all of them. */
const SPARE_BYTES = PAGE_BYTES;
const FRACTIONS = 8;

/**
 * One model's region of the kernels' memory, and the functions that work on it. Models share those, so a kernel keeps no
 * state of its own from call to call, and a model allocates all that it needs before the next is built.
 */
export class Kernels<Functions extends CoreFunctions = CoreFunctions> {
  readonly call: Functions;
  readonly memory: ArrayBuffer;
  /** Floating-point arguments for a kernel that several modules export. V8 would box them, so the kernel reads them here. */
  readonly fractions: Float64Array;

  /** Each module's compiled.ts has a subclass that passes its `module`. `bytes` is the most that will be allocated. */
  constructor(module: KernelModule, bytes: number, shared = new KernelMemory(0)) {
    const { exports, buffer, start } = shared.take(module, bytes + SPARE_BYTES);
    this.call = exports as unknown as Functions;
    this.memory = buffer;
    this.call.useRegion(start, start + bytes + SPARE_BYTES);
    this.fractions = new Float64Array(
      buffer,
      this.call.allocate(FRACTIONS * Float64Array.BYTES_PER_ELEMENT),
      FRACTIONS,
    );
  }

  rowAt(address: Address): Row {
    return { address, values: new Float32Array(this.memory, address, ROW_LENGTH) };
  }

  /** New memory that both sides use. Its address is its `byteOffset`. */
  newFloats(count: number): Float32Array {
    return new Float32Array(this.memory, this.call.allocate(count * FLOAT_BYTES), count);
  }

  newRow(): Row {
    return this.rowAt(this.call.allocate(ROW_BYTES));
  }
}
