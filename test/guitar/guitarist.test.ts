import { expect, test } from 'vitest';
import { Guitarist } from '../../engine/instruments/guitar-family/player/guitarist';
import { NoteMarks } from '../../engine/instruments/note-marks';
import { keyDown, patchOf, play } from '../support/play';
import { contextOf } from './scores';

/** A player on a model that only notes each pluck: its time, string and fret. */
function rehearsal(changes = {}) {
  const patch = patchOf('guitar/steel', changes);
  const frets = [];
  let plucks = [];
  let time = 0;
  const perform = ({ kind, string, fret }) => {
    if (kind === 'settle') frets[string] = fret;
    if (kind === 'pluck') plucks.push({ time, string, fret: frets[string] });
  };
  const player = new Guitarist({ perform, sounding: true }, contextOf(patch, 48000, 0.001));
  player.load();
  return (keys, held = false) => {
    plucks = [];
    for (const key of keys) player.noteOn(key, 90, new NoteMarks());
    player.act();
    for (time = 1; time <= 200; time++) player.tick();
    time = 0;
    if (!held) for (const key of keys) player.noteOff(key);
    return plucks;
  };
}

const shapeOf = (plucks) =>
  [0, 1, 2, 3, 4, 5].map((string) => plucks.find((pluck) => pluck.string === string)?.fret ?? 'x').join('');

test.each([
  ['E', [40, 47, 52, 56, 59, 64], '022100'],
  ['C', [48, 52, 55, 60, 64], 'x32010'],
  ['G', [43, 47, 50, 55, 59, 67], '320003'],
  ['D', [50, 57, 62, 66], 'xx0232'],
  ['F', [41, 48, 53, 57, 60, 65], '133211'],
  ['B minor', [47, 54, 59, 62, 66], 'x24432'],
  ['C, barred high', [48, 55, 60, 64, 67, 72], '81010988'],
])("%s gets the chord book's fingering", (_, keys, shape) => {
  expect(shapeOf(rehearsal()(keys))).toBe(shape);
});

test('a chord is strummed, and its first string speaks at once', () => {
  const times = (plucks) => plucks.map(({ time, string }) => [string, Math.round(time / 10)]);
  const strum = rehearsal({ strumTime: 10, strum: 'alternate' });
  expect(times(strum([55, 59, 64]))).toEqual([
    [3, 0],
    [4, 1],
    [5, 2],
  ]);
  expect(times(strum([55, 59, 64]))).toEqual([
    [5, 0],
    [4, 1],
    [3, 2],
  ]);
});

test('a run stays in position, across the strings', () => {
  const play = rehearsal();
  const frets = [76, 74, 72, 71, 69, 67, 66, 64, 62, 60].map((key) => play([key])[0].fret);
  expect(Math.min(...frets)).toBeGreaterThanOrEqual(7);
  expect(Math.max(...frets)).toBeLessThanOrEqual(13);
});

test('a held note keeps its string', () => {
  const play = rehearsal();
  const [first] = play([64], true);
  const [second] = play([65], true);
  expect(second.string).not.toBe(first.string);
});

test('of more notes than strings, the bass and the top are kept', () => {
  const plucks = rehearsal()([40, 43, 47, 52, 56, 59, 62, 64]);
  expect(shapeOf(plucks)).toMatch(/^0.*0$/);
});

test('a key that falls between the strings is reported, once', () => {
  // Three frets are left above the capo, and the low E string is a fourth below the next.
  const patch = patchOf('guitar/steel', { body: 'none', frets: 12, capo: 9 });
  const warningsFor = (key) => play(patch, [keyDown(0, key), keyDown(0.01, key)], { seconds: 0.02 }).warnings;
  expect(warningsFor(52)).toEqual([]);
  expect(warningsFor(53)).toEqual([expect.stringContaining('no string reaches F3')]);
});
