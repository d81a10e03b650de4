import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type Sqlite from 'better-sqlite3';
import { InputError, messageOf, within } from '../../engine/errors';
import { codeOf, makeFolder, onFile } from '../files/system-errors';
import { backUp, backupIsDue, keepLatestBackup, latestBackup, offeredBackups, setAside } from './backups';
import { migrate } from './migrations';

/** On an older Node the SQLite addon crashes the process and does not throw. */
const OLDEST_NODE = 22;
const DAMAGED = /^SQLITE_(NOTADB|CORRUPT)/;
const PATIENCE_MS = 10000;

const ADVICE: Readonly<Record<string, string>> = {
  SQLITE_BUSY: 'Another program is holding it.',
  SQLITE_FULL: 'Free some space and try again. What was stored before is intact.',
  SQLITE_READONLY: 'Make it and its folder writable, or set SOUNDPOST_HOME to another folder.',
  SQLITE_CANTOPEN: 'Make its folder writable, or set SOUNDPOST_HOME to another one.',
};

/** Opens a library file, and brings it up to this version. */
export function openDatabase(path: string): Sqlite.Database {
  if (parseInt(process.versions.node, 10) < OLDEST_NODE) {
    throw new InputError(`The library needs Node ${OLDEST_NODE} or later. Install that, or run "npm rebuild node".`);
  }
  const Database = createRequire(import.meta.url)('better-sqlite3') as typeof Sqlite;
  const database = new Database(path, { timeout: PATIENCE_MS });
  try {
    // A save has reached the disk by the time that it is acknowledged.
    database.pragma('synchronous = FULL');
    within(path, () => migrate(database));
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

/** The library's SQLite file. It opens on first use, so that work with factory patches needs no disk. */
export class Store {
  readonly path: string;
  private database: Sqlite.Database | undefined;
  /** Tells the file that was opened from one that has since taken its name. */
  private inode: bigint | undefined;
  private changesBackedUp = 0;

  /** `notify` is told when a damaged library has been set aside. */
  constructor(
    private readonly home: string,
    private readonly notify: (text: string) => void = () => undefined,
  ) {
    this.path = join(home, 'library.sqlite');
  }

  /** Runs work on the database, and turns SQLite's failures into words. */
  use<Result>(work: (database: Sqlite.Database) => Result): Result {
    const outermost = !this.database?.inTransaction;
    try {
      try {
        // Another process may have set the file aside.
        if (outermost && this.inode !== this.inodeNow()) this.disconnect();
        return work((this.database ??= this.open()));
      } catch (error) {
        if (!outermost || !DAMAGED.test(codeOf(error) ?? '')) throw error;
        this.startAfresh();
        return work((this.database = this.open()));
      }
    } catch (error) {
      const code = codeOf(error);
      if (!outermost || !code?.startsWith('SQLITE_')) throw error;
      const advice = ADVICE[code.split('_', 2).join('_')] ?? '';
      throw new InputError(`The library ${this.path} cannot be used: ${messageOf(error)}. ${advice}`.trim());
    }
  }

  /** All of the work is stored, or none of it, and no other process writes meanwhile. */
  write<Result>(work: (database: Sqlite.Database) => Result): Result {
    return this.use((database) => database.transaction(work).immediate(database));
  }

  /** Changes whenever another process has written to the library. */
  get outsideVersion(): string {
    return this.use((database) => `${String(this.inode)} ${String(database.pragma('data_version', { simple: true }))}`);
  }

  /** Does nothing unless this process has written since the last time. */
  backUpIfChanged(): void {
    try {
      const changes = this.database?.prepare<[], number>('SELECT total_changes()').pluck().get() ?? 0;
      if (!this.database || changes === this.changesBackedUp || !backupIsDue(this.path)) return;
      backUp(this.database);
      this.changesBackedUp = changes;
    } catch {
      // The save itself stands, and the next one tries again.
    }
  }

  close(): void {
    this.backUpIfChanged();
    this.disconnect();
  }

  private disconnect(): void {
    this.database?.close();
    this.database = undefined;
    this.changesBackedUp = 0;
  }

  private inodeNow(): bigint | undefined {
    return onFile(this.path, 'read', () => statSync(this.path, { bigint: true, throwIfNoEntry: false })?.ino);
  }

  private open(): Sqlite.Database {
    makeFolder(this.home);
    this.inode = this.inodeNow();
    // SQLite takes a file that has lost all its bytes for a new library.
    if (this.inode !== undefined && statSync(this.path).size === 0 && latestBackup(this.path))
      this.offerBackup('was empty');
    const database = openDatabase(this.path);
    this.inode = this.inodeNow();
    return database;
  }

  private startAfresh(): void {
    this.disconnect();
    if (this.inode !== this.inodeNow()) return;
    const aside = onFile(this.path, 'written', () => setAside(this.path));
    this.offerBackup(`was damaged. It is kept as ${aside}, and a new one was started`);
  }

  private offerBackup(whatHappened: string): void {
    onFile(this.home, 'written', () => keepLatestBackup(this.path));
    const offer =
      offeredBackups(this.path).length > 0
        ? '"soundpost library restore" brings back the last automatic backup.'
        : 'There is no backup of it.';
    this.notify(`The library ${whatHappened}. ${offer}`);
  }
}
