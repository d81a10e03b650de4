// Four waveguide strings on one bridge, under one bow. layout.ts draws their memory. In each time step, with the
// velocity waves that arrive at the bridge, the touching finger and the nut,
//
//   fromBridge = lossFilter(bridgeMobility * sum over strings of impedance * atBridge - atBridge)
//   fromNut    = lossFilter(-atNut)
//   fromNeck   = fromNut - touch * (atTouch + fromNut)
//   toBridge   = fromNeck + push;  toNeck = fromBridge + push
//
// where right-hand.ts gives the push. The waveguide is Papp's, section 2.1.3, and so is the one-pole loss filter,
// section 3.1. The shared bridge and the touching finger are derived here.
import { addProduct, bytesOf, total } from '../../../kernels/assembly/rows';
import { FLOAT_BYTES, VECTOR_BYTES } from '../../../kernels/layout';
import { approach, field, glideField, setField } from './fields';
import * as at from './layout';
import { fingerPush, grippingPush, moveBow, periodicPush } from './right-hand';

/** The dampings of a fourth-order Butterworth filter's two sections. */
const FIRST_DAMPING: f32 = 1.848;
const SECOND_DAMPING: f32 = 0.765;
const SECTION_BYTES = 2 * FLOAT_BYTES;

/** Each lane from its own position in a line. */
function gather(line: usize, steps: v128): v128 {
  const offsets = i32x4.shl(v128.and(steps, i32x4.splat(at.LINE_STEPS - 1)), ctz(VECTOR_BYTES));
  let waves = v128.load32_zero(line + i32x4.extract_lane(offsets, 0));
  waves = v128.load32_lane(line + i32x4.extract_lane(offsets, 1), waves, 1, FLOAT_BYTES);
  waves = v128.load32_lane(line + i32x4.extract_lane(offsets, 2), waves, 2, 2 * FLOAT_BYTES);
  return v128.load32_lane(line + i32x4.extract_lane(offsets, 3), waves, 3, 3 * FLOAT_BYTES);
}

/** Adding this to a small number rounds it to a whole one, which is then in the low bits. */
const ROUNDER: f32 = 12582912;

/** The step at which each lane's wave was written, for a delay's whole part. */
function stepsBack(heads: v128, whole: v128): v128 {
  return i32x4.sub(heads, f32x4.add(whole, f32x4.splat(ROUNDER)));
}

function reflect(strings: usize, wave: i32, pole: i32, feed: i32, incoming: v128): v128 {
  return setField(
    strings,
    wave,
    addProduct(f32x4.mul(incoming, field(strings, feed)), field(strings, wave), field(strings, pole)),
  );
}

/** One section of a state-variable low-pass, whose corner may move while it sounds. */
function lowPass(state: usize, input: f32, corner: f32, damping: f32): f32 {
  const band = load<f32>(state);
  const low = load<f32>(state, FLOAT_BYTES) + corner * band;
  store<f32>(state, band + corner * (input - low - damping * band));
  store<f32>(state, low, FLOAT_BYTES);
  return low;
}

/** The lines are too long to clear at once. This clears what the delays may reach, with a step to spare for interpolation. */
function clearLines(strings: usize, head: i32): i32 {
  let valid = load<i32>(strings, at.VALID_STEPS);
  let longest: f32 = 0;
  for (let delay = at.BRIDGE_DELAY; delay < at.NUT_DELAY + VECTOR_BYTES; delay += FLOAT_BYTES)
    longest = max(longest, load<f32>(strings + delay));
  for (; valid < at.LINE_STEPS && <f32>valid <= longest + 1; valid++) {
    const slot = strings + <usize>(((head - valid) & (at.LINE_STEPS - 1)) * VECTOR_BYTES);
    setField(slot, at.BRIDGE_LINE, f32x4.splat(0));
    setField(slot, at.NECK_LINE, f32x4.splat(0));
    setField(slot, at.NUT_LINE, f32x4.splat(0));
  }
  return valid;
}

/**
 * The bridge is a dashpot that all the strings push on, which is passive and lets them ring in sympathy. It moves by
 * `bridgeMobility` times the sum of impedance times incoming wave. The corners are in radians a step: `muteCorner` is
 * the bridge's own, and `topCorner` keeps the steps' top octaves from folding into the frames.
 */
export function runStrings(
  strings: usize,
  frames: i32,
  steps: i32,
  law: i32,
  bridgeMobility: f32,
  glide: f32,
  hair: f32,
  muteCorner: f32,
  topCorner: f32,
): void {
  const glideShare = f32x4.splat(glide);
  const hairShare = f32x4.splat(hair);
  const one = i32x4.splat(1);
  const touched = v128.any_true(field(strings, at.TOUCH));
  let head = load<i32>(strings, at.HEAD);
  store<i32>(strings, min(at.LINE_STEPS, clearLines(strings, head) + frames * steps), at.VALID_STEPS);
  for (let frame = 0; frame < frames; frame++) {
    moveBow(strings, law, glideShare, hairShare);
    // The delays hold for a frame, so each step reads one new wave from a line and keeps the last to interpolate with.
    const bridgeDelay = glideField(strings, at.BRIDGE_DELAY, glideShare);
    const neckDelay = glideField(strings, at.NECK_DELAY, glideShare);
    const bridgePart = f32x4.sub(bridgeDelay, f32x4.floor(bridgeDelay));
    const neckPart = f32x4.sub(neckDelay, f32x4.floor(neckDelay));
    let bridgeStep = stepsBack(i32x4.splat(head), f32x4.floor(bridgeDelay));
    let neckStep = stepsBack(i32x4.splat(head), f32x4.floor(neckDelay));
    let olderAtBridge = gather(strings + at.BRIDGE_LINE, bridgeStep);
    let olderAtTouch = gather(strings + at.NECK_LINE, neckStep);
    let force: f32 = 0;
    for (let step = 0; step < steps; step++) {
      const lastSlot = strings + <usize>(head * VECTOR_BYTES);
      head = (head + 1) & (at.LINE_STEPS - 1);
      const slot = strings + <usize>(head * VECTOR_BYTES);

      bridgeStep = i32x4.add(bridgeStep, one);
      const newerAtBridge = gather(strings + at.BRIDGE_LINE, bridgeStep);
      const atBridge = approach(newerAtBridge, olderAtBridge, bridgePart);
      olderAtBridge = newerAtBridge;
      const incidentForce = total(f32x4.mul(atBridge, field(strings, at.IMPEDANCE)));
      const fromBridge = reflect(
        strings,
        at.BRIDGE_WAVE,
        at.BRIDGE_POLE,
        at.BRIDGE_FEED,
        f32x4.sub(f32x4.splat(incidentForce * bridgeMobility), atBridge),
      );
      force = lowPass(strings + at.LOW_PASS, 2 * incidentForce, topCorner, FIRST_DAMPING);
      force = lowPass(strings + at.LOW_PASS + SECTION_BYTES, force, muteCorner, SECOND_DAMPING);

      neckStep = i32x4.add(neckStep, one);
      const newerAtTouch = gather(strings + at.NECK_LINE, neckStep);
      const atTouch = approach(newerAtTouch, olderAtTouch, neckPart);
      olderAtTouch = newerAtTouch;
      // With no finger on a node, every string's last stretch is one step long.
      const atNut = touched
        ? gather(strings + at.NUT_LINE, stepsBack(i32x4.splat(head), field(strings, at.NUT_DELAY)))
        : field(lastSlot, at.NUT_LINE);
      const fromNut = reflect(strings, at.NUT_WAVE, at.NUT_POLE, at.NUT_FEED, f32x4.neg(atNut));
      const drag = f32x4.mul(f32x4.add(atTouch, fromNut), field(strings, at.TOUCH));
      const fromNeck = f32x4.sub(fromNut, drag);

      const free = f32x4.add(fromBridge, fromNeck);
      const bowPush =
        law == at.PERIODIC_BOW ? periodicPush(strings, free, hairShare) : grippingPush(strings, law, free);
      const push = f32x4.add(bowPush, fingerPush(strings));
      setField(slot, at.NUT_LINE, f32x4.sub(atTouch, drag));
      setField(slot, at.BRIDGE_LINE, f32x4.add(fromNeck, push));
      setField(slot, at.NECK_LINE, f32x4.add(fromBridge, push));
    }
    store<f32>(strings + bytesOf(frame), force, at.FORCE_OUT);
  }
  store<i32>(strings, head, at.HEAD);
}
