import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { newSet, stateOf } from '../../main/session/draft';
import { Session } from '../../main/session/session';
import { startWorkstation, until } from '../support/command';
import { patchOf } from '../support/play';
import { scratchFolder } from '../support/scratch';
import { connectTo } from '../support/window-client';

function syncOnFakes() {
  const [letters, orders] = [[], []];
  const prepareAside = (patch) => new Promise((resolve) => orders.push(() => resolve(patch.name)));
  const sync = new RackSync(
    (letter) => letters.push(letter),
    scratchFolder(onTestFinished),
    prepareAside,
    expect.unreachable,
  );
  const library = { get: patchOf };
  const bench = new Session(library, {}, stateOf(newSet(), null, library));
  const follow = () => sync.follow(bench.state);
  bench.on('change', follow).on('turn', follow);
  follow();
  letters.length = 0;
  const turn = (key, value) => bench.turn({ strip: bench.selected.id, scope: 'patch', key }, value);
  return { bench, turn, letters, orders, loaded: () => letters.map(({ plan }) => plan.strips[0].patch) };
}

test('a patch reaches the engine only when it is prepared, with the edits made in the meantime', async () => {
  const { bench, turn, letters, orders, loaded } = syncOnFakes();
  bench.loadPatch('guitar/nylon');
  turn('level', -7);
  (await until(() => orders[0]))();
  expect(letters).toEqual([]);
  await until(() => letters.length);
  expect(loaded()).toMatchObject([{ prepared: 'Nylon-string guitar', parameters: { level: -7 } }]);
  turn('level', -8);
  expect(letters[1]).toMatchObject({ kind: 'change', change: { key: 'level', value: -8 } });
});

test('a later patch overtakes one that is being prepared', async () => {
  const { bench, orders, loaded } = syncOnFakes();
  bench.loadPatch('guitar/nylon');
  const finish = await until(() => orders[0]);
  bench.loadPatch('modal-bass/slap');
  finish();
  await new Promise(setImmediate);
  expect(loaded().map(({ instrument }) => instrument)).toEqual(['modal-bass']);
});

test('undoing a turn sends the old value, and builds nothing again', () => {
  const { bench, turn, letters } = syncOnFakes();
  const { action } = bench.selected.patch.parameters;
  turn('action', 1);
  bench.undo();
  expect(letters.map(({ change }) => change.value)).toEqual([1, action]);
});

test('the workstation solves an edited top on another thread, and caches it', async () => {
  const folder = scratchFolder(onTestFinished);
  const { address } = await startWorkstation(folder, {}, onTestFinished);
  const { send, turn } = await connectTo(address, onTestFinished);
  const cache = join(folder, '.home/cache');
  const cached = () => existsSync(cache) && readdirSync(cache).filter((name) => !name.includes('.')).length;
  send({ kind: 'rack-load-patch', id: 'guitar/steel' });
  turn('topThickness', 3.33);
  expect(await until(cached)).toBe(1);
});
