import { expect, test } from 'vitest';
import { DRUM_KEYS } from '../../engine/score/model/names';
import { castTrack } from '../../engine/score/model/general-midi';
import { keysOf, notesOf } from '../score/reading';
import { bandLevel, brightnessOf, decibels, levelOf, partialNear, peakOf, slice } from '../support/ears';
import { hold, keyDown, patchOf, play } from '../support/play';

const KEYS = Array.from({ length: 61 }, (_, step) => 27 + step);
/** The foot is quieter than any stick. */
const FOOT = 44;
const kit = (changes) => patchOf('drums/kit', { variation: 0, ...changes });

/** Thirds of an octave in three stretches, against the loudest. */
function spectrogramOf(sound) {
  const levels = [
    [0, 0.03],
    [0.03, 0.12],
    [0.12, 0.4],
  ].flatMap(([from, to]) => {
    const part = slice(sound, from, to);
    return Array.from({ length: 26 }, (_, band) => bandLevel(part, 35 * 2 ** (band / 3), 35 * 2 ** ((band + 1) / 3)));
  });
  return levels.map((level) => Math.max(-40, level - Math.max(...levels)));
}

test("General MIDI's keys, with those of GS and GM2, all sound at a usable level, and no two alike", () => {
  const sounds = KEYS.map((key) => hold(kit(), key, 0.4, 127));
  sounds.forEach((sound, at) => {
    const peak = decibels(Math.max(peakOf(sound), peakOf(sound.right)));
    expect(sound.warnings).toEqual([]);
    expect(peak, `key ${KEYS[at]}`).toBeGreaterThan(KEYS[at] === FOOT ? -27 : -22);
    expect(peak, `key ${KEYS[at]}`).toBeLessThan(0);
  });
  const spectrograms = sounds.map(spectrogramOf);
  const apart = (first, second) =>
    Math.hypot(...first.map((level, at) => level - second[at])) / Math.sqrt(first.length);
  const alike = KEYS.flatMap((key, first) =>
    KEYS.slice(0, first).flatMap((other, second) =>
      apart(spectrograms[first], spectrograms[second]) < 1.5 ? [[other, key]] : [],
    ),
  );
  expect(alike).toEqual([]);
});

test('a score has a name for each of them', () => {
  expect(KEYS.filter((key) => ![...DRUM_KEYS.values()].includes(key))).toEqual([]);
});

test('those names still serve a score for its own patterns, lanes and tracks', () => {
  expect(keysOf(notesOf('clap: | x--x |'))).toEqual([39, 39]);
  expect(keysOf(notesOf('pattern clap: kick:2 snare\ndrums: | clap |'))).toEqual([36, 38]);
  expect(keysOf(notesOf('drums loose: | kick:2 snare |'))).toEqual([36, 38]);
  expect(keysOf(notesOf('track whistle violin/arco\nwhistle: | A4:1 |'))).toEqual([69]);
});

test.each([
  ['timbale', 65, 66],
  ['agogo', 67, 68],
  ['wood block', 76, 77],
  ['cuica', 78, 79],
])('the high %s is above the low one', (_, high, low) => {
  const [above, below] = [high, low].map((key) => partialNear(hold(kit(), key, 0.15), 700, 520).frequency);
  expect(above).toBeGreaterThan(1.2 * below);
});

test.each([
  ['whistle', 71, 72],
  ['guiro', 73, 74],
  ['triangle', 80, 81],
  ['surdo', 86, 87],
])('the short %s is over while the long one goes on', (_, short, long) => {
  const [over, going] = [short, long].map((key) => levelOf(slice(hold(kit(), key, 0.35), 0.25)));
  expect(over).toBeLessThan(going - 30);
});

test('no two shakes of the maracas are the same, though each is as loud and as bright', () => {
  const sound = play(kit(), [keyDown(0, 70), keyDown(0.5, 70)], { seconds: 1 });
  const [first, second] = [slice(sound, 0, 0.1), slice(sound, 0.5, 0.6)];
  const product =
    first.samples.reduce((sum, sample, at) => sum + sample * second.samples[at], 0) / first.samples.length;
  expect(Math.abs(product) / 10 ** ((levelOf(first) + levelOf(second)) / 20)).toBeLessThan(0.5);
  expect(Math.abs(levelOf(first) - levelOf(second))).toBeLessThan(3);
  expect(brightnessOf(first) / brightnessOf(second)).toBeCloseTo(1, 0);
});

test("General MIDI's kit programs choose among the kits", () => {
  const kits = [undefined, 8, 16, 25, 32, 40, 48, 127].map((program) => castTrack({ program, percussion: true }).patch);
  expect(kits.join(' ').replaceAll('drums/', '')).toBe('kit kit rock machine jazz brushes kit kit');
});

test('the jazz kit is tuned well above the standard one, and the rock kit has a deeper snare than either', () => {
  const pitchOf = (name, key, near) =>
    partialNear(hold(patchOf(`drums/${name}`), key, 0.3, 50), near, 0.55 * near).frequency;
  expect(pitchOf('jazz', 36, 60)).toBeGreaterThan(1.3 * pitchOf('kit', 36, 60));
  expect(pitchOf('jazz', 43, 90)).toBeGreaterThan(1.3 * pitchOf('kit', 43, 90));
  expect(pitchOf('rock', 38, 200)).toBeLessThan(0.9 * pitchOf('kit', 38, 200));
});
