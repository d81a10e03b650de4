// Snare wires as masses on springs, which the strainer presses against a head. In each frame, with the gap between a wire
// and the head,
//
//   velocity -= spring * (gap + preload)
//   gap      += velocity - the head's velocity
//
// A wire whose gap would be negative lands, and leaves again with a share of its speed. It is derived here.
import { addProduct, allocate, bytesOf } from '../../../kernels/assembly/rows';
import { FLOAT_BYTES, VECTOR_BYTES } from '../../../kernels/layout';
import { INCREMENT, MULTIPLIER } from './cymbal';

const WIRES = 16;
/** Rows with a value for each wire. Velocities are in metres a frame, and strays are factors on the stiffness. */
const GAPS = 0;
const VELOCITIES = WIRES * FLOAT_BYTES;
const STRAYS = 2 * VELOCITIES;
/** A wire has many modes, so no two of its flights take the same time. This is how far its stiffness strays. */
const STRAY: f32 = 0.6;

@unmanaged
export class Wires {
  rows: usize;
  stiffness: f32;
  /** How far into the head a wire would lie, were that not there. */
  preload: f32;
  restitution: f32;
  /** A wire that lands more slowly stays. */
  sticking: f32;
  lastHead: f32;
  lastHeadVelocity: f32;
  randomBits: i32;

  /** Between -1 and 1. */
  nextRandom(): f32 {
    this.randomBits = this.randomBits * MULTIPLIER + INCREMENT;
    return <f32>this.randomBits / <f32>i32.MAX_VALUE;
  }
}

export function createWires(): Wires {
  const wires = changetype<Wires>(allocate(<i32>offsetof<Wires>()));
  wires.rows = allocate(STRAYS + WIRES * FLOAT_BYTES);
  return wires;
}

export function seedWires(wires: Wires, seed: i32): void {
  wires.randomBits = seed;
}

export function setWires(wires: Wires, stiffness: f32, preload: f32, restitution: f32, sticking: f32): void {
  wires.stiffness = stiffness;
  wires.preload = preload;
  wires.restitution = restitution;
  wires.sticking = sticking;
}

export function stillWires(wires: Wires): void {
  memory.fill(wires.rows, 0, STRAYS);
  for (let wire = 0; wire < WIRES; wire++) store<f32>(wires.rows + bytesOf(wire), 1, STRAYS);
  wires.lastHead = wires.lastHeadVelocity = 0;
}

/** Throws one wire off again. Returns its speed, with the sign of the place where it fell. */
function bounce(wires: Wires, wire: usize, speed: f32): f32 {
  store<f32>(wire, load<f32>(wire, VELOCITIES) + wires.restitution * speed, VELOCITIES);
  store<f32>(wire, 1 + STRAY * wires.nextRandom(), STRAYS);
  return copysign(speed, wires.nextRandom());
}

/** The speeds of one vector's landings. */
const speeds = memory.data(VECTOR_BYTES, VECTOR_BYTES);

/**
 * `head` holds the head's mean displacement in each frame, and `blows` receives the sum of each frame's landings. With
 * `jumped`, the step to the first frame is no motion. Returns the last frame with a blow, or -1.
 */
export function stepWires(wires: Wires, head: usize, blows: usize, frames: i32, jumped: bool): i32 {
  const zero = f32x4.splat(0);
  const half = f32x4.splat(0.5);
  const stiffness = f32x4.splat(wires.stiffness);
  const preload = f32x4.splat(wires.preload);
  const sticking = f32x4.splat(wires.sticking * wires.sticking);
  let lastBlow = -1;
  for (let frame = 0; frame < frames; frame++) {
    const height = load<f32>(head + bytesOf(frame));
    if (frame > 0 || !jumped) wires.lastHeadVelocity = height - wires.lastHead;
    wires.lastHead = height;
    const headVelocity = f32x4.splat(wires.lastHeadVelocity);
    let blow: f32 = 0;
    for (let at = wires.rows, end = at + bytesOf(WIRES); at < end; at += VECTOR_BYTES) {
      const gap = v128.load(at, GAPS);
      const spring = f32x4.mul(stiffness, v128.load(at, STRAYS));
      const stretch = f32x4.add(gap, preload);
      const pull = f32x4.mul(spring, stretch);
      const velocity = f32x4.sub(v128.load(at, VELOCITIES), pull);
      const parting = f32x4.sub(velocity, headVelocity);
      const nextGap = f32x4.add(gap, parting);
      const lands = f32x4.lt(nextGap, zero);
      const resting = addProduct(headVelocity, f32x4.mul(spring, half), preload);
      v128.store(at, v128.andnot(nextGap, lands), GAPS);
      v128.store(at, v128.bitselect(resting, velocity, lands), VELOCITIES);
      // Velocities lie half a frame behind heights. Taking the speed at the head itself keeps a bounce the same at any rate.
      const approach = addProduct(parting, pull, half);
      const softened = f32x4.mul(spring, addProduct(f32x4.splat(1), spring, f32x4.splat(-0.25)));
      const squares = addProduct(f32x4.mul(approach, approach), f32x4.mul(softened, gap), f32x4.add(stretch, preload));
      let bouncing = i32x4.bitmask(v128.and(lands, f32x4.ge(squares, sticking)));
      if (bouncing == 0) continue;
      v128.store(speeds, f32x4.sqrt(squares));
      for (lastBlow = frame; bouncing != 0; bouncing &= bouncing - 1) {
        const lane = bytesOf(ctz(bouncing));
        blow += bounce(wires, at + lane, load<f32>(speeds + lane));
      }
    }
    store<f32>(blows + bytesOf(frame), blow);
  }
  return lastBlow;
}
