// Guitar Pro 6 keeps its files in a small file system, which it compresses. The library that reads the score trusts the
// sizes and the links in both, and a damaged one has it loop for ever. So they are unpacked and checked here first.
import { InputError } from '../../errors';
import { tagOf, viewOf } from '../../formats/audio/bytes';
import { MAX_NOTATION_BYTES } from '../model/piece';

const [PACKED, PLAIN] = ['BCFZ', 'BCFS'];
const TAG_BYTES = 4;
const HEADER_BYTES = 8;
const SECTOR_BYTES = 4096;
/** A sector that starts with this number describes a file: its size, and then its sectors up to a zero. */
const ENTRY = { mark: 2, size: 140, sectors: 148 };
const DAMAGED = 'this Guitar Pro file is damaged or cut short.';

/** Each run of bytes is either given, or copied from some way back. The last may be cut short by the file's end. */
function unpacked(bytes: Uint8Array): Uint8Array {
  const size = bytes.length < HEADER_BYTES ? 0 : viewOf(bytes).getUint32(TAG_BYTES, true);
  if (size > MAX_NOTATION_BYTES) throw new InputError(`it unpacks to more than ${MAX_NOTATION_BYTES / 2 ** 20} MB.`);
  const result = new Uint8Array(size);
  let [position, filled] = [8 * HEADER_BYTES, 0];
  const read = (bits: number, lowestFirst = false): number => {
    let value = 0;
    for (let bit = 0; bit < bits; bit++, position++)
      value |= ((bytes[position >> 3] >> (7 - (position & 7))) & 1) << (lowestFirst ? bit : bits - 1 - bit);
    return value;
  };
  while (filled < size && position < 8 * bytes.length) {
    if (read(1) === 0) {
      for (let count = read(2, true); count > 0; count--) result[filled++] = read(8);
      continue;
    }
    const width = read(4);
    const back = read(width, true);
    const count = Math.min(back, read(width, true));
    if (back > filled) throw new InputError(DAMAGED);
    result.copyWithin(filled, filled - back, filled - back + count);
    filled += count;
  }
  return result.subarray(0, filled);
}

/** The next entry is looked for after a file's last sector, so no sector may be reached twice. */
function checkLinks(sectors: Uint8Array): void {
  const view = viewOf(sectors);
  const wordAt = (offset: number): number => (offset + 4 <= sectors.length ? view.getUint32(offset, true) : 0);
  const reached = new Set<number>();
  const reach = (sector: number): number => {
    if (reached.has(sector) || sector * SECTOR_BYTES > sectors.length) throw new InputError(DAMAGED);
    reached.add(sector);
    return sector;
  };
  for (let sector = 1; sector * SECTOR_BYTES < sectors.length; sector++) {
    const start = sector * SECTOR_BYTES;
    if (wordAt(start) !== ENTRY.mark) continue;
    reach(sector);
    if (wordAt(start + ENTRY.size) > sectors.length) throw new InputError(DAMAGED);
    for (let link = start + ENTRY.sectors; wordAt(link) !== 0; link += 4) sector = reach(wordAt(link));
  }
}

/** A file of version 6 without its compression, and any other file as it is. */
export function checkedGpx(bytes: Uint8Array): Uint8Array {
  if (![PACKED, PLAIN].includes(tagOf(bytes))) return bytes;
  const plain = tagOf(bytes) === PACKED ? unpacked(bytes) : bytes;
  if (tagOf(plain) !== PLAIN) throw new InputError(DAMAGED);
  checkLinks(plain.subarray(TAG_BYTES));
  return plain;
}
