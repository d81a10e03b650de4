// Reads FLAC files. The libraries for that are asynchronous and decode a whole file at once. This is needed where a read must
// not wait, has to refuse a file that is too long before it fills memory, and says at which second a file is damaged.
import { InputError } from '../../errors';
import { type AudioLayout, type ByteSource, checkLength, MAX_SAMPLES, tagOf, viewOf } from './bytes';
import { FlacBits, OutOfBits } from './flac-bits';
import { readFlacFrame } from './flac-frames';

const ID3_HEADER_BYTES = 10;
const MARKER_BYTES = 4;
const BLOCK_HEADER_BYTES = 4;
/** The stream's description: the sizes of its blocks, which are not needed, and then its layout. */
const INFO = { skipped: 10, bytes: 8 };
const MAX_BLOCKS = 10000;
/** Even stored verbatim at 32 bits, the longest recording is smaller than this. */
const MAX_BYTES = 5 * MAX_SAMPLES;

/** Taggers put ID3 in front, with its size in bytes of seven bits. */
function startOf(source: ByteSource): number {
  const head = source.read(0, ID3_HEADER_BYTES);
  if (!tagOf(head).startsWith('ID3')) return 0;
  return ID3_HEADER_BYTES + head.subarray(6).reduce((size, byte) => 128 * size + byte, 0);
}

export function isFlacFile(source: ByteSource): boolean {
  return tagOf(source.read(startOf(source), MARKER_BYTES)) === 'fLaC';
}

/** `frames` is 0 if the encoder did not know it. */
function readInfo(source: ByteSource): AudioLayout & { sampleBits: number } {
  const info = source.read(startOf(source) + MARKER_BYTES + BLOCK_HEADER_BYTES + INFO.skipped, INFO.bytes);
  if (info.length < INFO.bytes) throw new InputError('this FLAC file does not state its format.');
  const bits = new FlacBits(info);
  const [rate, channels, sampleBits] = [bits.unsigned(20), bits.unsigned(3) + 1, bits.unsigned(5) + 1];
  if (rate === 0) throw new InputError('this FLAC file has a damaged format.');
  return { rate, channels, sampleBits, frames: bits.unsigned(36) };
}

function firstFrameOf(source: ByteSource): number {
  let at = startOf(source) + MARKER_BYTES;
  for (let count = 0; count < MAX_BLOCKS && at + BLOCK_HEADER_BYTES <= source.size; count++) {
    const header = viewOf(source.read(at, BLOCK_HEADER_BYTES)).getInt32(0);
    at += BLOCK_HEADER_BYTES + (header & 0xffffff);
    // The top bit marks the last.
    if (header < 0 && at <= source.size) return at;
  }
  throw new InputError('this FLAC file ends before its audio begins.');
}

export function readFlacLayout(source: ByteSource): AudioLayout {
  const { rate, channels, frames } = readInfo(source);
  return { rate, channels, frames: frames || decodeFlacSamples(source)[0].length };
}

/** A file that was cut off gives the frames that are whole. */
export function decodeFlacSamples(source: ByteSource): Float32Array[] {
  const info = readInfo(source);
  const first = firstFrameOf(source);
  const bits = new FlacBits(source.read(first, Math.min(MAX_BYTES, source.size - first)));
  const blocks: Float32Array[][] = [];
  let frames = 0;
  try {
    while (bits.bytesLeft > 0 && frames < (info.frames || Infinity)) {
      const block = readFlacFrame(bits, info.sampleBits);
      if (block?.length !== info.channels || block[0].length === 0) {
        throw new InputError(`this FLAC file is damaged at ${(frames / info.rate).toFixed(1)} s. Export it again.`);
      }
      blocks.push(block);
      frames += block[0].length;
      checkLength({ ...info, frames });
    }
  } catch (error) {
    if (!(error instanceof OutOfBits)) throw error;
  }
  return Array.from({ length: info.channels }, (_, channel) => {
    const samples = new Float32Array(frames);
    let at = 0;
    for (const block of blocks) {
      samples.set(block[channel], at);
      at += block[channel].length;
    }
    return samples;
  });
}
