import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { migrate, MIGRATIONS } from '../../main/library/migrations';
import { PatchLibrary } from '../../main/library/patches';
import { DEFAULT_PREFERENCES, readPreferences, writePreference } from '../../main/library/preferences';
import { Store } from '../../main/library/store';
import { Workbench } from '../../main/workbench';
import { patchOf } from '../support/play';
import { scratchFolder } from '../support/scratch';

const mine = {
  ...patchOf('modal-bass/slap', { action: 1.25 }),
  name: 'Mine',
  decayTables: [{ key: 28, t60: [9, 7.5] }],
};

function open(home = scratchFolder(onTestFinished)) {
  const store = new Store(home);
  onTestFinished(() => store.close());
  return { home, store, library: new PatchLibrary(store) };
}

test('a patch comes back whole after the library is closed', () => {
  const { home, store, library } = open();
  const id = library.add(mine);
  store.close();
  expect(open(home).library.get(id)).toEqual(mine);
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
  expect(library.list().at(-1)).toEqual({ id, name, instrument: 'modal-bass', factory: false });
});

test('factory patches cannot be deleted, and an unknown id is named', () => {
  const { library } = open();
  expect(() => library.delete('modal-bass/slap')).toThrow(/factory patch/);
  expect(() => library.delete('user/nothing')).toThrow(/no patch "user\/nothing"/);
});

test('a library as version 1 wrote it opens whole', () => {
  const home = scratchFolder(onTestFinished);
  new Database(join(home, 'library.sqlite'))
    .exec(readFileSync(new URL('../stored/library-1.sql', import.meta.url), 'utf8'))
    .close();
  const { store, library } = open(home);
  const stored = JSON.parse(readFileSync(new URL('../stored/patch-1.json', import.meta.url), 'utf8'));
  expect(library.get('user/five-string')).toMatchObject(stored);
  expect(readPreferences(store)).toMatchObject({
    audio: { bufferFrames: 256 },
    ignoredMidiPorts: ['Pads'],
    workbench: { id: 'user/five-string' },
  });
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

test.each([
  [/newer Soundpost/, (path) => new Database(path).exec('PRAGMA user_version = 999').close()],
  [/not a database. Move it aside/, (path) => writeFileSync(path, 'These are not the bytes of a database.')],
])('a library that cannot be used is left untouched: %s', (cause, spoil) => {
  const { store, library } = open();
  spoil(store.path);
  const before = readFileSync(store.path);
  expect(() => library.add(mine)).toThrow(cause);
  expect(readFileSync(store.path)).toEqual(before);
  expect(library.get('modal-bass/pick').instrument).toBe('modal-bass');
});

test('a spoilt preference falls back alone', () => {
  const { store } = open();
  writePreference(store, 'ignoredMidiPorts', ['Pads']);
  writePreference(store, 'audio', { device: 7 });
  expect(readPreferences(store)).toEqual({ ...DEFAULT_PREFERENCES, ignoredMidiPorts: ['Pads'] });
});

test("saving updates the user's patch under its own name, and copies it under another", () => {
  const { library } = open();
  const bench = new Workbench(library, {});
  const saveAs = (name, action) => {
    bench.setParameter('action', action);
    bench.save(name);
    return bench.state.id;
  };
  expect([saveAs('Low', 1), saveAs('Low', 1.1), saveAs('High', 5), saveAs('Low', 2)]).toEqual([
    'user/low',
    'user/low',
    'user/high',
    'user/low-2',
  ]);
  expect(['user/low', 'user/high'].map((id) => library.get(id).parameters.action)).toEqual([1.1, 5]);
});

test('the workbench takes up unsaved edits, even if their patch has since been deleted', () => {
  const { library } = open();
  const bench = new Workbench(library, { id: library.add(mine) });
  bench.setParameter('tone', 12);
  library.delete('user/mine');
  expect(new Workbench(library, bench.remembered).state).toEqual({ id: null, patch: bench.state.patch, edited: true });
});
