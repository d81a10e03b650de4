import { WASM_BASE64 } from '../../kernels/compiled/drums';
import { type Address, type CoreFunctions, Kernels } from '../../kernels/kernels';
import type { ModeTuningFunctions } from '../../kernels/mode-terms';
import { BANK_BYTES, ROW_BYTES } from '../../kernels/layout';

/** The exports of kernels/assembly/modules/drums.ts. */
interface DrumFunctions extends CoreFunctions, ModeTuningFunctions {
  createDrum(bank: Address, gains: Address, shape: Address): Address;
  coupleDrum(drum: Address, lowerBank: Address, lowerGains: Address, airStiffness: number): void;
  throwMallet(drum: Address, gain: number, hardness: number, step: number): void;
  isMalletTouching(drum: Address): number;
  driveDrum(drum: Address, forces: Address, frames: number): void;
}

export type DrumKernels = Kernels<DrumFunctions>;

/** Three banks at most, with their rows. */
const DRUM_BYTES = 3 * BANK_BYTES + 26 * ROW_BYTES;

export function newDrumKernels(drums: number): DrumKernels {
  return new Kernels(WASM_BASE64, drums * DRUM_BYTES);
}
