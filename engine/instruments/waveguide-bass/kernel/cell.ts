// A short stiff stretch of string: a fractional delay, then allpass sections that let high frequencies through sooner.
// For a delay of d frames, with a = (1 - d) / (1 + d), each of them does
//
//   output[n] = input[n - 1] + a * (input[n] - output[n - 1])
//
// The allpass is that of Nika 2017, section 5.1.1, (5.4). Dispersion between the last frets is derived here.
// One vector holds a cell's four waves:  | out, vertical | out, horizontal | in, vertical | in, horizontal |
import { addProduct, allocate, bytesOf } from '../../../kernels/assembly/rows';
import { FLOAT_BYTES, VECTOR_BYTES } from '../../../kernels/layout';
import { CELL_COUNT, MAX_SECTIONS, SHORTEST_CELL } from './layout';
import { allpassFor, wholeFramesOf } from './rails';

/** Added to a polarisation, this gives the lane of its inward wave. */
export const INWARD = 2;

/** The four cells of a string lie side by side in each slot of its ring buffer, and of its outputs. */
export const SLOT_BYTES = CELL_COUNT * VECTOR_BYTES;

@unmanaged
export class RingBuffer {
  slots: usize;
  /** In bytes. */
  mask: usize;
  newest: usize;
  /** The last outputs of the fractional delays, and then of each section. */
  outputs: usize;
}

@unmanaged
export class Cell {
  allpass: v128;
  sectionAllpass: v128;
  ring: RingBuffer;
  offset: usize;
  delay: f64;
  delayStep: f64;
  whole: i32;
  sections: i32;
  sectionDelay: f64;
  sectionStep: f64;

  setDelays(delay: f64, sectionDelay: f64): void {
    this.delay = max(delay, SHORTEST_CELL);
    this.whole = wholeFramesOf(this.delay);
    this.allpass = f32x4.splat(allpassFor(this.delay - this.whole));
    this.sectionDelay = sectionDelay;
    this.sectionAllpass = f32x4.splat(allpassFor(sectionDelay));
  }

  length(): f64 {
    return this.delay + this.sections * this.sectionDelay;
  }

  slot(age: i32): usize {
    const ring = this.ring;
    return ring.slots + this.offset + ((ring.newest + <usize>(age * SLOT_BYTES)) & ring.mask);
  }

  output(section: i32): usize {
    return this.ring.outputs + this.offset + <usize>(section * SLOT_BYTES);
  }

  /** What leaves the fractional delay in this frame. The caller has the ring's fields at hand. */
  @inline delayed(slots: usize, newest: usize, mask: usize, lastOutput: v128): v128 {
    const at = newest + <usize>(this.whole * SLOT_BYTES);
    const change = f32x4.sub(v128.load(slots + (at & mask)), lastOutput);
    return addProduct(v128.load(slots + ((at + SLOT_BYTES) & mask)), this.allpass, change);
  }

  /** The stored values in the order that a wave meets them: the ring's slots, then the outputs. */
  storeCount(): i32 {
    return this.whole + this.sections + 2;
  }

  storeAt(index: i32, lane: i32): usize {
    return (index <= this.whole ? this.slot(index) : this.output(index - this.whole - 1)) + bytesOf(lane);
  }

  /** A delay that is growing reads this slot once more. */
  spare(): usize {
    return this.slot(this.whole + 1);
  }

  /** How long ago the slowest waves in a store came in. */
  ageOf(index: i32): f64 {
    return index <= this.whole ? index : this.delay + (index - this.whole - 1) * this.sectionDelay;
  }

  sampleAt(lane: i32, age: f64): f32 {
    let index = min(<i32>age, this.whole);
    while (index < this.storeCount() - 2 && this.ageOf(index + 1) < age) index++;
    const share = (age - this.ageOf(index)) / (this.ageOf(index + 1) - this.ageOf(index));
    const newer = load<f32>(this.storeAt(index, lane));
    return newer + <f32>share * (load<f32>(this.storeAt(index + 1, lane)) - newer);
  }

  /** Adds a constant to each wave. */
  shift(amounts: v128): void {
    for (let index = 0, count = this.storeCount(); index < count; index++) {
      const at = this.storeAt(index, 0);
      v128.store(at, f32x4.add(v128.load(at), amounts));
    }
    v128.store(this.spare(), f32x4.add(v128.load(this.spare()), amounts));
  }

  /** The sum of the squared velocities that would come out if nothing more went in. */
  squaredVelocities(): f64 {
    let sum: f64 = 0;
    for (let index = 1, count = this.storeCount(); index < count; index++) {
      const newer = this.storeAt(index - 1, 0);
      const older = this.storeAt(index, 0);
      let squares: f64 = 0;
      for (let lane: usize = 0; lane < <usize>VECTOR_BYTES; lane += FLOAT_BYTES) {
        const velocity = <f64>(load<f32>(newer + lane) - load<f32>(older + lane));
        squares += velocity * velocity;
      }
      sum += squares / (this.ageOf(index) - this.ageOf(index - 1));
    }
    return sum;
  }
}

export function createRingBuffer(longest: i32): RingBuffer {
  const ring = changetype<RingBuffer>(allocate(<i32>offsetof<RingBuffer>()));
  const bytes = SLOT_BYTES << (32 - clz(longest + 2));
  ring.slots = allocate(bytes);
  ring.mask = bytes - 1;
  ring.outputs = allocate((MAX_SECTIONS + 1) * SLOT_BYTES);
  return ring;
}
