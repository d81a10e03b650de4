// Convolution with no added latency: the first taps directly, and later ones by FFT in ever longer blocks.
import FFT from 'fft.js';

/** The first partition of each size starts that far into the response, which leaves time to gather its input. */
const PARTITION_SIZES = [32, 256, 2048];
const DIRECT_TAPS = PARTITION_SIZES[0];

/** Partitions of one size, by overlap-save. Spectra hold the bins up to Nyquist, real and imaginary in turn. */
class PartitionGroup {
  /** What these partitions add to the block now playing. */
  readonly output: Float64Array;
  /** The last block, and then the one being filled. */
  readonly input: Float64Array;
  filled = 0;
  private readonly fft: FFT;
  private readonly partitions: Float64Array[] = [];
  /** The spectra of past blocks, as a ring. */
  private readonly history: Float64Array[];
  private newest = 0;
  private readonly spectrum: Float64Array;
  private readonly wave: Float64Array;

  constructor(
    readonly block: number,
    taps: Float64Array,
  ) {
    this.fft = new FFT(2 * block);
    this.output = new Float64Array(block);
    this.input = new Float64Array(2 * block);
    this.spectrum = new Float64Array(4 * block);
    this.wave = new Float64Array(4 * block);
    for (let start = 0; start < taps.length; start += block) {
      const padded = new Float64Array(2 * block);
      padded.set(taps.subarray(start, start + block));
      this.fft.realTransform(this.spectrum, padded);
      this.partitions.push(this.spectrum.slice(0, 2 * block + 2));
    }
    this.history = this.partitions.map(({ length }) => new Float64Array(length));
  }

  clear(): void {
    for (const past of this.history) past.fill(0);
    this.input.fill(0);
    this.output.fill(0);
    this.filled = 0;
  }

  finishBlock(): void {
    const { block, spectrum, history, partitions, wave } = this;
    this.fft.realTransform(spectrum, this.input);
    this.newest = (this.newest + history.length - 1) % history.length;
    const latest = history[this.newest];
    for (let at = 0; at < latest.length; at++) latest[at] = spectrum[at];
    spectrum.fill(0);
    for (let age = 0; age < history.length; age++) {
      const past = history[(this.newest + age) % history.length];
      const taps = partitions[age];
      for (let at = 0; at < taps.length; at += 2) {
        spectrum[at] += past[at] * taps[at] - past[at + 1] * taps[at + 1];
        spectrum[at + 1] += past[at] * taps[at + 1] + past[at + 1] * taps[at];
      }
    }
    this.fft.completeSpectrum(spectrum);
    this.fft.inverseTransform(wave, spectrum);
    for (let frame = 0; frame < block; frame++) this.output[frame] = wave[2 * (block + frame)];
    this.input.copyWithin(0, block);
    this.filled = 0;
  }
}

/** One channel. It allocates nothing once built, and how the frames are split into calls changes no sample. */
export class Convolver {
  /** The output is exactly zero once the input has been for this many frames. */
  readonly tailFrames: number;
  private readonly head = new Float64Array(DIRECT_TAPS);
  /** The latest input twice over, newest first from `newest`, so that the direct sum never wraps. */
  private readonly recent = new Float64Array(2 * DIRECT_TAPS);
  private newest = 0;
  private readonly groups: PartitionGroup[];

  constructor(response: ArrayLike<number>) {
    const taps = Float64Array.from(response);
    this.head.set(taps.subarray(0, DIRECT_TAPS));
    this.groups = PARTITION_SIZES.filter((block) => block < taps.length).map(
      (block, index) => new PartitionGroup(block, taps.subarray(block, PARTITION_SIZES.at(index + 1))),
    );
    this.tailFrames = taps.length + 3 * (this.groups.at(-1)?.block ?? 0);
  }

  clear(): void {
    this.recent.fill(0);
    for (const group of this.groups) group.clear();
  }

  /** Writes `frames` frames from index 0. The two arrays may be the same. */
  process(input: Float32Array, output: Float32Array, frames: number): void {
    const { head, recent, groups } = this;
    for (let frame = 0; frame < frames; frame++) {
      const sample = input[frame];
      const newest = (this.newest = (this.newest + DIRECT_TAPS - 1) % DIRECT_TAPS);
      recent[newest] = recent[newest + DIRECT_TAPS] = sample;
      let sum = 0;
      for (let tap = 0; tap < DIRECT_TAPS; tap++) sum += head[tap] * recent[newest + tap];
      for (const group of groups) {
        sum += group.output[group.filled];
        group.input[group.block + group.filled] = sample;
        if (++group.filled === group.block) group.finishBlock();
      }
      output[frame] = sum;
    }
  }
}
