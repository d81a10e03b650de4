// The real naudiodon addon, and the packaged driver, playing into a virtual sound card.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { run, start, startWorkstation, until, withHook } from '../support/command';
import { centsFromKey, slice } from '../support/ears';
import { held, midiFile, program } from '../support/midi-files';
import { scratchFolder } from '../support/scratch';
import { startSoundCard } from '../support/sound-card';
import { connectTo } from '../support/window-client';

const CLEAN_EXIT = { code: 0, signal: null };
/** Shared machines drop out on small buffers, whatever plays. */
const SAFE_BUFFER = 2048;

const BACK_ENDS = { naudiodon: {}, cpal: withHook('no-compiler.js') };
const EACH = Object.keys(BACK_ENDS);

async function onCard(skip, seconds = 60, backEnd = 'naudiodon') {
  const folder = scratchFolder(onTestFinished);
  writeFileSync(join(folder, 'note.mid'), midiFile([[program(33), ...held(45, 960 * seconds)]]));
  const card = await startSoundCard(folder, skip, onTestFinished);
  const environment = { ...card.environment, ...BACK_ENDS[backEnd] };
  const play = (...flags) => start(folder, ['play', 'note.mid', ...flags], environment, onTestFinished);
  return { folder, card, environment, play };
}

async function windowOnCard(skip, backEnd) {
  const { folder, card, environment } = await onCard(skip, 1, backEnd);
  const open = async () => {
    const workstation = await startWorkstation(folder, environment, onTestFinished);
    const window = await connectTo(workstation.address, onTestFinished);
    await until(() => window.latest.rig.output);
    return { workstation, ...window };
  };
  return { folder, card, open, ...(await open()) };
}

test.for(EACH)(
  'a file played by %s has the right pitch in the recording, and play then ends',
  async (backEnd, { skip }) => {
    const { card, play } = await onCard(skip, 1.5, backEnd);
    const { ended, output } = play('--buffer', SAFE_BUFFER);
    expect(Math.abs(centsFromKey(slice(await card.hear(1.3), 0.4), 45))).toBeLessThan(5);
    expect(await ended).toEqual(CLEAN_EXIT);
    expect(output.stderr.includes('packaged driver')).toBe(backEnd === 'cpal');
  },
);

test('the default buffer is 128 frames, and its latency counts three of them and the driver', async ({ skip }) => {
  const { play } = await onCard(skip);
  const [, latencyMs] = await play().printed(
    /Playing on default \(ALSA\) at 48000 Hz, with 3 buffers of 128 frames in flight and an estimated latency of (.*) ms/,
  );
  expect(Number(latencyMs)).toBeGreaterThan((4 * 128) / 48);
});

test.for(EACH)(
  'the latency shown for %s is within a block of a loopback, which is then kept',
  async (backEnd, { skip }) => {
    const { workstation, latest, send, open } = await windowOnCard(skip, backEnd);
    const inputDevice = 'cable';
    const choice = { device: null, rate: null, bufferFrames: SAFE_BUFFER, inputDevice, inputChannels: 2 };
    send({ kind: 'devices-choose-audio', choice });
    const estimate = await until(() => latest.rig.output.inputDevice === inputDevice && latest.rig.output);
    send({ kind: 'devices-measure-latency' });
    const { roundTripMs } = (await until(() => latest.latency)).latency;
    expect(estimate).toMatchObject({ backEnd, latencySource: 'driver' });
    expect(Math.abs(estimate.latencyMs - roundTripMs)).toBeLessThan(SAFE_BUFFER / 48);
    await workstation.stop();
    const { output } = (await open()).latest.rig;
    expect(output.latencySource).toBe('loopback');
    expect(output.latencyMs).toBeCloseTo(roundTripMs, 5);
  },
);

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

test.for(EACH)(
  'when the card dies under %s, the workstation says so, and resumes when it is back',
  async (backEnd, { skip }) => {
    const { folder, card, workstation, latest, send, midi } = await windowOnCard(skip, backEnd);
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
  },
);

test('with no back end to play through, the search for devices is not repeated', async () => {
  const folder = scratchFolder(onTestFinished);
  const STARTS = join(folder, 'starts');
  const { address } = await startWorkstation(folder, { ...withHook('no-addons.js'), STARTS }, onTestFinished);
  const { latest } = await connectTo(address, onTestFinished);
  await until(() => latest.rig.output?.problem);
  await new Promise((resolve) => setTimeout(resolve, 2500));
  expect(readFileSync(STARTS, 'utf8').match(/survey\.js/g)).toHaveLength(1);
});
