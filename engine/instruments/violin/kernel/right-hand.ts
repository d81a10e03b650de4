// What the bow, or a plucking finger, adds to the velocity of each string, which would otherwise be `free`:
//
//   lag     = bow speed - free + (1 - SIDEWAYS_SHARE) * relaxedForce
//   gripped = SIDEWAYS_SHARE * force(lag),  by a law of bows.ts
//   ideal   = ASSIST_FIRMNESS * (bow speed * (idealCycle + |hair|) - free)
//   push    = gripped + assist * (ideal - gripped)
//
// `relaxedForce` is the force through a one-pole low-pass. The periodic bow has only the ideal part, with rectified
// hair noise that repeats, as in Papp, section 2.2.2. The string's twist, the attack assist and the pluck are derived
// here.
import { addProduct } from '../../../kernels/assembly/rows';
import { frictionForce, idealCycle, limitedForce, slipping } from './bows';
import { approach, DITHER, field, glideField, setField } from './fields';
import * as at from './layout';

/** How firmly the ideal cycle is imposed. Short of 1, the contact also soaks up whatever else the string is doing. */
const ASSIST_FIRMNESS: f32 = 0.7;
/** A slip counts once it reaches this share of the ideal one's speed. Slower ones are only the hair's noise. */
const TRUE_SLIP: f32 = 0.35;

/** Uniform between -1 and 1. The lanes in `restart` go back to the start of their noise. */
function nextNoise(strings: usize, restart: v128): v128 {
  let bits = v128.bitselect(field(strings, at.NOISE_SEED), field(strings, at.NOISE), restart);
  bits = v128.xor(bits, i32x4.shl(bits, 13));
  bits = v128.xor(bits, i32x4.shr_u(bits, 17));
  bits = v128.xor(bits, i32x4.shl(bits, 5));
  return f32x4.mul(f32x4.convert_i32x4_s(setField(strings, at.NOISE, bits)), f32x4.splat(<f32>1 / <f32>i32.MAX_VALUE));
}

/** Counts a slip when a string that had been caught flies backwards, and keeps the ideal cycle in step with it. */
function countSlips(strings: usize, underBow: v128, speed: v128, assist: v128): void {
  const one = f32x4.splat(1);
  const along = f32x4.mul(f32x4.mul(underBow, speed), field(strings, at.SLIP_SHARE));
  const flying = f32x4.lt(along, f32x4.mul(f32x4.mul(speed, speed), f32x4.splat(-TRUE_SLIP)));
  const begins = v128.and(flying, field(strings, at.ARMED));
  setField(strings, at.ARMED, v128.andnot(v128.or(field(strings, at.ARMED), v128.not(slipping)), flying));
  const since = f32x4.add(field(strings, at.SINCE_SLIP), one);
  setField(strings, at.SINCE_SLIP, v128.andnot(since, begins));
  if (!v128.any_true(begins)) return;
  setField(strings, at.SLIPS, f32x4.add(field(strings, at.SLIPS), v128.and(one, begins)));
  setField(strings, at.SLIP_STEPS, f32x4.add(field(strings, at.SLIP_STEPS), v128.and(since, begins)));
  const frictionLeads = v128.and(begins, f32x4.lt(assist, f32x4.splat(0.01)));
  setField(strings, at.PHASE, v128.andnot(field(strings, at.PHASE), frictionLeads));
}

function nextHair(strings: usize, restart: v128, share: v128): v128 {
  const hair = setField(strings, at.HAIR, approach(field(strings, at.HAIR), nextNoise(strings, restart), share));
  return f32x4.mul(hair, field(strings, at.ROUGHNESS));
}

/** Returns the lanes whose cycle has just come round. */
function advancePhase(strings: usize): v128 {
  const advanced = f32x4.add(field(strings, at.PHASE), field(strings, at.PHASE_STEP));
  const whole = f32x4.floor(advanced);
  setField(strings, at.PHASE, f32x4.sub(advanced, whole));
  return f32x4.gt(whole, f32x4.splat(0));
}

/** Pushes a string that would otherwise move at `free` towards the ideal cycle, roughened by `hair`. */
function assistPush(strings: usize, free: v128, hair: v128): v128 {
  const cycle = idealCycle(field(strings, at.PHASE), field(strings, at.SLIP_SHARE), field(strings, at.SLIP_EDGE));
  const wanted = f32x4.mul(field(strings, at.SPEED), f32x4.add(cycle, f32x4.abs(hair)));
  return f32x4.mul(f32x4.sub(wanted, free), f32x4.splat(ASSIST_FIRMNESS));
}

/** Once in each frame, which is fast enough for an arm, and for the hair of the bows that grip. */
export function moveBow(strings: usize, law: i32, glideShare: v128, hairShare: v128): void {
  glideField(strings, at.SPEED, glideShare);
  glideField(strings, at.ASSIST, glideShare);
  if (law == at.PERIODIC_BOW) return;
  const hair = setField(strings, at.UNEVENNESS, nextHair(strings, f32x4.splat(0), hairShare));
  const share = f32x4.pmax(f32x4.add(f32x4.splat(1), hair), f32x4.splat(0));
  setField(strings, at.ROUGH_GRIP, f32x4.mul(glideField(strings, at.GRIP, glideShare), share));
}

/** The periodic bow meets the same hairs in every period. */
export function periodicPush(strings: usize, free: v128, hairShare: v128): v128 {
  const hair = nextHair(strings, advancePhase(strings), hairShare);
  return f32x4.mul(assistPush(strings, free, hair), field(strings, at.ASSIST));
}

export function grippingPush(strings: usize, law: i32, free: v128): v128 {
  const speed = field(strings, at.SPEED);
  const assist = field(strings, at.ASSIST);
  const grip = field(strings, at.ROUGH_GRIP);
  const relaxedForce = field(strings, at.RELAXED_FORCE);
  const lag = addProduct(f32x4.sub(speed, free), relaxedForce, f32x4.splat(<f32>(1 - at.SIDEWAYS_SHARE)));
  const force =
    law == at.FRICTION_BOW ? frictionForce(lag, grip, field(strings, at.SLIPPING)) : limitedForce(lag, grip);
  setField(strings, at.SLIPPING, slipping);
  setField(
    strings,
    at.RELAXED_FORCE,
    approach(relaxedForce, f32x4.add(force, f32x4.splat(DITHER)), field(strings, at.RELAXATION_SHARE)),
  );
  let push = f32x4.mul(force, f32x4.splat(<f32>at.SIDEWAYS_SHARE));
  advancePhase(strings);
  if (v128.any_true(assist)) push = approach(push, assistPush(strings, free, field(strings, at.UNEVENNESS)), assist);
  countSlips(strings, f32x4.add(free, push), speed, assist);
  return push;
}

export function fingerPush(strings: usize): v128 {
  const push = setField(
    strings,
    at.PUSH,
    addProduct(f32x4.splat(DITHER), field(strings, at.PUSH), field(strings, at.PUSH_DECAY)),
  );
  return setField(strings, at.PUSH_LAG, approach(field(strings, at.PUSH_LAG), push, field(strings, at.PUSH_RISE)));
}
