// Four waveguide strings on one bridge, under one bow. instruments/violin/layout.ts draws their memory.
import * as at from '../../../instruments/violin/layout';
import { VECTOR_BYTES } from '../../layout';
import { addProduct, bytesOf, total } from '../rows';
import { frictionForce, idealCycle, limitedForce, slipping } from './bows';

/** How firmly the ideal cycle is imposed. Short of 1, the contact also soaks up whatever else the string is doing. */
const GUIDE_FIRMNESS: f32 = 0.7;
/** A slip counts once it reaches this share of the ideal one's speed. Slower ones are only the hair's noise. */
const TRUE_SLIP: f32 = 0.35;
/** Far too small to hear, and keeps resting strings out of denormals. */
const DITHER: f32 = 1e-12;
/** The dampings of a fourth-order Butterworth filter's two stages. */
const FIRST_DAMPING: f32 = 1.848;
const SECOND_DAMPING: f32 = 0.765;

function field(strings: usize, offset: i32): v128 {
  return v128.load(strings + offset);
}

function setField(strings: usize, offset: i32, value: v128): v128 {
  v128.store(strings + offset, value);
  return value;
}

function approach(value: v128, target: v128, share: v128): v128 {
  return addProduct(value, f32x4.sub(target, value), share);
}

function glideField(strings: usize, offset: i32, share: v128): v128 {
  return setField(strings, offset, approach(field(strings, offset), field(strings, offset + VECTOR_BYTES), share));
}

/** Each lane from its own place in a line. */
function gather(line: usize, steps: v128): v128 {
  const offsets = i32x4.shl(v128.and(steps, i32x4.splat(at.LINE_STEPS - 1)), 4);
  let waves = v128.load32_zero(line + i32x4.extract_lane(offsets, 0));
  waves = v128.load32_lane(line + i32x4.extract_lane(offsets, 1), waves, 1, 4);
  waves = v128.load32_lane(line + i32x4.extract_lane(offsets, 2), waves, 2, 8);
  return v128.load32_lane(line + i32x4.extract_lane(offsets, 3), waves, 3, 12);
}

/** Adding this to a small number rounds it to a whole one, which is then in the low bits. */
const ROUNDER: f32 = 12582912;

function readDelayed(line: usize, heads: v128, delay: v128): v128 {
  const whole = f32x4.floor(delay);
  const newer = i32x4.sub(heads, f32x4.add(whole, f32x4.splat(ROUNDER)));
  return approach(gather(line, newer), gather(line, i32x4.sub(newer, i32x4.splat(1))), f32x4.sub(delay, whole));
}

/** Uniform between -1 and 1. The periodic bow meets the same hairs in every period. */
function nextNoise(strings: usize, restart: v128): v128 {
  let bits = v128.bitselect(field(strings, at.NOISE_SEED), field(strings, at.NOISE), restart);
  bits = v128.xor(bits, i32x4.shl(bits, 13));
  bits = v128.xor(bits, i32x4.shr_u(bits, 17));
  bits = v128.xor(bits, i32x4.shl(bits, 5));
  return f32x4.mul(f32x4.convert_i32x4_s(setField(strings, at.NOISE, bits)), f32x4.splat(<f32>1 / <f32>i32.MAX_VALUE));
}

/** Counts a slip when a string that had been caught flies backwards, and keeps the ideal cycle in step with it. */
function countSlips(strings: usize, underBow: v128, speed: v128, guide: v128): void {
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
  const leads = v128.and(begins, f32x4.lt(guide, f32x4.splat(0.01)));
  setField(strings, at.PHASE, v128.andnot(field(strings, at.PHASE), leads));
}

/** What the bow adds to the speed of strings that would otherwise move at `free`. */
function bowPush(strings: usize, law: i32, free: v128, glideShare: v128, hairShare: v128): v128 {
  const one = f32x4.splat(1);
  const speed = glideField(strings, at.SPEED, glideShare);
  const guide = glideField(strings, at.GUIDE, glideShare);
  const advanced = f32x4.add(field(strings, at.PHASE), field(strings, at.PHASE_STEP));
  const wraps = f32x4.ge(advanced, one);
  const phase = setField(strings, at.PHASE, f32x4.sub(advanced, v128.and(one, wraps)));
  const noise = nextNoise(strings, law == at.PERIODIC_BOW ? wraps : f32x4.splat(0));
  const hair = f32x4.mul(
    setField(strings, at.HAIR, approach(field(strings, at.HAIR), noise, hairShare)),
    field(strings, at.ROUGHNESS),
  );
  const cycle = idealCycle(phase, field(strings, at.SLIP_SHARE), field(strings, at.SLIP_EDGE));
  const led = f32x4.sub(f32x4.mul(speed, f32x4.add(cycle, f32x4.abs(hair))), free);
  let push = f32x4.splat(0);
  if (law != at.PERIODIC_BOW) {
    const grip = f32x4.mul(glideField(strings, at.GRIP, glideShare), f32x4.pmax(f32x4.add(one, hair), f32x4.splat(0)));
    const given = field(strings, at.GIVEN);
    const lag = addProduct(f32x4.sub(speed, free), given, f32x4.splat(<f32>(1 - at.SIDEWAYS_SHARE)));
    const force =
      law == at.FRICTION_BOW ? frictionForce(lag, grip, field(strings, at.SLIPPING)) : limitedForce(lag, grip);
    setField(strings, at.SLIPPING, slipping);
    setField(strings, at.GIVEN, approach(given, f32x4.add(force, f32x4.splat(DITHER)), field(strings, at.GIVE_SHARE)));
    push = f32x4.mul(force, f32x4.splat(<f32>at.SIDEWAYS_SHARE));
  }
  push = approach(push, f32x4.mul(led, f32x4.splat(GUIDE_FIRMNESS)), guide);
  if (law != at.PERIODIC_BOW) countSlips(strings, f32x4.add(free, push), speed, guide);
  return addProduct(push, noise, f32x4.splat(DITHER));
}

function fingerPush(strings: usize): v128 {
  const push = setField(
    strings,
    at.PUSH,
    addProduct(f32x4.splat(DITHER), field(strings, at.PUSH), field(strings, at.PUSH_KEEP)),
  );
  return setField(strings, at.PUSH_LAG, approach(field(strings, at.PUSH_LAG), push, field(strings, at.PUSH_RISE)));
}

function reflect(strings: usize, wave: i32, pole: i32, feed: i32, incoming: v128): v128 {
  return setField(
    strings,
    wave,
    addProduct(f32x4.mul(incoming, field(strings, feed)), field(strings, wave), field(strings, pole)),
  );
}

/** One stage of a state-variable low-pass, whose corner may move while it sounds. */
function lowPass(state: usize, input: f32, corner: f32, damping: f32): f32 {
  const band = load<f32>(state);
  const low = load<f32>(state, 4) + corner * band;
  store<f32>(state, band + corner * (input - low - damping * band));
  store<f32>(state, low, 4);
  return low;
}

/**
 * The bridge is a dashpot that all the strings push on, which is passive and lets them ring in sympathy. It moves by
 * `bridgeYield` times the sum of impedance times incoming wave. The corners are in radians a step: `muteCorner` is the
 * bridge's own, and `topCorner` keeps the steps' top octaves from folding into the frames.
 */
export function runStrings(
  strings: usize,
  frames: i32,
  steps: i32,
  law: i32,
  bridgeYield: f32,
  glide: f32,
  hair: f32,
  muteCorner: f32,
  topCorner: f32,
): void {
  const glideShare = f32x4.splat(glide);
  const hairShare = f32x4.splat(hair);
  let head = load<i32>(strings, at.HEAD);
  for (let frame = 0; frame < frames; frame++) {
    let force: f32 = 0;
    for (let step = 0; step < steps; step++) {
      head = (head + 1) & (at.LINE_STEPS - 1);
      const heads = i32x4.splat(head);
      const slot = strings + <usize>(head * VECTOR_BYTES);

      const atBridge = readDelayed(strings + at.BRIDGE_LINE, heads, glideField(strings, at.BRIDGE_DELAY, glideShare));
      const pull = total(f32x4.mul(atBridge, field(strings, at.IMPEDANCE)));
      const fromBridge = reflect(
        strings,
        at.BRIDGE_WAVE,
        at.BRIDGE_POLE,
        at.BRIDGE_FEED,
        f32x4.sub(f32x4.splat(pull * bridgeYield), atBridge),
      );
      force = lowPass(
        strings + at.LOW_PASS + 8,
        lowPass(strings + at.LOW_PASS, 2 * pull, topCorner, FIRST_DAMPING),
        muteCorner,
        SECOND_DAMPING,
      );

      const atTouch = readDelayed(strings + at.NECK_LINE, heads, glideField(strings, at.NECK_DELAY, glideShare));
      const atNut = gather(
        strings + at.NUT_LINE,
        i32x4.sub(heads, f32x4.add(field(strings, at.NUT_DELAY), f32x4.splat(ROUNDER))),
      );
      const fromNut = reflect(strings, at.NUT_WAVE, at.NUT_POLE, at.NUT_FEED, f32x4.neg(atNut));
      const drag = f32x4.mul(f32x4.add(atTouch, fromNut), field(strings, at.TOUCH));
      const fromNeck = f32x4.sub(fromNut, drag);

      const free = f32x4.add(fromBridge, fromNeck);
      const push = f32x4.add(bowPush(strings, law, free, glideShare, hairShare), fingerPush(strings));
      setField(strings, at.UNDER_BOW, f32x4.add(free, push));
      setField(slot, at.NUT_LINE, f32x4.sub(atTouch, drag));
      setField(slot, at.BRIDGE_LINE, f32x4.add(fromNeck, push));
      setField(slot, at.NECK_LINE, f32x4.add(fromBridge, push));
    }
    store<f32>(strings + bytesOf(frame), force, at.FORCE_OUT);
  }
  store<i32>(strings, head, at.HEAD);
}
