// Each instrument's panel, against the real engine.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { INSTRUMENTS } from '../../engine/instruments/registry';
import { startWorkstation, until } from '../support/command';
import { knock, sampled, together, wavOf } from '../support/signals';
import { startSoundCard } from '../support/sound-card';
import { connectTo } from '../support/window-client';
import { answerWithName, button, dismissNotices, expectAccessible, field, labelled, levelIn, test } from './fixtures';

const drawn = (window, name) =>
  window
    .getByRole('img', { name })
    .locator('canvas')
    .evaluate((canvas) => canvas.toDataURL());

async function press(window, target, across = 0.5, down = 0.5) {
  const { x, y, width, height } = await target.boundingBox();
  await window.mouse.move(x + across * width, y + down * height);
  await window.mouse.down();
  return (right, lower) => window.mouse.move(x + across * width + right, y + down * height + lower, { steps: 3 });
}

function dragging(part, right, down = 0) {
  return async (window) => {
    const move = await press(window, labelled(window, `Place of the ${part}`).locator('.grip'));
    await move(right, down);
    await window.mouse.up();
  };
}

const fretting = (window) => press(window, window.locator('[data-strings]'), 0.3, 0.6);

const PANELS = {
  'modal-bass': { play: fretting, edit: dragging('neck pickup', 30), key: 'neckPickupPosition' },
  'waveguide-bass': { play: fretting, edit: dragging('finger', -40), key: 'pluckPosition' },
  guitar: {
    play: async (window) => (await press(window, window.locator('[data-strings]'), 0.88, 0.9))(0, -90),
    async edit(window) {
      await button(window, 'Workshop').click();
      const lowest = window.getByRole('button', { name: /^Mode 1/ });
      const before = parseInt(await lowest.innerText());
      await dragging('lower bout', 0, -15)(window);
      // A narrower top is stiffer.
      await expect.poll(async () => parseInt(await lowest.innerText())).toBeGreaterThan(before);
    },
    key: 'bodyWidth',
  },
  'electric-guitar': { play: fretting, edit: dragging('middle pickup', 20), key: 'middlePickupPosition' },
  violin: {
    play: fretting,
    async edit(window) {
      await press(window, window.locator('[data-pad]'), 0.3, 0.55);
      await window.mouse.up();
    },
    key: 'bowPosition',
  },
  drums: {
    play: (window) => press(window, button(window, 'Tom 1'), 0.8),
    edit: (window) => labelled(window, 'Tom pitch').press('PageUp'),
    key: 'tomPitch',
  },
};

for (const { id, name, parameters } of INSTRUMENTS) {
  test(`${name}: played on its picture, edited there, saved and reloaded`, async ({ window, shared: { line } }) => {
    const { play, edit, key } = PANELS[id];
    await button(window, name).click();
    await expect(labelled(window, 'Patch')).toHaveValue(new RegExp(`^${id}/`));
    const still = await drawn(window, /slow motion$/);
    await play(window);
    await expect.poll(levelIn(window), { intervals: [50] }).toBeGreaterThan(-45);
    await expect.poll(async () => (await drawn(window, /slow motion$/)) === still, { intervals: [50] }).toBe(false);
    await window.mouse.up();

    const before = line.strip().patch.parameters[key];
    await edit(window);
    await button(window, 'Panic').click();
    await button(window, 'Save').click();
    await answerWithName(window, `My ${id}`);
    await expect(labelled(window, 'Patch')).toHaveValue(`user/my-${id}`);
    const edited = line.strip().patch.parameters[key];
    expect(edited).not.toBe(before);
    await expectAccessible(window, 'main');

    await button(window, 'Next patch').click();
    await window.reload();
    await labelled(window, 'Patch').selectOption(`user/my-${id}`);
    await expect(labelled(window, 'Patch')).toHaveValue(`user/my-${id}`);
    const shown = await labelled(window, 'Controls').evaluate(async (deck) => {
      const values = {};
      const visit = async (selector, ...inner) => {
        const tabs = selector && deck.querySelector(selector);
        for (const tab of tabs ? tabs.querySelectorAll('button') : []) {
          await Promise.resolve(tab.click());
          for (const control of deck.querySelectorAll('[data-parameter]'))
            values[control.dataset.parameter] = control.querySelector('input, select').value;
          await visit(...inner);
        }
        if (!tabs && inner.length > 0) await visit(...inner);
      };
      await visit('[aria-label=Sections]', '.siblings', '[aria-label=Groups]');
      return values;
    });
    expect(Object.keys(shown).sort()).toEqual(Object.keys(parameters).sort());
    expect(parseFloat(shown[key])).toBe(edited);
  });
}

test("a parameter tab's figure follows its knob, and the way back to an instrument finds its patch", async ({
  window,
}) => {
  await labelled(window, 'Patch').selectOption('modal-bass/flatwound');
  await button(window, 'Drums').click();
  await expect(labelled(window, 'Patch')).toHaveValue('drums/kit');
  await button(window, 'Modal bass').click();
  await expect(labelled(window, 'Patch')).toHaveValue('modal-bass/flatwound');

  await button(window, 'Neck').click();
  const before = await drawn(window, 'The neck');
  await labelled(window, 'Action').press('End');
  await expect.poll(async () => (await drawn(window, 'The neck')) === before).toBe(false);
  await expectAccessible(window, 'main');
  await button(window, 'Drums').click();
  await window.getByRole('dialog').getByRole('button', { name: 'Save' }).click();
  await answerWithName(window, 'High action');
  await expect(labelled(window, 'Patch')).toHaveValue('drums/kit');
  await button(window, 'Modal bass').click();
  await expect(labelled(window, 'Patch')).toHaveValue('user/high-action');
});

test('pictures come only while their view is shown', async ({ window, shared: { line } }) => {
  const kinds = [];
  window.on('websocket', (socket) => socket.on('framereceived', ({ payload }) => kinds.push(JSON.parse(payload).kind)));
  await window.reload();
  await button(window, 'Demo').click();
  await until(() => kinds.includes('picture'));
  await button(window, 'Settings').click();
  await expect(labelled(window, 'Audio')).toBeVisible();
  await until(() => kinds.length > 20 && !kinds.slice(-15).includes('picture'));
  expect(line.latest.window.demo).toBe(true);
  expect(await levelIn(window)()).toBeGreaterThan(-50);
});

test('on a sound card, a first start sounds after one click, and sensors are seen and calibrated', async ({
  open,
  folder,
  onEnd,
}) => {
  const card = await startSoundCard(folder, test.skip, onEnd);
  const { address } = await startWorkstation(folder, card.environment, onEnd);
  const [window, { latest }] = await Promise.all([open(address), connectTo(address, onEnd)]);
  await button(window, 'Hear it play').click();
  await card.hear(0.1);
  await expect(labelled(window, 'Welcome')).toHaveCount(0);
  await button(window, 'Panic').click();

  await button(window, 'Settings').click();
  await dismissNotices(window);
  await labelled(window, 'Buffer').selectOption({ label: '2048 frames' });
  await labelled(window, 'Input').selectOption('cable');
  await until(() => latest.rig.output.inputDevice === 'cable');
  await button(window, 'Measure the round trip').click();
  await expect(labelled(window, 'Timing')).toContainText('Heard on input');
  await labelled(window, 'Input').selectOption('sensors');
  await labelled(window, 'Input channels').selectOption({ index: 0 });

  await button(window, 'Play').click();
  await labelled(window, 'Patch').selectOption('drums/cajon');
  await expect(labelled(window, 'Calibration')).toContainText('no audio input is open');
  await button(window, 'Open the input').click();
  await button(window, 'Calibrate').click();
  const flat = await drawn(window, 'Gate 1');
  for (const [step, frequency] of [70, 1200].entries()) {
    await expect(labelled(window, 'Calibration')).toContainText(`Step ${step + 1} of 2`);
    const strokes = together(...[0.1, 0.4, 0.2].map((height, index) => knock(0.3 + 0.4 * index, frequency, height)));
    const channels = [sampled(() => 0, 1.5), sampled(strokes, 1.5)];
    writeFileSync(join(folder, 'zone.wav'), wavOf(48000, ...(step === 0 ? channels : channels.toReversed())));
    await card.feed(join(folder, 'zone.wav'));
    await button(window, step === 0 ? 'Next zone' : 'Finish').click();
  }
  expect(await drawn(window, 'Gate 1')).not.toBe(flat);
  await button(window, 'Gates').click();
  await expect(field(window, 'Input')).toHaveValue('2');
});
