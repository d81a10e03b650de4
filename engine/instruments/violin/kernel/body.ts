import { modeCount, nextStep } from '../../../kernels/assembly/resonators';
import { addProduct, bytesOf, total } from '../../../kernels/assembly/rows';
import {
  FLOAT_BYTES,
  KEEP,
  OUT_A,
  OUT_B,
  PLACE,
  PULL,
  STEP,
  TAP_A,
  TAP_B,
  VECTOR_BYTES,
} from '../../../kernels/layout';

/** Drives every mode of a bank with one force. The taps weigh the modes' steps, so no steady force gets through. */
export function driveResonators(bank: usize, forces: usize, frames: i32): void {
  const end = bank + bytesOf(modeCount(bank));
  for (let frame: usize = 0; frame < bytesOf(frames); frame += FLOAT_BYTES) {
    const force = v128.load32_splat(forces + frame);
    let left = f32x4.splat(0);
    let right = left;
    for (let at = bank; at < end; at += VECTOR_BYTES) {
      const place = v128.load(at, PLACE);
      const step = f32x4.add(nextStep(v128.load(at, STEP), place, v128.load(at, KEEP), v128.load(at, PULL)), force);
      v128.store(at, step, STEP);
      v128.store(at, f32x4.add(place, step), PLACE);
      left = addProduct(left, step, v128.load(at, TAP_A));
      right = addProduct(right, step, v128.load(at, TAP_B));
    }
    store<f32>(bank + frame, total(left), OUT_A);
    store<f32>(bank + frame, total(right), OUT_B);
  }
}
