import { rmSync } from 'node:fs';
import { basename } from 'node:path';
import { withSource } from '../files/byte-source';
import type { Send } from '../request-handler';

const PIECE_BYTES = 1 << 21;

/** The exported files on their way to one window. They go one after another, each piece when the last has arrived. */
export class Downloads {
  /** Each with the scratch folder that goes once it has been sent, if it is the last there. */
  private readonly waiting: { path: string; folder: string | undefined }[] = [];
  private offset = 0;

  constructor(private readonly send: Send) {}

  add(folder: string, paths: readonly string[]): void {
    const wasIdle = this.waiting.length === 0;
    this.waiting.push(
      ...paths.map((path, index) => ({ path, folder: index === paths.length - 1 ? folder : undefined })),
    );
    if (wasIdle) this.sendPiece();
  }

  sendPiece(): void {
    const { offset } = this;
    const path = this.waiting.at(0)?.path;
    if (path === undefined) return;
    const bytes = withSource(path, (file) => file.read(offset, PIECE_BYTES));
    const last = bytes.length < PIECE_BYTES;
    this.offset += bytes.length;
    if (last) this.finishFile();
    this.send({
      kind: 'score-file',
      name: basename(path),
      offset,
      base64: Buffer.from(bytes).toString('base64'),
      last,
    });
  }

  close(): void {
    while (this.waiting.length > 0) this.finishFile();
  }

  private finishFile(): void {
    const folder = this.waiting.shift()?.folder;
    if (folder !== undefined) rmSync(folder, { recursive: true, force: true });
    this.offset = 0;
  }
}
