// Memory, and arithmetic on rows of float32 with one value for each mode. Counts are multiples of GROUP_MODES.
// There is no physics here: resonators.ts has the update equation.
import { FLOAT_BYTES, GROUP_BYTES, VECTOR_BYTES } from '../layout';

let unused: usize = 0;
let limit: usize = 0;

export function staticEnd(): usize {
  return __heap_base;
}

/** Says where `allocate` is to take from. */
export function useRegion(start: usize, end: usize): void {
  unused = start;
  limit = end;
}

/** Zeroed memory on a cache line. It is never freed, and nothing is written to it here, so unused pages cost nothing. */
export function allocate(bytes: i32): usize {
  const spare = <usize>GROUP_BYTES - 1;
  const start = (unused + spare) & ~spare;
  unused = start + <usize>bytes;
  if (unused > limit) unreachable();
  return start;
}

export function bytesOf(count: i32): usize {
  return <usize>(count * FLOAT_BYTES);
}

export function total(lanes: v128): f32 {
  const pairs = f32x4.add(lanes, f32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/** The `total` of each of four vectors, rounded in the same way. */
export function totals(first: v128, second: v128, third: v128, fourth: v128): v128 {
  const early = f32x4.add(f32x4.shuffle(first, second, 0, 4, 1, 5), f32x4.shuffle(first, second, 2, 6, 3, 7));
  const late = f32x4.add(f32x4.shuffle(third, fourth, 0, 4, 1, 5), f32x4.shuffle(third, fourth, 2, 6, 3, 7));
  return f32x4.add(f32x4.shuffle(early, late, 0, 1, 4, 5), f32x4.shuffle(early, late, 2, 3, 6, 7));
}

export function addProduct(lanes: v128, left: v128, right: v128): v128 {
  return f32x4.add(lanes, f32x4.mul(left, right));
}

export function sum(row: usize, count: i32): f32 {
  let lanes = f32x4.splat(0);
  for (let at: usize = 0, end = bytesOf(count); at < end; at += VECTOR_BYTES)
    lanes = f32x4.add(lanes, v128.load(row + at));
  return total(lanes);
}

export function dot(left: usize, right: usize, count: i32): f32 {
  let even = f32x4.splat(0);
  let odd = even;
  for (let at: usize = 0, end = bytesOf(count); at < end; at += 2 * VECTOR_BYTES) {
    even = addProduct(even, v128.load(left + at), v128.load(right + at));
    odd = addProduct(odd, v128.load(left + at, VECTOR_BYTES), v128.load(right + at, VECTOR_BYTES));
  }
  return total(f32x4.add(even, odd));
}

/** The sum of |signed| * weight: the most that the modes can add up to at one point. */
export function absoluteDot(signed: usize, weights: usize, count: i32): f32 {
  let even = f32x4.splat(0);
  let odd = even;
  for (let at: usize = 0, end = bytesOf(count); at < end; at += 2 * VECTOR_BYTES) {
    even = addProduct(even, f32x4.abs(v128.load(signed + at)), v128.load(weights + at));
    odd = addProduct(odd, f32x4.abs(v128.load(signed + at, VECTOR_BYTES)), v128.load(weights + at, VECTOR_BYTES));
  }
  return total(f32x4.add(even, odd));
}

export function weightedDot(left: usize, right: usize, weights: usize, count: i32): f32 {
  let lanes = f32x4.splat(0);
  for (let at: usize = 0, end = bytesOf(count); at < end; at += VECTOR_BYTES) {
    lanes = addProduct(lanes, f32x4.mul(v128.load(left + at), v128.load(right + at)), v128.load(weights + at));
  }
  return total(lanes);
}

export function addScaled(target: usize, source: usize, scale: f32, count: i32): void {
  const scales = f32x4.splat(scale);
  for (let at: usize = 0, end = bytesOf(count); at < end; at += VECTOR_BYTES) {
    v128.store(target + at, addProduct(v128.load(target + at), v128.load(source + at), scales));
  }
}
