import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { PatchLoader } from '../../main/audio/patch-loader';
import { startWorkstation, until } from '../support/command';
import { patchOf } from '../support/play';
import { scratchFolder } from '../support/scratch';
import { connectTo } from '../support/window-line';

function loaderOnFakes() {
  const [heard, orders] = [[], []];
  const engine = { load: (patch) => heard.push(patch), setParameter: (key) => heard.push(key) };
  const prepareAside = (patch) => new Promise((resolve) => orders.push(() => resolve(patch.name)));
  const loader = new PatchLoader(
    engine,
    patchOf('modal-bass/pick'),
    scratchFolder(onTestFinished),
    prepareAside,
    expect.unreachable,
  );
  return { loader, heard, orders };
}

test('a patch reaches the engine only when it is prepared, with the edits made in the meantime', async () => {
  const { loader, heard, orders } = loaderOnFakes();
  loader.load(patchOf('guitar/nylon'));
  loader.edit(patchOf('guitar/nylon', { level: -7 }), 'level');
  (await until(() => orders[0]))();
  expect(heard).toEqual([]);
  await until(() => heard.length);
  expect(heard).toMatchObject([{ prepared: 'Nylon-string guitar', parameters: { level: -7 } }]);
  loader.edit(patchOf('guitar/nylon', { level: -8 }), 'level');
  expect(heard[1]).toBe('level');
});

test('a later patch overtakes one that is being prepared', async () => {
  const { loader, heard, orders } = loaderOnFakes();
  loader.load(patchOf('guitar/nylon'));
  const finish = await until(() => orders[0]);
  loader.load(patchOf('modal-bass/slap'));
  finish();
  await new Promise(setImmediate);
  expect(heard.map(({ instrument }) => instrument)).toEqual(['modal-bass']);
});

test('the workstation solves an edited top on another thread, and caches it', async () => {
  const folder = scratchFolder(onTestFinished);
  const { address } = await startWorkstation(folder, {}, onTestFinished);
  const { send } = await connectTo(address, onTestFinished);
  const cached = () => readdirSync(join(folder, '.home/cache')).filter((name) => !name.includes('.')).length;
  const before = cached();
  send({ kind: 'load-patch', id: 'guitar/steel' });
  send({ kind: 'set-parameter', key: 'topThickness', value: 3.33 });
  await until(() => cached() > before);
  expect(cached()).toBe(before + 1);
});
