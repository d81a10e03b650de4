// The CLAP, in the tests' own host: what it plays, against what a render gives.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { RATE, stateFor } from './daw.js';
import { newDaw } from './session';
import { asController, AUTOMATION, differenceOf, FRAMES, LEARNED, NOTES, peakOf, render, renderFile } from './song';

const BASS = 'modal-bass/pick';
const UNEVEN = [1, 37, 512, 5000, 64, 9001, 3];
const MOVES = [
  [0, 'modal_bass_tone', AUTOMATION.before],
  [AUTOMATION.frame, 'modal_bass_tone', AUTOMATION.after],
];
const EXACT = -Infinity;

test.each([44100, 96000])(
  'at %i Hz, in blocks of any size, notes and automation fall on their frames',
  async (rate) => {
    const { folder, daw, start } = newDaw();
    const instance = await start(stateFor(BASS), rate, Math.max(...UNEVEN));
    await instance.send(...NOTES, ...MOVES);
    const [sound] = await daw.play(FRAMES, { sizes: UNEVEN });
    const rendered = render(
      folder,
      stateFor(BASS, { learned: LEARNED }).set,
      [...NOTES, ...asController(AUTOMATION.frame)],
      rate,
    );
    expect(differenceOf(sound, rendered)).toBe(EXACT);
  },
);

test.each([
  ['waveguide-bass/slap', 0],
  ['guitar/steel', 12],
  ['electric-guitar/crunch', 12],
  ['violin/section', 27],
  ['drums/kit', 5],
])('%s plays as in a render on each pass, and after the DAW has activated it again', async (patch, transposition) => {
  const { folder, daw, start } = newDaw();
  const notes = NOTES.map(([frame, status, first, second]) => [
    frame,
    status,
    first + (status < 0xa0 ? transposition : 0),
    second,
  ]);
  const rendered = render(folder, stateFor(patch).set, notes);
  const instance = await start(stateFor(patch));
  const pass = async (events) => {
    await daw.play(777, { rolling: false });
    await instance.send(...events);
    return differenceOf((await daw.play(FRAMES))[0], rendered);
  };
  expect(await pass(notes)).toBe(EXACT);
  await instance.send([0, 0xb0, 120, 0]);
  await daw.play(20 * RATE, { rolling: false, sizes: [512] });
  expect(await pass(notes)).toBe(EXACT);
  await instance.send([0, 0xb0, 64, 127], [0, 0xb0, 7, 20], [0, 0xe0, 0, 0], [0, 0x90, 55, 127]);
  await daw.play(1000);
  await instance.deactivate();
  await instance.activate();
  expect(await pass(notes)).toBe(EXACT);
});

test('the controllers hold through a pause, and so do those that were set while the transport stood', async () => {
  const { folder, daw, start } = newDaw();
  const instance = await start(stateFor(BASS));
  const [pan, volume] = [
    [0, 0xb0, 10, 20],
    [0, 0xb0, 7, 60],
  ];
  const pass = async (from, expected) => {
    await instance.send([0, 0xb0, 120, 0]);
    await daw.play(20 * RATE, { rolling: false, sizes: [512] });
    await instance.send(...NOTES);
    return differenceOf(
      (await daw.play(FRAMES, { from }))[0],
      render(folder, stateFor(BASS).set, [...expected, ...NOTES]),
    );
  };
  await instance.send(pan);
  await daw.play(128, { rolling: false });
  await instance.send(volume);
  await daw.play(RATE);
  expect(await pass(RATE, [pan, volume])).toBe(EXACT);
  expect(await pass(0, [pan])).toBe(EXACT);
});

test('a DAW that starts rolling a little way into the song gives the same sound', async () => {
  const { folder, daw, start } = newDaw();
  const from = 272;
  const instance = await start(stateFor(BASS));
  await instance.send(...NOTES.map(([frame, ...bytes]) => [frame - from, ...bytes]));
  const [sound] = await daw.play(FRAMES, { from });
  expect(differenceOf(sound, render(folder, stateFor(BASS).set, NOTES), -from)).toBe(EXACT);
});

test('a note that is held rings on when the transport starts', async () => {
  const { daw, start } = newDaw();
  const instance = await start(stateFor('violin/arco'));
  await instance.send([0, 0x90, 69, 100]);
  await daw.play(RATE, { rolling: false });
  const [held] = await daw.play(RATE);
  await instance.send([0, 0x80, 69, 0]);
  const [released] = await daw.play(4 * RATE);
  expect(peakOf(held.subarray(-RATE / 4))).toBeGreaterThan(0.01);
  expect(peakOf(released.subarray(-RATE / 4))).toBeLessThan(0.001);
});

test('MPE bends and presses each note by itself', async () => {
  const { folder, daw, start } = newDaw();
  const zone = [
    [0, 0xb0, 101, 0],
    [0, 0xb0, 100, 6],
    [0, 0xb0, 6, 15],
  ];
  const notes = [
    [100, 0x91, 62, 90],
    [100, 0x92, 69, 90],
    [9000, 0xe2, 0, 68],
    [20000, 0xd1, 120],
    [40000, 0x81, 62, 0],
    [40000, 0x82, 69, 0],
  ];
  const instance = await start(stateFor('violin/arco'));
  await instance.send(...zone, ...notes);
  const [sound] = await daw.play(RATE);
  const { set } = stateFor('violin/arco');
  expect(differenceOf(sound, render(folder, set, [...zone, ...notes]))).toBe(EXACT);
  expect(differenceOf(sound, render(folder, set, notes))).toBeGreaterThan(-20);
});

test('Buffered is late by exactly the latency that it reports', async () => {
  const { folder, daw, start } = newDaw();
  const instance = await start(stateFor(BASS), RATE, 256);
  expect((await instance.describe()).latency).toBe(0);
  await instance.send([0, 'buffered', 1], ...NOTES);
  const [sound] = await daw.play(FRAMES, { sizes: [256, 256, 17, 255, 1] });
  expect(await instance.describe()).toMatchObject({ latency: 256, restartsAsked: 1 });
  expect(differenceOf(sound, render(folder, stateFor(BASS).set, NOTES), 256)).toBe(EXACT);
});

test('the side-chain plays the drums as a recording of their sensors does', async () => {
  const { folder, daw, start } = newDaw();
  const input = new Float32Array(2 * RATE);
  for (const [channel, first] of [
    [0, 9000],
    [1, 30000],
  ]) {
    for (let frame = 0; frame < 960; frame++)
      input[2 * (first + frame) + channel] = 0.5 * Math.sin((2 * Math.PI * frame) / 96) * Math.exp(-frame / 200);
  }
  const header = Buffer.from('RIFF____WAVEfmt ____________________data____');
  [
    [4, 36 + input.byteLength],
    [16, 16],
    [20, 3 | (2 << 16)],
    [24, RATE],
    [28, 8 * RATE],
    [32, 8 | (32 << 16)],
    [40, input.byteLength],
  ].forEach(([at, value]) => header.writeUInt32LE(value, at));
  writeFileSync(join(folder, 'sensors.wav'), Buffer.concat([header, Buffer.from(input.buffer)]));
  await start(stateFor('drums/cajon'));
  const [sound] = await daw.play(RATE, { input, sizes: [128, 500] });
  expect(peakOf(sound)).toBeGreaterThan(0.01);
  expect(differenceOf(sound, renderFile(folder, stateFor('drums/cajon').set, 'sensors.wav'))).toBeLessThan(-90);
});

test('eight instances play at once, each its own patch', async () => {
  const { folder, daw, start, engines } = newDaw();
  const patches = [
    'modal-bass/finger',
    'modal-bass/slap',
    'waveguide-bass/pick',
    'guitar/nylon',
    'electric-guitar/clean',
    'violin/cello',
    'violin/upright',
    'drums/rock',
  ];
  for (const [number, patch] of patches.entries()) {
    const instance = await start(stateFor(patch), RATE, 128);
    await instance.send([0, 'buffered', number % 2], ...NOTES);
  }
  expect(engines()).toHaveLength(8);
  const sounds = await daw.play(FRAMES);
  const differences = patches.map((patch, number) =>
    differenceOf(sounds[number], render(folder, stateFor(patch).set, NOTES), 128 * (number % 2)),
  );
  expect(differences).toEqual(patches.map(() => EXACT));
});

test('it follows the DAW to another rate with its edits, and names a rate that it cannot play', async () => {
  const { folder, daw, start } = newDaw();
  const instance = await start(stateFor(BASS));
  await instance.send([0, 'modal_bass_tone', 20]);
  await daw.play(128);
  await instance.deactivate();
  await instance.activate(384000);
  expect((await instance.control('status')).text).toMatch(/Sample rate/);
  await instance.deactivate();
  await instance.activate(44100);
  await instance.send(...NOTES);
  const [sound] = await daw.play(FRAMES);
  expect(differenceOf(sound, render(folder, stateFor(BASS, { parameters: { tone: 20 } }).set, NOTES, 44100))).toBe(
    EXACT,
  );
});
