// The body as a bank of resonators, all driven by the force on the bridge. In each frame, every mode does
//
//   velocity      = damping * velocity - stiffness * displacement + force
//   displacement += velocity
//
// Papp measures the body's response, section 3.3. Modes in its place are derived here, in the form of
// kernels/assembly/resonators.ts.
import { modeCount, nextVelocity } from '../../../kernels/assembly/resonators';
import { addProduct, bytesOf, total } from '../../../kernels/assembly/rows';
import {
  DAMPING,
  DISPLACEMENT,
  FLOAT_BYTES,
  OUT_A,
  OUT_B,
  STIFFNESS,
  TAP_A,
  TAP_B,
  VECTOR_BYTES,
  VELOCITY,
} from '../../../kernels/layout';

/**
 * Drives every mode of a bank with one force. The taps weigh the modes' velocities, so no steady force gets
 * through.
 */
export function driveResonators(bank: usize, forces: usize, frames: i32): void {
  const end = bank + bytesOf(modeCount(bank));
  for (let frame: usize = 0; frame < bytesOf(frames); frame += FLOAT_BYTES) {
    const force = v128.load32_splat(forces + frame);
    let left = f32x4.splat(0);
    let right = left;
    for (let at = bank; at < end; at += VECTOR_BYTES) {
      const displacement = v128.load(at, DISPLACEMENT);
      const velocity = f32x4.add(
        nextVelocity(v128.load(at, VELOCITY), displacement, v128.load(at, DAMPING), v128.load(at, STIFFNESS)),
        force,
      );
      v128.store(at, velocity, VELOCITY);
      v128.store(at, f32x4.add(displacement, velocity), DISPLACEMENT);
      left = addProduct(left, velocity, v128.load(at, TAP_A));
      right = addProduct(right, velocity, v128.load(at, TAP_B));
    }
    store<f32>(bank + frame, total(left), OUT_A);
    store<f32>(bank + frame, total(right), OUT_B);
  }
}
