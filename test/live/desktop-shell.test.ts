// The built Electron shell and preload script, wired to a stand-in for Electron and to the real engine.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { environmentIn, ROOT, startProgram, until, withHook } from '../support/command';
import { scratchFolder } from '../support/scratch';
import { startSoundCard } from '../support/sound-card';
import { connectTo } from '../support/window-client';

function startDesktop(folder, extra, args = []) {
  const env = environmentIn(folder, { ...withHook('fake-electron.js'), ...extra });
  const desktop = startProgram(
    process.execPath,
    [join(ROOT, 'out/main/desktop.js'), ...args],
    { env, stdio: ['ignore', 'pipe', 'pipe', 'ipc'] },
    onTestFinished,
  );
  const latest = {};
  desktop.child.on('message', (update) => (latest[update.kind] = update));
  return { ...desktop, latest, request: (request) => desktop.child.send({ request }) };
}

async function openDesktop(...details) {
  const desktop = startDesktop(...details);
  await until(
    () => desktop.latest.rig?.state.output,
    () => `the window: ${desktop.output.stderr}`,
  );
  return desktop;
}

test.runIf(process.platform === 'linux')(
  'with no launcher, libuv still has threads to spare for streams that die',
  async ({ skip }) => {
    const folder = scratchFolder(onTestFinished);
    const { environment } = await startSoundCard(folder, skip, onTestFinished);
    // With --import, Node itself would use the pool before the shell had started.
    const NODE_OPTIONS = `--require "${join(ROOT, 'test/support/hooks/fake-electron.js')}"`;
    const { child, latest } = await openDesktop(folder, {
      ...environment,
      NODE_OPTIONS,
      UV_THREADPOOL_SIZE: undefined,
    });
    await until(() => latest.rig.state.output.device && latest.meters?.reading.load > 0);
    expect(readdirSync(`/proc/${child.pid}/task`).length).toBeGreaterThan(32);
  },
);

test('the window is isolated and sandboxed, and its requests are checked', async () => {
  const { latest, request } = await openDesktop(scratchFolder(onTestFinished));
  expect(latest.loaded.preferences).toMatchObject({ contextIsolation: true, sandbox: true, nodeIntegration: false });
  expect(latest.loaded.guards).toEqual({ navigates: false, opens: 'deny', permitted: false });
  expect(latest.loaded.html).toContain("default-src 'none'; script-src 'self';");
  request({ kind: 'run', command: 'anything' });
  expect((await until(() => latest.notice)).text).toMatch(/refused/);
});

test('files from the system open in the one instance, and never over unsaved text unasked', async () => {
  const folder = scratchFolder(onTestFinished);
  const [first, second, saved] = ['my first.score', 'Second.SCORE', 'saved.score'].map((name) => join(folder, name));
  writeFileSync(first, 'bass: | E1:1 |');
  writeFileSync(second, 'bass: | A1:1 |');
  const { child, latest, request } = await openDesktop(folder, {}, ['--no-sandbox', pathToFileURL(first).href]);
  await until(() => latest['score-text']?.text.includes('E1'));
  expect(latest.command.command).toBe('Score');

  const elsewhere = scratchFolder(onTestFinished);
  const other = startDesktop(elsewhere, { ANOTHER_INSTANCE: '1' }, [second]);
  expect(await other.ended).toEqual({ code: 0, signal: null });
  expect(existsSync(join(elsewhere, '.home'))).toBe(false);
  request({ kind: 'score-edit', text: '// mine', revision: 'a' });
  child.send({ secondStart: other.latest.lock.data });
  expect((await until(() => latest['message-box'])).message).toMatch(/my first.score has changes/);
  child.send({ answer: { response: 0 } });
  request({ kind: 'score-save', anew: true });
  await until(() => latest['save-dialog']);
  child.send({ answer: { canceled: false, filePath: saved } });
  await until(() => latest['score-state'].state.name === 'saved.score');
  expect(readFileSync(saved, 'utf8')).toBe('// mine');

  child.send({ openFile: second });
  await until(() => latest['score-text'].text.includes('A1'));
  request({ kind: 'score-open' });
  await until(() => latest['open-dialog']);
  child.send({ answer: { canceled: false, filePaths: [join(folder, 'gone.score')] } });
  expect((await until(() => latest.notice)).text).toMatch(/gone.score/);
});

test('a tablet saves and exports a score with no dialog on the computer', async () => {
  const { latest, request } = await openDesktop(scratchFolder(onTestFinished));
  request({ kind: 'window-tablet', host: '127.0.0.1' });
  const { address } = await until(() => latest.window?.state.tablet);
  const tablet = await connectTo(address, onTestFinished);
  tablet.send({ kind: 'score-save', anew: true, name: 'Encore' });
  await until(() => tablet.latest['score-state']?.name === 'encore.score');
  tablet.send({ kind: 'score-export', format: 'text' });
  expect(await tablet.download(1)).toMatchObject([{ name: 'encore.score' }]);
  expect(latest['save-dialog']).toBeUndefined();
});

test('menus reach the page, playing keeps the computer awake, and the window comes back onto a screen', async () => {
  const folder = scratchFolder(onTestFinished);
  const { child, latest, request, ended } = await openDesktop(folder);
  expect(latest.loaded.preferences.backgroundThrottling).toBe(false);
  child.send({ click: 'Panic', minimise: true });
  await until(() => latest.command?.command === 'panic' && latest.shown?.shown === false);
  expect(latest.awake).toBeUndefined();
  request({ kind: 'midi', bytes: [0x90, 33, 100] });
  expect((await until(() => latest.awake)).type).toBe('prevent-display-sleep');
  child.send({ bounds: { x: 3000, y: 100, width: 1100, height: 720 }, close: true });
  await ended;
  const again = await openDesktop(folder);
  expect(again.latest.loaded.bounds).toEqual({ x: 500, y: 100, width: 1100, height: 720 });
});

test.for([
  ['closing the window', ({ child }) => child.send({ close: true })],
  ['the Quit button', ({ request }) => request({ kind: 'quit' })],
  ['a signal', ({ child }) => child.kill('SIGTERM')],
])('%s in mid-note exits cleanly', async ([, leave], { skip }) => {
  const folder = scratchFolder(onTestFinished);
  const card = await startSoundCard(folder, skip, onTestFinished);
  const desktop = await openDesktop(folder, card.environment);
  desktop.request({ kind: 'midi', bytes: [0x90, 33, 100] });
  await card.hear(0.2);
  leave(desktop);
  expect(await desktop.ended).toEqual({ code: 0, signal: null });
});

test("Chromium keeps its files apart from the library, which stays in the system's place for the app", async () => {
  const folder = scratchFolder(onTestFinished);
  const library = join(folder, 'Soundpost');
  const { latest } = await openDesktop(folder, { SOUNDPOST_HOME: library });
  expect(readdirSync(library)).toContain('library.sqlite');
  expect(`${latest.lock.userData}/`.toLowerCase()).not.toContain(`${library}/`.toLowerCase());
});

test('on macOS a refused microphone is explained, and the output plays without it', async ({ skip }) => {
  const folder = scratchFolder(onTestFinished);
  const { environment } = await startSoundCard(folder, skip, onTestFinished);
  const { latest, request } = await openDesktop(folder, {
    ...environment,
    PLATFORM: 'darwin',
    MICROPHONE_REFUSED: '1',
  });
  request({ kind: 'devices-choose-audio', choice: { device: null, rate: null, bufferFrames: 2048, inputChannels: 2 } });
  const output = await until(() => latest.rig.state.output.bufferFrames === 2048 && latest.rig.state.output);
  expect(output).toMatchObject({ device: 'default', inputChannels: 0 });
  expect(output.problem).toContain('Privacy & Security, Microphone');
});
