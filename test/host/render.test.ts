import { expect, test } from 'vitest';
import { decibels, difference, levelOf, peakOf, sharpestCorner, slice } from '../support/ears';
import { change, controller, gesture, hold, keyDown, patchOf, play } from '../support/play';
import { configWith, perform } from './rack';

const bare = (patch) => ({ ...patch, effects: undefined });
const finger = bare(patchOf('modal-bass/finger'));

test('the limiter leaves quiet playing alone, and holds loud playing under full scale', () => {
  expect(peakOf(difference(hold(finger, 40, 0.3, 60), hold(finger, 40, 0.3, 60, { dry: false })))).toBe(0);
  const loud = bare(patchOf('modal-bass/slap', { level: 12 }));
  const chord = [28, 33, 38, 43].map((key) => keyDown(0, key, 127));
  expect(peakOf(play(loud, chord, { seconds: 0.3 }))).toBeGreaterThan(1.5);
  expect(peakOf(play(loud, chord, { seconds: 0.3, dry: false }))).toBeLessThan(1);
});

test('a note that is never released is faded out ten seconds after the last event', () => {
  const sound = play(patchOf('modal-bass/finger', { sustain: 40 }), [keyDown(0.5, 33)]);
  expect(sound.samples).toHaveLength(10.5 * 48000);
  expect(decibels(peakOf(slice(sound, 10, 10.2)))).toBeGreaterThan(-60);
  expect(decibels(peakOf(slice(sound, 10.499)))).toBeLessThan(-75);
});

test.each([
  ['volume', controller(0.5, 7, 10)],
  ['level', change(0.5, 'level', -40)],
  ['blend', change(0.5, 'blend', 100)],
  ['tone', change(0.5, 'tone', 0)],
])('a jump in %s makes no click', (_name, jump) => {
  const dull = patchOf('modal-bass/finger', { bendingLoss: 5, windingLoss: 0.3 });
  const plain = slice(hold(dull, 40, 0.6, 40), 0.49);
  const moved = slice(play(dull, [keyDown(0, 40, 40), jump], { seconds: 0.6 }), 0.49);
  expect(levelOf(difference(plain, moved))).toBeGreaterThan(levelOf(plain) - 30);
  expect(sharpestCorner(moved)).toBeLessThan(0.005 * peakOf(plain));
});

test('a model that goes wrong is restarted, and nothing but numbers leaves it', () => {
  const impossible = { kind: 'pluck', string: 0, fret: 0, tool: 'pick', place: 0.1, force: 1e30, angle: 0, speed: 1 };
  const sound = play(
    finger,
    [gesture(0, { kind: 'bend', string: 0, interval: NaN }), gesture(0, impossible), keyDown(0.1, 45)],
    { seconds: 0.3 },
  );
  expect(sound.samples.every(Number.isFinite)).toBe(true);
  expect(sound.warnings).toEqual([expect.stringContaining('restarted')]);
  expect(levelOf(slice(sound, 0.1))).toBeGreaterThan(-40);
});

test("a track's strip that leaves the mixer fades out, and is dropped", () => {
  const { strips, ...rest } = configWith(['modal-bass/finger']);
  const config = { ...rest, strips: [{ ...strips[0], group: 'score' }] };
  const played = [0, { kind: 'direct', strip: 0, event: keyDown(0, 33, 50)[1] }];
  const sound = perform(config, [played, [0.1, { kind: 'remove', strip: 0 }]], 0.6);
  expect(sharpestCorner(slice(sound, 0.095))).toBeLessThan(0.02 * peakOf(slice(sound, 0.08, 0.1)));
  expect([peakOf(slice(sound, 0.5)), sound.host.mixer.sounding.length]).toEqual([0, 0]);
});
