// Package calls, patch ids, the instruments' parameters and patch files.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import * as soundpost from '../../../main/shells/package';
import { environmentIn } from '../../support/command';
import { centsBetween, centsFromKey, levelOf, partialNear, pitchOf, slice } from '../../support/ears';
import { scratchFolder } from '../../support/scratch';
import { soundOf } from '../../support/signals';
import { storedJson, storedPath } from './stored';

const { loadPatch, patchIds, renderNotes } = soundpost;
const CALLS = storedJson('package-calls.json');
const PARAMETERS = storedJson('parameters.json');

test('every export is still a function', () => {
  expect(CALLS.exports.filter((name) => typeof soundpost[name] !== 'function')).toEqual([]);
});

test('every patch id is still listed, and is for the same instrument', () => {
  expect(patchIds()).toEqual(expect.arrayContaining(CALLS.patchIds));
  for (const id of CALLS.patchIds) expect(loadPatch(id).instrument, id).toBe(id.split('/')[0]);
});

test('a program that imports the built package prints what it did, and writes the notes that it asked for', () => {
  const folder = scratchFolder(onTestFinished);
  const options = { cwd: folder, env: environmentIn(folder), encoding: 'utf8' };
  const { status, stdout, stderr } = spawnSync(process.execPath, [storedPath('program.js')], options);
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout)).toEqual(CALLS.printed);
  const [note, tune] = ['note.wav', 'tune.wav'].map((name) => soundOf(readFileSync(join(folder, name))));
  expect(Math.abs(centsFromKey(slice(note, 0.15, 0.5), 45))).toBeLessThan(10);
  expect(Math.abs(centsFromKey(slice(tune, 0.4, 0.9), 38))).toBeLessThan(10);
});

test.for(['modal-bass', 'waveguide-bass', 'guitar', 'violin', 'drums'])(
  'each parameter of the %s takes all its options, or both ends of its range',
  (instrument) => {
    const path = storedPath(`patches/${instrument}.json`);
    const entries = Object.entries(PARAMETERS[instrument]);
    for (let index = 0; entries.some(([, values]) => index < values.length); index++) {
      const changes = Object.fromEntries(entries.map(([key, values]) => [key, values[index] ?? values[0]]));
      expect(loadPatch(path, changes).parameters).toMatchObject(changes);
    }
  },
);

test.for(Object.entries(storedJson('patches.json')))(
  '%s reads back the same, and keeps its tuning and its loudness',
  ([name, { key, pitch, level }]) => {
    const patch = loadPatch(storedPath(`patches/${name}`));
    expect(patch).toMatchObject(storedJson(`patches/${name}`));
    const { rate, left } = renderNotes(patch, [{ key, seconds: 1 }]);
    const sound = { rate, samples: left };
    const held = slice(sound, 0.2, 1);
    // A bowed note wavers, so the lowest peak may be a sideband of the partial beside it.
    expect(Math.abs(centsBetween(partialNear(held, pitchOf(held)).frequency, pitch))).toBeLessThan(3);
    // One stroke is compared with one stroke, and each has its own variation.
    expect(Math.abs(levelOf(slice(sound, 0, 1)) - level)).toBeLessThan(2);
  },
);
