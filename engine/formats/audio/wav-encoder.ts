import { InputError } from '../../errors';
import { Random } from '../../random';
import type { Hertz } from '../../units';
import { FLOAT_CODEC, INTEGER_CODEC } from './wav-layout';

export const BIT_DEPTHS = [16, 24, 32] as const;
/** 32 is floating point. */
export type BitDepth = (typeof BIT_DEPTHS)[number];

const CHANNELS = 2;
const MAX_FILE_BYTES = 2 ** 32 - 1;

type Field = string | readonly [bytes: 2 | 4, value: number];

function pack(fields: readonly Field[]): Uint8Array {
  return Uint8Array.from(
    fields.flatMap((field) =>
      typeof field === 'string'
        ? Array.from(field, (character) => character.charCodeAt(0))
        : Array.from({ length: field[0] }, (_, byte) => field[1] >>> (8 * byte)),
    ),
  );
}

/** Turns stereo blocks into the bytes of a WAV file. The header is asked for again at the end, to get the length. */
export class WavEncoder {
  frames = 0;
  /** The largest sample given, before any clipping. */
  peak = 0;
  readonly frameBytes: number;
  private readonly dither = new Random(0);

  constructor(
    private readonly rate: Hertz,
    private readonly bits: BitDepth,
  ) {
    this.frameBytes = (CHANNELS * bits) / 8;
  }

  header(): Uint8Array {
    const { rate, bits, frameBytes, frames } = this;
    const format: Field[] = [
      [2, bits === 32 ? FLOAT_CODEC : INTEGER_CODEC],
      [2, CHANNELS],
      [4, rate],
      [4, rate * frameBytes],
      [2, frameBytes],
      [2, bits],
    ];
    // Any format but integers must state the size of its extension, and the number of frames.
    const chunks: Field[] =
      bits === 32 ? ['fmt ', [4, 18], ...format, [2, 0], 'fact', [4, 4], [4, frames]] : ['fmt ', [4, 16], ...format];
    const body: Field[] = ['WAVE', ...chunks, 'data', [4, frames * frameBytes]];
    return pack(['RIFF', [4, pack(body).length + frames * frameBytes], ...body]);
  }

  /** Refuses a length that the format's 32-bit sizes cannot state. */
  checkRoomFor(frames: number): void {
    if (this.header().length + frames * this.frameBytes <= MAX_FILE_BYTES) return;
    throw new InputError('this would pass the 4 GB that a WAV file can hold. Lower --rate or --bits.');
  }

  /** Writes `frames * frameBytes` bytes at `offset`. */
  encode(left: Float32Array, right: Float32Array, frames: number, target: DataView, offset: number): void {
    for (let frame = 0; frame < frames; frame++, offset += this.frameBytes) {
      this.put(left[frame], target, offset);
      this.put(right[frame], target, offset + this.frameBytes / CHANNELS);
    }
    this.frames += frames;
  }

  private put(sample: number, target: DataView, offset: number): void {
    this.peak = Math.max(this.peak, Math.abs(sample));
    if (this.bits === 32) {
      target.setFloat32(offset, sample, true);
      return;
    }
    const fullScale = this.bits === 16 ? 0x8000 : 0x800000;
    // Triangular dither keeps a dying note from turning gritty at 16 bits. Silence stays silent.
    const noise = this.bits === 16 && sample !== 0 ? (this.dither.signed() + this.dither.signed()) / 2 : 0;
    const level = Math.max(-fullScale, Math.min(fullScale - 1, Math.round(sample * fullScale + noise)));
    target.setInt16(offset, level, true);
    if (this.bits === 24) target.setInt8(offset + 2, level >> 16);
  }
}

/** A whole stereo file at once. */
export function encodeWav(left: Float32Array, right: Float32Array, rate: Hertz, bits: BitDepth): Uint8Array {
  const encoder = new WavEncoder(rate, bits);
  const start = encoder.header().length;
  const bytes = new Uint8Array(start + left.length * encoder.frameBytes);
  encoder.encode(left, right, left.length, new DataView(bytes.buffer), start);
  bytes.set(encoder.header());
  return bytes;
}
