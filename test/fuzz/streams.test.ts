// What comes down a wire while the sound is playing. None of it can be refused, so all of it must be harmless.
import { expect, test } from 'vitest';
import { INSTRUMENTS } from '../../engine/instruments/registry';
import { midiMessage } from '../../engine/midi/messages';
import { KnobReader } from '../../main/devices/knob-protocol';
import { FACTORY_PATCHES } from '../../main/library/factory';
import { peakOf } from '../support/ears';
import { patchOf, play } from '../support/play';
import { dice, RUNS, TIME } from './spoil';

test('a knob box is understood again after any noise, however its bytes are grouped', TIME, () => {
  const { below, oneOf } = dice();
  for (let run = 0; run < 10 * RUNS; run++) {
    const noise = Array.from({ length: below(40) }, () => oneOf([below(256), 48 + below(10), 48 + below(10)]));
    const bytes = Buffer.concat([Buffer.from(noise), Buffer.from('\n00749999')]);
    const [reader, cut] = [new KnobReader(), below(bytes.length)];
    const messages = [bytes.subarray(0, cut), bytes.subarray(cut)].flatMap((piece) => reader.read(piece, 0));
    expect(messages).toEqual(new KnobReader().read(bytes, 0));
    expect(messages.at(-1)).toEqual({ id: 74, travel: 1 });
    expect(messages.filter(({ id, travel }) => !(Number.isInteger(id) && travel >= 0 && travel <= 1))).toEqual([]);
  }
});

/** Those that mean something only in a row, such as the registered parameters that set a bend's range or start MPE. */
const IN_A_ROW = [100, 101, 6, 38, 96, 97];

test.for(INSTRUMENTS)('any MIDI bytes leave every patch of $id stable', TIME, ({ id }) => {
  const { below, oneOf } = dice();
  const patches = [...FACTORY_PATCHES.values()].filter(({ instrument }) => instrument === id);
  const data = () => oneOf([below(128), 127, below(7)]);
  const anyMessage = () => {
    const channel = oneOf([0, 0, 1, below(16)]);
    return oneOf([
      midiMessage(0x90 | channel, 28 + below(60), data()),
      midiMessage(0xb0 | channel, oneOf([oneOf(IN_A_ROW), below(128)]), data()),
      midiMessage((0x80 + 16 * below(8)) | channel, data(), data()),
    ]);
  };
  for (let run = 0; run < Math.max(patches.length, RUNS / 2); run++) {
    const patch = patches[run % patches.length];
    const events = Array.from({ length: 150 }, (_, at) => [at / 500, anyMessage()]);
    const sound = play(patch, events, { seconds: 0.35 });
    expect(
      sound.warnings.filter((text) => text.includes('unstable')),
      `${patch.name}, run ${run}`,
    ).toEqual([]);
    expect(peakOf(sound), `${patch.name}, run ${run}`).toBeLessThan(100);
  }
});

test("any signal on a sensor's input leaves the drums stable", TIME, () => {
  const { below, oneOf } = dice();
  const patch = patchOf('drums/cajon');
  for (let run = 0; run < RUNS / 4; run++) {
    const samples = new Float32Array(12000);
    for (let burst = 0; burst < 20; burst++) {
      const from = below(samples.length);
      samples.fill(oneOf([1, -1, 1e-40, below(100) / 100, 1000, NaN, Infinity]), from, from + oneOf([1, 3, 50, 4000]));
    }
    const sound = play(patch, [], { seconds: 0.25, recording: { rate: 48000, channels: [samples, samples] } });
    expect(sound.warnings).toEqual([]);
    expect(peakOf(sound)).toBeGreaterThan(0);
    expect(peakOf(sound)).toBeLessThan(Infinity);
  }
});
