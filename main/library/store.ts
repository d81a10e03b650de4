import { mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type Sqlite from 'better-sqlite3';
import { InputError, messageOf, within } from '../../engine/errors';
import { codeOf, onFile } from '../files/system-errors';
import { migrate } from './migrations';

/** On an older Node the SQLite addon crashes the process and does not throw. */
const OLDEST_NODE = 22;

const ADVICE: Readonly<Record<string, string>> = {
  SQLITE_NOTADB: 'Move it aside, and Soundpost starts a new one.',
  SQLITE_CORRUPT: 'Move it aside, and Soundpost starts a new one.',
  SQLITE_BUSY: 'Another program is holding it.',
};

/** The library's SQLite file. It opens on first use, so that work with factory patches needs no disk. */
export class Store {
  readonly path: string;
  private database: Sqlite.Database | undefined;

  constructor(private readonly home: string) {
    this.path = join(home, 'library.sqlite');
  }

  /** Runs work on the database, and turns SQLite's failures into words. */
  use<Result>(work: (database: Sqlite.Database) => Result): Result {
    try {
      return work((this.database ??= this.open()));
    } catch (error) {
      const code = codeOf(error);
      if (!code?.startsWith('SQLITE_')) throw error;
      throw new InputError(
        `The library ${this.path} cannot be used: ${messageOf(error)}. ${ADVICE[code] ?? ''}`.trim(),
      );
    }
  }

  close(): void {
    this.database?.close();
    this.database = undefined;
  }

  private open(): Sqlite.Database {
    if (parseInt(process.versions.node, 10) < OLDEST_NODE) {
      throw new InputError(`The library needs Node ${OLDEST_NODE} or later. Install that, or run "npm rebuild node".`);
    }
    onFile(this.home, 'written', () => mkdirSync(this.home, { recursive: true }));
    const Database = createRequire(import.meta.url)('better-sqlite3') as typeof Sqlite;
    const database = new Database(this.path);
    try {
      within(this.path, () => {
        migrate(database);
      });
      return database;
    } catch (error) {
      database.close();
      throw error;
    }
  }
}
