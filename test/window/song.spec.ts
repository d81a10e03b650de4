import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { startWorkstation } from '../support/command';
import { levelOf } from '../support/ears';
import { soundOf } from '../support/signals';
import { onPath } from '../support/tools';
import { answerWithName, button, dismissNotices, expectAccessible, labelled, levelIn, test } from './fixtures';

const { expect } = test;
const editorOf = (window) => window.getByRole('textbox', { name: 'Score text' });
const textOf = (window) => async () => (await editorOf(window).locator('.cm-line').allTextContents()).join('\n');

async function addTrack(window, patch, name) {
  await labelled(window, 'Add track').selectOption(patch);
  await expect(button(window, name)).toHaveAttribute('aria-current', 'true');
}

/** The place on the roll of a key, and of a beat among the eight on show. */
async function onRoll(window, key, beat) {
  const row = window.locator(`[data-key="${key}"]`);
  await row.evaluate((element) => element.scrollIntoView({ block: 'center' }));
  const [{ y, height }, { x, width }] = [await row.boundingBox(), await labelled(window, 'Piano roll').boundingBox()];
  return [x + (width * (beat + 0.1)) / 8, y + height / 2];
}

async function drag(window, from, to) {
  await window.mouse.move(...from);
  await window.mouse.down();
  await window.mouse.move(...to, { steps: 4 });
  await window.mouse.up();
}

async function exported(window, format) {
  const download = window.waitForEvent('download');
  await window.getByLabel('Export score').selectOption(format);
  return (await download).path();
}

async function write(window, text) {
  await button(window, 'Score').click();
  await expect(editorOf(window)).toContainText('Untitled');
  await editorOf(window).fill(text);
}

test('a song of four tracks is made, mixed, exported and found again, with no word of the language', async ({
  open,
  folder,
  onEnd,
}) => {
  test.setTimeout(240000);
  const workstation = await startWorkstation(folder, {}, onEnd);
  const window = await open(workstation.address);
  const text = textOf(window);
  await button(window, 'Score').click();
  await dismissNotices(window);
  await button(window, 'New…').click();
  await expectAccessible(window, 'dialog');
  await window.getByRole('button', { name: /^Empty/ }).click();
  await expect(window.getByText('This song has no tracks yet')).toBeVisible();
  await labelled(window, 'Title').fill('Первая 歌');
  await window.keyboard.press('Enter');

  await addTrack(window, 'drums/kit', 'drums');
  for (const [drum, steps] of Object.entries({ Kick: [1, 9], Snare: [5, 13], 'Hi-hat': [1, 5, 9, 13] }))
    for (const step of steps) await button(window, `${drum}, bar 1, step ${step}`).click();
  await button(window, 'Kick, bar 2, step 1').click();
  await expect.poll(text).toContain('kick: | x--- ---- x--- ---- | x--- ---- ---- ---- |');
  await expectAccessible(window);

  await addTrack(window, 'modal-bass/finger', 'bass');
  await button(window, 'Record notes').click();
  await expect(labelled(window, 'Take')).toContainText('notes: bar 1');
  for (const key of 'adg') await window.keyboard.press(key, { delay: 350 });
  await expect.poll(levelIn(window, 'Meter of bass')).toBeGreaterThan(-60);
  await button(window, 'Rack').click();
  await button(window, 'Stop the take').click();
  await button(window, 'Score').click();
  await expect.poll(text).toMatch(/bass take1 @\d:.*C2[^]*E2[^]*G2/);

  await addTrack(window, 'guitar/steel', 'guitar');
  for (const [bar, chords] of ['C', 'Am G'].entries()) {
    await labelled(window, `Chords of bar ${bar + 1}`).fill(chords);
    await window.keyboard.press('Enter');
  }
  await labelled(window, 'Strum').selectOption('D-DU-UDU');
  await expect.poll(text).toContain('guitar chords: | strum=D-DU-UDU C | Am G |');

  await addTrack(window, 'violin/arco', 'violin');
  await window.mouse.click(...(await onRoll(window, 'E5', 0)));
  await drag(window, await onRoll(window, 'G5', 2), await onRoll(window, 'G5', 3.75));
  await window.mouse.click(...(await onRoll(window, 'C5', 4)));
  await expect.poll(text).toContain('violin: | E5:4 r G5:2 | C5:4 r:2. |');
  const [x, y] = await onRoll(window, 'C5', 4.3);
  await drag(window, [x, y], [x, y - 28]);
  await expect(button(window, 'D5 at beat 5')).toBeVisible();
  await window.keyboard.press('Shift+ArrowRight');
  await expect.poll(text).toContain('D5:5/16');
  await labelled(window, 'Technique').selectOption('pizz');
  await expect(button(window, 'Take off pizz')).toBeVisible();
  await window.getByRole('slider', { name: 'Velocity' }).press('End');
  await expect.poll(text).toContain('D5:5/16!pizz!v127');
  await window.keyboard.press('ControlOrMeta+z');
  await expect.poll(text).not.toContain('!v127');
  await expectAccessible(window);

  await labelled(window, 'Level of guitar').press('PageDown');
  await labelled(window, 'Pan of violin').press('End');
  await expect.poll(text).toMatch(/mix guitar \{ level = -[^]*mix violin \{ pan = 100 \}/);
  await window.keyboard.press('Space');
  await expect.poll(levelIn(window, 'Meter of guitar')).toBeGreaterThan(-50);
  await window.keyboard.press('Space');
  await expect(button(window, 'Stop')).toBeDisabled();

  expect(levelOf(soundOf(readFileSync(await exported(window, 'wav'))))).toBeGreaterThan(-45);
  const xml = readFileSync(await exported(window, 'musicxml'), 'utf8');
  expect([...xml.matchAll(/<(?:work-title|part-name)>(.*?)</g)].map(([, name]) => name)).toEqual([
    'Первая 歌',
    'drums',
    'bass',
    'guitar',
    'violin',
  ]);
  const pdf = await exported(window, 'pdf');
  expect(readFileSync(pdf, 'latin1')).toMatch(/^%PDF-[^]*Bravura/);
  if (onPath('pdftotext')) expect(String(execFileSync('pdftotext', [pdf, '-']))).toContain('Первая 歌');

  const song = await text();
  await dismissNotices(window);
  await button(window, 'New…').click();
  await window.getByRole('button', { name: /^Rock band/ }).click();
  await window.getByRole('dialog').getByRole('button', { name: 'Save', exact: true }).click();
  await answerWithName(window, 'first');
  await expect(button(window, 'rhythm')).toBeVisible();
  await workstation.stop();
  await window.goto((await startWorkstation(folder, {}, onEnd)).address);
  await button(window, 'Score').click();
  await labelled(window, 'Recent files').selectOption({ label: 'first.score' });
  await expect.poll(text).toBe(song);
  await expect(labelled(window, 'Pan of violin')).toHaveValue('1');
  await expect(button(window, 'Snare, bar 1, step 5')).toHaveAttribute('aria-pressed', 'true');
});

test('frets are typed, notes are stepped in, and a shared pattern is asked about', async ({ window }) => {
  const text = textOf(window);
  await write(window, 'pattern riff: | E1:2 G1 |\nbass: | 5@A:1 | R | riff | riff |');
  await button(window, 'Notation').click();
  await window.locator('.staves i').nth(1).click();
  await window.keyboard.type('12');
  await expect.poll(text).toContain('| 12@A:1 |');
  await window.keyboard.press('ArrowUp');
  await window.keyboard.type('3');
  await expect.poll(text).toContain('| [3@D 12@A]:1 |');
  await expectAccessible(window);

  await button(window, 'Notes').click();
  await button(window, 'Step entry').click();
  await window.mouse.click(...(await onRoll(window, 'C2', 4)));
  for (const key of 'as') await window.keyboard.press(key, { delay: 60 });
  await expect.poll(text).toContain('| C2:4 D2 r:2 |');
  await button(window, 'Step entry').click();

  await button(window, 'Later bars').click();
  await button(window, 'G1 at beat 3').dblclick();
  await expect(window.getByRole('alert')).toContainText('comes from the pattern "riff", which also plays in bar 4');
  await button(window, 'Write it out here').click();
  await expect.poll(text).toContain('| E1:2 r | riff |');
});

test('the timeline seeks and loops, and the notation follows and prints', async ({ window, shared: { line } }) => {
  await write(window, 'tempo 240\nsection verse\nbass: | E1:1 | F1 | G1 | A1 | B1 | C2 |');
  await expect(labelled(window, 'Timeline')).toContainText('verse');
  const { x, y, height } = await labelled(window, 'Timeline').boundingBox();
  const atBar = (bar) => [x + 34 * bar - 17, y + height - 6];
  await window.mouse.click(...atBar(5));
  await expect(labelled(window, 'Position')).toContainText('Bar 5');
  await drag(window, atBar(2), atBar(3));
  await button(window, 'Notation').click();
  await window.keyboard.press('Space');
  await expect(window.locator('.staves .playhead')).toBeVisible();
  const bars = new Set();
  for (const end = Date.now() + 4500; Date.now() < end; await pause(50))
    bars.add(line.latest['score-position'].bar + 1);
  expect([...bars].sort()).toEqual([2, 3]);
  await window.keyboard.press('Space');
  await button(window, 'Loop').click();

  await window.evaluate('window.print = () => (window.printed = true)');
  await button(window, 'Print…').click();
  await expect.poll(() => window.evaluate('window.printed')).toBe(true);
  await window.emulateMedia({ media: 'print' });
  await expect(window.locator('.paper')).toContainText('verse');
  await expect(button(window, 'Print…')).toBeHidden();
});

test("a beginner's slips are all listed and fixed, and the help plays and inserts", async ({ window }) => {
  const text = textOf(window);
  await write(window, 'tmpo 90\nviolin: | B4:h G4 |\nroom 30');
  const problems = window.getByRole('list', { name: 'Problems' }).getByRole('listitem');
  for (const left of [3, 2, 1]) {
    await expect(problems).toHaveCount(left);
    await problems.first().getByText('Fix', { exact: true }).click();
  }
  await expect.poll(text).toBe('tempo 90\nviolin: | B4:2 G4 |\nmix violin { room = 30 }');
  await button(window, 'Help').click();
  await button(window, 'Hear: Drums').click();
  await expect.poll(levelIn(window)).toBeGreaterThan(-50);
  await button(window, 'Insert: Drums').click();
  await expect(button(window, 'Mute drums')).toBeVisible();
  await expectAccessible(window);
});
