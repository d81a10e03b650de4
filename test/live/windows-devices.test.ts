// The workstation on stand-ins for Windows' audio and MIDI systems, which cannot run where these tests do.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { startWorkstation, until, withHook } from '../support/command';
import { scratchFolder } from '../support/scratch';
import { connectTo } from '../support/window-client';

const SPEAKERS = 'Speakers (High Definition Audio Device)';
const INTERFACE = 'Line Out (USB Audio Interface)';
const CLEAN_EXIT = { code: 0, signal: null };

async function onWindows(first = {}, folder = scratchFolder(onTestFinished)) {
  const DESK = join(folder, 'desk.json');
  let desk = { cards: [SPEAKERS], ports: [], held: [], stalled: false };
  const change = (changes) => {
    writeFileSync(`${DESK}.new`, JSON.stringify((desk = { ...desk, ...changes })));
    renameSync(`${DESK}.new`, DESK);
  };
  change(first);
  const workstation = await startWorkstation(folder, { ...withHook('windows-devices.js'), DESK }, onTestFinished);
  const window = await connectTo(workstation.address, onTestFinished);
  const output = () => window.latest.rig.output;
  await until(output);
  const choose = async (choice, opened) => {
    window.send({ kind: 'devices-choose-audio', choice: { device: null, rate: null, bufferFrames: 441, ...choice } });
    await until(() => opened(output()));
  };
  const log = () => (existsSync(`${DESK}.log`) ? readFileSync(`${DESK}.log`, 'utf8').trim().split('\n') : []);
  return { ...window, folder, workstation, change, output, choose, log };
}

test("WASAPI plays by default, at the device's own rate, and no ASIO driver is loaded unasked", async () => {
  const { latest, output, log } = await onWindows();
  expect(output()).toMatchObject({ driver: 'Windows WASAPI', device: SPEAKERS, rate: 44100, problem: null });
  expect(new Set(log().filter((line) => line !== 'quit'))).toEqual(new Set(['open Windows WASAPI 44100']));
  expect(latest.rig.drivers).toContain('ASIO');
});

test("MME, when chosen, shows its 90 ms, and a name that it cut short still finds WASAPI's device", async () => {
  const { output, choose } = await onWindows();
  await choose({ driver: 'MME' }, ({ driver }) => driver === 'MME');
  expect(output().latencyMs).toBeCloseTo(3 * 10 + 90, 5);
  expect(output().latencySource).toBe('driver');
  await choose({ device: SPEAKERS.slice(0, 31) }, ({ driver }) => driver !== 'MME');
  expect(output()).toMatchObject({ driver: 'Windows WASAPI', device: SPEAKERS });
});

test('a gap that WASAPI does not report is counted from the clock', async () => {
  const { workstation, latest, choose } = await onWindows();
  await choose({}, ({ bufferFrames }) => bufferFrames === 441);
  await sleep(1500);
  const before = latest.meters.dropouts;
  workstation.child.kill('SIGSTOP');
  await sleep(200);
  workstation.child.kill('SIGCONT');
  expect(await until(() => latest.meters.dropouts - before)).toBeGreaterThan(0);
});

test("after a refusal has frozen PortAudio's list, an interface that is plugged in later still plays", async () => {
  const { output, choose, change } = await onWindows();
  await choose({ driver: 'Windows WASAPI', rate: 96000 }, ({ problem }) => problem);
  expect(output().problem).toMatch(/would not open .* Try its own rate, 44100 Hz/);
  await choose({ device: INTERFACE }, ({ problem }) => /There is no audio output/.test(problem));
  change({ cards: [SPEAKERS, INTERFACE] });
  await until(() => output().problem === null);
  expect(output()).toMatchObject({ device: INTERFACE, driver: 'Windows WASAPI' });
});

test('a stream that stalls is closed once, resumes, and does not turn the quit into a kill', async () => {
  const { workstation, output, choose, change, send, log } = await onWindows();
  await choose({}, ({ bufferFrames }) => bufferFrames === 441);
  const quits = () => log().filter((line) => line === 'quit').length;
  const before = quits();
  change({ cards: [] });
  await until(() => output().problem);
  expect(quits()).toBe(before + 1);
  change({ cards: [SPEAKERS] });
  await until(() => output().problem === null);
  send({ kind: 'quit' });
  expect(await workstation.ended).toEqual(CLEAN_EXIT);
  expect(quits()).toBe(before + 2);
});

test('ASIO plays once it is chosen, and reopening it neither replays blocks nor releases a callback twice', async () => {
  const { output, choose, log } = await onWindows();
  for (const [bufferFrames, inputChannels] of [
    [441, 2],
    [882, 0],
    [441, 0],
  ])
    await choose(
      { driver: 'ASIO', bufferFrames, inputChannels },
      (opened) => opened.driver === 'ASIO' && opened.bufferFrames === bufferFrames,
    );
  expect(output()).toMatchObject({ device: 'Maker ASIO', rate: 44100, latencyMs: 2 * 10 + 10 });
  expect(log().filter((line) => /stale|twice/.test(line))).toEqual([]);
});

test('a MIDI port that another program holds is named once, and taken when it is free', async () => {
  const { latest, change } = await onWindows();
  const port = (wanted) => latest.rig.midiPorts.find(({ name }) => name === wanted);
  change({ ports: ['Keys'], held: ['Keys'] });
  await until(() => port('Keys'));
  change({ ports: ['Keys', 'Pads'] });
  await until(() => port('Pads')?.connected);
  expect(port('Keys')).toMatchObject({ wanted: true, connected: false });
  change({ held: [] });
  await until(() => port('Keys').connected);
  expect(latest.notices).toEqual([
    expect.stringMatching(/"Keys" would not open. Another program, such as a DAW/),
    'The MIDI input "Keys" is free, and is connected.',
  ]);
});

test('new MIDI ports can be left to a DAW, at the next start too', async () => {
  const { folder, workstation, latest, send } = await onWindows({ ports: ['Keys'] });
  send({ kind: 'devices-take-new-midi-ports', take: false });
  await until(() => !latest.rig.takesNewMidiPorts);
  await workstation.stop();
  const again = await onWindows({ ports: ['Keys', 'Pads'] }, folder);
  await until(() => again.latest.rig.midiPorts[0]?.connected);
  expect(again.latest.rig.midiPorts[1]).toEqual({ name: 'Pads', wanted: false, connected: false });
});
