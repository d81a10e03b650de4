// The patches that ship with Soundpost. The file presets/violin/arco.json has the id violin/arco.
import { checkPatch } from '../../engine/instruments/patch-check';
import type { Patch } from '../../engine/patches/patch';
import TAGS from '../../presets/tags.json';

const FILES = import.meta.glob<unknown>('../../presets/*/*.json', { eager: true, import: 'default' });

export const FACTORY_PATCHES: ReadonlyMap<string, Patch> = new Map(
  Object.entries(FILES).map(([path, data]) => [path.replace(/^.*presets\/(.*)\.json$/, '$1'), checkPatch(data)]),
);

export const FACTORY_TAGS: ReadonlyMap<string, readonly string[]> = new Map(Object.entries(TAGS));

export const FIRST_PATCH = 'modal-bass/finger';

/** For an id that the code itself names. */
export function factoryPatch(id: string): Patch {
  const patch = FACTORY_PATCHES.get(id);
  if (!patch) throw new Error(`the factory patch ${id} is missing`);
  return patch;
}
