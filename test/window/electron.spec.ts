import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { _electron, expect } from '@playwright/test';
import { environmentIn, ROOT } from '../support/command';
import { button, levelIn, test } from './fixtures';

test('in Electron itself, a key moves the meter and closing the window in mid-note exits cleanly', async ({
  folder,
}) => {
  // This is the one test that may be skipped under CI=true, where the binary cannot be downloaded.
  const { DISPLAY = '', WAYLAND_DISPLAY = '' } = process.env;
  const hasDisplay = process.platform !== 'linux' || DISPLAY !== '' || WAYLAND_DISPLAY !== '';
  const canRun = hasDisplay && existsSync(join(ROOT, 'node_modules/electron/path.txt'));
  const reason = 'This test needs a display and: npx install-electron';
  if (!canRun) console.warn(`Skipped. ${reason}`);
  test.skip(!canRun, reason);

  const app = await _electron.launch({ args: [ROOT], env: environmentIn(folder, { DISPLAY, WAYLAND_DISPLAY }) });
  const ended = once(app.process(), 'exit');
  const window = await app.firstWindow();
  await button(window, 'A1').hover();
  await window.mouse.down();
  await expect.poll(levelIn(window)).toBeGreaterThan(-35);
  await window.close();
  expect(await ended).toEqual([0, null]);
});
