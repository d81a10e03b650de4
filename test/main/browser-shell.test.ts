import { once } from 'node:events';
import { mkdirSync, readFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { FIRST_PATCH } from '../../main/library/factory';
import { writePreference } from '../../main/library/preferences';
import { Store } from '../../main/library/store';
import { run, startWorkstation, until, withHook } from '../support/command';
import { centsFromKey, slice } from '../support/ears';
import { newEndings } from '../support/endings';
import { scratchFolder } from '../support/scratch';
import { connectTo } from '../support/window-client';

const open = (folder = scratchFolder(onTestFinished), args) =>
  startWorkstation(folder, withHook('no-addons.js'), onTestFinished, args);

const { onEnd: atTheEnd, end } = newEndings();
afterAll(end);
let untouched;
/** One start serves the tests that change nothing in a workstation. */
const shared = () => (untouched ??= startWorkstation(scratchFolder(atTheEnd), withHook('no-addons.js'), atTheEnd));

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

test('latency is not measured while any patch in the rack would hear the cable', async () => {
  const { latest, send } = await connectTo((await open()).address, onTestFinished);
  send({ kind: 'rack-add', patch: 'drums/cajon' });
  send({ kind: 'rack-add', patch: 'modal-bass/finger' });
  send({ kind: 'devices-measure-latency' });
  await until(() => latest.notices.some((text) => text.includes('would howl')));
  expect(latest.latency.latency).toBeNull();
});

test('only the printed address, asked for by its own page, gets in', async () => {
  const { address } = await shared();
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
  const { socket, latest, send, strip, turn } = await connectTo((await shared()).address, onTestFinished);
  socket.send('not JSON');
  send({ kind: 'midi', bytes: [0x90, 300, 1] });
  turn('action', -1);
  send({ kind: 'rack-load-patch', id: 'nothing' });
  send({ kind: 'library-import', fileName: 'list.json', base64: btoa('[]') });
  await until(() => latest.notices.length === 5);
  const causes = [/refused/, /bytes\[1\]/, /action must be/, /no patch "nothing"/, /^list.json: this is not a patch/];
  expect(latest.notices).toEqual(causes.map((cause) => expect.stringMatching(cause)));
  expect(strip()).toMatchObject({ patchId: 'modal-bass/finger', edited: false });
});

test('a window that goes away releases its keys and its pedal', async () => {
  const { address } = await open();
  const [player, watcher] = [await connectTo(address, onTestFinished), await connectTo(address, onTestFinished)];
  player.turn('sustain', 40);
  player.midi(0xb0, 64, 127);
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

test.each(['quit', 'kill'])('unsaved edits, the open set and the devices are there again after a %s', async (end) => {
  const folder = scratchFolder(onTestFinished);
  const first = await open(folder);
  const { send, turn, latest: before } = await connectTo(first.address, onTestFinished);
  const choice = { device: 'Interface', rate: 44100, bufferFrames: 256 };
  send({ kind: 'devices-choose-audio', choice });
  send({ kind: 'rack-add', patch: 'modal-bass/slap' });
  await until(() => before.workbench.set.strips.length === 2);
  turn('pan', -30, 'strip');
  turn('action', 1.11);
  if (end === 'quit') {
    send({ kind: 'quit' });
    expect(await first.ended).toEqual({ code: 0, signal: null });
  } else {
    await until(() => readFileSync(join(folder, '.home/library.sqlite')).includes('"action":1.11'));
    // The answer comes only once the draft's transaction has ended.
    send({ kind: 'library-versions', id: 'modal-bass/slap' });
    await until(() => before.versions);
    await first.stop('SIGKILL');
  }
  const { latest, strip } = await connectTo((await open(folder)).address, onTestFinished);
  expect(latest.workbench.set.strips.map(({ patchId }) => patchId)).toEqual(['modal-bass/finger', 'modal-bass/slap']);
  expect(strip()).toMatchObject({ edited: true, settings: { pan: -30 }, patch: { parameters: { action: 1.11 } } });
  expect(latest.rig.choice).toMatchObject(choice);
});

test('with a library from a newer version it plays the factory patches, and a save is refused aloud', async () => {
  const folder = scratchFolder(onTestFinished);
  mkdirSync(join(folder, '.home'));
  new Database(join(folder, '.home/library.sqlite')).exec('PRAGMA user_version = 999').close();
  const { latest, send, midi } = await connectTo((await open(folder)).address, onTestFinished);
  expect(latest.library.problem).toMatch(/newer Soundpost/);
  send({ kind: 'library-save-patch', name: 'Mine' });
  midi(0x90, 33, 100);
  await until(() => latest.meters.left > 0.01);
  expect(latest.notices).toContainEqual(expect.stringMatching(/newer Soundpost/));
});

test('a remembered rack that cannot be opened is named, and kept as a file', async () => {
  const folder = scratchFolder(onTestFinished);
  const store = new Store(join(folder, '.home'));
  const set = {
    format: 1,
    name: 'Gig',
    strips: [{ patch: { format: 1, name: 'Mine', instrument: 'kazoo', parameters: {} } }],
  };
  writePreference(store, 'rack', { set, setId: null, setEdited: true, selected: 0, strips: [] });
  store.close();
  const { latest, strip } = await connectTo((await open(folder)).address, onTestFinished);
  const [, path] = await until(() => /could not be opened.*kazoo.* kept as (.+json)/.exec(latest.notices.join('\n')));
  expect(JSON.parse(readFileSync(path, 'utf8'))).toEqual(set);
  expect(strip().patchId).toBe(FIRST_PATCH);
});

test('the window sees what the command line stores while it is open, and the other way round', async () => {
  const folder = scratchFolder(onTestFinished);
  const { latest, send } = await connectTo((await open(folder)).address, onTestFinished);
  const has = (id) => latest.library.patches.some((patch) => patch.id === id);
  send({ kind: 'library-save-patch', name: 'Window' });
  await until(() => has('user/window'));
  expect(run(folder, ['patch', 'duplicate', 'user/window', 'Shell']).stdout).toBe('user/shell\n');
  await until(() => has('user/shell'));
});

test('a performance is recorded to a WAV file and a MIDI file that agree', async () => {
  const { record, midi } = await connectTo((await open()).address, onTestFinished);
  const { sound, tracks } = await record(async () => {
    await pause(300);
    midi(0x90, 45, 70);
    await pause(1400);
    midi(0x80, 45, 0);
    await pause(100);
  });
  const onset = sound.samples.findIndex((sample) => sample !== 0) / sound.rate;
  expect(Math.abs(centsFromKey(slice(sound, onset + 0.3, onset + 1.2), 45))).toBeLessThan(5);
  const [[, name, press, release]] = tracks;
  expect(name).toMatchObject({ type: 'trackName', text: 'Finger bass' });
  expect([press, release]).toMatchObject([{ type: 'noteOn', noteNumber: 45, velocity: 70 }, { type: 'noteOff' }]);
  expect(press.deltaTime / 2000).toBeCloseTo(onset, 0);
});

test('a port that is taken is named', async () => {
  const { port } = new URL((await shared()).address);
  const { status, stderr } = run(scratchFolder(onTestFinished), ['--browser', '--no-open', '--port', port]);
  expect([status, stderr]).toEqual([
    1,
    `Port ${port} cannot be opened: another program is using it. Choose another with --port.\n`,
  ]);
});
