import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { checkSet } from '../../engine/host/sets/set-file';
import { Measurements } from '../../main/lab/measurements';
import { migrate, MIGRATIONS } from '../../main/library/migrations';
import { PatchLibrary } from '../../main/library/patches';
import { DEFAULT_PREFERENCES, readPreferences, writePreference } from '../../main/library/preferences';
import { backupOnOffer, restoreBackup } from '../../main/library/restore';
import { SetLibrary } from '../../main/library/sets';
import { Store } from '../../main/library/store';
import { draftOf, newSet, rememberedState, stateOf } from '../../main/session/draft';
import { Session } from '../../main/session/session';
import { patchOf } from '../support/play';
import { scratchFolder } from '../support/scratch';

const mine = {
  ...patchOf('modal-bass/slap', { action: 1.25 }),
  name: 'Mine',
  decayTables: [{ key: 28, t60: [9, 7.5] }],
};

function open(home = scratchFolder(onTestFinished)) {
  const notices = [];
  const store = new Store(home, (text) => notices.push(text));
  onTestFinished(() => store.close());
  return { home, store, notices, library: new PatchLibrary(store), sets: new SetLibrary(store) };
}

function openSession() {
  const { store, library, sets } = open();
  const session = new Session(library, sets, stateOf(newSet(), null, library));
  const turn = (key, value, scope = 'patch') => session.turn({ strip: session.selected.id, scope, key }, value);
  return { store, library, sets, session, turn, values: () => session.selected.patch.parameters };
}

test('a patch comes back whole after the library is closed', () => {
  const { home, store, library } = open();
  const id = library.add(mine);
  store.close();
  expect(open(home).library.get(id)).toEqual(mine);
});

test('an id names one patch, whether its accents are typed as part of their letters or apart', () => {
  const { library } = open();
  const id = library.add({ ...mine, name: 'Café' });
  const apart = id.normalize('NFD');
  library.rename(apart, 'Other');
  library.setTags(apart, ['warm']);
  library.setFavourite(apart, true);
  expect(library.list().at(-1)).toMatchObject({ id, name: 'Other', tags: ['warm'], favourite: true });
  expect([library.versions(apart).length, library.version(apart, 1).name]).toEqual([1, 'Café']);
  library.delete(apart);
  expect(() => library.get(id)).toThrow(/no patch/);
});

test('a second patch of one name takes nothing from the first', () => {
  const { library } = open();
  expect([library.add(mine), library.add({ ...mine, description: 'Other' })]).toEqual(['user/mine', 'user/mine-2']);
  expect(library.get('user/mine')).toEqual(mine);
});

test('a name is only ever text', () => {
  const { library } = open();
  const name = `'); DROP TABLE patches; -- <b>低音</b>`;
  const id = library.add({ ...mine, name });
  library.setTags(id, [name.slice(0, 30), ' ґ \n ґ']);
  expect(library.list().at(-1)).toMatchObject({ id, name, tags: [name.slice(0, 30), 'ґ ґ'], factory: false });
});

test('factory patches cannot be changed or deleted, and an unknown id is named', () => {
  const { library } = open();
  expect(() => library.delete('modal-bass/slap')).toThrow(/factory patch/);
  expect(() => library.rename('modal-bass/slap', 'Other')).toThrow(/factory patch/);
  expect(library.replace('modal-bass/slap', mine)).toBe(false);
  expect(() => library.delete('user/nothing')).toThrow(/no patch "user\/nothing"/);
});

const stored = (name) => readFileSync(new URL(`../stored/${name}`, import.meta.url), 'utf8');

function openStored(version) {
  const home = scratchFolder(onTestFinished);
  new Database(join(home, 'library.sqlite')).exec(stored(`library-${version}.sql`)).close();
  return open(home);
}

test('a library as version 1 wrote it opens whole', () => {
  const { store, library } = openStored(1);
  expect(library.get('user/five-string')).toMatchObject(JSON.parse(stored('patch-1.json')));
  const preferences = readPreferences(store);
  expect(preferences).toMatchObject({ audio: { bufferFrames: 256 }, ignoredMidiPorts: ['Pads'] });
  expect(rememberedState(preferences, library).set.strips).toMatchObject([{ patchId: 'user/five-string' }]);
});

test('a library as version 3 wrote it opens whole, and so does a set of format 1', () => {
  const { store, library, sets } = openStored(3);
  const set = JSON.parse(stored('set-1.json'));
  expect([checkSet(set), sets.get(sets.list()[0].id)]).toMatchObject([set, set]);
  expect(library.version('user/five-string', 1)).toMatchObject(JSON.parse(stored('patch-1.json')));
  expect(library.list().filter(({ favourite, tags }) => favourite || tags.length)).toMatchObject([
    { id: 'violin/cello', favourite: true },
    { name: 'Five strings', tags: ['live', '低音'] },
  ]);
  const { files, report } = new Measurements(store).get(library.get('user/my-tom').measurement);
  expect([files[0].name, files[0].bytes.length, report.patch.name]).toEqual(['tom.wav', 7244, 'My tom']);
  const preferences = readPreferences(store);
  expect(preferences.programChanges).toBe('sets');
  expect(rememberedState(preferences, library).set.strips).toMatchObject([
    { patchId: 'user/five-string', edited: true, patch: { parameters: { tone: 12 } } },
  ]);
});

test('migrations run once each and in order, and one that fails leaves the library as it was', () => {
  const { store, library } = open();
  library.add(mine);
  const stars = { name: 'stars', sql: 'ALTER TABLE patches ADD COLUMN stars INTEGER DEFAULT 3' };
  store.use((database) => {
    expect(() => migrate(database, [...MIGRATIONS, stars, { name: 'broken', sql: 'NONSENSE' }])).toThrow(/NONSENSE/);
    expect(database.pragma('user_version', { simple: true })).toBe(MIGRATIONS.length);
    migrate(database, [...MIGRATIONS, stars]);
    migrate(database, [...MIGRATIONS, stars]);
    expect(database.prepare('SELECT name, stars FROM patches').all()).toEqual([{ name: 'Mine', stars: 3 }]);
  });
});

test('a library from a newer version is refused, and left untouched', () => {
  const { store, library } = open();
  new Database(store.path).exec('PRAGMA user_version = 999').close();
  const before = readFileSync(store.path);
  expect(() => library.add(mine)).toThrow(/newer Soundpost/);
  expect(readFileSync(store.path)).toEqual(before);
  expect(library.get('modal-bass/pick').instrument).toBe('modal-bass');
});

test.each([
  ['is no database', () => Buffer.from('These are not the bytes of a database.')],
  ['is cut short', (bytes) => bytes.subarray(0, 5000)],
  ['has its pages overwritten', (bytes) => bytes.fill(0xa5, 4096)],
])('a library that %s is set aside whole, and its backup comes back beside newer work', (_, spoil) => {
  const first = open();
  first.library.setTags(first.library.add(mine), ['live']);
  first.sets.add(newSet());
  first.store.close();
  const spoilt = spoil(readFileSync(first.store.path));
  writeFileSync(first.store.path, spoilt);

  const { home, store, library, sets, notices } = open(first.home);
  expect(library.add({ ...mine, description: 'Newer' })).toBe('user/mine');
  expect(notices).toEqual([expect.stringMatching(/was damaged.*library restore/)]);
  expect(
    readFileSync(
      join(
        home,
        readdirSync(home).find((name) => name.includes('damaged')),
      ),
    ),
  ).toEqual(spoilt);
  store.close();
  expect(backupOnOffer(store)).not.toBeNull();
  expect(restoreBackup(store)).toBe(2);
  expect([library.get('user/mine').description, library.get('user/mine-2'), sets.list().length]).toEqual([
    'Newer',
    mine,
    1,
  ]);
  expect(backupOnOffer(store)).toBeNull();
});

test('earlier versions are kept, and a rename keeps the id and the marks', () => {
  const { library } = open();
  const id = library.add(mine);
  library.setFavourite(id, true);
  library.replace(id, { ...mine, description: 'Second' });
  library.rename(id, 'Ours');
  expect(library.versions(id).map(({ number }) => library.version(id, number).description)).toEqual([
    mine.description,
    'Second',
  ]);
  expect(library.list().at(-1)).toMatchObject({ id, name: 'Ours', favourite: true });
  expect(library.get(library.duplicate(id))).toEqual({ ...library.get(id), name: 'Ours copy' });
});

test('a spoilt preference falls back alone', () => {
  const { store } = open();
  writePreference(store, 'ignoredMidiPorts', ['Pads']);
  writePreference(store, 'audio', { device: 7 });
  expect(readPreferences(store)).toEqual({ ...DEFAULT_PREFERENCES, ignoredMidiPorts: ['Pads'] });
});

test("saving updates the user's patch under its own name, and copies it under another", () => {
  const { library, session, turn } = openSession();
  const saveAs = (name, action) => {
    turn('action', action);
    session.savePatch(name);
    return session.selected.patchId;
  };
  expect([saveAs('Low', 1), saveAs('Low', 1.1), saveAs('High', 5), saveAs('Low', 2)]).toEqual([
    'user/low',
    'user/low',
    'user/high',
    'user/low-2',
  ]);
  expect(['user/low', 'user/high'].map((id) => library.get(id).parameters.action)).toEqual([1.1, 5]);
});

test('undo takes back a whole turn of a knob, or a load with the edits that it replaced, and redo does them again', () => {
  const { session, turn, values } = openSession();
  const { action } = values();
  for (const value of [1, 1.1, 1.2]) turn('action', value);
  session.loadPatch('violin/arco');
  const stepped = (way) => {
    session.go(way);
    return values().action;
  };
  expect(['undo', 'undo', 'undo', 'redo', 'redo'].map(stepped)).toEqual([1.2, action, action, 1.2, undefined]);
});

test('comparing switches between the edit and the patch as it was saved', () => {
  const { session, turn, values } = openSession();
  const { action } = values();
  turn('action', 1);
  const sides = [1, 2].map(() => {
    session.compare();
    return [session.selected.compare.side, values().action];
  });
  expect(sides).toEqual([
    ['B', action],
    ['A', 1],
  ]);
});

test('a set and the unsaved rack keep their sounds, even if the patch has since been deleted', () => {
  const { library, sets, session, turn } = openSession();
  session.addStrip(library.add(mine));
  turn('tone', 12);
  turn('lowestKey', 50, 'strip');
  session.saveSet('Gig');
  const rack = JSON.parse(JSON.stringify(draftOf(session.state)));
  library.delete('user/mine');
  for (const { set } of [
    rememberedState({ rack, workbench: {} }, library),
    stateOf(sets.get('set/gig'), null, library),
  ]) {
    expect(set.strips[1]).toMatchObject({
      patchId: null,
      patch: session.selected.patch,
      settings: { lowestKey: 50 },
      edited: true,
    });
  }
});
