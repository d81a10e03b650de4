// Finds what a WAV file holds from its chunks, without reading the samples.
import { InputError } from '../../errors';
import { type AudioLayout, type ByteSource, tagOf } from './bytes';
import { findChunks, FIRST_CHUNK } from './chunks';

/** The layout, and how the samples are stored. */
export interface WavStorage extends AudioLayout {
  readonly codec: number;
  readonly blockBytes: number;
  readonly littleEndian: boolean;
  readonly dataStart: number;
  readonly dataBytes: number;
  /** Where the format chunk's own bytes lie. */
  readonly format: { readonly start: number; readonly size: number };
}

export const INTEGER_CODEC = 1;
export const FLOAT_CODEC = 3;

const CONTAINERS = ['RIFF', 'RIFX', 'RF64', 'BW64'];
const SHORTEST_FORMAT = 16;
const EXTENSIBLE = 0xfffe;
/** Integer, float, A-law and mu-law, which all store one frame to a block. */
const PLAIN_CODECS = [INTEGER_CODEC, FLOAT_CODEC, 6, 7];
/** Microsoft's and IMA's. */
const ADPCM_CODECS = [2, 0x11];

export function isWavFile(source: ByteSource): boolean {
  const head = source.read(0, FIRST_CHUNK);
  return CONTAINERS.includes(tagOf(head)) && tagOf(head, 8) === 'WAVE';
}

export function readWavLayout(source: ByteSource): AudioLayout {
  const { rate, channels, frames } = readWavStorage(source);
  return { rate, channels, frames };
}

export function readWavStorage(source: ByteSource): WavStorage {
  const littleEndian = tagOf(source.read(0, 4)) !== 'RIFX';
  const chunks = findChunks(source, littleEndian);
  const formatChunk = chunks.get('fmt ');
  const format = formatChunk?.head;
  const data = chunks.get('data');
  if (!format || format.byteLength < SHORTEST_FORMAT) throw new InputError('this WAV file does not state its format.');
  if (!data) throw new InputError('this WAV file ends before its audio begins.');
  const word = (offset: number): number =>
    offset + 2 <= format.byteLength ? format.getUint16(offset, littleEndian) : 0;
  // Big-endian writers disagree about which half of the subformat's first field holds the codec.
  const codec = word(0) === EXTENSIBLE ? word(24) || word(26) : word(0);
  const channels = word(2);
  const rate = format.getUint32(4, littleEndian);
  const blockBytes = word(12);
  if (channels === 0 || rate === 0 || blockBytes === 0) throw new InputError('this WAV file has a damaged format.');
  const blocks = Math.floor(data.size / blockBytes);
  const storage = {
    rate,
    channels,
    codec,
    blockBytes,
    littleEndian,
    dataStart: data.start,
    dataBytes: data.size,
    format: formatChunk,
  };
  if (PLAIN_CODECS.includes(codec)) return { ...storage, frames: blocks };
  if (ADPCM_CODECS.includes(codec)) {
    // The last block may be short or padded, and the fact chunk says where the sound ends in it.
    const fact = chunks.get('fact')?.head;
    const stated = fact && fact.byteLength >= 4 ? fact.getUint32(0, littleEndian) : 0;
    return { ...storage, frames: Math.min(stated || blocks * word(18), Math.ceil(data.size / blockBytes) * word(18)) };
  }
  throw new InputError(`this WAV file is compressed with codec 0x${codec.toString(16)}. Save it as plain PCM.`);
}
