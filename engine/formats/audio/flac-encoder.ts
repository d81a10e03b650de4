// Writes stereo FLAC, as RFC 9639 defines it, with its fixed predictors and Rice codes.
import type { Hertz } from '../../units';
import { FlacBits } from './flac-bits';

const BLOCK_FRAMES = 4096;
const HIGHEST_ORDER = 4;
const PARTITION_ORDER = 4;
const HIGHEST_RICE_PARAMETER = 30;
const [INDEPENDENT, MID_SIDE] = [1, 10];
const SAMPLE_SIZE_CODES = { 16: 4, 24: 6 };
const [CONSTANT, FIXED] = [0, 8];

class BitWriter {
  bytes = new Uint8Array(1024);
  private count = 0;

  get written(): Uint8Array {
    return this.bytes.subarray(0, Math.ceil(this.count / 8));
  }

  /** The lowest `width` bits of a value, of which there are at most 32. */
  put(value: number, width: number): this {
    this.skip(width);
    for (let left = width; left > 0;) {
      const at = this.count - left;
      const taken = Math.min(left, 8 - (at & 7));
      left -= taken;
      this.bytes[at >> 3] |= ((value >>> left) & ((1 << taken) - 1)) << (8 - (at & 7) - taken);
    }
    return this;
  }

  /** Leaves zeros. */
  skip(width: number): this {
    this.count += width;
    if (this.count > 8 * this.bytes.length) {
      const larger = new Uint8Array(Math.ceil(this.count / 4));
      larger.set(this.bytes);
      this.bytes = larger;
    }
    return this;
  }

  align(): void {
    this.skip(-this.count & 7);
  }
}

function headerChecksum(bytes: Uint8Array): number {
  return bytes.reduce((before, byte) => {
    let crc = before ^ byte;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x80 ? 0x07 : 0)) & 0xff;
    return crc;
  }, 0);
}

/** A frame's number is coded as UTF-8 codes a character. */
function putFrameNumber(writer: BitWriter, number: number): void {
  if (number < 0x80) return void writer.put(number, 8);
  const more = Math.ceil((32 - Math.clz32(number) - 6) / 5);
  writer.put((0xff80 >> more) | (number >> (6 * more)), 8);
  for (let byte = more - 1; byte >= 0; byte--) writer.put(0x80 | ((number >> (6 * byte)) & 0x3f), 8);
}

interface Prediction {
  readonly samples: Int32Array;
  readonly order: number;
  /** The first `order` mean nothing. */
  readonly residuals: Int32Array;
  readonly cost: number;
}

/** The fixed predictor of order n leaves the nth difference. */
function bestPrediction(samples: Int32Array): Prediction {
  let best: Prediction = { samples, order: 0, residuals: samples, cost: Infinity };
  let residuals = samples;
  for (let order = 0; order <= Math.min(HIGHEST_ORDER, samples.length - 1); order++) {
    const before = residuals;
    if (order > 0) residuals = new Int32Array(samples.length);
    let sum = 1;
    for (let at = order; at < samples.length; at++) {
      if (order > 0) residuals[at] = before[at] - before[at - 1];
      sum += Math.abs(residuals[at]);
    }
    if (Math.log2(sum) < best.cost) best = { samples, order, residuals, cost: Math.log2(sum) };
  }
  return best;
}

function putSubframe(writer: BitWriter, { samples, order, residuals }: Prediction, bits: number): void {
  if (samples.every((sample) => sample === samples[0])) return void writer.put(CONSTANT << 1, 8).put(samples[0], bits);
  const partitionOrder = samples.length === BLOCK_FRAMES ? PARTITION_ORDER : 0;
  writer.put((FIXED + order) << 1, 8);
  for (let at = 0; at < order; at++) writer.put(samples[at], bits);
  writer.put(1, 2).put(partitionOrder, 4);
  for (let start = 0, size = samples.length >> partitionOrder; start < samples.length; start += size) {
    const folded = residuals.slice(Math.max(start, order), start + size).map((value) => (value << 1) ^ (value >> 31));
    const mean = folded.reduce((sum, value) => sum + value, 0) / folded.length;
    const parameter = Math.min(HIGHEST_RICE_PARAMETER, Math.max(0, Math.round(Math.log2(Math.LN2 * mean))));
    writer.put(parameter, 5);
    for (const value of folded) writer.skip(value >>> parameter).put(value | (1 << parameter), parameter + 1);
  }
}

/** Takes the samples as a WAV file holds them. The header is asked for again at the end, to get the length. */
export class FlacEncoder {
  private readonly channels = [new Int32Array(BLOCK_FRAMES), new Int32Array(BLOCK_FRAMES)];
  private waiting = 0;
  private frames = 0;

  constructor(
    private readonly rate: Hertz,
    private readonly bits: 16 | 24,
  ) {}

  /** `md5` is of all the bytes that it was given. */
  header(md5: Uint8Array = new Uint8Array(16)): Uint8Array {
    const writer = new BitWriter();
    for (const letter of 'fLaC') writer.put(letter.charCodeAt(0), 8);
    // The one and last block of metadata, in which the sizes of frames are left unknown.
    writer.put(0x80, 8).put(34, 24).put(BLOCK_FRAMES, 16).put(BLOCK_FRAMES, 16).skip(48);
    writer
      .put(this.rate, 20)
      .put(1, 3)
      .put(this.bits - 1, 5);
    writer.put(Math.floor(this.frames / 2 ** 32), 4).put(this.frames, 32);
    for (const byte of md5) writer.put(byte, 8);
    return writer.written;
  }

  /** Gives the blocks that are now full. */
  encode(pcm: DataView): Uint8Array[] {
    const blocks: Uint8Array[] = [];
    for (let at = 0; at < pcm.byteLength;) {
      for (const channel of this.channels) {
        channel[this.waiting] =
          this.bits === 16 ? pcm.getInt16(at, true) : pcm.getUint16(at, true) | (pcm.getInt8(at + 2) << 16);
        at += this.bits / 8;
      }
      if (++this.waiting === BLOCK_FRAMES) blocks.push(this.flush());
    }
    return blocks;
  }

  /** The last block, which may be short or empty. */
  flush(): Uint8Array {
    const { bits, waiting } = this;
    if (waiting === 0) return new Uint8Array();
    const [left, right] = this.channels.map((channel) => channel.subarray(0, waiting));
    const apart = [left, right].map(bestPrediction);
    const joint = [left.map((value, at) => (value + right[at]) >> 1), left.map((value, at) => value - right[at])].map(
      bestPrediction,
    );
    const isJoint = joint[0].cost + joint[1].cost < apart[0].cost + apart[1].cost;
    // The block's size follows its number, and its rate is the header's.
    const writer = new BitWriter().put(0xfff8, 16).put(0x70, 8);
    writer.put(isJoint ? MID_SIDE : INDEPENDENT, 4).put(SAMPLE_SIZE_CODES[bits] << 1, 4);
    putFrameNumber(writer, this.frames / BLOCK_FRAMES);
    writer.put(waiting - 1, 16).put(headerChecksum(writer.written), 8);
    (isJoint ? joint : apart).forEach((channel, index) => putSubframe(writer, channel, bits + (isJoint ? index : 0)));
    writer.align();
    const reader = Object.assign(new FlacBits(writer.bytes), { at: writer.written.length });
    [this.frames, this.waiting] = [this.frames + waiting, 0];
    return writer.put(reader.checksumFrom(0), 16).written;
  }
}
