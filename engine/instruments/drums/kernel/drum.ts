// A bank of modes under a mallet or any other force, with perhaps a second head behind it.
import {
  displacementAt,
  modeCount,
  nextStep,
  pushResonators,
  retapResonators,
  stepResonators,
} from '../../../kernels/assembly/resonators';
import { addProduct, allocate, bytesOf, dot, total, weightedDot } from '../../../kernels/assembly/rows';
import {
  ACTIVE_COUNT,
  GROUP_MODES,
  KEEP,
  OUT_A,
  OUT_B,
  PLACE,
  PULL,
  ROW_BYTES,
  STEP,
  TAP_A,
  TAP_B,
  VECTOR_BYTES,
} from '../../../kernels/layout';

const NEWTON_STEPS = 6;

/** Places are metres into the head, and steps are metres a frame. */
@unmanaged
export class Drum {
  bank: usize;
  /** Each mode's step for one newton over one frame, and its shape where the force acts. */
  gains: usize;
  shape: usize;
  /** Their product. */
  nudges: usize;
  /** Metres that the struck point gives in one frame for a newton. */
  compliance: f64;

  touching: bool;
  malletPlace: f64;
  malletStep: f64;
  malletGain: f64;
  /** Hertz's law: the force is this times the depth to the power of 3/2. */
  hardness: f64;

  /** The heads' first groups hold the modes that move air, and their second taps hold how much. */
  lowerBank: usize;
  lowerGains: usize;
  airStiffness: f32;
}

export function createDrum(bank: usize, gains: usize, shape: usize): Drum {
  const drum = changetype<Drum>(allocate(<i32>offsetof<Drum>()));
  drum.bank = bank;
  drum.gains = gains;
  drum.shape = shape;
  drum.nudges = allocate(ROW_BYTES);
  return drum;
}

/** A stiffness of 0 takes the lower head away. */
export function coupleDrum(drum: Drum, lowerBank: usize, lowerGains: usize, airStiffness: f32): void {
  drum.lowerBank = lowerBank;
  drum.lowerGains = lowerGains;
  drum.airStiffness = airStiffness;
}

/** Call after filling the shape. */
export function throwMallet(drum: Drum, gain: f64, hardness: f64, step: f64): void {
  drum.compliance = weightedDot(drum.shape, drum.shape, drum.gains, modeCount(drum.bank));
  for (let at: usize = 0; at < bytesOf(modeCount(drum.bank)); at += VECTOR_BYTES) {
    v128.store(drum.nudges + at, f32x4.mul(v128.load(drum.shape + at), v128.load(drum.gains + at)));
  }
  drum.malletPlace = displacementAt(drum.bank, drum.shape);
  drum.malletStep = step;
  drum.malletGain = gain;
  drum.hardness = hardness;
  drum.touching = step > 0;
}

export function isMalletTouching(drum: Drum): bool {
  return drum.touching;
}

/** The force follows from the depth at the end of the frame, so the contact cannot add energy. */
function malletForce(drum: Drum): f64 {
  drum.malletPlace += drum.malletStep;
  const freeDepth = drum.malletPlace - displacementAt(drum.bank, drum.shape);
  if (freeDepth <= 0) {
    drum.touching = drum.malletStep > 0;
    return 0;
  }
  // With r the root of the depth, r² + give r³ = freeDepth. Newton's method comes down on it from above.
  const give = (drum.compliance + drum.malletGain) * drum.hardness;
  let root = Math.min(Math.sqrt(freeDepth), Math.cbrt(freeDepth / give));
  for (let step = 0; step < NEWTON_STEPS; step++) {
    root -= (root * root * (1 + give * root) - freeDepth) / (root * (2 + 3 * give * root));
  }
  const force = drum.hardness * root * root * root;
  drum.malletStep -= force * drum.malletGain;
  drum.malletPlace -= force * drum.malletGain;
  return force;
}

function pushAirModes(bank: usize, gains: usize, force: f32): void {
  for (let at: usize = 0; at < bytesOf(GROUP_MODES); at += VECTOR_BYTES) {
    const nudge = f32x4.mul(f32x4.mul(v128.load(bank + at, TAP_B), v128.load(gains + at)), f32x4.splat(force));
    v128.store(bank + at, f32x4.add(v128.load(bank + at, STEP), nudge), STEP);
    v128.store(bank + at, f32x4.add(v128.load(bank + at, PLACE), nudge), PLACE);
  }
}

/** One frame under a force that does not depend on the motion, in a single pass over the modes. */
function stepUnder(drum: Drum, force: f32, frame: i32): void {
  const forces = f32x4.splat(force);
  const bank = drum.bank;
  let tapA = f32x4.splat(0);
  let tapB = tapA;
  store<i32>(bank, modeCount(bank), ACTIVE_COUNT);
  for (let at = bank, end = bank + bytesOf(modeCount(bank)), nudges = drum.nudges; at < end; at += VECTOR_BYTES) {
    const before = v128.load(at, PLACE);
    const free = nextStep(v128.load(at, STEP), before, v128.load(at, KEEP), v128.load(at, PULL));
    const step = addProduct(free, v128.load(nudges + at - bank), forces);
    const place = f32x4.add(before, step);
    v128.store(at, step, STEP);
    v128.store(at, place, PLACE);
    tapA = addProduct(tapA, place, v128.load(at, TAP_A));
    tapB = addProduct(tapB, place, v128.load(at, TAP_B));
  }
  store<f32>(bank + bytesOf(frame), total(tapA), OUT_A);
  store<f32>(bank + bytesOf(frame), total(tapB), OUT_B);
}

/** `forces` holds a force from outside for each frame, and is left holding that plus the mallet's. */
export function driveDrum(drum: Drum, forces: usize, frames: i32): void {
  const bank = drum.bank;
  const lower = drum.lowerBank;
  for (let frame = 0; frame < frames; frame++) {
    if (drum.airStiffness > 0) {
      const squeeze = dot(bank + PLACE, bank + TAP_B, GROUP_MODES) - dot(lower + PLACE, lower + TAP_B, GROUP_MODES);
      stepResonators(lower, frame);
      stepResonators(bank, frame);
      pushAirModes(bank, drum.gains, -drum.airStiffness * squeeze);
      pushAirModes(lower, drum.lowerGains, drum.airStiffness * squeeze);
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
