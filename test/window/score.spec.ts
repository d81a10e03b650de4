import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startWorkstation } from '../support/command';
import { held, midiFile, named, program } from '../support/midi-files';
import { button, dismissNotices, expectAccessible, levelIn, test } from './fixtures';

const { expect } = test;
const editorOf = (window) => window.getByRole('textbox', { name: 'Score text' });

async function write(window, text) {
  await button(window, 'Score').click();
  await expect(editorOf(window)).toContainText('Untitled');
  await editorOf(window).fill(text);
}

async function exported(window, format) {
  const download = window.waitForEvent('download');
  await window.getByLabel('Export score').selectOption(format);
  return readFileSync(await (await download).path());
}

test('a score is written, mended, played and exported', async ({ window }) => {
  await write(window, 'tempo 100\nbass: | E1 A1 D2 G2 C3');
  await window.keyboard.type(' |');
  const problems = window.getByRole('list', { name: 'Problems' });
  await expect(problems).toContainText('Line 2: bar 1 is too long');
  for (let key = 0; key < 4; key++) await window.keyboard.press('Backspace');
  await window.keyboard.type('|');
  await expect(problems).toBeEmpty();

  await button(window, 'Loop').click();
  await button(window, 'Play score').click();
  await expect.poll(levelIn(window)).toBeGreaterThan(-50);
  await expect(window.locator('.sounding')).toHaveCount(1);
  await button(window, 'Stop').click();
  await button(window, 'Loop').click();
  await expect(window.locator('.sounding')).toHaveCount(0);

  await window.getByRole('img', { name: 'Staves and tablature' }).locator('i').first().click();
  expect(await window.evaluate('String(getSelection())')).toBe('E1');

  await expectAccessible(window);
  const wav = await exported(window, 'wav');
  expect([wav.toString('latin1', 8, 12), wav.length > 2.4 * 48000 * 6]).toEqual(['WAVE', true]);
  expect((await exported(window, 'midi')).toString('latin1', 0, 4)).toBe('MThd');
});

test('a MIDI file opens as text, is saved, and unsaved edits outlive a crash', async ({ open, folder, onEnd }) => {
  const workstation = await startWorkstation(folder, {}, onEnd);
  const window = await open(workstation.address);
  writeFileSync(join(folder, 'riff.mid'), midiFile([[named('Low'), program(33), ...held(40, 480)]]));
  await button(window, 'Score').click();
  await window.getByLabel('Music file').setInputFiles(join(folder, 'riff.mid'));
  await expect(editorOf(window)).toContainText('track low modal-bass/finger');
  await dismissNotices(window);
  await button(window, 'Save score').click();
  await button(window, 'Save in the library').click();
  await expect(window.getByLabel('Recent files and examples')).toContainText('riff.score');
  expect(readFileSync(join(folder, '.home/scores/riff.score'), 'utf8')).toContain('E2');

  await editorOf(window).fill('violin: | A4:1 | // not yet saved');
  await button(window, 'Mute violin').waitFor();
  await workstation.stop('SIGKILL');
  await window.goto((await startWorkstation(folder, {}, onEnd)).address);
  await button(window, 'Score').click();
  await expect(editorOf(window)).toContainText('not yet saved');
});

test('marks are completed, parameters explained, a track soloed, and a long export cancelled', async ({ window }) => {
  await write(window, 'violin: | bowForce=50 A4:1');
  await window.keyboard.type('!piz');
  await expect(window.getByRole('option', { name: /Pizzicato/ })).toBeVisible();
  await window.keyboard.press('Escape');
  await editorOf(window).getByText('bowForce').hover();
  await expect(window.locator('.score-help')).toContainText('from 1 to 400 %');

  await editorOf(window).fill('bass: | E1:1 | %*999 |\ncello: | C3:1 | %*999 |');
  await window.keyboard.type(' oops');
  await expect(window.getByRole('list', { name: 'Problems' })).toContainText('oops');
  await button(window, 'Solo cello').click();
  await editorOf(window).press('ControlOrMeta+z');
  await expect(editorOf(window)).not.toContainText('oops');
  await editorOf(window).fill('bass: | E1:1 | %*999 |\ncello: | C3:1 | %*999 |');
  await button(window, 'Play score').click();
  await expect(window.locator('.sounding')).toHaveText('C3:1');
  await button(window, 'Stop').click();

  await window.getByLabel('Export score').selectOption('stems');
  await expect
    .poll(() => window.getByRole('progressbar').evaluate((bar) => bar.value), { timeout: 30000 })
    .toBeGreaterThan(0);
  await button(window, 'Cancel export').click();
  await expect(window.getByLabel('Export score')).toBeVisible();
});
