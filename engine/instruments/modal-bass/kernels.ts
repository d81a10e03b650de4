import { WASM_BASE64 } from '../../kernels/compiled/modal-bass';
import { type Address, type CoreFunctions, Kernels } from '../../kernels/kernels';
import type { ModeTuningFunctions } from '../../kernels/mode-terms';
import type { PlectrumFunctions } from '../../parts/plectrum';

/** The exports of kernels/assembly/modules/modal-bass.ts. */
interface ModalFunctions extends CoreFunctions, ModeTuningFunctions, PlectrumFunctions {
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
  takeContacts(string: Address): number;
  takeNeckImpulse(string: Address): number;
  collideString(string: Address, frames: number, stroke: number): void;
}

export type ModalKernels = Kernels<ModalFunctions>;

export function newModalKernels(bytes: number): ModalKernels {
  return new Kernels(WASM_BASE64, bytes);
}
