// Brings a backup's contents into the library. Nothing that the library holds is replaced.
import { copyFileSync, rmSync, statSync } from 'node:fs';
import { InputError, messageOf } from '../../engine/errors';
import { onFile } from '../files/system-errors';
import { latestBackup, offeredBackups, withdrawOffer } from './backups';
import { Repository, type Row } from './repository';
import { openDatabase, type Store } from './store';

const TABLES = ['patches', 'sets'] as const;

/** When the backup that is on offer was made, if there is one. */
export function backupOnOffer(store: Store): string | null {
  const backup = offeredBackups(store.path).at(-1);
  return backup === undefined ? null : statSync(backup).mtime.toISOString();
}

export function declineBackup(store: Store): void {
  for (const backup of offeredBackups(store.path)) onFile(backup, 'written', () => withdrawOffer(backup));
}

function merge(store: Store): number {
  return store.write((database) => {
    let restored = 0;
    for (const table of TABLES) {
      // One that has been saved under the same id since is a different one, so both are kept.
      const rivals = `SELECT * FROM backup.${table} WHERE id IN (SELECT id FROM main.${table}) AND body NOT IN (SELECT body FROM main.${table})`;
      const rows = database.prepare<[], Row>(rivals).all();
      restored += database.prepare(`INSERT OR IGNORE INTO main.${table} SELECT * FROM backup.${table}`).run().changes;
      for (const row of rows) new Repository(store, table).add(row);
      restored += rows.length;
    }
    const tables = database.prepare<[], string>(
      "SELECT name FROM main.sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'",
    );
    for (const table of tables.pluck().all()) {
      database.exec(
        `INSERT OR IGNORE INTO main."${table}" SELECT * FROM backup."${table}" EXCEPT SELECT * FROM main."${table}"`,
      );
    }
    return restored;
  });
}

/** Takes the backups on offer, or else the last one. Returns how many patches and sets came back. */
export function restoreBackup(store: Store): number {
  // Opening a damaged library is what makes the offer.
  store.use((database) => database.prepare('SELECT count(*) FROM patches').get());
  const offered = offeredBackups(store.path);
  const backups = offered.length > 0 ? offered.toReversed() : [latestBackup(store.path) ?? []].flat();
  if (backups.length === 0) throw new InputError('There is no backup of the library yet.');
  let restored = 0;
  for (const backup of backups) {
    // The copy is brought up to this version, so that the backup stays as it is.
    const copy = `${backup}.${process.pid}.part`;
    try {
      onFile(copy, 'written', () => copyFileSync(backup, copy));
      try {
        const opened = openDatabase(copy);
        const verdict = opened.pragma('quick_check', { simple: true });
        opened.close();
        if (verdict !== 'ok') throw new Error('it is damaged');
      } catch (error) {
        throw new InputError(`The backup ${backup} cannot be read: ${messageOf(error)}.`);
      }
      store.use((database) => database.prepare('ATTACH ? AS backup').run(copy));
      try {
        restored += merge(store);
      } finally {
        store.use((database) => database.exec('DETACH backup'));
      }
    } finally {
      rmSync(copy, { force: true });
    }
  }
  declineBackup(store);
  return restored;
}
