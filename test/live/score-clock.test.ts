// The score's transport, driven and recorded through a real MIDI port.
import { setTimeout as pause } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { startWorkstation, until } from '../support/command';
import { startMidiSystem } from '../support/midi-ports';
import { scratchFolder } from '../support/scratch';
import { connectTo } from '../support/window-client';

test('a score follows song position and clock, and records a note where the clock has got to', async ({ skip }) => {
  const midi = await startMidiSystem(skip, onTestFinished);
  const { address } = await startWorkstation(scratchFolder(onTestFinished), midi.environment, onTestFinished);
  const { latest, send } = await connectTo(address, onTestFinished);
  const sequencer = await midi.plugIn('Sequencer');
  await until(() => latest.rig.midiPorts.some(({ name, connected }) => name.includes('Sequencer') && connected));
  const options = { loop: false, metronome: false, follow: true, muted: [], soloed: [], quantise: 4, countIn: 0 };
  send({ kind: 'score-edit', text: 'tempo 60\nbass: | E1:1 | A1 | D2 |', revision: 'first' });
  send({ kind: 'score-options', options });
  send({ kind: 'score-play', record: 'violin' });
  await until(() => latest['score-position']);
  const pulsesUpTo = async (seconds) => {
    for (let pulse = 0; pulse < 24; pulse++, await pause(20)) sequencer.send(0xf8);
    await until(() => latest['score-position'].seconds > seconds - 0.1);
  };

  sequencer.send(0xf2, 16, 0);
  sequencer.send(0xfb);
  await pulsesUpTo(5);
  expect(latest['score-position']).toMatchObject({ bar: 1, lit: [{ from: 24, to: 26 }] });
  sequencer.send(0x90, 69, 80);
  await pulsesUpTo(6);
  sequencer.send(0x80, 69, 0);
  await pulsesUpTo(7);
  send({ kind: 'score-stop' });
  await until(() => latest['score-text'].text.includes('take1'));
  expect(latest['score-text'].text).toMatch(/violin take1 @1: \| R \| r:4 !v80 A4 r:2 \|/);
});
