// What makes a bank of modes a cymbal. In the update of kernels/assembly/resonators.ts a mode holds the energy
//
//   ((scale * velocity)² + stiffness * middle² / gain) / 2,   scale² = (1 - stiffness / 4) / gain
//
// where `middle` is its displacement half a frame ago. Whatever leaves each `middle` alone, and turns or shortens the
// vector of all the scaled velocities, therefore cannot add energy. Both effects here do just that, once in each tick.
//
// The cascade is the transfer matrix of Poirot, Bilbao and Kronland-Martinet (2024), built here as a product of rotations
// between pairs of modes. A collision of two plates reflects the velocities in the direction of the contact.
import { activeCount, modeCount } from '../../../kernels/assembly/resonators';
import { addProduct, bytesOf, dot, total, weightedDot } from '../../../kernels/assembly/rows';
import { DAMPING, DISPLACEMENT, GROUP_MODES, LANES, STIFFNESS, VECTOR_BYTES, VELOCITY } from '../../../kernels/layout';

/** The first group holds the few slow modes of the edge, which the cascade passes by. */
const FIRST_VECTOR = GROUP_MODES / LANES;
/** The multiplier and increment of a linear congruential generator. */
export const MULTIPLIER = 1664525;
export const INCREMENT = 1013904223;

function undampedStiffness(at: usize): v128 {
  const stiffness = v128.load(at, STIFFNESS);
  return f32x4.div(f32x4.add(stiffness, stiffness), f32x4.add(f32x4.splat(1), v128.load(at, DAMPING)));
}

/** Follows each tuning. A mode with no gain, which is above the band, gets a scale of 0. */
export function scaleModes(bank: usize, gains: usize, scales: usize, inverses: usize): void {
  const one = f32x4.splat(1);
  for (let at: usize = 0, end = bytesOf(modeCount(bank)); at < end; at += VECTOR_BYTES) {
    const gain = v128.load(gains + at);
    const room = f32x4.sub(one, f32x4.mul(undampedStiffness(bank + at), f32x4.splat(0.25)));
    const inverse = f32x4.sqrt(f32x4.div(gain, room));
    v128.store(inverses + at, inverse);
    v128.store(scales + at, v128.and(f32x4.div(one, inverse), f32x4.gt(gain, f32x4.splat(0))));
  }
}

/** Leaves the joules in any bank at an address. */
export function measureEnergy(bank: usize, gains: usize, result: usize): void {
  let sum = f32x4.splat(0);
  for (let at: usize = 0, end = bytesOf(activeCount(bank)); at < end; at += VECTOR_BYTES) {
    const displacement = v128.load(bank + at, DISPLACEMENT);
    const velocity = v128.load(bank + at, VELOCITY);
    const spring = f32x4.mul(undampedStiffness(bank + at), displacement);
    const twice = addProduct(f32x4.mul(velocity, velocity), spring, f32x4.sub(displacement, velocity));
    const gain = v128.load(gains + at);
    sum = f32x4.add(sum, v128.and(f32x4.div(twice, gain), f32x4.gt(gain, f32x4.splat(0))));
  }
  store<f64>(result, <f64>total(sum) / 2);
}

function setVelocity(at: usize, velocity: v128): void {
  const change = f32x4.sub(velocity, v128.load(at, VELOCITY));
  v128.store(at, addProduct(v128.load(at, DISPLACEMENT), change, f32x4.splat(0.5)), DISPLACEMENT);
  v128.store(at, velocity, VELOCITY);
}

/**
 * Each mode trades with one below it, chosen by chance. A plate has far more high modes than low ones, so sharing evenly
 * carries the energy upwards. `fractions` holds the angle, and how far down a partner may lie, as a share of the way.
 */
export function cascade(bank: usize, scales: usize, inverses: usize, fractions: usize, seed: i32): void {
  const angle = <f32>load<f64>(fractions);
  const reach = <f32>load<f64>(fractions, 8);
  const cosine = f32x4.splat(sqrt<f32>(1 - angle * angle));
  let randomBits = i32x4.mul(i32x4.splat(seed | 1), i32x4(0x2c1b3c6d, 0x297a2d39, 0x632be5ab, 0x1b873593));
  for (let vector = FIRST_VECTOR + 1, end = activeCount(bank) / LANES; vector < end; vector++) {
    randomBits = i32x4.add(i32x4.mul(randomBits, i32x4.splat(MULTIPLIER)), i32x4.splat(INCREMENT));
    const chance = <f32>((i32x4.extract_lane(randomBits, 0) >>> 12) & 0xffff) / 0x10000;
    const high = <usize>(vector * VECTOR_BYTES);
    const low = high - <usize>((1 + <i32>(reach * chance * <f32>(vector - FIRST_VECTOR))) * VECTOR_BYTES);
    const sine = v128.xor(f32x4.splat(angle), v128.and(randomBits, i32x4.splat(<i32>0x80000000)));
    const upper = f32x4.mul(v128.load(bank + high, VELOCITY), v128.load(scales + high));
    const unturned = f32x4.mul(v128.load(bank + low, VELOCITY), v128.load(scales + low));
    // Moved on by one lane, or each lane would be a plate of its own.
    const lower = f32x4.shuffle(unturned, unturned, 1, 2, 3, 0);
    const left = f32x4.sub(f32x4.mul(cosine, lower), f32x4.mul(sine, upper));
    setVelocity(bank + high, f32x4.mul(addProduct(f32x4.mul(cosine, upper), sine, lower), v128.load(inverses + high)));
    setVelocity(bank + low, f32x4.mul(f32x4.shuffle(left, left, 3, 0, 1, 2), v128.load(inverses + low)));
  }
}

/** Leaves at an address a bank's displacement along a direction, and after it its scaled velocity. */
export function readContact(bank: usize, scales: usize, direction: usize, result: usize): void {
  store<f64>(result, dot(bank + DISPLACEMENT, direction, activeCount(bank)));
  store<f64>(result, weightedDot(bank + VELOCITY, scales, direction, activeCount(bank)), 8);
}

/** Adds to the scaled velocities the direction times the number at an address. The bank must be awake. */
export function pushContact(bank: usize, inverses: usize, direction: usize, amountAt: usize): void {
  const amount = f32x4.splat(<f32>load<f64>(amountAt));
  for (let at: usize = 0, end = bytesOf(modeCount(bank)); at < end; at += VECTOR_BYTES) {
    const change = f32x4.mul(v128.load(direction + at), v128.load(inverses + at));
    setVelocity(bank + at, addProduct(v128.load(bank + at, VELOCITY), change, amount));
  }
}
