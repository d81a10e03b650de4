import { InputError, quote, within } from '../../engine/errors';
import { parseJson } from '../../engine/formats/text/json';
import { checkPatch } from '../../engine/instruments/patch-check';
import { MAX_NAME_LENGTH, type Patch } from '../../engine/patches/patch';
import { FACTORY_PATCHES, FACTORY_TAGS } from './factory';
import { byName, Repository, type Row } from './repository';
import type { Store } from './store';

export interface PatchSummary {
  readonly id: string;
  readonly name: string;
  readonly instrument: string;
  readonly description: string;
  readonly factory: boolean;
  readonly favourite: boolean;
  /** The user's own, and those that a factory patch comes with. */
  readonly tags: readonly string[];
  readonly factoryTags: readonly string[];
}

/** An earlier state of a patch. They count from 1, the oldest first. */
export interface PatchVersion {
  readonly number: number;
  readonly name: string;
  readonly savedAt: string;
}

const MOST_VERSIONS = 100;
const MOST_TAGS = 32;
const LONGEST_TAG = 40;
const COPY = ' copy';

function noSuchPatch(id: string): InputError {
  return new InputError(`There is no patch ${quote(id)}. "soundpost patch list" shows them all.`);
}

function rowOf(patch: Patch): Row {
  return { name: patch.name, instrument: patch.instrument, body: JSON.stringify(patch) };
}

export function factorySummaries(): PatchSummary[] {
  return [...FACTORY_PATCHES].map(([id, { name, instrument, description = '' }]) => ({
    id,
    name,
    instrument,
    description,
    factory: true,
    favourite: false,
    tags: [],
    factoryTags: FACTORY_TAGS.get(id) ?? [],
  }));
}

/** The factory's patches, which cannot change, and the user's own. Both can be tagged and made favourites. */
export class PatchLibrary {
  private readonly repository: Repository;

  constructor(private readonly store: Store) {
    this.repository = new Repository(store, 'patches');
  }

  list(): PatchSummary[] {
    const description = "coalesce(CASE WHEN json_valid(body) THEN body ->> 'description' END, '') AS description";
    return this.store.use((database) => {
      const own = database
        .prepare<[], Pick<PatchSummary, 'id' | 'name' | 'instrument' | 'description'>>(
          `SELECT id, name, instrument, ${description} FROM patches`,
        )
        .all()
        .sort(byName);
      const favourites = new Set(database.prepare<[], string>('SELECT patch FROM favourites').pluck().all());
      const tagsOf = database.prepare<[string], string>('SELECT tag FROM tags WHERE patch = ? ORDER BY tag').pluck();
      return [...factorySummaries(), ...own].map((summary) => ({
        ...summary,
        factory: FACTORY_PATCHES.has(summary.id),
        favourite: favourites.has(summary.id),
        tags: tagsOf.all(summary.id),
        factoryTags: FACTORY_TAGS.get(summary.id) ?? [],
      }));
    });
  }

  get(id: string): Patch {
    const factory = FACTORY_PATCHES.get(id);
    if (factory) return factory;
    const body = this.repository.bodyOf(id);
    if (body === undefined) throw noSuchPatch(id);
    return within(id, () => checkPatch(parseJson(body)));
  }

  /** Stores a patch beside any others of its name, and returns its new id. */
  add(patch: Patch): string {
    return this.repository.add(rowOf(patch));
  }

  /** Keeps what was there as an earlier version. Returns false if no user's patch has that id. */
  replace(typedId: string, patch: Patch): boolean {
    const id = typedId.normalize();
    const row = rowOf(patch);
    return this.store.write((database) => {
      const keep = `
        INSERT INTO patch_versions
        SELECT id, (SELECT coalesce(max(number), 0) + 1 FROM patch_versions WHERE patch = :id), name, body, saved_at
        FROM patches WHERE id = :id AND body != :body`;
      database.prepare(keep).run({ id, body: row.body });
      const prune =
        'DELETE FROM patch_versions WHERE patch = :id AND number <= (SELECT max(number) FROM patch_versions WHERE patch = :id) - :most';
      database.prepare(prune).run({ id, most: MOST_VERSIONS });
      return this.repository.replace(id, row);
    });
  }

  /** Its id stays, so that scores which name it go on working. */
  rename(id: string, name: string): void {
    this.refuseFactory(id, 'renamed. Duplicate it first');
    this.store.write(() => this.replace(id, checkPatch({ ...this.get(id), name })));
  }

  duplicate(id: string, name?: string): string {
    const patch = this.get(id);
    const stem = patch.name.slice(0, MAX_NAME_LENGTH - COPY.length).replace(/\p{Surrogate}$/u, '');
    return this.add(checkPatch({ ...patch, name: name ?? stem + COPY }));
  }

  delete(id: string): void {
    this.refuseFactory(id, 'deleted');
    this.store.write((database) => {
      if (!this.repository.delete(id)) throw noSuchPatch(id);
      for (const table of ['patch_versions', 'tags', 'favourites'])
        database.prepare(`DELETE FROM ${table} WHERE patch = ?`).run(id.normalize());
    });
  }

  setFavourite(id: string, favourite: boolean): void {
    this.get(id);
    const change = favourite ? 'INSERT OR IGNORE INTO favourites VALUES (?)' : 'DELETE FROM favourites WHERE patch = ?';
    this.store.use((database) => database.prepare(change).run(id.normalize()));
  }

  setTags(typedId: string, typed: readonly string[]): void {
    const id = typedId.normalize();
    const tags = new Set(
      typed
        .map((tag) =>
          tag
            .normalize()
            .replace(/[\s\p{Cc}]+/gu, ' ')
            .trim(),
        )
        .filter(Boolean),
    );
    if (tags.size > MOST_TAGS || [...tags].some((tag) => tag.length > LONGEST_TAG)) {
      throw new InputError(`A patch may have ${MOST_TAGS} tags, of up to ${LONGEST_TAG} characters each.`);
    }
    this.get(id);
    this.store.write((database) => {
      database.prepare('DELETE FROM tags WHERE patch = ?').run(id);
      for (const tag of tags) database.prepare('INSERT INTO tags VALUES (?, ?)').run(id, tag);
    });
  }

  versions(id: string): PatchVersion[] {
    if (!FACTORY_PATCHES.has(id) && this.repository.bodyOf(id) === undefined) throw noSuchPatch(id);
    const query = 'SELECT number, name, saved_at AS savedAt FROM patch_versions WHERE patch = ? ORDER BY number';
    return this.store.use((database) => database.prepare<[string], PatchVersion>(query).all(id.normalize()));
  }

  version(id: string, number: number): Patch {
    const query = 'SELECT body FROM patch_versions WHERE patch = ? AND number = ?';
    const body = this.store.use((database) =>
      database.prepare<[string, number], string>(query).pluck().get(id.normalize(), number),
    );
    if (body === undefined)
      throw new InputError(`${quote(id)} has no version ${number}. "soundpost patch versions" lists them.`);
    return within(id, () => checkPatch(parseJson(body)));
  }

  private refuseFactory(id: string, done: string): void {
    if (FACTORY_PATCHES.has(id)) throw new InputError(`${id} is a factory patch, and cannot be ${done}.`);
  }
}
