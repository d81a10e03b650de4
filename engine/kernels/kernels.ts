import { COMPILED_KERNELS } from './compiled';
import { ROW_BYTES, ROW_LENGTH } from './layout';

/** A byte offset into the kernels' memory. */
export type Address = number;

/** The functions of assembly/index.ts, which documents them. Booleans cross as 0 and 1. */
export interface KernelFunctions {
  allocate(bytes: number): Address;
  dot(left: Address, right: Address, count: number): number;
  weightedDot(left: Address, right: Address, weights: Address, count: number): number;
  addScaled(target: Address, source: Address, scale: number, count: number): void;

  ringResonators(bank: Address, frames: number): void;
  surveyResonators(bank: Address, floor: number, cornerPull: number): void;

  tuneStringModes(
    bank: Address,
    tension: number,
    tensionTerms: Address,
    bendingTerms: Address,
    ownLosses: Address,
    dampers: Address,
  ): void;

  createPlectrum(): Address;
  shapePlectrum(
    plectrum: Address,
    rate: number,
    handMass: number,
    tipMass: number,
    flexStiffness: number,
    flexDampingRatio: number,
    contactStiffness: number,
    contactRelaxation: number,
    edgeRadius: number,
  ): void;
  placePlectrum(plectrum: Address, place: number, force: number, tipStep: number, slipStep: number): void;
  liftPlectrum(plectrum: Address): void;
  isPlectrumTouching(plectrum: Address): number;

  createObstacles(bank: Address, gains: Address): Address;
  clearObstacles(obstacles: Address): void;
  addObstacle(obstacles: Address, fraction: number, gap: number, stiffness: number, relaxationFrames: number): void;
  settleObstacles(obstacles: Address): void;
  surveyObstacles(obstacles: Address): number;
  staysClear(obstacles: Address, frames: number): number;
  gapShare(obstacles: Address, places: Address): number;

  createCollidingString(
    vertical: Address,
    horizontal: Address,
    obstacles: Address,
    plectrum: Address,
    strokeShape: Address,
  ): Address;
  refreshCollidingString(string: Address): void;
  aimCollidingString(string: Address, up: number, across: number): void;
  placeUnderPlectrum(string: Address): number;
  takeNeckImpulse(string: Address): number;
  collideString(string: Address, frames: number, stroke: number): void;
}

/** One float32 for each mode, seen from both sides. */
export interface Row {
  readonly address: Address;
  readonly values: Float32Array;
}

const PAGE_BYTES = 65536;
/** Room for the kernels' own scratch tables. */
const STATIC_PAGES = 3;

let compiled: WebAssembly.Module | undefined;

/** One instrument's instance of the kernels. Its memory never grows, so views into it stay valid. */
export class Kernels {
  readonly call: KernelFunctions;
  readonly memory: ArrayBuffer;

  constructor(bytes: number) {
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(COMPILED_KERNELS), (byte) => byte.charCodeAt(0)));
    const pages = STATIC_PAGES + Math.ceil(bytes / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.call = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as KernelFunctions;
    this.memory = memory.buffer;
  }

  rowAt(address: Address): Row {
    return { address, values: new Float32Array(this.memory, address, ROW_LENGTH) };
  }

  newRow(): Row {
    return this.rowAt(this.call.allocate(ROW_BYTES));
  }
}
