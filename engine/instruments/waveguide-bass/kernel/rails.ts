// The long stretch of one polarisation: two delay lines, or rails, for the wave that runs out from the bridge and the
// one that runs in to it. Each ends in an allpass for the fraction d of a frame, with a = (1 - d) / (1 + d):
//
//   displacement(x) = outward(x) + inward(length - x)
//   output[n]       = input[n - 1] + a * (input[n] - output[n - 1])
//
// This is Nika 2017: the waveguide of section 3.3, the allpass of section 5.1.1, (5.4), and a force that sends its
// impulse over twice the impedance each way, section 5.1.4, (5.9).
//
// A constant can be added to one wave and taken from the other with no effect, and a force leaves just such a constant
// between the two sides of its junction. `push` writes it into the bridge's side at once. That is derived here: a
// junction that is not pressed then costs nothing, and needs none of the leaky integrator of his (5.10).
import { addProduct, allocate, bytesOf, total } from '../../../kernels/assembly/rows';
import { FLOAT_BYTES, VECTOR_BYTES } from '../../../kernels/layout';

/** Frames between two moves of the waves back to the top of their buffers. */
const SLACK = 512;
const GUARD = 8;
/** Velocities are squared in micrometres, where quiet ones do not turn denormal. */
const MICROMETRES: f32 = 1e6;

/** The coefficient of the first-order allpass that delays the lowest frequencies by `delay` frames. */
export function allpassFor(delay: f64): f32 {
  return <f32>((1 - delay) / (1 + delay));
}

/** Leaves between a half and one and a half frames to the allpass, where it rings least. */
export function wholeFramesOf(delay: f64): i32 {
  return <i32>(delay - 0.5);
}

export function sampleAt(wave: usize, age: f64): f32 {
  const whole = <i32>age;
  const newer = load<f32>(wave + bytesOf(whole));
  return newer + <f32>(age - whole) * (load<f32>(wave + bytesOf(whole), FLOAT_BYTES) - newer);
}

function addAt(address: usize, amount: f32): void {
  store<f32>(address, load<f32>(address) + amount);
}

function addOver(wave: usize, from: i32, to: i32, amount: f32): void {
  const amounts = f32x4.splat(amount);
  const end = wave + bytesOf(to);
  let at = wave + bytesOf(from);
  for (; at + VECTOR_BYTES <= end; at += VECTOR_BYTES) v128.store(at, f32x4.add(v128.load(at), amounts));
  for (; at < end; at += FLOAT_BYTES) addAt(at, amount);
}

/** The product of the weights with which two points are interpolated. */
function sharedWeight(first: f64, second: f64): f64 {
  const low = min(first, second);
  const high = max(first, second);
  const lowPart = low - floor(low);
  const highPart = high - floor(high);
  const apart = floor(high) - floor(low);
  if (apart == 0) return (1 - lowPart) * (1 - highPart) + lowPart * highPart;
  return apart == 1 ? lowPart * (1 - highPart) : 0;
}

function largestLane(lanes: v128): f32 {
  const pairs = f32x4.pmax(lanes, f32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return max(f32x4.extract_lane(pairs, 0), f32x4.extract_lane(pairs, 1));
}

@unmanaged
export class Rails {
  /** The newest sample of each wave. Older ones follow it in memory. */
  outward: usize;
  inward: usize;
  framesLeft: i32;

  length: f64;
  lengthStep: f64;
  whole: i32;
  allpass: f32;
  /** What has just left the two fractional delays. */
  atCells: f32;
  atBridge: f32;
  /** How much `atBridge` changed in this frame. */
  bridgeVelocity: f32;
  /** Where the bridge has carried this end of the string. */
  saddle: f32;

  /**
   * From the last `measure`: the most that any point can move in a frame, and the sum of the waves' squared
   * velocities.
   */
  speed: f32;
  squaredVelocities: f64;

  @inline setLength(length: f64): void {
    this.length = length;
    this.whole = wholeFramesOf(length);
    this.allpass = allpassFor(length - this.whole);
  }

  @inline glide(): void {
    const length = this.length + this.lengthStep;
    const part = <f32>(length - this.whole);
    this.length = length;
    this.allpass = (1 - part) / (1 + part);
    if (abs(part - 1) > 0.5) this.setLength(length);
  }

  /** Moves both waves on by a frame. Their newest samples are then to be written. */
  @inline advance(): void {
    if (this.framesLeft == 0) this.rewind();
    this.framesLeft--;
    this.outward -= FLOAT_BYTES;
    this.inward -= FLOAT_BYTES;
    if (this.lengthStep != 0) this.glide();
    const outward = this.outward + bytesOf(this.whole);
    const inward = this.inward + bytesOf(this.whole);
    this.atCells = load<f32>(outward, FLOAT_BYTES) + this.allpass * (load<f32>(outward) - this.atCells);
    const atBridge = load<f32>(inward, FLOAT_BYTES) + this.allpass * (load<f32>(inward) - this.atBridge);
    this.bridgeVelocity = atBridge - this.atBridge;
    this.atBridge = atBridge;
  }

  rewind(): void {
    const live = bytesOf(this.whole + GUARD);
    memory.copy(this.outward + bytesOf(SLACK), this.outward, live);
    memory.copy(this.inward + bytesOf(SLACK), this.inward, live);
    this.outward += bytesOf(SLACK);
    this.inward += bytesOf(SLACK);
    this.framesLeft = SLACK;
  }

  @inline displacementAt(position: f64): f32 {
    return sampleAt(this.outward, position) + sampleAt(this.inward, this.length - position);
  }

  /** How far the waves have moved a point in this frame. */
  velocityAt(position: f64): f32 {
    const before = sampleAt(this.outward, position + 1) + sampleAt(this.inward, this.length - position + 1);
    return this.displacementAt(position) - before;
  }

  /**
   * The scattering junction: sends `wave`, an impulse over twice the impedance, both ways from a fractional position.
   * It is spread with the weights that `displacementAt` reads with, so the work done is exactly force times travel.
   */
  push(position: f64, wave: f32): void {
    const outAge = <i32>position;
    addOver(this.outward, 0, outAge + 1, wave);
    addAt(this.outward + bytesOf(outAge + 1), <f32>(position - outAge) * wave);
    const inPosition = this.length - position;
    const inAge = <i32>inPosition;
    addAt(this.inward + bytesOf(inAge + 1), <f32>(inPosition - inAge - 1) * wave);
    addOver(this.inward, inAge + 2, this.whole + 3, -wave);
    this.atBridge -= wave;
  }

  /** The share of a push at one position that shows at another within the frame. */
  overlap(first: f64, second: f64): f64 {
    if (abs(first - second) >= 2) return 0;
    return (sharedWeight(first, second) + sharedWeight(this.length - first, this.length - second)) / 2;
  }

  /** Adds a constant to the outward wave and takes it from the inward one. */
  shift(amount: f32): void {
    addOver(this.outward, 0, this.whole + 3, amount);
    addOver(this.inward, 0, this.whole + 3, -amount);
    this.atCells += amount;
    this.atBridge -= amount;
  }

  measure(): void {
    let highest = f32x4.splat(-Infinity);
    let negatedLowest = highest;
    let squares = f32x4.splat(0);
    const scale = f32x4.splat(MICROMETRES);
    const vectorFrames = this.whole & ~3;
    for (let at: usize = 0, end = bytesOf(vectorFrames); at < end; at += VECTOR_BYTES) {
      const outward = f32x4.mul(
        scale,
        f32x4.sub(v128.load(this.outward + at), v128.load(this.outward + at, FLOAT_BYTES)),
      );
      const inward = f32x4.mul(scale, f32x4.sub(v128.load(this.inward + at, FLOAT_BYTES), v128.load(this.inward + at)));
      highest = f32x4.pmax(highest, f32x4.pmax(outward, inward));
      negatedLowest = f32x4.pmax(negatedLowest, f32x4.neg(f32x4.pmin(outward, inward)));
      squares = f32x4.add(squares, addProduct(f32x4.mul(outward, outward), inward, inward));
    }
    this.speed = (largestLane(highest) + largestLane(negatedLowest)) / MICROMETRES;
    this.squaredVelocities =
      <f64>total(squares) / (MICROMETRES * MICROMETRES) +
      this.squaredTail(this.outward, vectorFrames, this.atCells) +
      this.squaredTail(this.inward, vectorFrames, this.atBridge);
  }

  /** An allpass holds the square of its input less its output, over its delay. */
  squaredTail(wave: usize, from: i32, output: f32): f64 {
    let sum: f64 = 0;
    for (let age = from; age < this.whole; age++) {
      const velocity = <f64>(sampleAt(wave, age) - sampleAt(wave, age + 1));
      sum += velocity * velocity;
    }
    const held = <f64>(sampleAt(wave, this.whole) - output);
    return sum + (held * held) / (this.length - this.whole);
  }
}

export function createRails(longest: i32): Rails {
  const rails = changetype<Rails>(allocate(<i32>offsetof<Rails>()));
  rails.outward = allocate((longest + SLACK + 2 * GUARD) * FLOAT_BYTES);
  rails.inward = allocate((longest + SLACK + 2 * GUARD) * FLOAT_BYTES);
  rails.setLength(GUARD);
  return rails;
}
