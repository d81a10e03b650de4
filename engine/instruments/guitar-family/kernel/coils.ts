// Reads a string's displacement over each coil of the pickups. This is only bookkeeping, which layout.ts draws.
import { addProduct } from '../../../kernels/assembly/rows';
import { FLOAT_BYTES } from '../../../kernels/layout';
import { COIL_TAPS, NODE_DISPLACEMENT, TAP_BYTES, TAP_WEIGHT } from './layout';

export function readCoils(taps: usize, count: i32, reading: usize): void {
  for (let coil = 0; coil < count; coil++, reading += 2 * FLOAT_BYTES) {
    let sum = f32x4.splat(0);
    for (let tap = 0; tap < COIL_TAPS; tap++, taps += TAP_BYTES)
      sum = addProduct(sum, v128.load(load<usize>(taps), NODE_DISPLACEMENT), v128.load32_splat(taps, TAP_WEIGHT));
    v128.store64_lane(reading, f32x4.shuffle(sum, sum, 0, 2, 0, 2), 0);
  }
}
