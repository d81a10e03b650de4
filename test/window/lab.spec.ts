import { expect } from '@playwright/test';
import { mixed, pluck, RATE } from '../lab/signals';
import { wavOf } from '../support/signals';
import { button, expectAccessible, levelIn, test } from './fixtures';

const fileOf = (name, samples) => ({ name, mimeType: 'audio/wav', buffer: wavOf(RATE, samples) });

test('a take becomes a patch: split, left out, cancelled, fitted, heard, saved and opened again', async ({
  window,
}) => {
  test.slow();
  await button(window, 'Lab').click();
  await button(window, 'Record a take').click();
  await button(window, 'Open the input').waitFor();
  const take = mixed(3.2, [
    [0.1, pluck(55, 1.5, { sustain: 3 })],
    [1.7, pluck(73.4, 1.5, { sustain: 3 })],
  ]);
  await window
    .getByLabel('Audio files')
    .setInputFiles([fileOf('<b>take.wav', take), fileOf('nothing.wav', new Float32Array(RATE))]);
  await expect(window.getByText('nothing.wav: it is silent')).toBeVisible({ timeout: 30000 });
  await expect(window.getByRole('region', { name: 'Take' })).toContainText('A1: 55.00 Hz');
  await window.getByLabel('Use D2 of <b>take.wav').uncheck();

  const result = window.getByRole('region', { name: 'Result' });
  await button(window, 'Fit').click();
  await button(window, 'Cancel').click();
  await expect(button(window, 'Fit')).toBeVisible();
  await expect(result).toHaveCount(0);

  await button(window, 'Fit').click();
  await expect(result.getByRole('rowheader')).toHaveText(['A1'], { timeout: 90000 });
  for (const clip of ['Recording of A1', 'Model of A1']) {
    await button(window, clip).click();
    await expect.poll(levelIn(window), { timeout: 20000 }).toBeGreaterThan(-35);
    await button(window, 'Stop the sound').click();
    await expect.poll(levelIn(window)).toBe(-60);
  }

  await expectAccessible(window);
  await window.getByLabel('Name of the new patch').fill('Old jazz');
  await button(window, 'Save as patch').click();
  await expect(result).toContainText('Saved as user/old-jazz');
  await button(window, 'Clear').click();
  await expect(result).toHaveCount(0);
  await window.getByRole('button', { name: /^Old jazz .*1 file/ }).click();
  await expect(window.getByLabel('Use D2 of <b>take.wav')).not.toBeChecked({ timeout: 30000 });
  await expect(result.getByRole('rowheader')).toHaveText(['A1']);
});
