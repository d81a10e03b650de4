// The factory's sets and tags.
import { expect, onTestFinished, test } from 'vitest';
import { hearsChannel, keyInZone } from '../../engine/host/mixer/key-zone';
import { checkSet, configOfSet } from '../../engine/host/sets/set-file';
import { FACTORY_PATCHES, FACTORY_TAGS } from '../../main/library/factory';
import { FACTORY_SETS } from '../../main/library/factory-sets';
import { PatchLibrary } from '../../main/library/patches';
import { SetLibrary } from '../../main/library/sets';
import { Store } from '../../main/library/store';
import { stateOf } from '../../main/session/draft';
import { on, perform, preparedPatch } from '../host/rack';
import { run } from '../support/command';
import { levelOf } from '../support/ears';
import { keyDown } from '../support/play';
import { scratchFolder } from '../support/scratch';

function open() {
  const store = new Store(scratchFolder(onTestFinished));
  onTestFinished(() => store.close());
  return { patches: new PatchLibrary(store), sets: new SetLibrary(store) };
}

test.each([...FACTORY_SETS.keys()])('%s is a valid set of unedited patches, and each strip of it sounds', (id) => {
  const { patches, sets } = open();
  const set = sets.get(id);
  expect(checkSet(JSON.parse(JSON.stringify(set)))).toEqual(set);
  expect(stateOf(set, id, patches).set.strips.filter(({ edited }) => edited)).toEqual([]);
  for (const strip of set.strips) {
    const { settings, patch } = strip;
    const channel = [1, 0, 2, 3, 9].find((wanted) => hearsChannel(settings, wanted));
    const key = [{ drums: 38, 'modal-bass': 40 }[patch.instrument] ?? 64, 45].find((wanted) =>
      keyInZone(settings, wanted),
    );
    const alone = configOfSet({ ...set, strips: [{ ...strip, patch: preparedPatch(patch) }] }, 1);
    const sound = perform(alone, on(channel + 1, keyDown(0, key)), 0.4);
    expect(sound.warnings).toEqual([]);
    expect(levelOf(sound)).toBeGreaterThan(-50);
  }
});

test("a factory set cannot change, and takes none of the user's program numbers", () => {
  const { sets } = open();
  const id = 'set/factory/rock-trio';
  expect(sets.replace(id, sets.get(id))).toBe(false);
  expect(() => sets.rename(id, 'Mine')).toThrow('is a factory set, and cannot be renamed');
  expect(() => sets.delete(id)).toThrow('is a factory set, and cannot be deleted');
  sets.add({ ...sets.get(id), name: 'factory/rock-trio' });
  expect(sets.list().map((set) => set.id)).toEqual(['set/factory-rock-trio']);
});

test("every factory patch has tags, which stay beside the user's own", () => {
  expect([...FACTORY_TAGS.keys()].sort()).toEqual([...FACTORY_PATCHES.keys()].sort());
  const { patches } = open();
  patches.setTags('violin/upright', ['tour']);
  expect(patches.list().find(({ id }) => id === 'violin/upright')).toMatchObject({
    tags: ['tour'],
    factoryTags: expect.arrayContaining(['jazz']),
  });
});

test('the command line finds patches by their tags, and lists the factory sets', () => {
  const folder = scratchFolder(onTestFinished);
  const idsOf = (...args) => JSON.parse(run(folder, [...args, '--json']).stdout).map(({ id }) => id);
  expect(idsOf('patch', 'search', 'warm', 'jazz', 'upright')).toEqual(['violin/upright']);
  expect(idsOf('set', 'list', '--factory')).toContain('set/factory/wind-controller');
  expect(idsOf('set', 'list')).toEqual([]);
});
