// Knows compressed audio by its content. Decoding it takes a library or a program, which the caller has.
import { type ByteSource, tagOf, viewOf } from './bytes';

export type CompressedFormat = 'MP3' | 'M4A' | 'Ogg' | 'Opus' | 'WebM';

const HEAD_BYTES = 64;
const BOX_HEADER_BYTES = 8;
const WEBM_MAGIC = 0x1a45dfa3;
/** The boxes of an MP4 file on the way to its tables of offsets. */
const CONTAINERS = ['moov', 'trak', 'mdia', 'minf', 'stbl'];

export function compressedFormatOf(source: ByteSource): CompressedFormat | undefined {
  const head = source.read(0, HEAD_BYTES);
  if (head.length < BOX_HEADER_BYTES) return undefined;
  if (tagOf(head) === 'OggS') return String.fromCharCode(...head).includes('OpusHead') ? 'Opus' : 'Ogg';
  if (tagOf(head, 4) === 'ftyp') return 'M4A';
  if (viewOf(head).getUint32(0) === WEBM_MAGIC) return 'WebM';
  // A frame of layer 3 starts with eleven set bits, a version, and the layer's two.
  return tagOf(head).startsWith('ID3') || (head[0] === 0xff && (head[1] & 0xe6) === 0xe2) ? 'MP3' : undefined;
}

interface Box {
  readonly tag: string;
  readonly from: number;
  readonly to: number;
}

function boxesIn(bytes: Uint8Array, start: number, end: number): Box[] {
  const [view, boxes]: [DataView, Box[]] = [viewOf(bytes), []];
  for (let from = start; from + 2 * BOX_HEADER_BYTES <= end || from + BOX_HEADER_BYTES === end;) {
    const stated = view.getUint32(from);
    const size = stated === 1 && from + 16 <= end ? Number(view.getBigUint64(from + 8)) : stated || end - from;
    if (size < BOX_HEADER_BYTES || from + size > end) break;
    boxes.push({ tag: tagOf(bytes, from + 4), from, to: (from += size) });
  }
  return boxes;
}

function shiftOffsets(index: Uint8Array, start: number, end: number, depth: number): void {
  const view = viewOf(index);
  for (const { tag, from, to } of boxesIn(index, start, end)) {
    if (tag === CONTAINERS[depth]) shiftOffsets(index, from + BOX_HEADER_BYTES, to, depth + 1);
    // After the header come a version and a count.
    for (let at = from + 16; tag === 'stco' && at + 4 <= to; at += 4)
      view.setUint32(at, view.getUint32(at) + index.length);
    for (let at = from + 16; tag === 'co64' && at + 8 <= to; at += 8)
      view.setBigUint64(at, view.getBigUint64(at) + BigInt(index.length));
  }
}

/** A phone writes an M4A's index after its sound, where a decoder that reads straight through cannot use it. */
export function withIndexFirst(bytes: Uint8Array): Uint8Array {
  const boxes = boxesIn(bytes, 0, bytes.length);
  const [index, sound] = ['moov', 'mdat'].map((wanted) => boxes.find(({ tag }) => tag === wanted));
  if (!index || !sound || index.from < sound.from) return bytes;
  const moved = Uint8Array.from(bytes.subarray(index.from, index.to));
  shiftOffsets(moved, 0, moved.length, 0);
  const result = new Uint8Array(index.to);
  result.set(bytes.subarray(0, sound.from));
  result.set(moved, sound.from);
  result.set(bytes.subarray(sound.from, index.from), sound.from + moved.length);
  return result;
}
