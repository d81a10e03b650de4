import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { newSet, stateOf } from '../../main/session/draft';
import { HostLink } from '../../main/session/host-link';
import { Session } from '../../main/session/session';
import { startWorkstation, until } from '../support/command';
import { patchOf } from '../support/play';
import { scratchFolder } from '../support/scratch';
import { connectTo } from '../support/window-client';

function linkOnFakes() {
  const [commands, jobs] = [[], []];
  const library = { get: patchOf };
  const session = new Session(library, {}, stateOf(newSet(), null, library));
  new HostLink(session, {
    send: (command) => commands.push(command),
    cache: scratchFolder(onTestFinished),
    prepareAside: (patch) => new Promise((resolve) => jobs.push(() => resolve(patch.name))),
    notify: expect.unreachable,
    seed: 1,
  });
  commands.length = 0;
  const turn = (key, value, scope = 'patch') => session.turn({ strip: session.selected.id, scope, key }, value);
  const edits = () => commands.flatMap((command) => command.edits ?? [command]);
  const loaded = () => edits().flatMap(({ kind, patch }) => (kind === 'load' ? [patch] : []));
  return { session, turn, commands, jobs, edits, loaded };
}

test.each([
  ['patch', 'tone', 20],
  ['strip', 'pan', -30],
  ['master', 'level', -6],
])('one turn of a %s knob sends one change, and no later step sends it again', (scope, key, value) => {
  const { session, turn, commands } = linkOnFakes();
  turn(key, value, scope);
  session.select(session.selected.id);
  const strip = scope === 'master' ? 0 : session.selected.id;
  expect(commands).toEqual([{ kind: 'change', change: { strip, scope, key, value } }]);
});

test('a turn that the host reported is not sent back', () => {
  const { session, commands } = linkOnFakes();
  session.turn({ strip: session.selected.id, scope: 'patch', key: 'tone' }, 20, undefined, true);
  session.select(session.selected.id);
  expect([session.selected.patch.parameters.tone, commands]).toEqual([20, []]);
});

test('a patch and its effects reach the engine only when it is prepared, with the edits made meanwhile', async () => {
  const { session, turn, commands, jobs, loaded } = linkOnFakes();
  session.loadPatch('guitar/nylon');
  turn('level', -7);
  (await until(() => jobs[0]))();
  expect(commands).toEqual([]);
  await until(() => commands.length);
  expect(loaded()).toMatchObject([{ prepared: 'Nylon-string guitar', parameters: { level: -7 } }]);
  expect(commands[0].edits.map(({ change }) => change)).toContainEqual(
    expect.objectContaining({ key: 'amp', value: 0 }),
  );
  turn('level', -8);
  expect(commands.slice(1)).toMatchObject([{ kind: 'change', change: { key: 'level', value: -8 } }]);
});

test('a later patch overtakes one that is being prepared', async () => {
  const { session, jobs, loaded } = linkOnFakes();
  session.loadPatch('guitar/nylon');
  const finish = await until(() => jobs[0]);
  session.loadPatch('modal-bass/slap');
  finish();
  await new Promise(setImmediate);
  expect(loaded().map(({ instrument }) => instrument)).toEqual(['modal-bass']);
});

test('undoing a turn sends the old value, and builds nothing again', () => {
  const { session, turn, edits } = linkOnFakes();
  const { action } = session.selected.patch.parameters;
  turn('action', 1);
  session.go('undo');
  expect(edits()).toMatchObject([1, action].map((value) => ({ kind: 'change', change: { key: 'action', value } })));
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
