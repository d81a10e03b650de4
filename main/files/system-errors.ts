import { mkdirSync } from 'node:fs';
import { InputError, messageOf } from '../../engine/errors';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'part of that path is a file, not a folder',
  EISDIR: 'that is a folder, not a file',
  EEXIST: 'a file of that name is in the way',
  EACCES: 'permission was denied',
  EPERM: 'permission was denied',
  EROFS: 'that disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is too large for that disk',
  ENAMETOOLONG: 'that name is too long',
  ELOOP: 'its links go round in a circle',
  EBUSY: 'another program is using it',
};

export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** Runs work on a file, and turns the system's refusals into words. */
export function onFile<Result>(path: string, verb: 'read' | 'written', work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const code = codeOf(error);
    if (code === undefined) throw error;
    throw new InputError(`${path} cannot be ${verb}: ${CAUSES[code] ?? messageOf(error)}.`);
  }
}

/** With any missing parents. */
export function makeFolder(path: string): void {
  onFile(path, 'written', () => {
    try {
      mkdirSync(path, { recursive: true });
    } catch (error) {
      // Node gives this one code for several causes. Asking for one folder alone gets the true one.
      if (codeOf(error) === 'ENOENT') mkdirSync(path);
      else throw error;
    }
  });
}
