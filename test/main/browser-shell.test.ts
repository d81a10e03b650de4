import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { run, startWorkstation, until, withHook } from '../support/command';
import { scratchFolder } from '../support/scratch';
import { connectTo } from '../support/window-line';

const open = (folder = scratchFolder(onTestFinished), args) =>
  startWorkstation(folder, withHook('no-addons.js'), onTestFinished, args);

async function statusOf(address, options = {}) {
  const [response] = await once(get(address, { agent: false, ...options }), 'response');
  response.resume();
  return response.statusCode;
}

test('with no Electron and no devices it still opens, and says what is missing', async () => {
  const folder = scratchFolder(onTestFinished);
  const extra = { ...withHook('no-addons.js'), ELECTRON_OVERRIDE_DIST_PATH: folder };
  const { address, output, printed } = await startWorkstation(folder, extra, onTestFinished, ['--no-open']);
  await printed(/MIDI addon/);
  expect(output.stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{36}\/\n$/);
  expect(output.stderr.trimEnd().split('\n')).toEqual([
    expect.stringMatching(/^Electron's binary is missing .* served to your browser\.$/),
    expect.stringMatching(/Install a C\+\+ compiler/),
    expect.stringMatching(/MIDI addon/),
  ]);
  expect(await statusOf(address)).toBe(200);
});

test('only the printed address, asked for by its own page, gets in', async () => {
  const { address } = await open();
  const { origin, pathname } = new URL(address);
  expect(await statusOf(address, { headers: { origin } })).toBe(200);
  expect(await statusOf(`${origin}/`)).toBe(403);
  expect(await statusOf(`${origin}/${'0'.repeat(36)}/`)).toBe(403);
  expect(await statusOf(address, { headers: { host: 'elsewhere.invalid' } })).toBe(403);
  expect(await statusOf(address, { headers: { origin: 'http://elsewhere.invalid' } })).toBe(403);
  expect(await statusOf(origin, { path: `${pathname}../main/cli.js` })).toBe(404);
  for (const [url, options] of [[`${origin}/socket`], [`${address}socket`, { origin: 'http://elsewhere.invalid' }]]) {
    const [error] = await once(new WebSocket(url.replace('http', 'ws'), options), 'error');
    expect(error.message).toContain('403');
  }
});

test('a bad request gets a notice and changes nothing', async () => {
  const { socket, latest, send } = await connectTo((await open()).address, onTestFinished);
  socket.send('not JSON');
  send({ kind: 'midi', bytes: [0x90, 300, 1] });
  send({ kind: 'set-parameter', key: 'action', value: -1 });
  send({ kind: 'load-patch', id: 'nothing' });
  send({ kind: 'import-patch', fileName: 'list.json', base64: btoa('[]') });
  await until(() => latest.notices.length === 5);
  const causes = [/refused/, /bytes\[1\]/, /action must be/, /no patch "nothing"/, /^list.json: this is not a patch/];
  expect(latest.notices).toEqual(causes.map((cause) => expect.stringMatching(cause)));
  expect(latest.workbench).toMatchObject({ id: 'modal-bass/finger', edited: false });
});

test('a window that goes away releases its keys', async () => {
  const { address } = await open();
  const [player, watcher] = [await connectTo(address, onTestFinished), await connectTo(address, onTestFinished)];
  player.send({ kind: 'set-parameter', key: 'sustain', value: 40 });
  player.midi(0x90, 33, 100);
  await until(() => watcher.latest.meters.left > 0.01);
  player.socket.terminate();
  await expect
    .poll(() => watcher.latest.meters.left < 1e-4 && watcher.latest.meters.load > 0, { timeout: 15000 })
    .toBe(true);
});

test('a flood of controls loses none, so the last one stands', async () => {
  const { latest, midi } = await connectTo((await open()).address, onTestFinished);
  for (let count = 0; count < 20000; count++) midi(0xb0, 7, 0);
  midi(0xb0, 7, 100);
  midi(0x90, 33, 100);
  await expect.poll(() => latest.meters.left, { timeout: 30000, interval: 10 }).toBeGreaterThan(0.01);
});

test('unsaved edits and the choice of devices are there at the next start', async () => {
  const folder = scratchFolder(onTestFinished);
  const first = await open(folder);
  const { send } = await connectTo(first.address, onTestFinished);
  const choice = { device: 'Interface', rate: 44100, bufferFrames: 256 };
  send({ kind: 'load-patch', id: 'modal-bass/slap' });
  send({ kind: 'set-parameter', key: 'action', value: 1.11 });
  send({ kind: 'choose-audio', choice });
  send({ kind: 'quit' });
  expect(await first.ended).toEqual({ code: 0, signal: null });
  const { latest } = await connectTo((await open(folder)).address, onTestFinished);
  expect(latest.workbench).toMatchObject({
    id: 'modal-bass/slap',
    edited: true,
    patch: { parameters: { action: 1.11 } },
  });
  expect(latest.rig.choice).toEqual(choice);
});

test('with a ruined library it plays the factory patches, and a save is refused aloud', async () => {
  const folder = scratchFolder(onTestFinished);
  mkdirSync(join(folder, '.home'));
  writeFileSync(join(folder, '.home/library.sqlite'), 'These are not the bytes of a database.');
  const { latest, send, midi } = await connectTo((await open(folder)).address, onTestFinished);
  expect(latest.library.problem).toMatch(/not a database/);
  send({ kind: 'load-patch', id: 'modal-bass/pick' });
  send({ kind: 'save-patch', name: 'Mine' });
  midi(0x90, 33, 100);
  await until(() => latest.meters.left > 0.01);
  expect(latest.notices).toEqual([expect.stringMatching(/not a database/)]);
});

test('a port that is taken is named', async () => {
  const { port } = new URL((await open()).address);
  const { status, stderr } = run(scratchFolder(onTestFinished), ['--browser', '--no-open', '--port', port]);
  expect([status, stderr]).toEqual([
    1,
    `Port ${port} cannot be opened: another program is using it. Choose another with --port.\n`,
  ]);
});
