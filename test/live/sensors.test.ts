// Sensors and knob boxes, through a virtual sound card and a pseudo-terminal.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { start, startProgram, startWorkstation, until, withHook } from '../support/command';
import { bandLevel, partialNear, slice } from '../support/ears';
import { scratchFolder } from '../support/scratch';
import { knock, sampled, together, wavOf } from '../support/signals';
import { startSoundCard } from '../support/sound-card';
import { need, onPath } from '../support/tools';
import { connectTo } from '../support/window-client';

const QUIET = () => 0;

async function onCard(skip, extra = {}) {
  const folder = scratchFolder(onTestFinished);
  const card = await startSoundCard(folder, skip, onTestFinished);
  const command = (...args) =>
    start(folder, [...args, '--buffer', 2048], { ...card.environment, ...extra }, onTestFinished);
  const strike = (seconds, ...signals) => {
    const file = join(folder, `${seconds}.wav`);
    writeFileSync(file, wavOf(48000, ...signals.map((signal) => sampled(signal, seconds))));
    return card.feed(file);
  };
  return { folder, card, command, strike };
}

test.for([
  ['naudiodon', {}],
  ['the packaged driver', withHook('no-compiler.js')],
])(
  "in duplex on %s, a stroke on the input comes out as the drum, at its pitch and not the stroke's",
  async ([, extra], { skip }) => {
    const { card, command, strike } = await onCard(skip, extra);
    const drum = ['--set', 'kickPitch=120', '--set', 'kickDecay=400', '--set', 'kickGlide=0'];
    const { printed, stop } = command('play', '--patch', 'drums/cajon', '--input', 'sensors', ...drum);
    await printed(/Hearing 2 channels of sensors/);
    await strike(1, knock(0.5, 70, 0.5, 0.01), QUIET);
    const tail = slice(await card.hear(0.8), 0.2);
    expect(partialNear(tail, 110, 40).frequency).toBeCloseTo(120, 0);
    expect(bandLevel(tail, 2000)).toBeLessThan(partialNear(tail, 120).level - 40);
    expect(await stop('SIGINT')).toEqual({ code: 0, signal: null });
  },
);

test('the latency through a cable is at least a buffer, and a missing cable is named', async ({ skip }) => {
  const { command } = await onCard(skip);
  const measured = command('latency', '--input', 'cable', '--json');
  expect((await measured.ended).code, measured.output.stderr).toBe(0);
  const { roundTripMs, sensorToSoundMs } = JSON.parse(measured.output.stdout);
  expect(roundTripMs).toBeGreaterThan(2048 / 48);
  expect(sensorToSoundMs - roundTripMs).toBeCloseTo(1.25, 2);
  const unplugged = command('latency', '--input', 'sensors');
  expect((await unplugged.ended).code).toBe(1);
  expect(unplugged.output.stderr).toMatch(/cable/);
});

test('calibration listens to each zone in turn, and finds its input', async ({ skip }) => {
  const { folder, command, strike } = await onCard(skip);
  const strokes = (frequency) =>
    together(...[0.1, 0.4, 0.2].map((height, index) => knock(0.4 + 0.4 * index, frequency, height)));
  const { printed, ended, output } = command('calibrate', '--input', 'sensors', '--seconds', 3, '-o', 'mine.json');
  await printed(/strike the kick/);
  await strike(1.6, QUIET, strokes(70));
  await printed(/strike the snare/);
  await strike(1.5, strokes(1200), QUIET);
  expect((await ended).code, output.stderr).toBe(0);
  expect(JSON.parse(readFileSync(join(folder, 'mine.json'))).parameters).toMatchObject({
    gate1Input: 2,
    gate2Input: 1,
  });
});

test('a knob box on a pseudo-terminal turns controls, through noise and a replugging', async ({ skip }) => {
  need(skip, onPath('socat'), 'sudo apt install socat');
  const folder = scratchFolder(onTestFinished);
  const path = join(folder, 'tty');
  const plugIn = async () => {
    const box = startProgram('socat', ['-', `pty,raw,echo=0,link=${path}`], {}, onTestFinished);
    await until(() => existsSync(path));
    return box;
  };
  const { latest, send, strip } = await connectTo(
    (await startWorkstation(folder, {}, onTestFinished)).address,
    onTestFinished,
  );
  const box = await plugIn();
  send({ kind: 'rack-load-patch', id: 'drums/cajon' });
  send({ kind: 'rack-knob-box', choice: { path, baud: 115200 } });
  await until(() => latest.stage.knobBox && latest.stage.knobBoxProblem === null);
  const turnUntil = ({ child }, text, key, value) =>
    until(() => child.stdin.write(text) && strip().patch.parameters[key] === value);
  await turnUntil(box, 'boot 31\r\n31000000', 'gate1Gain', -40);
  await turnUntil(box, '7777000032009999', 'gate2Gain', 40);
  expect(latest.notices).toEqual(['The knob box sent id 7777, which names no control.']);
  await box.stop();
  await until(() => /unplugged/.test(latest.stage.knobBoxProblem));
  await turnUntil(await plugIn(), '\n31009999\n', 'gate1Gain', 40);
});
