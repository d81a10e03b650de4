// A bank of two-pole resonators. ../layout.ts draws its memory. In each frame, every active mode does
//
//   velocity      = damping * velocity - stiffness * displacement + gain * shape * force
//   displacement += velocity
//
// This is the modal string of Nika 2014, sections 3.3 and 3.4: his (3.4.1a), with a1 = stiffness - 1 - damping and
// a2 = damping. Keeping the velocity, and not the displacement before, is derived here. It holds a 30 Hz mode in tune
// in float32, which the usual form does not.
import {
  ACTIVE_COUNT,
  AMPLITUDE,
  DAMPING,
  DISPLACEMENT,
  FLOAT_BYTES,
  GROUP_BYTES,
  GROUP_MODES,
  LANES,
  MAX_KERNEL_FRAMES,
  MODE_COUNT,
  OUT_A,
  OUT_B,
  STIFFNESS,
  TAP_A,
  TAP_B,
  VECTOR_BYTES,
  VELOCITY,
} from '../layout';
import { addProduct, bytesOf, dot, total, totals } from './rows';

const SECOND = VECTOR_BYTES;
const THIRD = 2 * VECTOR_BYTES;
const FOURTH = 3 * VECTOR_BYTES;

/** For each frame, one vector of partial sums for each tap. */
const SUM_BYTES = 2 * VECTOR_BYTES;
const sums = memory.data(MAX_KERNEL_FRAMES * SUM_BYTES, VECTOR_BYTES);

export function modeCount(bank: usize): i32 {
  return load<i32>(bank, MODE_COUNT);
}

export function activeCount(bank: usize): i32 {
  return load<i32>(bank, ACTIVE_COUNT);
}

export function nextVelocity(velocity: v128, displacement: v128, damping: v128, stiffness: v128): v128 {
  return f32x4.sub(f32x4.mul(velocity, damping), f32x4.mul(displacement, stiffness));
}

/** Lets the bank ring freely. */
export function ringResonators(bank: usize, frames: i32): void {
  ringResonatorsFrom(bank, 0, frames);
}

/** The same for the modes from `firstMode` up. Sixteen at a time stay in registers for the whole block. */
export function ringResonatorsFrom(bank: usize, firstMode: i32, frames: i32): void {
  const sumsEnd = sums + <usize>(frames * SUM_BYTES);
  memory.fill(sums, 0, sumsEnd - sums);
  for (let at = bank + bytesOf(firstMode), end = bank + bytesOf(activeCount(bank)); at < end; at += GROUP_BYTES) {
    let displacement1 = v128.load(at, DISPLACEMENT);
    let displacement2 = v128.load(at, DISPLACEMENT + SECOND);
    let displacement3 = v128.load(at, DISPLACEMENT + THIRD);
    let displacement4 = v128.load(at, DISPLACEMENT + FOURTH);
    let velocity1 = v128.load(at, VELOCITY);
    let velocity2 = v128.load(at, VELOCITY + SECOND);
    let velocity3 = v128.load(at, VELOCITY + THIRD);
    let velocity4 = v128.load(at, VELOCITY + FOURTH);
    for (let sum = sums; sum < sumsEnd; sum += SUM_BYTES) {
      velocity1 = nextVelocity(velocity1, displacement1, v128.load(at, DAMPING), v128.load(at, STIFFNESS));
      displacement1 = f32x4.add(displacement1, velocity1);
      let tapA = addProduct(v128.load(sum), displacement1, v128.load(at, TAP_A));
      let tapB = addProduct(v128.load(sum, SECOND), displacement1, v128.load(at, TAP_B));
      velocity2 = nextVelocity(
        velocity2,
        displacement2,
        v128.load(at, DAMPING + SECOND),
        v128.load(at, STIFFNESS + SECOND),
      );
      displacement2 = f32x4.add(displacement2, velocity2);
      tapA = addProduct(tapA, displacement2, v128.load(at, TAP_A + SECOND));
      tapB = addProduct(tapB, displacement2, v128.load(at, TAP_B + SECOND));
      velocity3 = nextVelocity(
        velocity3,
        displacement3,
        v128.load(at, DAMPING + THIRD),
        v128.load(at, STIFFNESS + THIRD),
      );
      displacement3 = f32x4.add(displacement3, velocity3);
      tapA = addProduct(tapA, displacement3, v128.load(at, TAP_A + THIRD));
      tapB = addProduct(tapB, displacement3, v128.load(at, TAP_B + THIRD));
      velocity4 = nextVelocity(
        velocity4,
        displacement4,
        v128.load(at, DAMPING + FOURTH),
        v128.load(at, STIFFNESS + FOURTH),
      );
      displacement4 = f32x4.add(displacement4, velocity4);
      v128.store(sum, addProduct(tapA, displacement4, v128.load(at, TAP_A + FOURTH)));
      v128.store(sum, addProduct(tapB, displacement4, v128.load(at, TAP_B + FOURTH)), SECOND);
    }
    v128.store(at, displacement1, DISPLACEMENT);
    v128.store(at, displacement2, DISPLACEMENT + SECOND);
    v128.store(at, displacement3, DISPLACEMENT + THIRD);
    v128.store(at, displacement4, DISPLACEMENT + FOURTH);
    v128.store(at, velocity1, VELOCITY);
    v128.store(at, velocity2, VELOCITY + SECOND);
    v128.store(at, velocity3, VELOCITY + THIRD);
    v128.store(at, velocity4, VELOCITY + FOURTH);
  }
  // Two frames at a time. An odd count writes one spare, for which the rows have room.
  for (let sum = sums, output = bank; sum < sumsEnd; sum += 2 * SUM_BYTES, output += 2 * FLOAT_BYTES) {
    const both = totals(v128.load(sum), v128.load(sum, THIRD), v128.load(sum, SECOND), v128.load(sum, FOURTH));
    v128.store64_lane(output, both, 0, OUT_A);
    v128.store64_lane(output, both, 1, OUT_B);
  }
}

function writeOutputs(bank: usize, frame: i32, tapA: f32, tapB: f32): void {
  store<f32>(bank + bytesOf(frame), tapA, OUT_A);
  store<f32>(bank + bytesOf(frame), tapB, OUT_B);
}

/** Nearly all of a string's displacement is in this many modes. */
export const LOW_MODES = 2 * GROUP_MODES;

/** From the last `stepResonators`: the most that any point can have moved, and that the high modes add up to. */
export let lastTravel: f32 = 0;
export let lastHighModeBound: f32 = 0;

/** One free frame. */
export function stepResonators(bank: usize, frame: i32): void {
  let travel = f32x4.splat(0);
  let highModeBound = travel;
  let tapA = travel;
  let tapB = travel;
  const firstHigh = bank + bytesOf(LOW_MODES);
  // Two vectors at a time, so that the sums do not wait on each other.
  for (let at = bank, end = bank + bytesOf(activeCount(bank)); at < end; at += 2 * VECTOR_BYTES) {
    const before1 = v128.load(at, DISPLACEMENT);
    const before2 = v128.load(at, DISPLACEMENT + SECOND);
    const velocity1 = nextVelocity(v128.load(at, VELOCITY), before1, v128.load(at, DAMPING), v128.load(at, STIFFNESS));
    const velocity2 = nextVelocity(
      v128.load(at, VELOCITY + SECOND),
      before2,
      v128.load(at, DAMPING + SECOND),
      v128.load(at, STIFFNESS + SECOND),
    );
    const displacement1 = f32x4.add(before1, velocity1);
    const displacement2 = f32x4.add(before2, velocity2);
    v128.store(at, velocity1, VELOCITY);
    v128.store(at, velocity2, VELOCITY + SECOND);
    v128.store(at, displacement1, DISPLACEMENT);
    v128.store(at, displacement2, DISPLACEMENT + SECOND);
    travel = f32x4.add(travel, f32x4.add(f32x4.abs(velocity1), f32x4.abs(velocity2)));
    if (at >= firstHigh)
      highModeBound = f32x4.add(highModeBound, f32x4.add(f32x4.abs(displacement1), f32x4.abs(displacement2)));
    tapA = f32x4.add(
      tapA,
      addProduct(f32x4.mul(displacement1, v128.load(at, TAP_A)), displacement2, v128.load(at, TAP_A + SECOND)),
    );
    tapB = f32x4.add(
      tapB,
      addProduct(f32x4.mul(displacement1, v128.load(at, TAP_B)), displacement2, v128.load(at, TAP_B + SECOND)),
    );
  }
  writeOutputs(bank, frame, total(tapA), total(tapB));
  lastTravel = total(travel);
  lastHighModeBound = total(highModeBound);
}

/** Adds a force, spread by `shape`, to the frame just stepped. Every mode wakes. */
export function pushResonators(bank: usize, shape: usize, gains: usize, force: f32): void {
  const forces = f32x4.splat(force);
  store<i32>(bank, modeCount(bank), ACTIVE_COUNT);
  for (let at: usize = 0, end = bytesOf(modeCount(bank)); at < end; at += VECTOR_BYTES) {
    const change = f32x4.mul(f32x4.mul(v128.load(shape + at), v128.load(gains + at)), forces);
    v128.store(bank + at, f32x4.add(v128.load(bank + at, VELOCITY), change), VELOCITY);
    v128.store(bank + at, f32x4.add(v128.load(bank + at, DISPLACEMENT), change), DISPLACEMENT);
  }
}

export function displacementAt(bank: usize, shape: usize): f32 {
  return dot(bank + DISPLACEMENT, shape, activeCount(bank));
}

/** Writes a frame's outputs again, after a push. */
export function retapResonators(bank: usize, frame: i32): void {
  writeOutputs(bank, frame, displacementAt(bank, bank + TAP_A), displacementAt(bank, bank + TAP_B));
}

/**
 * Fills AMPLITUDE from each mode's energy, so it bounds all the mode's free motion to come. A mode whose peak velocity
 * is below `floor` is stopped dead, long before it could turn denormal, and dead groups at the top drop out. The
 * listener loses 12 dB an octave above the mode whose stiffness is `cornerStiffness`, so the floor rises as fast there.
 */
export function cullResonators(bank: usize, floor: f32, cornerStiffness: f32): void {
  const one = f32x4.splat(1);
  let alive = 0;
  for (let mode = 0, count = activeCount(bank); mode < count; mode += LANES) {
    const at = bank + bytesOf(mode);
    const displacement = v128.load(at, DISPLACEMENT);
    const velocity = v128.load(at, VELOCITY);
    const stiffness = v128.load(at, STIFFNESS);
    const undampedStiffness = f32x4.div(f32x4.add(stiffness, stiffness), f32x4.add(one, v128.load(at, DAMPING)));
    const energy = addProduct(
      f32x4.mul(velocity, velocity),
      f32x4.mul(undampedStiffness, displacement),
      f32x4.sub(displacement, velocity),
    );
    const peakVelocitySquared = f32x4.div(energy, f32x4.sub(one, f32x4.mul(undampedStiffness, f32x4.splat(0.25))));
    const floors = f32x4.pmax(f32x4.splat(floor), f32x4.mul(stiffness, f32x4.splat(floor / cornerStiffness)));
    const moving = f32x4.gt(peakVelocitySquared, f32x4.mul(floors, floors));
    v128.store(at, v128.and(displacement, moving), DISPLACEMENT);
    v128.store(at, v128.and(velocity, moving), VELOCITY);
    v128.store(at, v128.and(f32x4.sqrt(f32x4.div(peakVelocitySquared, undampedStiffness)), moving), AMPLITUDE);
    if (v128.any_true(moving)) alive = mode - (mode % GROUP_MODES) + GROUP_MODES;
  }
  store<i32>(bank, alive, ACTIVE_COUNT);
}
