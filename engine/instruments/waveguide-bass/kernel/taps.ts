// Where two pickups read a waveguide. A vector holds  | neck, up | neck, across | bridge, up | bridge, across |
//
//   output[n] = sum over ages of weight[age] * displacement at the pickup's middle[n - age]
//
// A pickup hears the mean over its width, as in Nika 2017, section 7.2. Waves pass at one speed, so that is the mean
// over a stretch of time at its middle, which is derived here.
import { addProduct, allocate, bytesOf } from '../../../kernels/assembly/rows';
import { FLOAT_BYTES, LANES, MAX_KERNEL_FRAMES, VECTOR_BYTES } from '../../../kernels/layout';
import { MAX_APERTURE, POLARISATIONS, VERTICAL } from './layout';
import { Waveguide } from './waveguide';

const ROW_BYTES = MAX_KERNEL_FRAMES * FLOAT_BYTES;
/** Frames between two moves of the history back to the top of its buffer. */
const SLACK = 64;

/** Writes one lane of three vectors: the bytes, the part and the step. */
function setAge(lane: usize, age: f64, step: f64): void {
  const whole = <i32>age;
  store<u32>(lane, <u32>bytesOf(whole));
  store<f32>(lane, <f32>(age - whole), VECTOR_BYTES);
  store<f32>(lane, <f32>step, 2 * VECTOR_BYTES);
}

function hasLeftFrame(parts: v128): v128 {
  const half = f32x4.splat(0.5);
  return f32x4.gt(f32x4.abs(f32x4.sub(parts, half)), half);
}

function interpolate(vertical: usize, horizontal: usize, ages: usize, parts: v128): v128 {
  const neck = v128.load64_lane(
    horizontal + load<u32>(ages, FLOAT_BYTES),
    v128.load64_zero(vertical + load<u32>(ages)),
    1,
  );
  const bridge = v128.load64_lane(
    horizontal + load<u32>(ages, 3 * FLOAT_BYTES),
    v128.load64_zero(vertical + load<u32>(ages, 2 * FLOAT_BYTES)),
    1,
  );
  const newer = f32x4.shuffle(neck, bridge, 0, 2, 4, 6);
  return addProduct(newer, parts, f32x4.sub(f32x4.shuffle(neck, bridge, 1, 3, 5, 7), newer));
}

@unmanaged
export class Taps {
  /** For each lane and each wave: the whole frames of its age there, in bytes, the rest, and that rest's step. */
  outBytes: v128;
  outParts: v128;
  outSteps: v128;
  inBytes: v128;
  inParts: v128;
  inSteps: v128;
  waveguide: Waveguide;
  neck: f64;
  bridge: f64;
  neckStep: f64;
  bridgeStep: f64;
  /** The newest reading, with the older ones after it, and a weight for each. */
  history: usize;
  framesLeft: i32;
  weights: usize;
  count: i32;
  /** A row of frames for each lane. */
  outputs: usize;

  locate(): void {
    const vertical = this.waveguide.vertical;
    const horizontal = this.waveguide.horizontal;
    for (let lane = 0; lane < LANES; lane++) {
      const rails = lane % POLARISATIONS == VERTICAL ? vertical : horizontal;
      const position = lane < POLARISATIONS ? this.neck : this.bridge;
      const step = lane < POLARISATIONS ? this.neckStep : this.bridgeStep;
      const fields = changetype<usize>(this) + bytesOf(lane);
      setAge(fields + offsetof<Taps>('outBytes'), position, step);
      setAge(fields + offsetof<Taps>('inBytes'), rails.length - position, rails.lengthStep - step);
    }
  }

  @inline read(): v128 {
    const vertical = this.waveguide.vertical;
    const horizontal = this.waveguide.horizontal;
    const fields = changetype<usize>(this);
    return f32x4.add(
      interpolate(vertical.outward, horizontal.outward, fields + offsetof<Taps>('outBytes'), this.outParts),
      interpolate(vertical.inward, horizontal.inward, fields + offsetof<Taps>('inBytes'), this.inParts),
    );
  }

  @inline write(frame: i32): void {
    let mean = f32x4.splat(0);
    const history = this.history;
    const weights = this.weights;
    for (let at: usize = 0, end = <usize>(this.count * VECTOR_BYTES); at < end; at += VECTOR_BYTES) {
      mean = addProduct(mean, v128.load(history + at), v128.load(weights + at));
    }
    const output = this.outputs + bytesOf(frame);
    store<f32>(output, f32x4.extract_lane(mean, 0));
    store<f32>(output, f32x4.extract_lane(mean, 1), ROW_BYTES);
    store<f32>(output, f32x4.extract_lane(mean, 2), 2 * ROW_BYTES);
    store<f32>(output, f32x4.extract_lane(mean, 3), 3 * ROW_BYTES);
  }

  @inline listen(frame: i32): void {
    if (this.framesLeft == 0) {
      memory.copy(this.history + SLACK * VECTOR_BYTES, this.history, <usize>(this.count * VECTOR_BYTES));
      this.history += SLACK * VECTOR_BYTES;
      this.framesLeft = SLACK;
    }
    this.framesLeft--;
    this.history -= VECTOR_BYTES;
    this.neck += this.neckStep;
    this.bridge += this.bridgeStep;
    const outParts = f32x4.add(this.outParts, this.outSteps);
    const inParts = f32x4.add(this.inParts, this.inSteps);
    this.outParts = outParts;
    this.inParts = inParts;
    if (v128.any_true(v128.or(hasLeftFrame(outParts), hasLeftFrame(inParts)))) this.locate();
    v128.store(this.history, this.read());
    this.write(frame);
  }
}

export function createTaps(waveguide: Waveguide, weights: usize, outputs: usize): Taps {
  const taps = changetype<Taps>(allocate(<i32>offsetof<Taps>()));
  taps.waveguide = waveguide;
  taps.history = allocate((MAX_APERTURE + SLACK) * VECTOR_BYTES);
  taps.weights = weights;
  taps.outputs = outputs;
  taps.count = 1;
  return taps;
}

/** Takes shares of the sounding length, and glides like `setRails`, which must come first. */
export function moveTaps(taps: Taps, neck: f64, bridge: f64, frames: i32): void {
  const waveguide = taps.waveguide;
  // They must still be on the rails when these have shrunk.
  const shrinking = min(0, min(waveguide.vertical.lengthStep, waveguide.horizontal.lengthStep)) * frames;
  const last = waveguide.positionOf(1) + shrinking;
  const neckPosition = min(waveguide.positionOf(neck), last);
  const bridgePosition = min(waveguide.positionOf(bridge), last);
  taps.neckStep = frames == 0 ? 0 : (neckPosition - taps.neck) / frames;
  taps.bridgeStep = frames == 0 ? 0 : (bridgePosition - taps.bridge) / frames;
  if (frames == 0) {
    taps.neck = neckPosition;
    taps.bridge = bridgePosition;
  }
  taps.locate();
}

/**
 * Call after a jump in the string or the weights. The history is moved to meet the string, or filled with it if it is
 * `still`, and frame 0 of the outputs gets the present reading.
 */
export function rejoinTaps(taps: Taps, count: i32, still: bool): void {
  const reading = taps.read();
  const jump = f32x4.sub(reading, v128.load(taps.history));
  for (let age = 0; age < count; age++) {
    const at = taps.history + <usize>(age * VECTOR_BYTES);
    if (still) v128.store(at, reading);
    else v128.store(at, age < taps.count ? f32x4.add(v128.load(at), jump) : v128.load(at - VECTOR_BYTES));
  }
  taps.count = count;
  taps.write(0);
}
