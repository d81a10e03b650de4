// The library's schema. Its version is the number of these steps that have run, kept in SQLite's user_version.
// A released step is never changed: add another.
import type { Database } from 'better-sqlite3';
import { InputError } from '../../engine/errors';
import { LAB_TABLES } from '../lab/tables';

export interface Migration {
  readonly name: string;
  readonly sql: string;
}

export const MIGRATIONS: readonly Migration[] = [
  {
    name: 'patches and settings',
    sql: `
      CREATE TABLE patches (
        id TEXT PRIMARY KEY,
        name TEXT NOT NULL,
        instrument TEXT NOT NULL,
        body TEXT NOT NULL,
        saved_at TEXT NOT NULL
      ) STRICT;
      CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;`,
  },
  { name: 'measurements', sql: LAB_TABLES },
  {
    name: 'sets, tags, favourites and earlier versions',
    sql: `
      CREATE TABLE sets (id TEXT PRIMARY KEY, name TEXT NOT NULL, body TEXT NOT NULL, saved_at TEXT NOT NULL) STRICT;
      CREATE TABLE tags (patch TEXT NOT NULL, tag TEXT NOT NULL, PRIMARY KEY (patch, tag)) STRICT;
      CREATE TABLE favourites (patch TEXT PRIMARY KEY) STRICT;
      CREATE TABLE patch_versions (
        patch TEXT NOT NULL,
        number INTEGER NOT NULL,
        name TEXT NOT NULL,
        body TEXT NOT NULL,
        saved_at TEXT NOT NULL,
        PRIMARY KEY (patch, number)
      ) STRICT;`,
  },
];

/** Runs the steps that are due in one transaction, so that a failure leaves the library as it was. */
export function migrate(database: Database, migrations: readonly Migration[] = MIGRATIONS): void {
  const stepsDue = (): readonly Migration[] => {
    const version = Number(database.pragma('user_version', { simple: true }));
    if (version <= migrations.length) return migrations.slice(version);
    throw new InputError(`it has version ${version}, from a newer Soundpost. Update Soundpost to open it.`);
  };
  if (stepsDue().length === 0) return;
  const upgrade = database.transaction(() => {
    // Asked again under the lock, since another process may have just done the work.
    for (const { sql } of stepsDue()) database.exec(sql);
    database.pragma(`user_version = ${migrations.length}`);
  });
  upgrade.immediate();
}
