// The chunks that WAV and AIFF files are both made of.
import { type ByteSource, tagOf, viewOf } from './bytes';

export interface Chunk {
  readonly head: DataView;
  readonly start: number;
  readonly size: number;
}

export const FIRST_CHUNK = 12;
const CHUNK_HEADER_BYTES = 8;
const MAX_CHUNKS = 10000;
/** The longest of the chunks that are read: an extensible format. */
const LONGEST_READ = 40;
const UNKNOWN_SIZE = 0xffffffff;

function audioSize(stated: number, start: number, source: ByteSource, longSizes: DataView | undefined): number {
  if (stated === UNKNOWN_SIZE) {
    return longSizes && longSizes.byteLength >= 16 ? Number(longSizes.getBigUint64(8, true)) || Infinity : Infinity;
  }
  // A recorder that never came back to its header leaves 0 there, with sound and not another chunk after it.
  return stated === 0 && !/^[\w ]{4}$/.test(tagOf(source.read(start, 4))) ? Infinity : stated;
}

/** The first chunk of each kind. */
export function findChunks(source: ByteSource, littleEndian: boolean): Map<string, Chunk> {
  const chunks = new Map<string, Chunk>();
  let offset = FIRST_CHUNK;
  for (let count = 0; count < MAX_CHUNKS && offset + CHUNK_HEADER_BYTES <= source.size; count++) {
    const header = source.read(offset, CHUNK_HEADER_BYTES);
    const tag = tagOf(header);
    const start = offset + CHUNK_HEADER_BYTES;
    const stated = viewOf(header).getUint32(4, littleEndian);
    const whole = tag === 'data' ? audioSize(stated, start, source, chunks.get('ds64')?.head) : stated;
    // A recorder that was cut off leaves a size that runs past the end.
    const size = Math.min(whole, source.size - start);
    if (!chunks.has(tag))
      chunks.set(tag, { head: viewOf(source.read(start, Math.min(size, LONGEST_READ))), start, size });
    offset = start + size;
    // Some writers leave out the zero that should follow a chunk of odd size.
    if (size % 2 === 1 && !/^(fmt |data)$/.test(tagOf(source.read(offset, 4)))) offset++;
  }
  return chunks;
}
