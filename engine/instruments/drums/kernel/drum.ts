// A bank of modes under a mallet or any other force, with perhaps a second head behind it. Each mode takes the update
// of kernels/assembly/resonators.ts, and these forces act in it:
//
//   mallet:  force = hardness * depth^(3/2),  where  depth = freeDepth - (compliance + malletGain) * force
//   air:     force = airStiffness * (the upper head's mean displacement - the lower head's)
//
// Resonators in parallel under one force are Varjasi's, sections 3.5 and 5.2. His snare, in section 5.3, feeds the
// upper head into the lower. The air spring that acts both ways, and the implicit solution of Hertz's law, are derived
// here.
import {
  displacementAt,
  modeCount,
  nextVelocity,
  pushResonators,
  retapResonators,
  ringResonatorsFrom,
  stepResonators,
} from '../../../kernels/assembly/resonators';
import { addProduct, allocate, bytesOf, dot, total, weightedDot } from '../../../kernels/assembly/rows';
import {
  ACTIVE_COUNT,
  DAMPING,
  DISPLACEMENT,
  FLOAT_BYTES,
  GROUP_MODES,
  OUT_A,
  OUT_B,
  ROW_BYTES,
  STIFFNESS,
  TAP_A,
  TAP_B,
  VECTOR_BYTES,
  VELOCITY,
} from '../../../kernels/layout';

const NEWTON_ITERATIONS = 6;

/** Displacements are metres into the head, and velocities are metres a frame. */
@unmanaged
export class Drum {
  bank: usize;
  /** The velocity that one newton gives each mode in one frame, and the mode's shape where the force acts. */
  gains: usize;
  shape: usize;
  /** Their product. */
  forceGains: usize;
  /** Metres that the struck point moves in one frame for a newton. */
  compliance: f64;

  touching: bool;
  malletDisplacement: f64;
  malletVelocity: f64;
  malletGain: f64;
  /** Hertz's law: the force is this times the depth to the power of 3/2. */
  hardness: f64;

  /** The heads' first groups hold the modes that move air, and their second taps hold how much. */
  lowerBank: usize;
  lowerGains: usize;
  airStiffness: f32;
  /** What the sound of other drums puts on the lower head in each frame. */
  airForces: usize;
}

export function createDrum(bank: usize, gains: usize, shape: usize): Drum {
  const drum = changetype<Drum>(allocate(<i32>offsetof<Drum>()));
  drum.bank = bank;
  drum.gains = gains;
  drum.shape = shape;
  drum.forceGains = allocate(ROW_BYTES);
  return drum;
}

/** A stiffness of 0 takes the lower head away. */
export function coupleDrum(drum: Drum, lowerBank: usize, lowerGains: usize, airForces: usize, airStiffness: f32): void {
  drum.airForces = airForces;
  drum.lowerBank = lowerBank;
  drum.lowerGains = lowerGains;
  drum.airStiffness = airStiffness;
}

/** Call after filling the shape. */
export function throwMallet(drum: Drum, gain: f64, hardness: f64, velocity: f64): void {
  drum.compliance = weightedDot(drum.shape, drum.shape, drum.gains, modeCount(drum.bank));
  for (let at: usize = 0; at < bytesOf(modeCount(drum.bank)); at += VECTOR_BYTES) {
    v128.store(drum.forceGains + at, f32x4.mul(v128.load(drum.shape + at), v128.load(drum.gains + at)));
  }
  drum.malletDisplacement = displacementAt(drum.bank, drum.shape);
  drum.malletVelocity = velocity;
  drum.malletGain = gain;
  drum.hardness = hardness;
  drum.touching = velocity > 0;
}

export function isMalletTouching(drum: Drum): bool {
  return drum.touching;
}

/** The force follows from the depth at the end of the frame, so the contact cannot add energy. */
function malletForce(drum: Drum): f64 {
  drum.malletDisplacement += drum.malletVelocity;
  const freeDepth = drum.malletDisplacement - displacementAt(drum.bank, drum.shape);
  if (freeDepth <= 0) {
    drum.touching = drum.malletVelocity > 0;
    return 0;
  }
  // With r the root of the depth, r² + softness r³ = freeDepth. Newton's method comes down on it from above.
  const softness = (drum.compliance + drum.malletGain) * drum.hardness;
  let root = Math.min(Math.sqrt(freeDepth), Math.cbrt(freeDepth / softness));
  for (let iteration = 0; iteration < NEWTON_ITERATIONS; iteration++) {
    root -= (root * root * (1 + softness * root) - freeDepth) / (root * (2 + 3 * softness * root));
  }
  const force = drum.hardness * root * root * root;
  drum.malletVelocity -= force * drum.malletGain;
  drum.malletDisplacement -= force * drum.malletGain;
  return force;
}

function pushAirModes(bank: usize, gains: usize, force: f32): void {
  for (let at: usize = 0; at < bytesOf(GROUP_MODES); at += VECTOR_BYTES) {
    const change = f32x4.mul(f32x4.mul(v128.load(bank + at, TAP_B), v128.load(gains + at)), f32x4.splat(force));
    v128.store(bank + at, f32x4.add(v128.load(bank + at, VELOCITY), change), VELOCITY);
    v128.store(bank + at, f32x4.add(v128.load(bank + at, DISPLACEMENT), change), DISPLACEMENT);
  }
}

/** One frame under a force that does not depend on the motion, in a single pass over the modes. */
function stepUnder(drum: Drum, force: f32, frame: i32): void {
  const forces = f32x4.splat(force);
  const bank = drum.bank;
  let tapA = f32x4.splat(0);
  let tapB = tapA;
  store<i32>(bank, modeCount(bank), ACTIVE_COUNT);
  for (
    let at = bank, end = bank + bytesOf(modeCount(bank)), forceGains = drum.forceGains;
    at < end;
    at += VECTOR_BYTES
  ) {
    const before = v128.load(at, DISPLACEMENT);
    const free = nextVelocity(v128.load(at, VELOCITY), before, v128.load(at, DAMPING), v128.load(at, STIFFNESS));
    const velocity = addProduct(free, v128.load(forceGains + at - bank), forces);
    const displacement = f32x4.add(before, velocity);
    v128.store(at, velocity, VELOCITY);
    v128.store(at, displacement, DISPLACEMENT);
    tapA = addProduct(tapA, displacement, v128.load(at, TAP_A));
    tapB = addProduct(tapB, displacement, v128.load(at, TAP_B));
  }
  store<f32>(bank + bytesOf(frame), total(tapA), OUT_A);
  store<f32>(bank + bytesOf(frame), total(tapB), OUT_B);
}

/** One frame of a head's first group under the air's force. Its taps read it as it would be without that. */
function stepAirModes(bank: usize, gains: usize, force: f32, outputs: usize): f32 {
  const forces = f32x4.splat(force);
  let tapA = f32x4.splat(0);
  let tapB = tapA;
  let volume = tapA;
  for (let at: usize = 0; at < bytesOf(GROUP_MODES); at += VECTOR_BYTES) {
    const mode = bank + at;
    const before = v128.load(mode, DISPLACEMENT);
    const free = nextVelocity(v128.load(mode, VELOCITY), before, v128.load(mode, DAMPING), v128.load(mode, STIFFNESS));
    const moved = f32x4.add(before, free);
    const share = v128.load(mode, TAP_B);
    const change = f32x4.mul(f32x4.mul(share, v128.load(gains + at)), forces);
    const displacement = f32x4.add(moved, change);
    v128.store(mode, f32x4.add(free, change), VELOCITY);
    v128.store(mode, displacement, DISPLACEMENT);
    tapA = addProduct(tapA, moved, v128.load(mode, TAP_A));
    tapB = addProduct(tapB, moved, share);
    volume = addProduct(volume, displacement, share);
  }
  store<f32>(outputs, load<f32>(outputs, OUT_A) + total(tapA), OUT_A);
  store<f32>(outputs, load<f32>(outputs, OUT_B) + total(tapB), OUT_B);
  return total(volume);
}

/** The mean displacement, summed as `stepAirModes` does, so that it is the same wherever a call begins. */
function volumeOf(bank: usize): f32 {
  let volume = f32x4.splat(0);
  for (let mode = bank; mode < bank + bytesOf(GROUP_MODES); mode += VECTOR_BYTES)
    volume = addProduct(volume, v128.load(mode, DISPLACEMENT), v128.load(mode, TAP_B));
  return total(volume);
}

/** Two heads with nothing on them. Only their first groups feel the air, so the other modes ring freely. */
export function ringCoupledHeads(drum: Drum, frames: i32): void {
  const bank = drum.bank;
  const lower = drum.lowerBank;
  ringResonatorsFrom(bank, GROUP_MODES, frames);
  ringResonatorsFrom(lower, GROUP_MODES, frames);
  let squeeze = volumeOf(bank) - volumeOf(lower);
  for (let at: usize = 0; at < bytesOf(frames); at += FLOAT_BYTES) {
    const force = drum.airStiffness * squeeze;
    squeeze =
      stepAirModes(bank, drum.gains, -force, bank + at) -
      stepAirModes(lower, drum.lowerGains, force + load<f32>(drum.airForces + at), lower + at);
  }
}

/** `forces` holds a force from outside for each frame, and is left holding that plus the mallet's. */
export function driveDrum(drum: Drum, forces: usize, frames: i32): void {
  const bank = drum.bank;
  const lower = drum.lowerBank;
  for (let frame = 0; frame < frames; frame++) {
    if (drum.airStiffness > 0) {
      const squeeze =
        dot(bank + DISPLACEMENT, bank + TAP_B, GROUP_MODES) - dot(lower + DISPLACEMENT, lower + TAP_B, GROUP_MODES);
      stepResonators(lower, frame);
      stepResonators(bank, frame);
      pushAirModes(bank, drum.gains, -drum.airStiffness * squeeze);
      pushAirModes(lower, drum.lowerGains, drum.airStiffness * squeeze + load<f32>(drum.airForces + bytesOf(frame)));
    } else if (drum.touching) {
      stepResonators(bank, frame);
    } else {
      stepUnder(drum, load<f32>(forces + bytesOf(frame)), frame);
      continue;
    }
    const force = load<f32>(forces + bytesOf(frame)) + (drum.touching ? <f32>malletForce(drum) : 0);
    store<f32>(forces + bytesOf(frame), force);
    if (force == 0) continue;
    pushResonators(bank, drum.shape, drum.gains, force);
    retapResonators(bank, frame);
  }
}
