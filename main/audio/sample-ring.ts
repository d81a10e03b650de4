// Sound on its way from the audio thread, in shared memory. The writer never waits: a reader that falls a whole ring
// behind loses the oldest part.
//
//   | frames written | start | frame | frame | ...        frame: one sample of each channel
import type { Seconds } from '../../engine/units';

const HEADER_BYTES = 2 * Float64Array.BYTES_PER_ELEMENT;
/** Eleven seconds at 48 kHz. A power of two, so that the count may wrap. */
const USUAL_FRAMES = 2 ** 19;

export class SampleRing {
  private readonly written: Int32Array;
  private readonly times: Float64Array;
  private readonly samples: Float32Array;
  private readonly frames: number;
  private taken = 0;

  constructor(
    readonly channels: number,
    readonly memory = SampleRing.memoryFor(channels, USUAL_FRAMES),
  ) {
    this.written = new Int32Array(memory, 0, 1);
    this.times = new Float64Array(memory, Float64Array.BYTES_PER_ELEMENT, 1);
    this.samples = new Float32Array(memory, HEADER_BYTES);
    this.frames = this.samples.length / channels;
  }

  /** When its first frame was rendered, on the host's clock. */
  get start(): Seconds {
    return this.times[0];
  }

  set start(time: Seconds) {
    this.times[0] = time;
  }

  static memoryFor(channels: number, frames: number): SharedArrayBuffer {
    return new SharedArrayBuffer(HEADER_BYTES + frames * channels * Float32Array.BYTES_PER_ELEMENT);
  }

  /** `block` is interleaved, with `stride` channels. Channels that it lacks repeat its last. */
  write(block: Float32Array, stride: number): void {
    if (stride === 0) return;
    const { samples, channels } = this;
    const start = Atomics.load(this.written, 0);
    const frames = block.length / stride;
    for (let frame = 0; frame < frames; frame++) {
      const at = ((start + frame) & (this.frames - 1)) * channels;
      for (let channel = 0; channel < channels; channel++)
        samples[at + channel] = block[frame * stride + Math.min(channel, stride - 1)];
    }
    Atomics.store(this.written, 0, start + frames);
  }

  /** All that has come since the last time, a channel at a time. */
  take(): Float32Array[] {
    const end = Atomics.load(this.written, 0);
    const frames = Math.min(this.frames, (end - this.taken) | 0);
    this.taken = end;
    return Array.from({ length: this.channels }, (_, channel) => {
      const samples = new Float32Array(frames);
      for (let frame = 0; frame < frames; frame++)
        samples[frame] = this.samples[((end - frames + frame) & (this.frames - 1)) * this.channels + channel];
      return samples;
    });
  }
}
