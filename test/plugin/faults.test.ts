// Whatever befalls the engine, the DAW plays on and loses nothing.
import { readdirSync, readlinkSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { run, until } from '../support/command';
import { connectTo } from '../support/window-client';
import { framed, installIn, RATE, stateFor, unframed, userIn } from './daw.js';
import { newDaw } from './session';
import { differenceOf, FRAMES, NOTES, peakOf, render } from './song';

const BASS = 'modal-bass/pick';
const NOTE = [0, 0x90, 40, 100];

function statusIs(instance, pattern) {
  return until(async () => pattern.test((await instance.control('status')).text), String(pattern));
}

test.each(['SIGKILL', 'SIGSTOP'])('after a %s in mid-note it goes silent, and comes back as it was', async (signal) => {
  const { folder, daw, start, engines } = newDaw();
  const instance = await start(stateFor(BASS));
  const editor = await connectTo(await instance.edit(), onTestFinished);
  editor.turn('action', 3);
  await until(() => editor.strip().patch.parameters.action === 3);
  await instance.save();
  const controllers = [
    [0, 0xb0, 7, 70],
    [0, 0xb0, 101, 0],
    [0, 0xb0, 100, 0],
    [0, 0xb0, 6, 7],
  ];
  await instance.send(...controllers, NOTE, [RATE / 4 - 1, 'modal_bass_tone', 20]);
  expect(peakOf((await daw.play(RATE / 4))[0].subarray(-256))).toBeGreaterThan(0.001);

  const [first] = engines();
  process.kill(first, signal);
  await until(() => !/^State:\s+[RS]/m.test(statusOf(first)));
  expect(peakOf((await daw.play(1024))[0])).toBe(0);
  await statusIs(instance, /Ready/);
  expect(engines()).toHaveLength(1);
  expect(engines()).not.toContain(first);

  await instance.send(...NOTES);
  const { set } = stateFor(BASS, { parameters: { action: 3, tone: 20 } });
  expect(
    differenceOf((await daw.play(FRAMES, { from: RATE }))[0], render(folder, set, [...controllers, ...NOTES])),
  ).toBeLessThan(-90);
});

function statusOf(id) {
  try {
    return readFileSync(`/proc/${id}/status`, 'utf8');
  } catch {
    return '';
  }
}

test('a bounce waits for an engine that is started again', async () => {
  const { daw, start, engines } = newDaw();
  const instance = await start(stateFor(BASS));
  await daw.play(128);
  process.kill(engines()[0], 'SIGKILL');
  await instance.send([20 * RATE, 0x90, 40, 100]);
  expect(peakOf((await daw.play(21 * RATE, { sizes: [512] }))[0])).toBeGreaterThan(0.01);
});

test.each([
  ['cut short', JSON.stringify(stateFor(BASS)).slice(0, 200), /damaged/, /cannot be opened/],
  ['no JSON', 'one line\nand another', /damaged/, /cannot be opened/],
  ['out of range', JSON.stringify(stateFor(BASS, { parameters: { tone: 900 } })), /damaged/, /tone must be/],
  ['of a newer format', JSON.stringify({ ...stateFor(BASS), format: 2 }), /newer/, /format 2, from a newer/],
])('a state that is %s is named, and kept until a patch is chosen', async (_, text, status, notice) => {
  const { daw, start } = newDaw();
  const instance = await start(text);
  await instance.send(NOTE, [0, 'level', -3]);
  expect(peakOf((await daw.play(RATE))[0])).toBe(0);
  expect((await instance.control('status')).text).toMatch(status);
  const editor = await connectTo(await instance.edit(), onTestFinished);
  expect(editor.latest.notices.join()).toMatch(notice);
  expect(unframed(await instance.save())).toBe(text);

  editor.send({ kind: 'rack-load-patch', id: BASS });
  await statusIs(instance, /Ready/);
  await instance.send(NOTE);
  expect(peakOf((await daw.play(RATE))[0])).toBeGreaterThan(0.01);
  expect(JSON.parse(unframed(await instance.save())).set.strips[0].patchId).toBe(BASS);
});

test('bytes that were never a state do no harm', async () => {
  const { daw, start } = newDaw();
  const instance = await start(framed(JSON.stringify(stateFor(BASS))).subarray(0, 100));
  await instance.load(Buffer.from(Array.from({ length: 5000 }, (_, index) => (index * index * 31) % 251)));
  await instance.send(NOTE);
  expect(peakOf((await daw.play(RATE))[0])).toBeGreaterThan(0.01);
});

test.each([
  ['no record', undefined, /No engine/, /is missing or empty/],
  ['an engine that has moved', '/no/such/node\n', /No engine/, /no longer at \/no\/such\/node/],
  ['an engine that fails', '/bin/false\n', /Engine fails/, /does not start/],
  ['an engine of another version', '/bin/sh\n-c\necho hello 999; read line\n', /out of date/, /another version/],
])('with %s it says so, keeps the state, and plays once it is installed again', async (_, record, status, advice) => {
  const { folder, daw, start } = newDaw();
  const path = join(folder, '.clap/Soundpost.engine');
  if (record) writeFileSync(path, record);
  else rmSync(path);
  const instance = await start(stateFor(BASS));
  await instance.send(NOTE);
  expect(peakOf((await daw.play(RATE))[0])).toBe(0);
  expect((await instance.control('status')).text).toMatch(status);
  expect(daw.errors).toMatch(status);
  expect(JSON.parse(unframed(await instance.save()))).toEqual(JSON.parse(JSON.stringify(stateFor(BASS))));
  expect(run(folder, ['plugin', 'status'], userIn(folder)).stderr).toMatch(advice);
  installIn(folder);
  await statusIs(instance, /Ready/);
});

test('no engine runs before an instance is active, after it has gone, or after the DAW has been killed', async () => {
  const { daw, start, engines } = newDaw();
  await (await daw.create()).save();
  expect(engines()).toEqual([]);
  const removed = await start();
  expect(engines()).toHaveLength(1);
  await removed.deactivate();
  await removed.destroy();
  expect(engines()).toEqual([]);
  await (await start()).edit();
  await start();
  expect(engines()).toHaveLength(2);
  daw.child.kill('SIGKILL');
  await until(() => engines().length === 0);
});

test('the engine holds no socket that has an address', async () => {
  const { start, engines } = newDaw();
  await start();
  const folder = `/proc/${engines()[0]}`;
  const inodes = readdirSync(`${folder}/fd`).flatMap(
    (name) => /^socket:\[(\d+)/.exec(readlinkSync(`${folder}/fd/${name}`))?.[1] ?? [],
  );
  // A line of this table ends in the socket's inode, unless a path follows that.
  const unnamed = readFileSync(`${folder}/net/unix`, 'utf8')
    .split('\n')
    .map((line) => line.split(' ').at(-1));
  expect(inodes.length).toBeGreaterThanOrEqual(3);
  expect(unnamed).toEqual(expect.arrayContaining(inodes));
});
