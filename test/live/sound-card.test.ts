// The real naudiodon addon, playing into a virtual sound card.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { run, start, startWorkstation, until } from '../support/command';
import { centsFromKey, slice } from '../support/ears';
import { held, midiFile, program } from '../support/midi-files';
import { scratchFolder } from '../support/scratch';
import { startSoundCard } from '../support/sound-card';
import { connectTo } from '../support/window-client';

const CLEAN_EXIT = { code: 0, signal: null };
/** Shared machines drop out on small buffers, whatever plays. */
const SAFE_BUFFER = 2048;

async function onCard(skip, seconds = 60) {
  const folder = scratchFolder(onTestFinished);
  writeFileSync(join(folder, 'note.mid'), midiFile([[program(33), ...held(45, 960 * seconds)]]));
  const card = await startSoundCard(folder, skip, onTestFinished);
  const play = (...flags) => start(folder, ['play', 'note.mid', ...flags], card.environment, onTestFinished);
  return { folder, card, play };
}

async function windowOnCard(skip) {
  const { folder, card } = await onCard(skip);
  const workstation = await startWorkstation(folder, card.environment, onTestFinished);
  return { folder, card, workstation, ...(await connectTo(workstation.address, onTestFinished)) };
}

test('a file played through the card has the right pitch in the recording, and play then ends', async ({ skip }) => {
  const { card, play } = await onCard(skip, 1.5);
  const { ended } = play('--buffer', SAFE_BUFFER);
  expect(Math.abs(centsFromKey(slice(await card.hear(1.3), 0.4), 45))).toBeLessThan(5);
  expect(await ended).toEqual(CLEAN_EXIT);
});

test('the default buffer is about 5 ms', async ({ skip }) => {
  const { play } = await onCard(skip);
  const [first] = await play().printed(/Playing on .*\n/);
  expect(first).toBe('Playing on default at 48000 Hz, 2 buffers of 128 frames (5.3 ms).\n');
});

test.for(['SIGINT', 'SIGTERM', 'SIGHUP'])(
  '%s in mid-note exits cleanly, even when it comes twice',
  async (signal, { skip }) => {
    const { card, play } = await onCard(skip);
    const { child, stop } = play();
    await card.hear(0.2);
    child.kill(signal);
    expect(await stop(signal)).toEqual(CLEAN_EXIT);
  },
);

test('devices lists the card, and a name that is not there is refused and not replaced', async ({ skip }) => {
  const { folder, card, play } = await onCard(skip);
  const { audio } = JSON.parse(run(folder, ['devices', '--json'], card.environment).stdout);
  expect(audio.outputs).toContainEqual(expect.objectContaining({ name: 'default', isDefault: true }));
  const { ended, output } = play('--device', 'Imaginary');
  expect((await ended).code).toBe(1);
  expect(output.stderr).toMatch(/^There is no audio output "Imaginary". Connected now: .*"default"/m);
});

test('the workstation changes device and rate while it runs, stays in tune, and quits mid-note', async ({ skip }) => {
  const { card, workstation, latest, send, midi } = await windowOnCard(skip);
  send({ kind: 'devices-choose-audio', choice: { device: 'spare', rate: 44100, bufferFrames: SAFE_BUFFER } });
  await until(() => latest.rig.output.device === 'spare');
  expect(latest.rig.output).toMatchObject({ rate: 44100, bufferFrames: SAFE_BUFFER, problem: null });
  midi(0x90, 40, 70);
  expect(Math.abs(centsFromKey(slice(await card.hear(1.3), 0.4), 40))).toBeLessThan(5);
  send({ kind: 'quit' });
  expect(await workstation.ended).toEqual(CLEAN_EXIT);
});

test('a buffer that keeps dropping out grows by itself', async ({ skip }) => {
  const { workstation, latest } = await windowOnCard(skip);
  const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
  await until(async () => {
    workstation.child.kill('SIGSTOP');
    await pause(150);
    workstation.child.kill('SIGCONT');
    await pause(250);
    return latest.rig.output.bufferFrames > 128;
  });
  expect(latest.meters.dropouts).toBeGreaterThanOrEqual(3);
  expect(latest.rig.output.problem).toBeNull();
});

test('when the card dies the workstation says so, plays on in silence, and resumes when it is back', async ({
  skip,
}) => {
  const { folder, card, workstation, latest, send, midi } = await windowOnCard(skip);
  await card.server.stop('SIGKILL');
  await until(() => latest.rig.output.problem);
  midi(0x90, 40, 100);
  await until(() => latest.meters.left > 0.01);
  midi(0x80, 40, 0);
  const again = await startSoundCard(folder, skip, onTestFinished);
  await until(() => latest.rig.output.problem === null);
  midi(0x90, 45, 100);
  await again.hear(0.1);
  expect(latest.notices).toContain('The audio device "default" is playing.');
  send({ kind: 'quit' });
  expect((await workstation.ended).signal).not.toBe('SIGSEGV');
});
