// Reads and writes the fields of layout.ts. This is only bookkeeping: strings.ts has the update equation.
import { addProduct } from '../../../kernels/assembly/rows';
import { TO_TARGET } from './layout';

/** Far too small to hear, and keeps resting strings out of denormals. */
export const DITHER: f32 = 1e-12;

export function field(strings: usize, offset: i32): v128 {
  return v128.load(strings + offset);
}

export function setField(strings: usize, offset: i32, value: v128): v128 {
  v128.store(strings + offset, value);
  return value;
}

export function approach(value: v128, target: v128, share: v128): v128 {
  return addProduct(value, f32x4.sub(target, value), share);
}

export function glideField(strings: usize, offset: i32, share: v128): v128 {
  return setField(strings, offset, approach(field(strings, offset), field(strings, offset + TO_TARGET), share));
}
