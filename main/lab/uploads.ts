// Files that a window sends in pieces.
import { InputError } from '../../engine/errors';
import { MAX_FILE_BYTES } from '../jobs/lab-jobs';
import type { LabRequest } from './protocol';

/** A window that closes leaves its upload unfinished. The oldest is forgotten when there are more than this. */
const MOST_AT_ONCE = 4;

export class Uploads {
  private readonly pending = new Map<string, { pieces: Uint8Array[]; filled: number }>();

  /** Gives the whole file with its last piece. */
  take({ upload, size, offset, base64 }: Extract<LabRequest, { kind: 'lab-upload' }>): Uint8Array | undefined {
    const sofar = this.pending.get(upload) ?? { pieces: [], filled: 0 };
    this.pending.delete(upload);
    if (size > MAX_FILE_BYTES) throw new InputError(`a recording may be at most ${MAX_FILE_BYTES / 2 ** 20} MB.`);
    const piece = Buffer.from(base64, 'base64');
    if (offset !== sofar.filled || offset + piece.length > size)
      throw new InputError('it did not arrive whole. Add it again.');
    sofar.pieces.push(piece);
    sofar.filled += piece.length;
    if (sofar.filled === size) return Buffer.concat(sofar.pieces);
    this.pending.set(upload, sofar);
    if (this.pending.size > MOST_AT_ONCE) this.pending.delete([...this.pending.keys()][0]);
    return undefined;
  }
}
