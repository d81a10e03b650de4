import { WASM_BASE64 } from '../../kernels/compiled/waveguide-bass';
import { type Address, type CoreFunctions, Kernels } from '../../kernels/kernels';
import { FLOAT_BYTES } from '../../kernels/layout';
import type { PlectrumFunctions } from '../../parts/plectrum';

/** The exports of kernels/assembly/modules/waveguide-bass.ts. */
interface WaveguideFunctions extends CoreFunctions, PlectrumFunctions {
  createWaveguide(longest: number, longestCell: number): Address;
  setRails(guide: Address, vertical: number, horizontal: number, length: number, frames: number): void;
  setCell(guide: Address, index: number, delay: number, sections: number, sectionDelay: number, frames: number): void;
  setShelf(guide: Address, index: number, pole: number, vertical: number, horizontal: number, frames: number): void;
  setSwirl(guide: Address, angle: number, loss: number, pole: number): void;
  holdWaveguide(guide: Address): void;
  surveyWaveguide(guide: Address): number;
  speedOf(guide: Address, polarisation: number): number;

  createWaves(longest: number): Address;
  gatherWaves(waves: Address, guide: Address): void;
  forgetWaves(waves: Address): void;
  layWaves(waves: Address, guide: Address, pad: Address, up: number, across: number, height: number): void;
  landFinger(guide: Address, fall: number, takeUp: number): void;

  createJunctions(guide: Address, plectrum: Address): Address;
  setJunction(
    junctions: Address,
    index: number,
    cell: number,
    share: number,
    gap: number,
    stiffness: number,
    relaxationFrames: number,
  ): void;
  settleJunctions(junctions: Address, count: number): void;
  paceJunctions(junctions: Address, speed: number): void;
  takeImpulse(junctions: Address, index: number): number;
  setTouch(junctions: Address, share: number, loss: number): void;
  aimPad(junctions: Address, centre: number, width: number, up: number, across: number): Address;
  placeUnderPad(pad: Address): number;

  showWaveguide(guide: Address, rows: Address, points: number): void;
  takeContacts(junctions: Address): number;

  createTaps(guide: Address, weights: Address, outputs: Address): Address;
  moveTaps(taps: Address, neck: number, bridge: number, frames: number): void;
  rejoinTaps(taps: Address, count: number, still: number): void;

  createBridge(modes: Address, shapesByMode: Address, shapesByPort: Address, solver: Address): Address;
  sizeBridge(bridge: Address, modeCount: number, portCount: number): void;
  stopBridge(bridge: Address): void;
  surveyBridge(bridge: Address): number;

  createStrings(): Address;
  mountString(strings: Address, index: number, junctions: Address, taps: Address): Address;
  setImpedance(string: Address, impedance: number, rate: number): void;
  markJump(string: Address): void;
  centreSaddles(guide: Address): void;
  runStrings(strings: Address, bridge: Address, piezo: Address, frames: number): void;
}

export type WaveguideKernels = Kernels<WaveguideFunctions>;

export function newWaveguideKernels(bytes: number): WaveguideKernels {
  return new Kernels(WASM_BASE64, bytes);
}

/** New memory that both sides use. Its address is its `byteOffset`. */
export function newFloats(kernels: WaveguideKernels, count: number): Float32Array {
  return new Float32Array(kernels.memory, kernels.call.allocate(count * FLOAT_BYTES), count);
}
