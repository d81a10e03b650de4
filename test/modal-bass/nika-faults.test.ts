// The three faults that Nika 2014 reports in his own plugin.
import { expect, test } from 'vitest';
import { bandLevel, decibels, difference, levelOf, peakOf, slice } from '../support/ears';
import { hold, note, patchOf, play } from '../support/play';

const slap = patchOf('modal-bass/slap', { variation: 0 });

test.each([28, 33, 36, 41, 48])('the slap can be heard on key %i, and it comes from the frets', (key) => {
  const attack = (patch) => hold(patch, key, 0.08, 100);
  const clank = (sound) => bandLevel(sound, 2000) - levelOf(sound);
  const outOfReach = patchOf('modal-bass/slap', { variation: 0, action: 6, relief: 0.8, slapSpeed: 1, popForce: 2 });
  const fingered = attack(patchOf('modal-bass/slap', { variation: 0, stroke: 'finger' }));
  expect(levelOf(attack(slap))).toBeGreaterThan(levelOf(fingered) - 6);
  expect(bandLevel(attack(slap), 2000)).toBeGreaterThan(bandLevel(fingered, 2000) + 8);
  expect(clank(attack(slap))).toBeGreaterThan(-22);
  expect(clank(attack(slap))).toBeGreaterThan(clank(attack(outOfReach)) + 8);
});

test.each([28, 35, 43, 60])('no velocity blows up on key %i, and the level climbs without jumps', (key) => {
  const sounds = Array.from({ length: 127 }, (_, index) => hold(slap, key, 0.15, index + 1));
  expect(sounds.flatMap(({ warnings }) => warnings)).toEqual([]);
  expect(decibels(Math.max(...sounds.map(peakOf)))).toBeLessThan(0);
  const levels = sounds.map(levelOf);
  expect(Math.max(...levels.slice(1).map((level, index) => Math.abs(level - levels[index])))).toBeLessThan(3);
});

test.each([28, 40, 55])('a release makes no click on key %i: it only ever takes sound away', (key) => {
  const held = hold(slap, key, 1.1, 70);
  for (let time = 1; time < 1.025; time += 0.0023) {
    const released = play(slap, note(key, 0, time, 70), { seconds: 1.1 });
    const around = (sound) => slice(sound, time - 0.02, time + 0.02);
    expect(bandLevel(around(released), 6000)).toBeLessThan(Math.max(bandLevel(around(held), 6000) + 1, -110));
    expect(peakOf(slice(difference(held, released), time, time + 0.0005))).toBeLessThan(0.01 * peakOf(around(held)));
  }
});
