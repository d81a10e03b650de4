// The real @julusian/midi addon, listening to ports that another process opens.
import { expect, onTestFinished, test } from 'vitest';
import { start, startWorkstation, until } from '../support/command';
import { centsFromKey, slice } from '../support/ears';
import { startMidiSystem } from '../support/midi-ports';
import { scratchFolder } from '../support/scratch';
import { startSoundCard } from '../support/sound-card';
import { connectTo } from '../support/window-client';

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

test('a keyboard connects by itself, can be switched off, lets go when unplugged, and plays when it is back', async ({
  skip,
}) => {
  const midi = await startMidiSystem(skip, onTestFinished);
  const { address } = await startWorkstation(scratchFolder(onTestFinished), midi.environment, onTestFinished);
  const { latest, send, turn } = await connectTo(address, onTestFinished);
  const port = () => latest.rig.midiPorts.find(({ name }) => name.includes('Keys'));
  expect(port()).toBeUndefined();

  const keyboard = await midi.plugIn('Keys');
  await until(() => port()?.connected);
  send({ kind: 'devices-want-midi-port', name: port().name, wanted: false });
  await until(() => !port().connected);
  send({ kind: 'devices-want-midi-port', name: port().name, wanted: true });
  await until(() => port().connected);

  turn('sustain', 40);
  for (let count = 0; count < 98; count++) keyboard.send(0xb0, 1, count);
  keyboard.send(0xb0, 64, 127);
  keyboard.send(0x90, 33, 100);
  await until(() => latest.meters.left > 0.01);
  expect(latest.meters.midiMessages).toBe(100);
  await keyboard.unplug();
  await until(() => !port());
  await expect.poll(() => latest.meters.left, { timeout: 10000 }).toBeLessThan(1e-4);

  const again = await midi.plugIn('Keys');
  await until(() => port()?.connected);
  again.send(0x90, 33, 100);
  await until(() => latest.meters.left > 0.01);
  expect(latest.notices).toEqual([
    expect.stringMatching(/Keys" was unplugged/),
    expect.stringMatching(/Keys" is back/),
  ]);
});

test('a controller is learned, and program changes step through patches or sets', async ({ skip }) => {
  const midi = await startMidiSystem(skip, onTestFinished);
  const { address } = await startWorkstation(scratchFolder(onTestFinished), midi.environment, onTestFinished);
  const { latest, send, strip } = await connectTo(address, onTestFinished);
  const keyboard = await midi.plugIn('Keys');
  await until(() => latest.rig.midiPorts.some(({ name, connected }) => name.includes('Keys') && connected));
  send({ kind: 'rack-learn', control: { strip: strip().id, scope: 'patch', key: 'tone' } });
  await until(() => latest.stage.learning);
  keyboard.send(0xb0, 21, 1);
  await until(() => strip().learned.length);
  keyboard.send(0xb0, 21, 0);
  await until(() => strip().patch.parameters.tone === 0);

  send({ kind: 'library-save-set', name: 'Opener' });
  send({ kind: 'library-favourite', id: 'violin/cello', favourite: true });
  await until(() => latest.library.patches.some(({ favourite }) => favourite));
  keyboard.send(0xc0, 0);
  await until(() => strip().patchId === 'violin/cello');
  send({ kind: 'rack-programs', mode: 'sets' });
  await until(() => latest.stage.programChanges === 'sets');
  keyboard.send(0xc0, 0);
  await until(() => strip().patchId === 'modal-bass/finger');
  expect(strip()).toMatchObject({ learned: [{ controller: 21 }], patch: { parameters: { tone: 0 } } });
});

test("another program finds Soundpost's own port, and plays it", async ({ skip }) => {
  const midi = await startMidiSystem(skip, onTestFinished);
  const { address } = await startWorkstation(scratchFolder(onTestFinished), midi.environment, onTestFinished);
  const { latest } = await connectTo(address, onTestFinished);
  await until(() => latest.rig.midiPorts.some(({ connected }) => connected));
  (await midi.reach('Soundpost')).send(0x90, 33, 100);
  await until(() => latest.meters.left > 0.01);
  expect(latest.meters.midiMessages).toBe(1);
});
