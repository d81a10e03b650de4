// A set of four waveguides. layout.ts draws their memory. In each time step, with the velocity waves that arrive at the
// bridge, the touching finger and the nut, and those that have crossed the width of the hair,
//
//   fromBridge = lossFilter(bridge's velocity - atBridge)
//   fromNut    = lossFilter(-atNut)
//   fromNeck   = fromNut - touch * (allpasses(atTouch) + fromNut)
//   toBridge   = inward + innerPush;    next outward = fromBridge + innerPush
//   toNeck     = outward + outerPush;   next inward  = fromNeck + outerPush
//
// The twist is a second, faster waveguide under the same two edges, whose forces bows.ts gives. The waveguide is Papp's,
// section 2.1.3, and so is the one-pole loss filter, section 3.1. The rest is derived here.
import { addProduct } from '../../../kernels/assembly/rows';
import { FLOAT_BYTES, VECTOR_BYTES } from '../../../kernels/layout';
import { Edge } from './bows';
import { approach, field, glideField, lagField, longLine, read, setField, write } from './fields';
import * as at from './layout';
import { boardPush, countSlips, fingerPush, moveBow, periodicPush } from './right-hand';

const SHORT_MASK = at.SHORT_STEPS - 1;

function reflect(set: usize, wave: i32, pole: i32, feed: i32, incoming: v128): v128 {
  return setField(set, wave, addProduct(f32x4.mul(incoming, field(set, feed)), field(set, wave), field(set, pole)));
}

/** One first-order allpass. It stores its input, and leaves its output for the next section to store. */
function allpass(set: usize, section: i32, wave: v128): v128 {
  const state = at.ALLPASS + section * VECTOR_BYTES;
  const last = field(set, state);
  setField(set, state, wave);
  return addProduct(last, f32x4.sub(wave, field(set, state + VECTOR_BYTES)), v128.load(set, at.DISPERSION));
}

/** Stiffness lets the upper partials come round sooner. */
function disperse(set: usize, wave: v128): v128 {
  const output = allpass(set, 3, allpass(set, 2, allpass(set, 1, allpass(set, 0, wave))));
  return setField(set, at.ALLPASS + at.SECTIONS * VECTOR_BYTES, output);
}

/** The long lines are too long to clear at once. This clears what the delays may reach in the next `steps`. */
export function clearLines(set: usize, steps: i32): void {
  const mask = load<i32>(set, at.LINE_MASK);
  const head = load<i32>(set, at.HEAD);
  let valid = load<i32>(set, at.VALID_STEPS);
  if (valid > mask) return;
  let longest: f32 = 0;
  for (let delay = at.BRIDGE_DELAY; delay < at.LENGTH_GLIDE; delay += FLOAT_BYTES)
    longest = max(longest, load<f32>(set + delay));
  for (; valid <= mask && <f32>valid <= longest + 1; valid++)
    for (let line = 0; line < at.LONG_LINE_COUNT; line++)
      write(longLine(set, line), mask, head - valid, f32x4.splat(0));
  store<i32>(set, valid + steps, at.VALID_STEPS);
}

/**
 * Begins a frame. The bow is at least a frame from the bridge and back, so all that will arrive there is known already.
 * Returns the sum of those waves, times the impedances.
 */
export function arriveAtBridge(set: usize, steps: i32, glideShare: v128): v128 {
  const mask = load<i32>(set, at.LINE_MASK);
  const head = load<i32>(set, at.HEAD);
  const line = longLine(set, at.BRIDGE_LINE);
  // The delays hold for a frame, so each step reads one new wave from a line and keeps the last to interpolate with.
  const delay = glideField(set, at.BRIDGE_DELAY, v128.load(set, at.LENGTH_GLIDE));
  const whole = f32x4.floor(delay);
  const part = f32x4.sub(delay, whole);
  let older = read(line, mask, head, whole);
  let sum = f32x4.splat(0);
  for (let step = 0; step < steps; step++) {
    const newer = read(line, mask, head + step + 1, whole);
    sum = f32x4.add(sum, setField(set, at.ARRIVING + step * VECTOR_BYTES, approach(newer, older, part)));
    older = newer;
  }
  glideField(set, at.SIDEWAYS, glideShare);
  glideField(set, at.UPRIGHT, glideShare);
  return f32x4.mul(sum, glideField(set, at.IMPEDANCE, glideShare));
}

/** Ends the frame, through which the bridge moves at one velocity along each waveguide's plane. */
export function stepStrings(set: usize, steps: i32, bridgeVelocity: v128, glideShare: v128, noiseShare: v128): void {
  const law = load<i32>(set, at.LAW);
  const mask = load<i32>(set, at.LINE_MASK);
  const bridgeLine = longLine(set, at.BRIDGE_LINE);
  const neckLine = longLine(set, at.NECK_LINE);
  const nutLine = longLine(set, at.NUT_LINE);
  const twistLine = longLine(set, at.NECK_TWIST_LINE);
  const touched = v128.any_true(v128.load(set, at.TOUCH));
  let head = load<i32>(set, at.HEAD);
  if (law != at.NO_BOW && law != at.FINGERBOARD) moveBow(set, law, glideShare, noiseShare);
  const passed = f32x4.sub(f32x4.splat(1), v128.load(set, at.NUT_POLE));
  v128.store(set, f32x4.mul(passed, glideField(set, at.NUT_GAIN, glideShare)), at.NUT_FEED);
  glideField(set, at.DISPERSION, v128.load(set, at.LENGTH_GLIDE));
  const delay = glideField(set, at.NECK_DELAY, v128.load(set, at.LENGTH_GLIDE));
  const whole = f32x4.floor(delay);
  const part = f32x4.sub(delay, whole);
  let older = read(neckLine, mask, head, whole);
  for (let step = 0; step < steps; step++) {
    // With no finger on a node, every string's last stretch is one step long.
    const atNut = touched
      ? read(nutLine, mask, head + 1, v128.load(set, at.NUT_DELAY))
      : field(nutLine, (head & mask) * VECTOR_BYTES);
    head++;
    const newer = read(neckLine, mask, head, whole);
    const atTouch = disperse(set, approach(newer, older, part));
    older = newer;
    const fromNut = reflect(set, at.NUT_WAVE, at.NUT_POLE, at.NUT_FEED, f32x4.neg(atNut));
    const drag = f32x4.mul(f32x4.add(atTouch, fromNut), v128.load(set, at.TOUCH));
    const fromNeck = f32x4.sub(fromNut, drag);
    write(nutLine, mask, head, f32x4.sub(atTouch, drag));

    const leaving = f32x4.sub(bridgeVelocity, field(set, at.ARRIVING + step * VECTOR_BYTES));
    const fromBridge = reflect(set, at.BRIDGE_WAVE, at.BRIDGE_POLE, at.BRIDGE_FEED, leaving);
    const inward = read(set + at.INWARD_LINE, SHORT_MASK, head, v128.load(set, at.WIDTH_DELAY));
    const outward = read(set + at.OUTWARD_LINE, SHORT_MASK, head, v128.load(set, at.WIDTH_DELAY));

    let innerPush = f32x4.splat(0);
    let outerPush = fingerPush(set);
    let twistToBridge = innerPush;
    let twistToNeck = innerPush;
    if (law == at.FINGERBOARD) {
      outerPush = f32x4.add(outerPush, boardPush(set, f32x4.add(f32x4.add(fromNeck, outward), outerPush)));
    } else if (law == at.PERIODIC_BOW) {
      outerPush = f32x4.add(outerPush, periodicPush(set, noiseShare));
    } else if (law != at.NO_BOW) {
      const atBridge = read(set + at.BRIDGE_TWIST_LINE, SHORT_MASK, head, v128.load(set, at.BRIDGE_TWIST_DELAY));
      const atStop = read(twistLine, mask, head, v128.load(set, at.NECK_TWIST_DELAY));
      const fromStop = lagField(set, at.TWIST_WAVE, f32x4.neg(atStop), v128.load(set, at.TWIST_RATE));
      const inwardTwist = v128.load(set, at.INWARD_TWIST);
      const outwardTwist = v128.load(set, at.OUTWARD_TWIST);
      const innerFree = f32x4.add(f32x4.add(fromBridge, inward), f32x4.sub(inwardTwist, atBridge));
      const outerFree = f32x4.add(fromNeck, outward);
      const inner = Edge.force(set, set + at.INNER_EDGE, law, innerFree);
      const outer = Edge.force(set, set + at.OUTER_EDGE, law, f32x4.add(outerFree, f32x4.add(outwardTwist, fromStop)));
      const innerTwist = f32x4.mul(inner, v128.load(set, at.TWIST_SHARE));
      const outerTwist = f32x4.mul(outer, v128.load(set, at.TWIST_SHARE));
      twistToBridge = f32x4.add(inwardTwist, innerTwist);
      twistToNeck = f32x4.add(outwardTwist, outerTwist);
      v128.store(set, f32x4.sub(innerTwist, atBridge), at.OUTWARD_TWIST);
      v128.store(set, f32x4.add(outerTwist, fromStop), at.INWARD_TWIST);
      innerPush = f32x4.mul(inner, v128.load(set, at.STRING_SHARE));
      outerPush = addProduct(outerPush, outer, v128.load(set, at.STRING_SHARE));
      countSlips(set, f32x4.add(outerFree, outerPush));
    }
    write(set + at.BRIDGE_TWIST_LINE, SHORT_MASK, head, twistToBridge);
    write(twistLine, mask, head, twistToNeck);
    write(set + at.OUTWARD_LINE, SHORT_MASK, head, f32x4.add(fromBridge, innerPush));
    write(set + at.INWARD_LINE, SHORT_MASK, head, f32x4.add(fromNeck, outerPush));
    write(bridgeLine, mask, head, f32x4.add(inward, innerPush));
    write(neckLine, mask, head, f32x4.add(outward, outerPush));
  }
  store<i32>(set, head & mask, at.HEAD);
}
