import { ROW_BYTES, ROW_LENGTH } from './layout';

/** A byte offset into the kernels' memory. */
export type Address = number;

/** What every module exports. The assembly folder documents them. Booleans cross as 0 and 1. */
export interface CoreFunctions {
  allocate(bytes: number): Address;
  dot(left: Address, right: Address, count: number): number;
  weightedDot(left: Address, right: Address, weights: Address, count: number): number;
  addScaled(target: Address, source: Address, scale: number, count: number): void;

  ringResonators(bank: Address, frames: number): void;
  surveyResonators(bank: Address, floor: number, cornerPull: number): void;
}

/** One float32 for each mode, seen from both sides. */
export interface Row {
  readonly address: Address;
  readonly values: Float32Array;
}

const PAGE_BYTES = 65536;
/** Room for the kernels' own scratch tables. */
const STATIC_PAGES = 3;

const modules = new Map<string, WebAssembly.Module>();

/** One instrument's instance of the kernels. Its memory never grows, so views into it stay valid. */
export class Kernels<Functions extends CoreFunctions = CoreFunctions> {
  readonly call: Functions;
  readonly memory: ArrayBuffer;

  /** `wasm` is from a file of compiled/, and `bytes` is the most that will be allocated. */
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

  newRow(): Row {
    return this.rowAt(this.call.allocate(ROW_BYTES));
  }
}
