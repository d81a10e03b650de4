import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { pluck } from '../lab/signals';
import { startWorkstation, until } from '../support/command';
import { scratchFolder } from '../support/scratch';
import { wavOf } from '../support/signals';
import { startSoundCard } from '../support/sound-card';
import { connectTo } from '../support/window-client';

test('the lab records a note from the audio input, and says so when none is open', async ({ skip }) => {
  const folder = scratchFolder(onTestFinished);
  const card = await startSoundCard(folder, skip, onTestFinished);
  const { address } = await startWorkstation(folder, card.environment, onTestFinished);
  const { latest, send } = await connectTo(address, onTestFinished);
  send({ kind: 'lab-record', on: true });
  await until(() => latest.notices.some((text) => /No audio input is open/.test(text)));

  const choice = { device: null, rate: 48000, bufferFrames: 4096, inputDevice: 'sensors', inputChannels: 2 };
  send({ kind: 'devices-choose-audio', choice });
  await until(() => latest.rig.output?.inputChannels === 2);
  send({ kind: 'lab-record', on: true });
  await until(() => latest['lab-state'].recording);
  writeFileSync(join(folder, 'note.wav'), wavOf(48000, pluck(110, 2, { sustain: 2 })));
  await card.feed(join(folder, 'note.wav'));
  send({ kind: 'lab-record', on: false });
  const takes = await until(() => latest['lab-state'].files[0]?.takes);
  expect(takes[0].label).toBe('A2');
});
