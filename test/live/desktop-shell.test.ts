// The built Electron shell and preload script, wired to a stand-in for Electron and to the real engine.
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { environmentIn, ROOT, startProgram, until, withHook } from '../support/command';
import { scratchFolder } from '../support/scratch';
import { startSoundCard } from '../support/sound-card';

async function openDesktop(folder, extra) {
  const env = environmentIn(folder, { ...withHook('fake-electron.js'), ...extra });
  const desktop = startProgram(
    process.execPath,
    [join(ROOT, 'out/main/desktop.js')],
    { env, stdio: ['ignore', 'pipe', 'pipe', 'ipc'] },
    onTestFinished,
  );
  const latest = {};
  desktop.child.on('message', (update) => (latest[update.kind] = update));
  await until(
    () => latest.rig?.state.output,
    () => `the window: ${desktop.output.stderr}`,
  );
  return { ...desktop, latest, request: (request) => desktop.child.send({ request }) };
}

test('the window is isolated and sandboxed, and its requests are checked', async () => {
  const { latest, request } = await openDesktop(scratchFolder(onTestFinished));
  expect(latest.loaded.preferences).toMatchObject({ contextIsolation: true, sandbox: true, nodeIntegration: false });
  expect(latest.loaded.guards).toEqual({ navigates: false, opens: 'deny', permitted: false });
  expect(latest.loaded.html).toContain("default-src 'none'; script-src 'self';");
  request({ kind: 'run', command: 'anything' });
  expect((await until(() => latest.notice)).text).toMatch(/refused/);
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
