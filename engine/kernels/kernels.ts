import type { CoreFunctions } from './assembly/compiled';
import { FLOAT_BYTES, PAGE_BYTES, ROW_BYTES, ROW_LENGTH } from './layout';

/** A byte offset into the kernels' memory. */
export type Address = number;

/** One float32 for each mode, seen from both sides. */
export interface Row {
  readonly address: Address;
  readonly values: Float32Array;
}

/** Room for the kernels' own scratch tables. */
const STATIC_PAGES = 3;

const modules = new Map<string, WebAssembly.Module>();

/** One instrument's instance of the kernels. Its memory never grows, so views into it stay valid. */
export class Kernels<Functions extends CoreFunctions = CoreFunctions> {
  readonly call: Functions;
  readonly memory: ArrayBuffer;

  /** Each module's compiled.ts has a subclass that passes its `wasm`. `bytes` is the most that will be allocated. */
  constructor(wasm: string, bytes: number) {
    const compiled =
      modules.get(wasm) ?? new WebAssembly.Module(Uint8Array.from(atob(wasm), (byte) => byte.charCodeAt(0)));
    modules.set(wasm, compiled);
    const pages = STATIC_PAGES + Math.ceil(bytes / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.call = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Functions;
    this.memory = memory.buffer;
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
