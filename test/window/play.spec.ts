// The keyboard and the controls.
import { expect } from '@playwright/test';
import { answerWithName, button, field, labelled, levelIn, SILENT, test, type } from './fixtures';

test('a click and the computer keys play, and a text field is left alone', async ({ window }) => {
  await button(window, 'A1').hover();
  await window.mouse.down();
  await expect.poll(levelIn(window)).toBeGreaterThan(-35);
  await window.mouse.move(500, 10);
  await window.mouse.up();
  await expect.poll(levelIn(window)).toBe(SILENT);

  await window.keyboard.press('x');
  await window.keyboard.down('s');
  await expect(button(window, 'D3')).toHaveAttribute('aria-pressed', 'true');
  await expect.poll(levelIn(window)).toBeGreaterThan(-35);
  await window.keyboard.up('s');
  await field(window, 'Tone').focus();
  await window.keyboard.down('s');
  await expect(field(window, 'Tone')).toHaveValue('s');
  await expect(button(window, 'D3')).toHaveAttribute('aria-pressed', 'false');
});

test('a knob is dragged, finely dragged, reset, typed into, undone, compared and heard', async ({ window }) => {
  const knob = labelled(window, 'Palm mute');
  const dragUp = async (pixels) => {
    const { x, y } = await knob.boundingBox();
    await window.mouse.move(x + 30, y + 30);
    await window.mouse.down();
    await window.mouse.move(x + 30, y + 30 - pixels);
    await window.mouse.up();
  };
  await dragUp(90);
  await expect(field(window, 'Palm mute')).toHaveValue('50 %');
  await window.keyboard.down('Shift');
  await dragUp(90);
  await window.keyboard.up('Shift');
  await expect(field(window, 'Palm mute')).toHaveValue('55 %');
  await knob.dblclick();
  await expect(window.getByRole('contentinfo')).toContainText('How firmly the palm rests');
  await expect(field(window, 'Palm mute')).toHaveValue('0 %');

  await type(window, 'Action', '99');
  await expect(window.getByRole('status')).toContainText('Action must be a number from 0.8 to 6 mm, not 99.');
  await type(window, 'Action', '5.5 mm');
  const action = expect(field(window, 'Action'));
  await action.toHaveValue('5.5 mm');
  await window.keyboard.press('ControlOrMeta+z');
  await action.not.toHaveValue('5.5 mm');
  await button(window, 'Redo').click();
  await action.toHaveValue('5.5 mm');
  await button(window, 'A B: side A is playing').click();
  await action.not.toHaveValue('5.5 mm');
  await button(window, 'A B: side B is playing').click();
  await action.toHaveValue('5.5 mm');

  // Strokes vary by some decibels, so the usual level and the lowest lie well to either side of this.
  const BETWEEN = -27;
  await window.keyboard.down('a');
  await expect.poll(levelIn(window)).toBeGreaterThan(BETWEEN);
  await window.keyboard.up('a');
  await expect.poll(levelIn(window)).toBe(SILENT);
  await labelled(window, 'Level').press('Home');
  await expect(field(window, 'Level')).toHaveValue('-40 dB');
  await window.keyboard.down('a');
  await expect.poll(levelIn(window)).toBeGreaterThan(SILENT);
  expect(await levelIn(window)()).toBeLessThan(BETWEEN);
});

test('edits are guarded against loss, and a name stays text', async ({ window }) => {
  const name = '<img src=x onerror=alert(1)> & mine';
  await type(window, 'Action', '1.7');
  await button(window, 'Save').click();
  await answerWithName(window, name);
  await expect(labelled(window, 'Patch').locator('option:checked')).toHaveText(name);
  await type(window, 'Action', '3');
  await expect(window.getByText('Edited')).toBeVisible();
  await labelled(window, 'Patch').selectOption('modal-bass/slap');
  await button(window, 'Cancel').click();
  await expect(labelled(window, 'Patch').locator('option:checked')).toHaveText(name);
  await labelled(window, 'Patch').selectOption('modal-bass/slap');
  await button(window, 'Discard them').click();
  await expect(labelled(window, 'Stroke')).toHaveValue('slap');
});
