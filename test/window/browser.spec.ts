import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { BASS_PARAMETERS } from '../../engine/instruments/bass/parameters';
import { run } from '../support/command';
import { button, levelIn, test } from './fixtures';

const SILENT = -60;
const field = (window, label) => window.getByLabel(`${label}, typed`, { exact: true });
const patchList = (window) => window.getByLabel('Patch', { exact: true });

async function type(window, label, text) {
  await field(window, label).fill(text);
  await field(window, label).press('Enter');
}

test('clicking a key moves the meter, and letting go brings it back', async ({ window }) => {
  expect(await levelIn(window)()).toBe(SILENT);
  await button(window, 'A1').hover();
  await window.mouse.down();
  await expect.poll(levelIn(window)).toBeGreaterThan(-35);
  await window.mouse.move(600, 10);
  await window.mouse.up();
  await expect.poll(levelIn(window)).toBe(SILENT);
});

test('computer keys play, shift by octaves, and are left alone in a text field', async ({ window }) => {
  await window.keyboard.press('x');
  await window.keyboard.down('s');
  await expect(button(window, 'D3')).toHaveAttribute('aria-pressed', 'true');
  await expect.poll(levelIn(window)).toBeGreaterThan(-35);
  await window.keyboard.up('s');
  await expect.poll(levelIn(window)).toBe(SILENT);
  await window.getByLabel('Name').clear();
  await window.keyboard.down('s');
  await expect(window.getByLabel('Name')).toHaveValue('s');
  await expect(button(window, 'D3')).toHaveAttribute('aria-pressed', 'false');
});

test('every parameter has a control, and the controls reach the engine', async ({ window }) => {
  const shown = await window
    .locator('[data-parameter]')
    .evaluateAll((controls) => controls.map(({ dataset }) => dataset.parameter));
  expect(shown.sort()).toEqual(Object.keys(BASS_PARAMETERS).sort());
  await window.getByLabel('Level', { exact: true }).press('Home');
  await expect(field(window, 'Level')).toHaveValue('-40 dB');
  await window.keyboard.down('a');
  await expect.poll(levelIn(window)).toBeGreaterThan(SILENT);
  expect(await levelIn(window)()).toBeLessThan(-40);
  await window.keyboard.up('a');

  await window.getByLabel('Tuning').fill('B0 E1 A1 D2 G2');
  await window.getByLabel('Tuning').press('Enter');
  await button(window, 'B0').waitFor();
  await type(window, 'Action', '99');
  await expect(window.getByRole('status')).toContainText('action must be a number from 0.8 to 6 mm, not 99.');
});

test('a patch is saved, guarded against loss, loaded again and deleted, and its name stays text', async ({
  window,
  folder,
}) => {
  const name = '<img src=x onerror=alert(1)> & mine';
  await window.getByLabel('Name').fill(name);
  await type(window, 'Action', '1.7');
  await expect(window.getByText('Edited')).toBeVisible();
  await button(window, 'Save').click();
  await expect(window.getByText('Edited')).toBeHidden();
  const { id } = JSON.parse(run(folder, ['patch', 'list', '--json']).stdout).find((patch) => patch.name === name);

  await type(window, 'Action', '3');
  await expect(window.getByText('Edited')).toBeVisible();
  await patchList(window).selectOption('modal-bass/slap');
  await button(window, 'Cancel').click();
  await expect(patchList(window)).toHaveValue(id);
  await patchList(window).selectOption('modal-bass/slap');
  await button(window, 'Discard them').click();
  await expect(window.getByLabel('Stroke')).toHaveValue('slap');

  await patchList(window).selectOption({ label: name });
  await expect(field(window, 'Action')).toHaveValue('1.7 mm');
  await button(window, 'Delete').click();
  await button(window, 'Delete it').click();
  await expect(patchList(window)).not.toContainText(name);
});

test('a patch goes out as a file and comes back in', async ({ window }) => {
  const downloading = window.waitForEvent('download');
  await button(window, 'Export').click();
  const patch = JSON.parse(readFileSync(await (await downloading).path(), 'utf8'));
  const changed = { ...patch, name: 'Basse à moi', parameters: { ...patch.parameters, tone: 33 } };
  await window
    .locator('input[type=file]')
    .setInputFiles({ name: 'mine.json', mimeType: 'application/json', buffer: Buffer.from(JSON.stringify(changed)) });
  await expect(window.getByLabel('Name')).toHaveValue('Basse à moi');
  await expect(field(window, 'Tone')).toHaveValue('33 %');
});

test('a choice of buffer is kept by the workstation', async ({ window }) => {
  await button(window, 'Devices').click();
  await window.getByLabel('Buffer').selectOption({ label: '512 frames' });
  await window.reload();
  await button(window, 'Devices').click();
  await expect(window.getByLabel('Buffer').locator('option:checked')).toHaveText('512 frames');
});

test('Quit in mid-note ends the program cleanly, and the window says so', async ({ window, workstation }) => {
  await window.keyboard.down('a');
  await expect.poll(levelIn(window)).toBeGreaterThan(-35);
  await button(window, 'Quit').click();
  expect(await workstation.ended).toEqual({ code: 0, signal: null });
  await expect(window.getByRole('alert')).toContainText('Soundpost has stopped');
});
