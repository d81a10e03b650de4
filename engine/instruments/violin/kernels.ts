import { WASM_BASE64 } from '../../kernels/compiled/violin';
import { type Address, type CoreFunctions, Kernels } from '../../kernels/kernels';
import { BANK_BYTES } from '../../kernels/layout';
import { STRINGS_BYTES } from './kernel/layout';

/** The exports of kernels/assembly/modules/violin.ts. */
interface ViolinFunctions extends CoreFunctions {
  driveResonators(bank: Address, forces: Address, frames: number): void;
  runStrings(
    strings: Address,
    frames: number,
    steps: number,
    law: number,
    bridgeYield: number,
    glide: number,
    hair: number,
    muteCorner: number,
    topCorner: number,
  ): void;
}

export type ViolinKernels = Kernels<ViolinFunctions>;

export function newViolinKernels(): ViolinKernels {
  return new Kernels(WASM_BASE64, STRINGS_BYTES + BANK_BYTES);
}
