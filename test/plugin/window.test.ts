// The editor as a musician sees it, in Chromium.
import { chromium, expect } from '@playwright/test';
import { onTestFinished, test } from 'vitest';
import { until } from '../support/command';
import { onPath } from '../support/tools';
import { RATE } from './daw.js';
import { newDaw } from './session';

const OFFLINE =
  '--disable-background-networking --disable-quic --no-first-run --disable-component-update --disable-sync';
const PATIENT = { timeout: 60000 };

test('Edit opens the Play view, where a patch is chosen and a control is given a slot', async () => {
  const { daw, start } = newDaw();
  const instance = await start();
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath('chromium'),
    args: OFFLINE.split(' '),
  });
  onTestFinished(() => browser.close());
  const window = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  const errors = [];
  window.on('pageerror', (error) => errors.push(error));
  await window.goto(await instance.edit());
  const views = window.getByLabel('Views', { exact: true });
  await expect(views).toHaveText(/^\s*Play\s*Rack\s*Library\s*$/, PATIENT);

  await window.getByLabel('Patch', { exact: true }).selectOption('modal-bass/pick');
  await until(async () => (await instance.control('modal_bass_stroke')).text === 'pick');
  await window.getByRole('slider', { name: 'Tone', exact: true }).click({ button: 'right' });
  await window.getByLabel('Automation slot').selectOption({ label: 'Slot 4' });
  await until(async () => (await instance.control('slot4')).value > 0);
  await instance.send([0, 'slot4', 37], [0, 0x90, 33, 110]);
  await daw.play(RATE / 2, { paced: true });
  await expect(window.getByLabel('Tone, typed', { exact: true })).toHaveValue(/^37\b/, PATIENT);
  await views.getByText('Rack').click();
  await expect(window.getByLabel('Add an instrument')).toBeHidden(PATIENT);
  expect(errors).toEqual([]);
});
