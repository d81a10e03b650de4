import { existsSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { makeFolder } from '../../files/system-errors';
import type { Update } from '../../protocol';
import type { FileDialogs } from '../../request-handler';
import { EXPORTS } from '../../score/protocol';
import type { SoakWindow } from './window';

/** Exports the score in each format in turn, and sees that a file comes of it. */
export class Exports {
  written = 0;
  readonly dialogs: FileDialogs = {
    open: () => Promise.resolve(undefined),
    save: (name) => Promise.resolve((this.path = join(this.folder, name))),
  };
  /** Of the one that is under way. */
  private path: string | undefined;
  private begun = 0;
  private showsProgress = false;

  constructor(
    private readonly folder: string,
    private readonly fault: (text: string) => void,
  ) {}

  get busy(): boolean {
    return this.path !== undefined;
  }

  begin(window: SoakWindow): void {
    rmSync(this.folder, { recursive: true, force: true });
    makeFolder(this.folder);
    window.send({ kind: 'score-export', format: EXPORTS[this.begun++ % EXPORTS.length] });
  }

  hear(update: Update): void {
    if (update.kind !== 'score-state') return;
    const { path, showsProgress } = this;
    this.showsProgress = update.state.progress !== null;
    if (path === undefined || !showsProgress || this.showsProgress) return;
    this.path = undefined;
    if (existsSync(path) && statSync(path).size > 0) this.written++;
    else this.fault(`An export ended without writing ${path}.`);
  }
}
