// Takes single files out of a ZIP archive.
import { inflateRawSync } from 'node:zlib';
import { InputError } from '../../engine/errors';
import { codeOf } from './system-errors';

const END_OF_DIRECTORY = 'PK\x05\x06';
const ENTRY_BYTES = 46;
const LOCAL_HEADER_BYTES = 30;
const STORED = 0;

export function isZip(head: Uint8Array): boolean {
  return Buffer.from(head.subarray(0, 4)).toString('latin1') === 'PK\x03\x04';
}

function orDamaged<Result>(mostBytes: number, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (codeOf(error) === 'ERR_BUFFER_TOO_LARGE')
      throw new InputError(`it unpacks to more than ${mostBytes / 2 ** 20} MB.`);
    throw new InputError('this archive is damaged or cut short.');
  }
}

/** For each file's name, the way to unpack it. */
export function zipEntries(bytes: Uint8Array, mostBytes: number): Map<string, () => Uint8Array> {
  const zip = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const entries = new Map<string, () => Uint8Array>();
  orDamaged(mostBytes, () => {
    const end = zip.lastIndexOf(END_OF_DIRECTORY, undefined, 'latin1');
    if (end < 0) throw new RangeError('The archive has no directory.');
    for (let at = zip.readUInt32LE(end + 16), left = zip.readUInt16LE(end + 10); left > 0; left--) {
      const [method, size, header] = [zip.readUInt16LE(at + 10), zip.readUInt32LE(at + 20), zip.readUInt32LE(at + 42)];
      const nameEnd = at + ENTRY_BYTES + zip.readUInt16LE(at + 28);
      entries.set(zip.toString('utf8', at + ENTRY_BYTES, nameEnd), () =>
        orDamaged(mostBytes, () => {
          const start = header + LOCAL_HEADER_BYTES + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28);
          const packed = zip.subarray(start, start + size);
          return method === STORED ? packed : inflateRawSync(packed, { maxOutputLength: mostBytes });
        }),
      );
      at = nameEnd + zip.readUInt16LE(at + 30) + zip.readUInt16LE(at + 32);
    }
  });
  return entries;
}
