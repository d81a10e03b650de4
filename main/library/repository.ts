// A table of the user's named things, each stored as its own JSON.
import { slugOf } from '../../engine/formats/text/slug';
import type { Store } from './store';

export interface Row {
  readonly name: string;
  /** A set has none. */
  readonly instrument?: string;
  readonly body: string;
}

const KINDS = {
  patches: { prefix: 'user/', noun: 'patch', columns: ['name', 'instrument', 'body', 'saved_at'] },
  sets: { prefix: 'set/', noun: 'set', columns: ['name', 'body', 'saved_at'] },
};

/** Tells by the id alone, so that the library need not be opened. */
export function couldHold(table: keyof typeof KINDS, id: string): boolean {
  return id.startsWith(KINDS[table].prefix);
}

export class Repository {
  constructor(
    private readonly store: Store,
    private readonly table: keyof typeof KINDS,
  ) {}

  bodyOf(id: string): string | undefined {
    if (!couldHold(this.table, id)) return undefined;
    const query = `SELECT body FROM ${this.table} WHERE id = ?`;
    return this.store.use((database) => database.prepare<[string], string>(query).pluck().get(id.normalize()));
  }

  /** Stores it beside any others of its name, and returns its new id. */
  add(row: Row): string {
    const { prefix, noun, columns } = KINDS[this.table];
    const stem = prefix + slugOf(row.name, noun);
    const values = columns.map((column) => `:${column}`).join();
    return this.store.write((database) => {
      const insert = database.prepare(
        `INSERT INTO main.${this.table} VALUES (:id, ${values}) ON CONFLICT (id) DO NOTHING`,
      );
      for (let copy = 1; ; copy++) {
        const id = copy === 1 ? stem : `${stem}-${copy}`;
        if (insert.run({ ...row, id, saved_at: new Date().toISOString() }).changes > 0) return id;
      }
    });
  }

  /** Returns false if nothing has that id. */
  replace(id: string, row: Row): boolean {
    const changes = KINDS[this.table].columns.map((column) => `${column} = :${column}`).join();
    const update = `UPDATE ${this.table} SET ${changes} WHERE id = :id`;
    return this.store.use(
      (database) =>
        database.prepare(update).run({ ...row, id: id.normalize(), saved_at: new Date().toISOString() }).changes > 0,
    );
  }

  delete(id: string): boolean {
    return this.store.use(
      (database) => database.prepare(`DELETE FROM ${this.table} WHERE id = ?`).run(id.normalize()).changes > 0,
    );
  }
}

/** As people sort: whatever the case, and with 2 before 10. */
export function byName(first: { id: string; name: string }, second: { id: string; name: string }): number {
  const compare = (one: string, other: string): number => one.localeCompare(other, 'en', { numeric: true });
  return compare(first.name, second.name) || compare(first.id, second.id);
}
