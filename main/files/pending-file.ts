import { randomBytes } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { InputError } from '../../engine/errors';
import { onFile } from './system-errors';

const COPY_BYTES = 1 << 20;

export function writeAll(descriptor: number, bytes: Uint8Array, position: number | null): void {
  for (let done = 0; done < bytes.length;) {
    done += writeSync(descriptor, bytes, done, bytes.length - done, position === null ? null : position + done);
  }
}

function isSameFile(first: string, second: string): boolean {
  if (!existsSync(first) || !existsSync(second)) return false;
  const [one, other] = [statSync(first, { bigint: true }), statSync(second, { bigint: true })];
  return one.isFile() && one.dev === other.dev && one.ino === other.ino;
}

export function refuseToReplace(inputs: readonly (string | undefined)[], output: string): void {
  if (inputs.some((input) => input !== undefined && isSameFile(input, output))) {
    throw new InputError(`${output} is also an input, and would be lost. Choose another name for the output.`);
  }
}

/** A file that appears whole or not at all. Until `commit`, whatever has its name is untouched. */
export class PendingFile {
  private readonly target: string;
  private readonly draft: string;
  /** A device or a pipe is written to, and must never be replaced. */
  private readonly isStream: boolean;
  private readonly descriptor: number;
  private open = true;
  private size = 0;

  constructor(readonly path: string) {
    const existing = this.attempt(() => statSync(path, { throwIfNoEntry: false }));
    if (path === '' || /[/\\]$/.test(path) || existing?.isDirectory()) {
      throw new InputError(`${path || 'An empty name'} cannot be written: that is a folder, not a file.`);
    }
    this.isStream = existing !== undefined && !existing.isFile();
    this.target = existing?.isFile() ? realpathSync(path) : path;
    this.draft = join(
      this.isStream ? tmpdir() : dirname(this.target),
      `.soundpost-${randomBytes(6).toString('hex')}.part`,
    );
    this.descriptor = this.attempt(() => openSync(this.draft, 'wx+', existing?.isFile() ? existing.mode : undefined));
  }

  append(bytes: Uint8Array): void {
    this.overwrite(this.size, bytes);
    this.size += bytes.length;
  }

  overwrite(position: number, bytes: Uint8Array): void {
    this.attempt(() => {
      writeAll(this.descriptor, bytes, position);
    });
  }

  commit(): void {
    this.attempt(() => {
      if (this.isStream) this.pour();
      else fsyncSync(this.descriptor);
      this.close();
      if (!this.isStream) renameSync(this.draft, this.target);
    });
  }

  /** Call on every way out. After `commit` it leaves the file in place. */
  discard(): void {
    this.close();
    rmSync(this.draft, { force: true });
  }

  private pour(): void {
    const stream = openSync(this.target, 'w');
    try {
      const bytes = new Uint8Array(COPY_BYTES);
      for (let position = 0; position < this.size; position += COPY_BYTES) {
        writeAll(stream, bytes.subarray(0, readSync(this.descriptor, bytes, 0, COPY_BYTES, position)), null);
      }
    } finally {
      closeSync(stream);
    }
  }

  private close(): void {
    if (this.open) closeSync(this.descriptor);
    this.open = false;
  }

  private attempt<Result>(work: () => Result): Result {
    return onFile(this.path, 'written', work);
  }
}

export function writeTextFile(path: string, text: string): void {
  writeWholeFile(path, Buffer.from(text));
}

export function writeWholeFile(path: string, bytes: Uint8Array): void {
  const file = new PendingFile(path);
  try {
    file.append(bytes);
    file.commit();
  } finally {
    file.discard();
  }
}
