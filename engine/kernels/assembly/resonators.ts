// A bank of two-pole resonators. layout.ts draws its memory and gives the update.
import {
  ACTIVE_COUNT,
  AMPLITUDE,
  GROUP_BYTES,
  GROUP_MODES,
  KEEP,
  LANES,
  MAX_KERNEL_FRAMES,
  MODE_COUNT,
  OUT_A,
  OUT_B,
  PLACE,
  PULL,
  STEP,
  TAP_A,
  TAP_B,
  VECTOR_BYTES,
} from '../layout';
import { addProduct, bytesOf, dot, total } from './rows';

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

export function nextStep(step: v128, place: v128, keep: v128, pull: v128): v128 {
  return f32x4.sub(f32x4.mul(step, keep), f32x4.mul(place, pull));
}

/** Lets the bank ring freely. Sixteen modes at a time stay in registers for the whole block. */
export function ringResonators(bank: usize, frames: i32): void {
  const sumsEnd = sums + <usize>(frames * SUM_BYTES);
  memory.fill(sums, 0, sumsEnd - sums);
  for (let at = bank, end = bank + bytesOf(activeCount(bank)); at < end; at += GROUP_BYTES) {
    let place1 = v128.load(at, PLACE);
    let place2 = v128.load(at, PLACE + SECOND);
    let place3 = v128.load(at, PLACE + THIRD);
    let place4 = v128.load(at, PLACE + FOURTH);
    let step1 = v128.load(at, STEP);
    let step2 = v128.load(at, STEP + SECOND);
    let step3 = v128.load(at, STEP + THIRD);
    let step4 = v128.load(at, STEP + FOURTH);
    for (let sum = sums; sum < sumsEnd; sum += SUM_BYTES) {
      step1 = nextStep(step1, place1, v128.load(at, KEEP), v128.load(at, PULL));
      place1 = f32x4.add(place1, step1);
      let tapA = addProduct(v128.load(sum), place1, v128.load(at, TAP_A));
      let tapB = addProduct(v128.load(sum, SECOND), place1, v128.load(at, TAP_B));
      step2 = nextStep(step2, place2, v128.load(at, KEEP + SECOND), v128.load(at, PULL + SECOND));
      place2 = f32x4.add(place2, step2);
      tapA = addProduct(tapA, place2, v128.load(at, TAP_A + SECOND));
      tapB = addProduct(tapB, place2, v128.load(at, TAP_B + SECOND));
      step3 = nextStep(step3, place3, v128.load(at, KEEP + THIRD), v128.load(at, PULL + THIRD));
      place3 = f32x4.add(place3, step3);
      tapA = addProduct(tapA, place3, v128.load(at, TAP_A + THIRD));
      tapB = addProduct(tapB, place3, v128.load(at, TAP_B + THIRD));
      step4 = nextStep(step4, place4, v128.load(at, KEEP + FOURTH), v128.load(at, PULL + FOURTH));
      place4 = f32x4.add(place4, step4);
      v128.store(sum, addProduct(tapA, place4, v128.load(at, TAP_A + FOURTH)));
      v128.store(sum, addProduct(tapB, place4, v128.load(at, TAP_B + FOURTH)), SECOND);
    }
    v128.store(at, place1, PLACE);
    v128.store(at, place2, PLACE + SECOND);
    v128.store(at, place3, PLACE + THIRD);
    v128.store(at, place4, PLACE + FOURTH);
    v128.store(at, step1, STEP);
    v128.store(at, step2, STEP + SECOND);
    v128.store(at, step3, STEP + THIRD);
    v128.store(at, step4, STEP + FOURTH);
  }
  for (let frame = 0; frame < frames; frame++) {
    const sum = sums + <usize>(frame * SUM_BYTES);
    writeOutputs(bank, frame, total(v128.load(sum)), total(v128.load(sum, SECOND)));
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
export let lastRipple: f32 = 0;

/** One free frame. */
export function stepResonators(bank: usize, frame: i32): void {
  let travel = f32x4.splat(0);
  let ripple = travel;
  let tapA = travel;
  let tapB = travel;
  const firstHigh = bank + bytesOf(LOW_MODES);
  // Two vectors at a time, so that the sums do not wait on each other.
  for (let at = bank, end = bank + bytesOf(activeCount(bank)); at < end; at += 2 * VECTOR_BYTES) {
    const before1 = v128.load(at, PLACE);
    const before2 = v128.load(at, PLACE + SECOND);
    const step1 = nextStep(v128.load(at, STEP), before1, v128.load(at, KEEP), v128.load(at, PULL));
    const step2 = nextStep(
      v128.load(at, STEP + SECOND),
      before2,
      v128.load(at, KEEP + SECOND),
      v128.load(at, PULL + SECOND),
    );
    const place1 = f32x4.add(before1, step1);
    const place2 = f32x4.add(before2, step2);
    v128.store(at, step1, STEP);
    v128.store(at, step2, STEP + SECOND);
    v128.store(at, place1, PLACE);
    v128.store(at, place2, PLACE + SECOND);
    travel = f32x4.add(travel, f32x4.add(f32x4.abs(step1), f32x4.abs(step2)));
    if (at >= firstHigh) ripple = f32x4.add(ripple, f32x4.add(f32x4.abs(place1), f32x4.abs(place2)));
    tapA = f32x4.add(tapA, addProduct(f32x4.mul(place1, v128.load(at, TAP_A)), place2, v128.load(at, TAP_A + SECOND)));
    tapB = f32x4.add(tapB, addProduct(f32x4.mul(place1, v128.load(at, TAP_B)), place2, v128.load(at, TAP_B + SECOND)));
  }
  writeOutputs(bank, frame, total(tapA), total(tapB));
  lastTravel = total(travel);
  lastRipple = total(ripple);
}

/** Adds a force, spread by `shape`, to the frame just stepped. Every mode wakes. */
export function pushResonators(bank: usize, shape: usize, gains: usize, force: f32): void {
  const forces = f32x4.splat(force);
  store<i32>(bank, modeCount(bank), ACTIVE_COUNT);
  for (let at: usize = 0, end = bytesOf(modeCount(bank)); at < end; at += VECTOR_BYTES) {
    const nudge = f32x4.mul(f32x4.mul(v128.load(shape + at), v128.load(gains + at)), forces);
    v128.store(bank + at, f32x4.add(v128.load(bank + at, STEP), nudge), STEP);
    v128.store(bank + at, f32x4.add(v128.load(bank + at, PLACE), nudge), PLACE);
  }
}

export function displacementAt(bank: usize, shape: usize): f32 {
  return dot(bank + PLACE, shape, activeCount(bank));
}

/** Writes a frame's outputs again, after a push. */
export function retapResonators(bank: usize, frame: i32): void {
  writeOutputs(bank, frame, displacementAt(bank, bank + TAP_A), displacementAt(bank, bank + TAP_B));
}

/**
 * Fills AMPLITUDE from each mode's energy, so it bounds all the mode's free motion to come. A mode whose step has
 * fallen below `floor` is stopped dead, long before it could turn denormal, and dead groups at the top drop out.
 * The listener loses 12 dB an octave above the mode whose pull is `cornerPull`, so the floor rises as fast there.
 */
export function surveyResonators(bank: usize, floor: f32, cornerPull: f32): void {
  const one = f32x4.splat(1);
  let alive = 0;
  for (let mode = 0, count = activeCount(bank); mode < count; mode += LANES) {
    const at = bank + bytesOf(mode);
    const place = v128.load(at, PLACE);
    const step = v128.load(at, STEP);
    const pull = v128.load(at, PULL);
    const spring = f32x4.div(f32x4.add(pull, pull), f32x4.add(one, v128.load(at, KEEP)));
    const energy = addProduct(f32x4.mul(step, step), f32x4.mul(spring, place), f32x4.sub(place, step));
    const peakStepSquared = f32x4.div(energy, f32x4.sub(one, f32x4.mul(spring, f32x4.splat(0.25))));
    const floors = f32x4.pmax(f32x4.splat(floor), f32x4.mul(pull, f32x4.splat(floor / cornerPull)));
    const moving = f32x4.gt(peakStepSquared, f32x4.mul(floors, floors));
    v128.store(at, v128.and(place, moving), PLACE);
    v128.store(at, v128.and(step, moving), STEP);
    v128.store(at, v128.and(f32x4.sqrt(f32x4.div(peakStepSquared, spring)), moving), AMPLITUDE);
    if (v128.any_true(moving)) alive = mode - (mode % GROUP_MODES) + GROUP_MODES;
  }
  store<i32>(bank, alive, ACTIVE_COUNT);
}
