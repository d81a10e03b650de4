// The real @julusian/midi addon, listening to ports that another process opens.
import { expect, onTestFinished, test } from 'vitest';
import { start, startWorkstation, until } from '../support/command';
import { centsFromKey, slice } from '../support/ears';
import { startMidiSystem } from '../support/midi-ports';
import { scratchFolder } from '../support/scratch';
import { startSoundCard } from '../support/sound-card';
import { connectTo } from '../support/window-line';

test('a note and a bend from a MIDI port come out of the sound card at their pitch', async ({ skip }) => {
  const folder = scratchFolder(onTestFinished);
  const card = await startSoundCard(folder, skip, onTestFinished);
  const midi = await startMidiSystem(skip, onTestFinished);
  const keyboard = await midi.plugIn('Keys');
  const { printed, stop } = start(
    folder,
    ['play', '--buffer', 2048],
    { ...card.environment, ...midi.environment },
    onTestFinished,
  );
  await printed(/Listening to .*Keys/);
  await printed(/Ctrl-C/);
  keyboard.send(0xe3, 127, 127);
  keyboard.send(0x93, 43, 70);
  expect(Math.abs(centsFromKey(slice(await card.hear(1.3), 0.4), 45))).toBeLessThan(5);
  expect(await stop('SIGINT')).toEqual({ code: 0, signal: null });
});

test('a keyboard connects by itself, can be switched off, and lets go of its notes when unplugged', async ({
  skip,
}) => {
  const midi = await startMidiSystem(skip, onTestFinished);
  const { address } = await startWorkstation(scratchFolder(onTestFinished), midi.environment, onTestFinished);
  const { latest, send } = await connectTo(address, onTestFinished);
  const port = () => latest.rig.midiPorts.find(({ name }) => name.includes('Keys'));
  expect(port()).toBeUndefined();

  const keyboard = await midi.plugIn('Keys');
  await until(() => port()?.connected);
  send({ kind: 'want-midi-port', name: port().name, wanted: false });
  await until(() => !port().connected);
  send({ kind: 'want-midi-port', name: port().name, wanted: true });
  await until(() => port().connected);

  send({ kind: 'set-parameter', key: 'sustain', value: 40 });
  for (let count = 0; count < 98; count++) keyboard.send(0xb0, 1, count);
  keyboard.send(0xb0, 64, 127);
  keyboard.send(0x90, 33, 100);
  await until(() => latest.meters.left > 0.01);
  expect(latest.meters.midiMessages).toBe(100);
  await keyboard.unplug();
  await until(() => !port());
  await expect.poll(() => latest.meters.left, { timeout: 10000 }).toBeLessThan(1e-4);
});
