// What a program imports. `npm run test:install` runs the manual's example against the installed package.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { loadPatch, patchIds, renderNotes, renderScore, wavOf } from '../../main/shells/package';
import { run } from '../support/command';
import { centsFromKey, difference, levelOf, peakOf, slice } from '../support/ears';
import { scratchFolder } from '../support/scratch';
import { soundOf } from '../support/signals';

const heard = ({ rate, left }) => ({ rate, samples: left });

test('notes sound at their pitch and time, and a key that is struck again as it is lifted rings on', () => {
  const notes = [
    { key: 45, start: 0.3, seconds: 1.2, velocity: 60 },
    { key: 45, start: 0.1, seconds: 0.2 },
  ];
  const sound = heard(renderNotes('modal-bass/pick', notes, { rate: 44100 }));
  expect(sound.samples.findIndex((sample) => sample !== 0) / 44100).toBeCloseTo(0.1, 2);
  expect(Math.abs(centsFromKey(slice(sound, 0.6, 1.4), 45))).toBeLessThan(3);
  expect(levelOf(slice(sound, 1.3, 1.4))).toBeGreaterThan(-50);
});

test('a score gives the sound that the command line writes', () => {
  const folder = scratchFolder(onTestFinished);
  const text = 'tempo 240\nbass: | E1 A1 D2 G2 |\nviolin: | A4 r C5 r |\n';
  writeFileSync(join(folder, 'duo.score'), text);
  run(folder, ['render', 'duo.score', '-o', 'duo.wav', '--seed', 5]);
  const [theirs, ours] = [
    readFileSync(join(folder, 'duo.wav')),
    Buffer.from(wavOf(renderScore(text, { seed: 5 }))),
  ].map(soundOf);
  expect(ours.samples.length).toBe(theirs.samples.length);
  expect(peakOf(difference(ours, theirs))).toBeLessThan(1e-6);
});

test('a patch brings its effects, and a dry render is the bare model', () => {
  const notes = [{ key: 45, seconds: 0.2 }];
  const patch = loadPatch('modal-bass/pick');
  const dry = renderNotes(patch, notes, { dry: true });
  expect(renderNotes({ ...patch, effects: undefined }, notes)).toEqual(dry);
  expect(renderNotes({ ...patch, effects: { room: 50 } }, notes).left.length).toBeGreaterThan(dry.left.length + 24000);
});

test("notes and a score's tracks play a set by their channels", () => {
  const strip = (channel, pan) => ({ patch: loadPatch('modal-bass/pick'), settings: { channel, pan, room: 0 } });
  const rack = { format: 1, name: 'Two', strips: [strip(1, -100), strip(2, 100)] };
  const sides = ({ left, right }) => [left, right].map((samples) => peakOf({ samples }) > 0);
  expect(sides(renderNotes(rack, [{ key: 40, seconds: 0.1, channel: 2 }]))).toEqual([false, true]);
  expect(sides(renderScore('tempo 480\nviolin: A3', { rack }))).toEqual([true, false]);
});

test('a patch that a program changes leaves the factory as it was', () => {
  const [id] = patchIds();
  loadPatch(id).parameters.level = -39;
  expect(loadPatch(id).parameters.level).not.toBe(-39);
});

test.each([
  [() => loadPatch('guitar/nylom'), /no patch "guitar\/nylom".*guitar\/nylon/],
  [() => loadPatch('modal-bass/pick', { action: 99 }), /action must be a number from 0.8 to 6 mm/],
  [() => renderNotes('modal-bass/pick', [{ key: 200, seconds: 1 }]), /notes\[0\]\.key.*127/],
  [() => renderNotes('modal-bass/pick', [{ key: 40, seconds: 1e6 }]), /longer than 30 minutes/],
  [() => renderScore('bass: | E1 A1 D2 G2 C3 |'), /^score:1:/],
  [() => renderScore('', { rate: 5 }), /options\.rate.*8000/],
])('bad input is refused by name: %#', (call, cause) => {
  expect(call).toThrow(cause);
});
