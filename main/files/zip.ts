// Takes single files out of a ZIP archive.
// Its build for Node declares a `require`, which can clash with the one that the bundler adds.
import { Unzip, UnzipInflate, unzipSync } from 'fflate/browser';
import { InputError } from '../../engine/errors';

/** An archive may lie about its sizes, so it is unpacked in pieces that cannot grow far past the limit. */
const PIECE_BYTES = 8192;
const DAMAGED = 'this archive is damaged or cut short.';

export function isZip(head: Uint8Array): boolean {
  return Buffer.from(head.subarray(0, 4)).toString('latin1') === 'PK\x03\x04';
}

function orDamaged<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(DAMAGED);
  }
}

function unpack(bytes: Uint8Array, name: string, mostBytes: number): Uint8Array {
  const pieces: Uint8Array[] = [];
  const state = { size: 0, whole: false, failed: false };
  const archive = new Unzip((file) => {
    if (file.name !== name) return;
    file.ondata = (error, piece, last) => {
      state.failed ||= error !== null;
      if (state.failed) return;
      pieces.push(piece);
      state.size += piece.length;
      state.whole = last;
    };
    file.start();
  });
  archive.register(UnzipInflate);
  for (let at = 0; at < bytes.length && !state.whole && !state.failed; at += PIECE_BYTES) {
    archive.push(bytes.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= bytes.length);
    if (state.size > mostBytes) throw new InputError(`it unpacks to more than ${mostBytes / 2 ** 20} MB.`);
  }
  if (!state.whole) throw new InputError(DAMAGED);
  return Buffer.concat(pieces);
}

/** For each file's name, the way to unpack it. */
export function zipEntries(bytes: Uint8Array, mostBytes: number): Map<string, () => Uint8Array> {
  const entries = new Map<string, () => Uint8Array>();
  let listed = 0;
  const list = ({ name }: { name: string }): boolean => {
    if (++listed > bytes.length) throw new InputError(DAMAGED);
    entries.set(name, () => orDamaged(() => unpack(bytes, name, mostBytes)));
    return false;
  };
  orDamaged(() => unzipSync(bytes, { filter: list }));
  return entries;
}
