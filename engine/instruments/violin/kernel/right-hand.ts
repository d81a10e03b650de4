// What the right hand brings to the strings, apart from the friction of bows.ts:
//
//   grip     = the arm's grip * (1 + roughness * noise)
//   periodic = speed * (2 * phase - 1)^4 * (1 + roughness * |noise|),  with the same noise in every period
//   finger   = a push that dies away, through two one-pole lags
//   slap     = -hardness * velocity,  while the string has swung past the clearance and is still moving on
//
// The periodic push is Papp's, section 2.2.2: rectified hair noise that repeats, and takes no notice of the string.
// That the hairs bunch once in each period, the pluck and the slap are derived here.
import { addProduct } from '../../../kernels/assembly/rows';
import { DITHER, glideField, lagField, setField } from './fields';
import * as at from './layout';

/** The fingerboard is a dashpot, which can only take energy. At 1 it would stop the string dead. */
const BOARD_HARDNESS: f32 = 0.6;

/** Between -1 and 1, before the roughness. The lanes in `restart` go back to the start of their noise. */
function nextHair(set: usize, restart: v128, share: v128): v128 {
  let bits = v128.bitselect(v128.load(set, at.NOISE_SEED), v128.load(set, at.NOISE), restart);
  bits = v128.xor(bits, i32x4.shl(bits, 13));
  bits = v128.xor(bits, i32x4.shr_u(bits, 17));
  bits = v128.xor(bits, i32x4.shl(bits, 5));
  const noise = f32x4.mul(
    f32x4.convert_i32x4_s(setField(set, at.NOISE, bits)),
    f32x4.splat(<f32>1 / <f32>i32.MAX_VALUE),
  );
  return f32x4.mul(lagField(set, at.HAIR_NOISE, noise, share), v128.load(set, at.ROUGHNESS));
}

/** Once in each frame, which is fast enough for an arm, and for the hair of the bows that grip. */
export function moveBow(set: usize, law: i32, glideShare: v128, noiseShare: v128): void {
  glideField(set, at.SPEED, glideShare);
  if (law == at.PERIODIC_BOW) return;
  const share = f32x4.pmax(f32x4.add(f32x4.splat(1), nextHair(set, f32x4.splat(0), noiseShare)), f32x4.splat(0));
  v128.store(set, f32x4.mul(glideField(set, at.GRIP, glideShare), share), at.ROUGH_GRIP);
}

/** Counts a slip when a string that had been moving with the bow flies backwards. */
export function countSlips(set: usize, underBow: v128): void {
  const one = f32x4.splat(1);
  const speed = v128.load(set, at.SPEED);
  const along = f32x4.mul(underBow, speed);
  const flying = f32x4.lt(addProduct(along, f32x4.mul(speed, speed), v128.load(set, at.TRUE_SLIP)), f32x4.splat(0));
  const begins = v128.and(flying, v128.load(set, at.ARMED));
  v128.store(set, v128.andnot(v128.or(v128.load(set, at.ARMED), f32x4.gt(along, f32x4.splat(0))), flying), at.ARMED);
  const since = f32x4.add(v128.load(set, at.SINCE_SLIP), one);
  v128.store(set, v128.andnot(since, begins), at.SINCE_SLIP);
  if (!v128.any_true(begins)) return;
  v128.store(set, f32x4.add(v128.load(set, at.SLIPS), v128.and(one, begins)), at.SLIPS);
  v128.store(set, f32x4.add(v128.load(set, at.SLIP_STEPS), v128.and(since, begins)), at.SLIP_STEPS);
}

export function periodicPush(set: usize, noiseShare: v128): v128 {
  const one = f32x4.splat(1);
  const advanced = f32x4.add(v128.load(set, at.PHASE), v128.load(set, at.PHASE_STEP));
  const whole = f32x4.floor(advanced);
  const phase = setField(set, at.PHASE, f32x4.sub(advanced, whole));
  const hair = f32x4.add(one, f32x4.abs(nextHair(set, f32x4.gt(whole, f32x4.splat(0)), noiseShare)));
  const fromMiddle = f32x4.sub(f32x4.add(phase, phase), one);
  const square = f32x4.mul(fromMiddle, fromMiddle);
  return f32x4.mul(f32x4.mul(f32x4.mul(square, square), hair), v128.load(set, at.SPEED));
}

export function fingerPush(set: usize): v128 {
  const push = setField(
    set,
    at.PUSH,
    addProduct(f32x4.splat(DITHER), v128.load(set, at.PUSH), v128.load(set, at.PUSH_DECAY)),
  );
  const risen = lagField(set, at.PUSH_LAG, push, v128.load(set, at.PUSH_RISE));
  return lagField(set, at.ROLL_LAG, risen, v128.load(set, at.PUSH_ROLL));
}

/** The swing forgets where the string began, since a pluck's steady pull is no part of it. */
export function boardPush(set: usize, free: v128): v128 {
  const swing = v128.load(set, at.SWING);
  const pressing = v128.and(f32x4.gt(swing, v128.load(set, at.CLEARANCE)), f32x4.pmax(free, f32x4.splat(0)));
  const push = f32x4.mul(pressing, f32x4.splat(-BOARD_HARDNESS));
  v128.store(set, addProduct(f32x4.add(free, push), swing, v128.load(set, at.CENTRING)), at.SWING);
  return push;
}
