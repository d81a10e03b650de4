// The rack, the library and the settings.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { startProgram, startWorkstation, until } from '../support/command';
import { need, onPath } from '../support/tools';
import {
  answerWithName,
  button,
  dismissNotices,
  expectAccessible,
  field,
  labelled,
  levelIn,
  SILENT,
  test,
  type,
} from './fixtures';

const fileOf = (name, text) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });

test('a split is built, mixed, tuned, recorded and kept as a set', async ({ window, shared }) => {
  await button(window, 'Rack').click();
  await type(window, 'Highest key', 'B2');
  await labelled(window, 'Add an instrument').selectOption('violin/cello');
  await expect(labelled(window, 'Selected instrument')).toContainText('Cello');
  await type(window, 'Lowest key', 'C3');
  await button(window, 'Techniques').click();
  await type(window, 'Key switches', 'C1');
  await expect(window.getByRole('list', { name: 'Techniques' })).toContainText('D1 Legato');
  const dataTransfer = await window.evaluateHandle(() => {
    const dropped = new globalThis.DataTransfer();
    dropped.items.add(new File(['Fifths\n2\n3/2\n2/1\n'], 'fifths.scl'));
    return dropped;
  });
  await window.getByRole('main').dispatchEvent('drop', { dataTransfer });
  await expect(labelled(window, 'Master')).toContainText('fifths.scl');
  await button(window, 'Remove the scale').click();

  await button(window, 'Record audio').click();
  await window.keyboard.down('k');
  await expect.poll(levelIn(window, 'Meter of Cello')).toBeGreaterThan(-40);
  expect(await levelIn(window, 'Meter of Finger bass')()).toBe(SILENT);
  await button(window, 'Solo Finger bass').click();
  await expect.poll(levelIn(window)).toBe(SILENT);
  await window.keyboard.up('k');
  await button(window, 'Record audio').click();
  await expect(window.getByRole('status')).toContainText('.wav');
  expect(readdirSync(join(shared.folder, '.home/recordings'))).toHaveLength(2);
  await dismissNotices(window);
  await expectAccessible(window, 'main');

  await button(window, 'Save').click();
  await answerWithName(window, 'Duo');
  await expect(labelled(window, 'Set')).toHaveValue('set/duo');
  await button(window, 'New set').click();
  await expect(labelled(window, 'Channel 2')).toHaveCount(0);
  await labelled(window, 'Set').selectOption('set/duo');
  await window.getByRole('button', { name: /^Cello/ }).click();
  await button(window, 'Routing').click();
  await expect(field(window, 'Lowest key')).toHaveValue('C3');
  await button(window, 'Remove').click();
  await expect(labelled(window, 'Channel 2')).toHaveCount(0);
});

test('a factory split is calibrated to a light touch, its curve is drawn, and it is saved as a copy', async ({
  window,
  shared: { line },
}) => {
  const ranges = () =>
    line.latest.workbench.set.strips.map(({ settings }) => [settings.softestVelocity, settings.hardestVelocity]);
  await button(window, 'Rack').click();
  await labelled(window, 'Set').selectOption({ label: 'Keyboard split' });
  await expect(labelled(window, 'Channel 2')).toContainText('Steel-string guitar');
  await button(window, 'Velocity').click();
  await type(window, 'Velocity curve', '60');
  await button(window, 'Calibrate').click();
  await until(() => line.strip().settings.velocityCurve === 0);
  for (const [note, velocity] of [22, 20, 5, 18, 21, 78, 80, 120, 81, 79].entries()) {
    await expect(labelled(window, 'Calibration')).toContainText(
      `${note < 5 ? 'softly' : 'hard'} as you would in a song. ${5 - (note % 5)} to go`,
    );
    line.midi(0x90, note % 2 ? 40 : 64, velocity);
    line.midi(0x80, note % 2 ? 40 : 64, 0);
  }
  // The middle notes, 20 and 80, are to become 28 and 118.
  await expect.poll(ranges).toEqual([
    [2, 86],
    [2, 86],
  ]);
  await button(window, 'Undo').click();
  await expect(field(window, 'Velocity curve')).toHaveValue('60 %');
  await button(window, 'Straighten').click();
  await expect(field(window, 'Velocity curve')).toHaveValue('0 %');
  const { width, height } = await labelled(window, 'Drawn curve').boundingBox();
  await labelled(window, 'Drawn curve').click({ position: { x: width / 2, y: height / 5 } });
  await expect.poll(() => line.strip().settings.velocityAt50).toBeCloseTo(80, -0.6);
  await expectAccessible(window, 'main');
  await button(window, 'Save').click();
  await answerWithName(window, 'Keyboard split');
  await expect(labelled(window, 'Set')).toHaveValue('set/keyboard-split');
});

test('a factory patch is found by its tags, and previewed without being loaded', async ({
  window,
  shared: { line },
}) => {
  await button(window, 'Library').click();
  await button(window, 'jazz').click();
  await labelled(window, 'Search').fill('warm upright');
  await expect(labelled(window, 'Contents').getByRole('listitem')).toHaveText([/Upright bass/]);
  await button(window, 'Preview Upright bass').click();
  await expect.poll(levelIn(window), { intervals: [50] }).toBeGreaterThan(-45);
  expect(line.strip().patchId).toBe('modal-bass/finger');
});

test('a knob box is connected, and a control learns and forgets one of its knobs', async ({
  window,
  folder,
  onEnd,
}) => {
  need(test.skip, onPath('socat'), 'sudo apt install socat');
  const path = join(folder, 'tty');
  const { child } = startProgram('socat', ['-', `pty,raw,echo=0,link=${path}`], {}, onEnd);
  await until(() => existsSync(path));
  await button(window, 'Settings').click();
  await labelled(window, 'Serial port').fill(path);
  await button(window, 'Connect').click();
  await button(window, 'Play').click();
  await button(window, 'Learn').click();
  await button(window, 'Assign Palm mute').click();
  await button(window, 'Learn a MIDI controller').click();
  await until(
    async () => child.stdin.write('\n00219999') && (await field(window, 'Palm mute').inputValue()) === '100 %',
  );
  await labelled(window, 'Palm mute').click({ button: 'right' });
  await button(window, 'Forget controller 21').click();
  await expect(window.getByText('CC 21')).toHaveCount(0);
  await button(window, 'Settings').click();
  await button(window, 'Disconnect').click();
  await button(window, 'Connect').waitFor();
});

test('a patch is found, copied, renamed, tagged, numbered, exported, imported and deleted', async ({ window }) => {
  const [list, details] = [labelled(window, 'Contents'), labelled(window, 'Details')];
  const entry = (name) => list.getByRole('button').filter({ has: window.getByText(name, { exact: true }) });
  await button(window, 'Library').click();
  await labelled(window, 'Search').fill('CAJÓN');
  await entry('Cajon').click();
  await expect(button(window, 'Delete…')).toHaveCount(0);
  await button(window, 'Duplicate').click();
  await entry('Cajon copy').click();
  await button(window, 'Rename…').click();
  await answerWithName(window, 'Cajon 箱');
  await expect(details).toContainText('Cajon 箱');
  await labelled(window, 'Tags').fill('tour, wood');
  await labelled(window, 'Favourite: Cajon 箱').click();
  await button(window, 'tour').click();
  await expect(list.getByRole('listitem')).toHaveText([/Cajon 箱.*Program 1$/]);
  await expectAccessible(window, 'main');

  await button(window, 'Load').click();
  await button(window, 'Play').click();
  await type(window, 'Kick pitch', '99');
  await window.keyboard.press('ControlOrMeta+s');
  await button(window, 'Library').click();
  const downloading = window.waitForEvent('download');
  await button(window, 'Export…').click();
  const patch = JSON.parse(readFileSync(await (await downloading).path(), 'utf8'));
  expect(patch.parameters.kickPitch).toBe(99);
  await button(window, 'Load version 1').click();
  await button(window, 'Delete…').click();
  await button(window, 'Delete it').click();
  await expect(list).not.toContainText('箱');
  await labelled(window, 'Patch or set file').setInputFiles(
    fileOf('a.json', JSON.stringify({ ...patch, name: 'Back' })),
  );
  await button(window, 'Discard them').click();
  await expect(details).toContainText('Back');
});

test('a tablet is off until it is asked for, keeps in step, and is shut out again', async ({ window, open }) => {
  await button(window, 'Settings').click();
  await expect(labelled(window, 'The address as a QR code')).toHaveCount(0);
  await labelled(window, 'Control surface').selectOption('127.0.0.1');
  const address = await labelled(window, 'Tablet').locator('code').innerText();
  expect((await fetch(new URL('/', address))).status).toBe(403);
  expect((await fetch(address, { headers: { Origin: 'http://localhost:1' } })).status).toBe(403);

  const tablet = await open(address, { hasTouch: true });
  await labelled(window, 'Theme').selectOption('light');
  await expect(tablet.locator('html')).toHaveAttribute('data-theme', 'light');
  await expectAccessible(window);
  await dismissNotices(tablet);
  await button(tablet, 'Sustain').tap();
  await tablet.locator('[data-strings]').tap();
  await expect.poll(levelIn(window)).toBeGreaterThan(-45);
  await type(tablet, 'Tone', '12');
  await button(window, 'Play').click();
  await expect(field(window, 'Tone')).toHaveValue('12 %');
  await expectAccessible(window);

  await button(window, 'Settings').click();
  await labelled(window, 'Theme').selectOption('dark');
  await labelled(window, 'Control surface').selectOption({ label: 'Off' });
  await expect(tablet.getByRole('alert')).toContainText('Soundpost has stopped');
});

test('a choice of buffer is kept, Quit ends cleanly, and a damaged library offers its backup', async ({
  open,
  folder,
  onEnd,
}) => {
  const workstation = await startWorkstation(folder, {}, onEnd);
  const window = await open(workstation.address);
  await button(window, 'Save').click();
  await answerWithName(window, 'Precious');
  await button(window, 'Settings').click();
  await labelled(window, 'Buffer').selectOption({ label: '512 frames' });
  await window.reload();
  await button(window, 'Settings').click();
  await expect(labelled(window, 'Buffer').locator('option:checked')).toHaveText('512 frames');
  await button(window, 'Quit Soundpost').click();
  expect(await workstation.ended).toEqual({ code: 0, signal: null });
  await expect(window.getByRole('alert')).toContainText('Soundpost has stopped');

  writeFileSync(join(folder, '.home/library.sqlite'), 'This is no database. '.repeat(100));
  await window.goto((await startWorkstation(folder, {}, onEnd)).address);
  await button(window, 'Restore').click();
  await expect(labelled(window, 'Patch')).toContainText('Precious');
});
