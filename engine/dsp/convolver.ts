// Convolution with no added latency: the first taps directly, and later ones by FFT in ever longer blocks.
//
// All whose size depends on the response lies in one array, its design. A group is the partitions of one size:
//
//   design:  | TAP_COUNT | the direct taps | a group | a group ... |
//   group:   | output | input: the last block, and the one being filled | the partitions' spectra | past blocks' spectra |
//
// Spectra hold the bins up to Nyquist, real and imaginary in turn.
import FFT from 'fft.js';

/** The first partition of each size starts that far into the response, which leaves time to gather its input. */
const PARTITION_SIZES = [32, 256, 2048];
const DIRECT_TAPS = PARTITION_SIZES[0];
const TAP_COUNT = 0;
const HEAD = 1;
const FIRST_GROUP = HEAD + DIRECT_TAPS;
/** The output and the input, in blocks. */
const BUFFER_BLOCKS = 3;
const NO_RESPONSE = new Float64Array(FIRST_GROUP);

/** An FFT of two blocks, and room for its work. It keeps nothing from one use to the next, so convolvers share it. */
class Transform {
  readonly fft: FFT;
  readonly samples: Float64Array;
  readonly spectrum: Float64Array;
  readonly wave: Float64Array;

  constructor(block: number) {
    this.fft = new FFT(2 * block);
    this.samples = new Float64Array(2 * block);
    this.spectrum = new Float64Array(4 * block);
    this.wave = new Float64Array(4 * block);
  }
}

const transforms: Transform[] = [];

function transformOf(group: number): Transform {
  return (transforms[group] ??= new Transform(PARTITION_SIZES[group]));
}

function spectrumLength(block: number): number {
  return 2 * block + 2;
}

function partitionsIn(group: number, taps: number): number {
  const block = PARTITION_SIZES[group];
  const end = group + 1 < PARTITION_SIZES.length ? Math.min(taps, PARTITION_SIZES[group + 1]) : taps;
  return Math.floor((Math.max(end, block) - 1) / block);
}

function groupLength(group: number, taps: number): number {
  const block = PARTITION_SIZES[group];
  const partitions = partitionsIn(group, taps);
  return partitions === 0 ? 0 : BUFFER_BLOCKS * block + 2 * partitions * spectrumLength(block);
}

export function designConvolver(response: ArrayLike<number>): Float64Array {
  const taps = Float64Array.from(response);
  const lengths = PARTITION_SIZES.map((_, group) => groupLength(group, taps.length));
  const design = new Float64Array(lengths.reduce((sum, length) => sum + length, FIRST_GROUP));
  design[TAP_COUNT] = taps.length;
  design.set(taps.subarray(0, DIRECT_TAPS), HEAD);
  let start = FIRST_GROUP;
  PARTITION_SIZES.forEach((block, group) => {
    const { fft, samples, spectrum } = transformOf(group);
    const length = spectrumLength(block);
    for (let partition = 0; partition < partitionsIn(group, taps.length); partition++) {
      samples.fill(0).set(taps.subarray((partition + 1) * block, (partition + 2) * block));
      fft.realTransform(spectrum, samples);
      design.set(spectrum.subarray(0, length), start + BUFFER_BLOCKS * block + partition * length);
    }
    start += lengths[group];
  });
  return design;
}

/** Partitions of one size, by overlap-save. */
class PartitionGroup {
  /** Where its output begins in the design. */
  start = 0;
  count = 0;
  filled = 0;
  /** The past blocks are a ring. Only so many of them are since `clear`, which therefore need not touch the rest. */
  private newest = 0;
  private remembered = 0;

  constructor(
    readonly block: number,
    private readonly transform: Transform,
  ) {}

  clear(design: Float64Array): void {
    design.fill(0, this.start, this.start + BUFFER_BLOCKS * this.block);
    this.filled = this.newest = this.remembered = 0;
  }

  finishBlock(design: Float64Array): void {
    const { block, start, count } = this;
    const { fft, samples, spectrum, wave } = this.transform;
    const length = spectrumLength(block);
    const input = start + block;
    const partitions = start + BUFFER_BLOCKS * block;
    const history = partitions + count * length;
    for (let at = 0; at < samples.length; at++) samples[at] = design[input + at];
    fft.realTransform(spectrum, samples);
    this.newest = (this.newest + count - 1) % count;
    this.remembered = Math.min(count, this.remembered + 1);
    for (let at = 0; at < length; at++) design[history + this.newest * length + at] = spectrum[at];
    spectrum.fill(0);
    for (let age = 0; age < this.remembered; age++) {
      const past = history + ((this.newest + age) % count) * length;
      const taps = partitions + age * length;
      for (let at = 0; at < length; at += 2) {
        const real = design[past + at];
        const imaginary = design[past + at + 1];
        spectrum[at] += real * design[taps + at] - imaginary * design[taps + at + 1];
        spectrum[at + 1] += real * design[taps + at + 1] + imaginary * design[taps + at];
      }
    }
    fft.completeSpectrum(spectrum);
    fft.inverseTransform(wave, spectrum);
    for (let frame = 0; frame < block; frame++) design[start + frame] = wave[2 * (block + frame)];
    design.copyWithin(input, input + block, input + 2 * block);
    this.filled = 0;
  }
}

/** One channel. It allocates nothing once built, and how the frames are split into calls changes no sample. */
export class Convolver {
  /** The output is exactly zero once the input has been for this many frames. */
  tailFrames = 0;
  private design: Float64Array = NO_RESPONSE;
  /** The latest input twice over, newest first from `newest`, so that the direct sum never wraps. */
  private readonly recent = new Float64Array(2 * DIRECT_TAPS);
  private newest = 0;
  private readonly groups = PARTITION_SIZES.map((block, group) => new PartitionGroup(block, transformOf(group)));
  private groupCount = 0;

  get loaded(): boolean {
    return this.design !== NO_RESPONSE;
  }

  /** It keeps the design, and writes to it. With none it is silent. */
  load(design: Float64Array = NO_RESPONSE): void {
    const taps = design[TAP_COUNT] | 0;
    this.design = design;
    this.tailFrames = taps;
    this.groupCount = 0;
    for (let index = 0, start = FIRST_GROUP; index < this.groups.length; index++) {
      const group = this.groups[index];
      if (taps <= group.block) break;
      group.start = start;
      group.count = partitionsIn(index, taps);
      start += groupLength(index, taps);
      this.groupCount++;
      this.tailFrames = taps + 3 * group.block;
    }
    this.clear();
  }

  /** It costs the same however long the response is. */
  clear(): void {
    this.recent.fill(0);
    for (let index = 0; index < this.groupCount; index++) this.groups[index].clear(this.design);
  }

  /** Writes `frames` frames from index 0. The two arrays may be the same. */
  process(input: Float32Array, output: Float32Array, frames: number): void {
    const { design, recent, groups, groupCount } = this;
    for (let frame = 0; frame < frames; frame++) {
      const sample = input[frame];
      const newest = (this.newest = (this.newest + DIRECT_TAPS - 1) % DIRECT_TAPS);
      recent[newest] = recent[newest + DIRECT_TAPS] = sample;
      let sum = 0;
      for (let tap = 0; tap < DIRECT_TAPS; tap++) sum += design[HEAD + tap] * recent[newest + tap];
      for (let index = 0; index < groupCount; index++) {
        const group = groups[index];
        sum += design[group.start + group.filled];
        design[group.start + 2 * group.block + group.filled] = sample;
        if (++group.filled === group.block) group.finishBlock(design);
      }
      output[frame] = sum;
    }
  }
}

/** One channel in, and one or two out. */
export class StereoConvolver {
  private readonly left = new Convolver();
  private readonly right = new Convolver();

  get loaded(): boolean {
    return this.left.loaded;
  }

  get tailFrames(): number {
    return Math.max(this.left.tailFrames, this.right.tailFrames);
  }

  /** A design for each channel of a response, if there is one. */
  load(designs: readonly Float64Array[] | undefined): void {
    this.left.load(designs?.at(0));
    this.right.load(designs?.at(1));
  }

  clear(): void {
    this.left.clear();
    this.right.clear();
  }

  /** `left` may be the input. Returns whether `right` was written too. */
  process(input: Float32Array, left: Float32Array, right: Float32Array, frames: number): boolean {
    if (this.right.loaded) this.right.process(input, right, frames);
    this.left.process(input, left, frames);
    return this.right.loaded;
  }
}
