// Slow work on patches, with its results kept on disk.
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { instrumentById } from '../../engine/instruments/registry';
import type { Patch } from '../../engine/patches/patch';
import { writeTextFile } from '../files/pending-file';
import { libraryHome } from '../library/home';
import { FACTORY_CACHE } from '../places';
import { digestOf } from '../files/digest';

const MOST_CACHED = 100;

/** Equal for patches that need the same work, and undefined for one that needs none. */
export function preparationKey(patch: Patch): string | undefined {
  const { preparation } = instrumentById(patch.instrument);
  const input = preparation?.inputFor(patch);
  return input === undefined ? undefined : digestOf(JSON.stringify([patch.instrument, preparation?.version, input]));
}

export function cacheFolder(home: string = libraryHome()): string {
  return join(home, 'cache');
}

/** A file is its result's digest, a new line, and the result. One that is missing or damaged gives undefined. */
function readResult(folder: string, key: string): unknown {
  try {
    const [digest, json] = readFileSync(join(folder, key), 'utf8').split('\n');
    return digestOf(json) === digest ? JSON.parse(json) : undefined;
  } catch {
    return undefined;
  }
}

export function readCached(folder: string, key: string): unknown {
  return readResult(FACTORY_CACHE, key) ?? readResult(folder, key);
}

function writeCached(folder: string, key: string, json: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    writeTextFile(join(folder, key), `${digestOf(json)}\n${json}`);
    const files = readdirSync(folder)
      .filter((name) => /^[0-9a-f]{64}/.test(name))
      .map((name) => ({ path: join(folder, name), age: statSync(join(folder, name)).mtimeMs }));
    for (const { path } of files.sort((first, second) => second.age - first.age).slice(MOST_CACHED)) rmSync(path);
  } catch {
    // Without a cache the work is only done again.
  }
}

/** The patch with the result of its preparation. Unless that is cached, this thread does the work. */
export function prepare(patch: Patch, folder: string = cacheFolder()): Patch {
  const key = preparationKey(patch);
  const { preparation } = instrumentById(patch.instrument);
  if (key === undefined || !preparation) return patch;
  const cached = readCached(folder, key);
  if (cached !== undefined) return { ...patch, prepared: cached };
  const json = JSON.stringify(preparation.solve(preparation.inputFor(patch)));
  writeCached(folder, key, json);
  return { ...patch, prepared: JSON.parse(json) };
}
