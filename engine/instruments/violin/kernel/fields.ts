// Reads and writes the fields and the lines of layout.ts. This is only bookkeeping: strings.ts has the update equation.
import { addProduct } from '../../../kernels/assembly/rows';
import { FLOAT_BYTES, VECTOR_BYTES } from '../../../kernels/layout';
import { LINE_MASK, LINE_SPARE_BYTES, LONG_LINES, TO_TARGET } from './layout';

/** Far too small to hear, and keeps resting strings out of denormals. */
export const DITHER: f32 = 1e-12;
/** Adding this to a small number rounds it to a whole one, which is then in the low bits. */
const ROUNDER: f32 = 12582912;

export function field(set: usize, offset: i32): v128 {
  return v128.load(set + offset);
}

export function setField(set: usize, offset: i32, value: v128): v128 {
  v128.store(set + offset, value);
  return value;
}

export function approach(value: v128, target: v128, share: v128): v128 {
  return addProduct(value, f32x4.sub(target, value), share);
}

export function lagField(set: usize, offset: i32, target: v128, share: v128): v128 {
  return setField(set, offset, approach(field(set, offset), target, share));
}

export function glideField(set: usize, offset: i32, share: v128): v128 {
  return lagField(set, offset, field(set, offset + TO_TARGET), share);
}

export function longLine(set: usize, line: i32): usize {
  return set + LONG_LINES + <usize>(line * ((load<i32>(set, LINE_MASK) + 1) * VECTOR_BYTES + LINE_SPARE_BYTES));
}

export function write(line: usize, mask: i32, head: i32, waves: v128): void {
  v128.store(line + <usize>((head & mask) * VECTOR_BYTES), waves);
}

/** Each lane from its own whole number of steps before `head`. */
export function read(line: usize, mask: i32, head: i32, delays: v128): v128 {
  const steps = i32x4.sub(i32x4.splat(head), f32x4.add(delays, f32x4.splat(ROUNDER)));
  const offsets = i32x4.shl(v128.and(steps, i32x4.splat(mask)), ctz(VECTOR_BYTES));
  let waves = v128.load32_zero(line + i32x4.extract_lane(offsets, 0));
  waves = v128.load32_lane(line + i32x4.extract_lane(offsets, 1), waves, 1, FLOAT_BYTES);
  waves = v128.load32_lane(line + i32x4.extract_lane(offsets, 2), waves, 2, 2 * FLOAT_BYTES);
  return v128.load32_lane(line + i32x4.extract_lane(offsets, 3), waves, 3, 3 * FLOAT_BYTES);
}
