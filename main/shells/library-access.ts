// Finding the patches and sets that a command names.
import { existsSync } from 'node:fs';
import { MAX_SET_BYTES, type RackSet } from '../../engine/host/sets/set';
import { readSet } from '../../engine/host/sets/set-file';
import type { Patch } from '../../engine/patches/patch';
import { wholeOf, withSource } from '../files/byte-source';
import { readPatchFile } from '../files/input-files';
import { FACTORY_PATCHES } from '../library/factory';
import { libraryHome } from '../library/home';
import { PatchLibrary } from '../library/patches';
import { SetLibrary } from '../library/sets';
import { Store } from '../library/store';
import { say } from './cli/terminal';

export function withStore<Result>(work: (store: Store) => Result): Result {
  const store = new Store(libraryHome(), say);
  try {
    return work(store);
  } finally {
    store.close();
  }
}

export function withLibrary<Result>(work: (library: PatchLibrary) => Result): Result {
  return withStore((store) => work(new PatchLibrary(store)));
}

export function withSets<Result>(work: (sets: SetLibrary) => Result): Result {
  return withStore((store) => work(new SetLibrary(store)));
}

/** A factory id is never shadowed by a file. Ids have no dots, so a missing name with one was meant as a file. */
function namesFile(name: string): boolean {
  return !FACTORY_PATCHES.has(name) && (name.includes('.') || existsSync(name));
}

export function findPatch(name: string): Patch {
  return namesFile(name) ? readPatchFile(name) : withLibrary((library) => library.get(name));
}

export function readSetFile(path: string): RackSet {
  return withSource(path, (source) => readSet(wholeOf(source, MAX_SET_BYTES, 'a set file')));
}

export function findSet(name: string): RackSet {
  return namesFile(name) ? readSetFile(name) : withSets((sets) => sets.get(name));
}
