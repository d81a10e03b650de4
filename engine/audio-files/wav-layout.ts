// Finds what a WAV file holds from its chunks, without reading the samples.
import { InputError } from '../errors';
import type { Hertz } from '../units';

/** Random access, so that a file of gigabytes need not be in memory. A read past the end comes back short. */
export interface ByteSource {
  readonly size: number;
  read(offset: number, length: number): Uint8Array;
}

export interface WavLayout {
  readonly rate: Hertz;
  readonly channels: number;
  readonly frames: number;
}

/** The layout, and how the samples are stored. */
export interface WavStorage extends WavLayout {
  readonly codec: number;
  readonly blockBytes: number;
  readonly littleEndian: boolean;
  readonly dataStart: number;
}

interface Chunk {
  readonly head: DataView;
  readonly start: number;
  readonly size: number;
}

export const INTEGER_CODEC = 1;
export const FLOAT_CODEC = 3;

const CONTAINERS = ['RIFF', 'RIFX', 'RF64', 'BW64'];
const FIRST_CHUNK = 12;
const CHUNK_HEADER_BYTES = 8;
const MAX_CHUNKS = 10000;
/** The longest of the chunks that are read: an extensible format. */
const LONGEST_READ = 40;
const SHORTEST_FORMAT = 16;
const UNKNOWN_SIZE = 0xffffffff;
const EXTENSIBLE = 0xfffe;
/** Integer, float, A-law and mu-law, which all store one frame to a block. */
const PLAIN_CODECS = [INTEGER_CODEC, FLOAT_CODEC, 6, 7];
/** Microsoft's and IMA's. */
const ADPCM_CODECS = [2, 0x11];

function tagOf(bytes: Uint8Array, offset = 0): string {
  return String.fromCharCode(...bytes.subarray(offset, offset + 4));
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function isWavFile(source: ByteSource): boolean {
  const head = source.read(0, FIRST_CHUNK);
  return CONTAINERS.includes(tagOf(head)) && tagOf(head, 8) === 'WAVE';
}

function findChunks(source: ByteSource, littleEndian: boolean): Map<string, Chunk> {
  const chunks = new Map<string, Chunk>();
  let offset = FIRST_CHUNK;
  for (let count = 0; count < MAX_CHUNKS && offset + CHUNK_HEADER_BYTES <= source.size; count++) {
    const header = source.read(offset, CHUNK_HEADER_BYTES);
    const tag = tagOf(header);
    const start = offset + CHUNK_HEADER_BYTES;
    let size = viewOf(header).getUint32(4, littleEndian);
    const longSizes = chunks.get('ds64')?.head;
    if (tag === 'data' && size === UNKNOWN_SIZE) {
      size = longSizes && longSizes.byteLength >= 16 ? Number(longSizes.getBigUint64(8, true)) : Infinity;
    }
    // A recorder that was cut off leaves a size that runs past the end.
    size = Math.min(size, source.size - start);
    if (!chunks.has(tag))
      chunks.set(tag, { head: viewOf(source.read(start, Math.min(size, LONGEST_READ))), start, size });
    offset = start + size + (size % 2);
  }
  return chunks;
}

export function readWavLayout(source: ByteSource): WavLayout {
  const { rate, channels, frames } = readWavStorage(source);
  return { rate, channels, frames };
}

export function readWavStorage(source: ByteSource): WavStorage {
  const littleEndian = tagOf(source.read(0, 4)) !== 'RIFX';
  const chunks = findChunks(source, littleEndian);
  const format = chunks.get('fmt ')?.head;
  const data = chunks.get('data');
  if (!format || format.byteLength < SHORTEST_FORMAT) throw new InputError('this WAV file does not state its format.');
  if (!data) throw new InputError('this WAV file ends before its audio begins.');
  const word = (offset: number): number =>
    offset + 2 <= format.byteLength ? format.getUint16(offset, littleEndian) : 0;
  const codec = word(0) === EXTENSIBLE ? word(littleEndian ? 24 : 26) : word(0);
  const channels = word(2);
  const rate = format.getUint32(4, littleEndian);
  const blockBytes = word(12);
  if (channels === 0 || rate === 0 || blockBytes === 0) throw new InputError('this WAV file has a damaged format.');
  const blocks = Math.floor(data.size / blockBytes);
  const storage = { rate, channels, codec, blockBytes, littleEndian, dataStart: data.start };
  if (PLAIN_CODECS.includes(codec)) return { ...storage, frames: blocks };
  if (ADPCM_CODECS.includes(codec)) {
    // The last block may be short or padded, and the fact chunk says where the sound ends in it.
    const fact = chunks.get('fact')?.head;
    const stated = fact && fact.byteLength >= 4 ? fact.getUint32(0, littleEndian) : blocks * word(18);
    return { ...storage, frames: Math.min(stated, Math.ceil(data.size / blockBytes) * word(18)) };
  }
  throw new InputError(`this WAV file is compressed with codec 0x${codec.toString(16)}. Save it as plain PCM.`);
}
