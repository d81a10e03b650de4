import { InputError, quote, within } from '../../engine/errors';
import { parseJson } from '../../engine/formats/text/json';
import { type RackSet, storedForm } from '../../engine/host/sets/set';
import { checkSet } from '../../engine/host/sets/set-file';
import { byName, Repository, type Row } from './repository';
import type { Store } from './store';

export interface SetSummary {
  readonly id: string;
  readonly name: string;
}

function noSuchSet(id: string): InputError {
  return new InputError(`There is no set ${quote(id)}. "soundpost set list" shows them all.`);
}

function rowOf(set: RackSet): Row {
  return { name: set.name, body: JSON.stringify(storedForm(set)) };
}

export class SetLibrary {
  private readonly repository: Repository;

  constructor(private readonly store: Store) {
    this.repository = new Repository(store, 'sets');
  }

  /** In the order in which program changes count them. */
  list(): SetSummary[] {
    return this.store
      .use((database) => database.prepare<[], SetSummary>('SELECT id, name FROM sets').all())
      .sort(byName);
  }

  get(id: string): RackSet {
    const body = this.repository.bodyOf(id);
    if (body === undefined) throw noSuchSet(id);
    return within(id, () => checkSet(parseJson(body)));
  }

  add(set: RackSet): string {
    return this.repository.add(rowOf(set));
  }

  /** Returns false if no set has that id. */
  replace(id: string, set: RackSet): boolean {
    return this.repository.replace(id, rowOf(set));
  }

  rename(id: string, name: string): void {
    this.store.write(() => this.replace(id, checkSet({ ...this.get(id), name })));
  }

  delete(id: string): void {
    if (!this.repository.delete(id)) throw noSuchSet(id);
  }
}
