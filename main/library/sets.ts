import { InputError, quote, within } from '../../engine/errors';
import { parseJson } from '../../engine/formats/text/json';
import { type RackSet, storedForm } from '../../engine/host/sets/set';
import { checkSet } from '../../engine/host/sets/set-file';
import { byName, Repository, type Row } from './repository';
import type { Store } from './store';
import { FACTORY_SETS, rackOf } from './factory-sets';

export interface SetSummary {
  readonly id: string;
  readonly name: string;
}

export interface FactorySetSummary extends SetSummary {
  readonly description: string;
}

export function factorySetSummaries(): FactorySetSummary[] {
  return [...FACTORY_SETS].map(([id, { name, description }]) => ({ id, name, description }));
}

function refuseFactory(id: string, done: string): void {
  if (FACTORY_SETS.has(id)) throw new InputError(`${id} is a factory set, and cannot be ${done}.`);
}

function noSuchSet(id: string): InputError {
  return new InputError(
    `There is no set ${quote(id)}. "soundpost set list" shows yours, and with --factory the others.`,
  );
}

function rowOf(set: RackSet): Row {
  return { name: set.name, body: JSON.stringify(storedForm(set)) };
}

export class SetLibrary {
  private readonly repository: Repository;

  constructor(private readonly store: Store) {
    this.repository = new Repository(store, 'sets');
  }

  /** The user's own, in the order in which program changes count them. */
  list(): SetSummary[] {
    return this.store
      .use((database) => database.prepare<[], SetSummary>('SELECT id, name FROM sets').all())
      .sort(byName);
  }

  get(id: string): RackSet {
    const factory = FACTORY_SETS.get(id);
    if (factory) return rackOf(factory);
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
    refuseFactory(id, 'renamed. Duplicate it first');
    this.store.write(() => this.replace(id, checkSet({ ...this.get(id), name })));
  }

  delete(id: string): void {
    refuseFactory(id, 'deleted');
    if (!this.repository.delete(id)) throw noSuchSet(id);
  }
}
