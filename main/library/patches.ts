import { InputError, quote, within } from '../../engine/errors';
import type { Patch } from '../../engine/patches/patch';
import { checkPatch } from '../../engine/patches/patch-file';
import { parseJson } from '../../engine/text/json';
import { slugOf } from '../../engine/text/slug';
import { FACTORY_PATCHES } from './factory';
import type { Store } from './store';

export interface PatchSummary {
  readonly id: string;
  readonly name: string;
  readonly instrument: string;
  readonly factory: boolean;
}

const USER_PREFIX = 'user/';

function noSuchPatch(id: string): InputError {
  return new InputError(`There is no patch ${quote(id)}. "soundpost patch list" shows them all.`);
}

function rowOf(id: string, patch: Patch): Record<string, string> {
  return {
    id,
    name: patch.name,
    instrument: patch.instrument,
    body: JSON.stringify(patch),
    now: new Date().toISOString(),
  };
}

export function isUserPatch(id: string): boolean {
  return id.startsWith(USER_PREFIX);
}

export function factorySummaries(): PatchSummary[] {
  return [...FACTORY_PATCHES].map(([id, { name, instrument }]) => ({ id, name, instrument, factory: true }));
}

/** The factory's patches, which cannot change, and the user's own. */
export class PatchLibrary {
  constructor(private readonly store: Store) {}

  list(): PatchSummary[] {
    const query = 'SELECT id, name, instrument FROM patches ORDER BY name COLLATE NOCASE, id';
    const rows = this.store.use((database) => database.prepare<[], Omit<PatchSummary, 'factory'>>(query).all());
    return [...factorySummaries(), ...rows.map((row) => ({ ...row, factory: false }))];
  }

  get(id: string): Patch {
    const factory = FACTORY_PATCHES.get(id);
    if (factory) return factory;
    const body = isUserPatch(id) ? this.bodyOf(id) : undefined;
    if (body === undefined) throw noSuchPatch(id);
    return within(id, () => checkPatch(parseJson(body)));
  }

  /** Stores a patch beside any others of its name, and returns its new id. */
  add(patch: Patch): string {
    const stem = USER_PREFIX + slugOf(patch.name, 'patch');
    return this.store.use((database) => {
      const insert = database.prepare(
        'INSERT INTO patches VALUES (:id, :name, :instrument, :body, :now) ON CONFLICT (id) DO NOTHING',
      );
      for (let copy = 1; ; copy++) {
        const id = copy === 1 ? stem : `${stem}-${copy}`;
        if (insert.run(rowOf(id, patch)).changes > 0) return id;
      }
    });
  }

  /** Returns false if no user's patch has that id. */
  replace(id: string, patch: Patch): boolean {
    const update =
      'UPDATE patches SET name = :name, instrument = :instrument, body = :body, saved_at = :now WHERE id = :id';
    return this.store.use((database) => database.prepare(update).run(rowOf(id, patch)).changes > 0);
  }

  delete(id: string): void {
    if (FACTORY_PATCHES.has(id)) throw new InputError(`${id} is a factory patch, and cannot be deleted.`);
    const { changes } = this.store.use((database) => database.prepare('DELETE FROM patches WHERE id = ?').run(id));
    if (changes === 0) throw noSuchPatch(id);
  }

  private bodyOf(id: string): string | undefined {
    const query = 'SELECT body FROM patches WHERE id = ?';
    return this.store.use((database) => database.prepare<[string], { body: string }>(query).get(id))?.body;
  }
}
