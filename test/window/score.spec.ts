import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { startWorkstation } from '../support/command';
import { bandLevel, slice } from '../support/ears';
import { held, midiFile, named, program } from '../support/midi-files';
import { soundOf } from '../support/signals';
import { button, dismissNotices, expectAccessible, field, labelled, levelIn, test, type } from './fixtures';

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

  await button(window, 'Notation').click();
  await window.getByRole('img', { name: 'Staves and tablature' }).locator('i').first().click();
  expect(await window.evaluate('String(getSelection())')).toBe('E1');

  await expectAccessible(window);
  const wav = await exported(window, 'wav');
  expect([wav.toString('latin1', 8, 12), wav.length > 2.4 * 48000 * 6]).toEqual(['WAVE', true]);
  expect((await exported(window, 'midi')).toString('latin1', 0, 4)).toBe('MThd');
});

test("a looping song's tone and master fader are heard, written, exported and undone", async ({
  window,
  shared: { line },
}) => {
  const song = 'tempo 240\ntrack bass modal-bass/pick { tone = 100 }\nbass: | A1:4 A1 A1 A1 |';
  const text = () => line.latest['score-text'].text;
  /** Of one bar. The tone control leaves the lows alone, so they show the fader. */
  function bandsOf(sound) {
    const bar = slice(sound, 0, 1);
    const lows = bandLevel(bar, 30, 200);
    return { lows, highs: bandLevel(bar, 1500) - lows };
  }
  const heard = async () => bandsOf((await line.record(() => pause(1100))).sound);
  async function dragDown(label, pixels) {
    const { x, y, width } = await labelled(window, label).boundingBox();
    await window.mouse.move(x + width / 2, y + 10);
    await window.mouse.down();
    await window.mouse.move(x + width / 2, y + 10 + pixels, { steps: 6 });
    await window.mouse.up();
  }

  await write(window, song);
  const exportBefore = bandsOf(soundOf(await exported(window, 'wav')));
  await button(window, 'Loop').click();
  await button(window, 'Play').click();
  await button(window, 'Play score').click();
  await expect.poll(levelIn(window)).toBeGreaterThan(-50);
  const before = await heard();

  await dragDown('Tone', 180);
  await expect.poll(text).toContain('tone = 0');
  const [darkText, dark] = [text(), await heard()];
  expect(dark.highs).toBeLessThan(before.highs - 12);

  await button(window, 'Rack').click();
  await dismissNotices(window);
  await dragDown('Master level', 40);
  await expect.poll(text).toMatch(/^mix \{ level = -/m);
  const quiet = await heard();
  const written = Number(/level = (\S+)/.exec(text())[1]);
  expect(written).toBeLessThan(-6);
  await expect(field(window, 'Master level')).toHaveValue(`${written} dB`);
  expect(Math.abs(quiet.lows - dark.lows - written)).toBeLessThan(1.5);

  await button(window, 'Score').click();
  await expect(editorOf(window)).toContainText(`level = ${written}`);
  const exportAfter = bandsOf(soundOf(await exported(window, 'wav')));
  expect(exportAfter.highs).toBeLessThan(exportBefore.highs - 12);
  expect(Math.abs(exportAfter.lows - quiet.lows)).toBeLessThan(2);

  await button(window, 'Undo').click();
  await expect.poll(text).toBe(darkText);
  await button(window, 'Undo').click();
  await expect.poll(text).toBe(song);
  await button(window, 'Loop').click();
});

test("the header's Undo in the Score view undoes the text, and never the rack", async ({ window }) => {
  await type(window, 'Tone', '12');
  await button(window, 'Score').click();
  await expect(button(window, 'Undo')).toBeDisabled();
  await write(window, 'bass: | E1:1 |');
  await button(window, 'Undo').click();
  await expect(editorOf(window)).toContainText('Untitled');
  await expect(button(window, 'Undo')).toBeDisabled();
  await window.keyboard.press('ControlOrMeta+z');
  await button(window, 'Redo').click();
  await expect(editorOf(window)).toHaveText('bass: | E1:1 |');
  await button(window, 'Play').click();
  await labelled(window, 'Instrument of the rack').selectOption({ index: 0 });
  await expect(field(window, 'Tone')).toHaveValue('12 %');
});

test('what is typed while a knob turns elsewhere stays whole, and so does the turn', async ({
  window,
  shared: { line },
}) => {
  await write(window, 'cello: | C3:1 | //');
  await button(window, 'Mute cello').waitFor();
  const { id: strip } = line.latest.workbench.score.strips[0];
  let pan = 0;
  const knob = setInterval(
    () => line.send({ kind: 'rack-turn', strip, scope: 'strip', key: 'pan', value: (pan = (pan % 100) + 1) }),
    15,
  );
  const comment = ' typed while the pan is turned on a tablet';
  await window.keyboard.type(comment, { delay: 30 }).finally(() => clearInterval(knob));
  const whole = `mix cello { pan = ${pan} }\n\ncello: | C3:1 | //${comment}`;
  await expect.poll(() => line.latest['score-text'].text).toBe(whole);
  await expect(editorOf(window)).toHaveText(whole.replaceAll('\n', ''));
});

test('an import says what it left out, and Tidy quantises it as one edit', async ({ open, folder, onEnd }) => {
  const window = await open((await startWorkstation(folder, {}, onEnd)).address);
  const late = [
    [17, 0x90, 40, 90],
    [450, 0x80, 40, 0],
  ];
  writeFileSync(
    join(folder, 'live.mid'),
    midiFile([
      [program(33), ...late],
      [program(126, 1), ...held(60, 9, 1)],
    ]),
  );
  await button(window, 'Score').click();
  await window.getByLabel('Music file').setInputFiles(join(folder, 'live.mid'));
  await expect(window.getByText(/Not played as written:.*nothing plays Applause/s)).toBeVisible();
  await expect(editorOf(window)).toContainText('!at');
  await button(window, 'Tidy').click();
  await expect(editorOf(window)).toContainText('| f E2:4 r:2. |');
  await editorOf(window).press('ControlOrMeta+z');
  await expect(editorOf(window)).toContainText('!at');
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
  await expect(window.getByLabel('Recent files')).toContainText('riff.score');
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
  // Moving the cursor ends a step of undo, however fast the typing follows.
  for (const key of ['Home', 'End']) await window.keyboard.press(key);
  await window.keyboard.type(' oops');
  await expect(window.getByRole('list', { name: 'Problems' })).toContainText('oops');
  await editorOf(window).press('ControlOrMeta+z');
  await expect(editorOf(window)).not.toContainText('oops');
  await button(window, 'Solo cello').click();
  await expect(editorOf(window)).toContainText('mix cello { solo = on }');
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
