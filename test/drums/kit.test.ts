import { expect, test } from 'vitest';
import { checkPatch } from '../../engine/instruments/patch-check';
import { configWith, perform, switchTo } from '../host/rack';
import { centsBetween, decibels, difference, levelOf, partialNear, peakOf, slice } from '../support/ears';
import { controller, hold, keyDown, patchOf, play, wheel } from '../support/play';

const kit = (changes) => patchOf('drums/kit', { variation: 0, ...changes });
const late = (...events) => levelOf(slice(play(kit(), events, { seconds: 0.6 }), 0.45));
const squeeze = (time, key, value) => [time, 0xa0 | (key << 8) | (value << 16)];

test("Roland's hi-hat edges sound, and are not the bow", () => {
  for (const [edge, bow] of [
    [22, 42],
    [26, 46],
  ]) {
    const [onEdge, onBow] = [edge, bow].map((key) => hold(kit(), key, 0.15, 127));
    expect(decibels(peakOf(onEdge))).toBeGreaterThan(-20);
    expect(levelOf(difference(onEdge, onBow))).toBeGreaterThan(levelOf(onBow) - 6);
  }
});

test('the six toms rise in pitch', () => {
  const pitches = [41, 43, 45, 47, 48, 50].map(
    (key) => partialNear(slice(hold(kit({ tomPosition: 0, tomOvertones: -30 }), key, 0.7, 40), 0.2), 100, 55).frequency,
  );
  expect(pitches).toEqual([...new Set(pitches)].sort((low, high) => low - high));
});

test('a key with no drum is silent, with one warning', () => {
  const sound = play(kit(), [keyDown(0, 100), keyDown(0.1, 101)]);
  expect([peakOf(sound), sound.warnings]).toEqual([0, [expect.stringContaining('no drum on key 100')]]);
});

test('an open hi-hat rings until it is closed by a stroke, the pedal key or controller 4', () => {
  const open = late(keyDown(0, 46));
  expect(late(keyDown(0, 42))).toBeLessThan(open - 50);
  for (const closing of [keyDown(0.1, 42), keyDown(0.1, 44), controller(0.1, 4, 127)]) {
    expect(late(keyDown(0, 46), closing)).toBeLessThan(open - 40);
  }
});

test('controller 4 opens the hi-hat by degrees', () => {
  const levels = [0, 55, 65, 80].map((foot) => late(controller(0, 4, foot), keyDown(0, 42)));
  expect(levels[0]).toBeCloseTo(late(keyDown(0, 46)), 0);
  levels.slice(1).forEach((level, index) => expect(level).toBeLessThan(levels[index] - 3));
});

test('controller 4 is heard again after a reset, even at the value that it had', () => {
  const shut = controller(0.1, 4, 127);
  const events = [controller(0, 4, 127), controller(0.01, 121, 0), keyDown(0.02, 46), shut];
  expect(late(...events)).toBeLessThan(late(keyDown(0.02, 46)) - 40);
});

test('a hi-hat pedal that is held shut stays shut through a change of patch', () => {
  const config = configWith(['drums/kit']);
  const lateAfter = (...events) =>
    levelOf(slice(perform(config, [...events, switchTo(0.05, config, config), keyDown(0.1, 46)], 0.6), 0.45));
  expect(lateAfter(controller(0, 4, 127))).toBeLessThan(lateAfter() - 30);
});

test('aftertouch chokes its own cymbal and no other, until the next stroke', () => {
  const ringing = late(keyDown(0, 49));
  expect(late(keyDown(0, 49), squeeze(0.1, 49, 127))).toBeLessThan(ringing - 50);
  expect(late(keyDown(0, 49), squeeze(0.1, 51, 127))).toBe(ringing);
  expect(late(squeeze(0, 49, 127), keyDown(0.001, 49))).toBeCloseTo(ringing, 0);
});

test('pressure and the wheel bend a head, and pressure damps it', () => {
  const patch = (changes) =>
    kit({
      tomPitch: 100,
      tomGlide: 0,
      tomCoupling: 0,
      tomOvertones: -30,
      pressureBend: 3,
      pressureDamping: 0,
      ...changes,
    });
  const tail = (changes, event) => slice(play(patch(changes), [keyDown(0, 41), event], { seconds: 0.8 }), 0.2);
  expect(centsBetween(partialNear(tail({}, squeeze(0.05, 41, 127)), 110, 20).frequency, 100)).toBeCloseTo(300, -1);
  expect(centsBetween(partialNear(tail({}, wheel(0.05, 0)), 100, 20).frequency, 100)).toBeCloseTo(-200, -1);
  expect(levelOf(tail({ pressureDamping: 30 }, squeeze(0.05, 41, 127)))).toBeLessThan(
    levelOf(tail({}, squeeze(0.05, 41, 127))) - 30,
  );
});

test('pads can be remapped or switched off, and a wrong name is refused', () => {
  const patch = checkPatch({ ...kit(), data: { pads: { 100: 'cowbell', 36: 'none' } } });
  expect(hold(patch, 100, 0.1).samples).toEqual(hold(kit(), 56, 0.1).samples);
  expect(peakOf(hold(patch, 36, 0.1))).toBe(0);
  expect(() => checkPatch({ ...kit(), data: { pads: { 36: 'gong' } } })).toThrow(/must be none, or one of kick/);
  expect(() => checkPatch({ ...kit(), data: { pads: { 128: 'kick' } } })).toThrow(/must be a MIDI key/);
});
