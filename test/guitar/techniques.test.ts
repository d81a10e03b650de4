import { describe, expect, test } from 'vitest';
import {
  bandLevel,
  brightnessOf,
  centsBetween,
  centsFromKey,
  levelOf,
  partialNear,
  pitchOf,
  slice,
} from '../support/ears';
import { controller, hold, keyDown, keyUp, patchOf, play, wheel } from '../support/play';
import { playScore, stringA } from './scores';

const DEFINES = `${stringA()}
define pl = pluck { string = A force = 1 }
define af = addFretting { string = A fret = $1 }
`;
const after = (score, from, to = from + 0.4) => slice(playScore(DEFINES + score, to), from);
const expectKey = (sound, key, cents = 3) => expect(Math.abs(centsFromKey(sound, key))).toBeLessThan(cents);

describe('in a score', () => {
  test('a finger that went down before time zero is already there, and makes no sound', () => {
    expectKey(after('-1/8 af 3; pl', 0.1), 48);
    expect(levelOf(after('-1/8 af 3; 0.5 pl', 0))).toBeLessThan(-120);
  });

  test('a finger too weak to reach the fret does not stop the string', () => {
    expectKey(after('af 5 { force = 0.2 damping1 = 0 } 0.1 pl', 0.2), 45);
  });

  test('a hammer-on sounds with no pluck, and much louder than a slow finger', () => {
    const hammered = after('af 5 { attackTime = 0.001 force = 15 }', 0.1);
    expectKey(hammered, 50);
    expect(levelOf(hammered)).toBeGreaterThan(levelOf(after('af 5 { attackTime = 0.2 }', 0.25)) + 15);
  });

  test('a pull-off leaves the lower finger sounding', () => {
    const score =
      '-1 af 2; -1 af 5; pl; advance 0.3; removeFretting { string = A fret = 5 releaseTime = 0.002 } pl { position = 0.73 force = 0.5 }';
    expectKey(after(score, 0.4), 47);
  });

  test('a slow release ends the note', () => {
    const score = '-1 af 5; pl; 0.3 removeFretting { string = A fret = 5 releaseTime = 0.06 }';
    expect(levelOf(after(score, 0.45))).toBeLessThan(levelOf(after(score, 0.1, 0.3)) - 15);
  });

  test.each([
    [3, 7],
    [7, 3],
  ])('a slide from fret %i to %i carries the note along', (from, to) => {
    const score = `-1 af ${from}; pl; 0.2 slideFretting { string = A fret = ${from} targetFret = ${to} time = 0.1 }`;
    expectKey(after(score, 0.35), 45 + to);
    expect(levelOf(after(score, 0.35))).toBeGreaterThan(levelOf(after(score, 0.05, 0.2)) - 15);
  });

  test.each([
    [1 / 2, 220],
    [1 / 3, 330],
  ])('touching the string at %d leaves %i Hz', (position, frequency) => {
    const sound = after(
      `pl { position = 0.1 } addDamping { string = A position = ${position} width = 0 damping1 = 100000 }`,
      0.3,
    );
    expect(Math.abs(centsBetween(pitchOf(sound), frequency))).toBeLessThan(3);
  });

  test('bend and vibrato move the pitch by tension', () => {
    expectKey(after('pl; bend { string = A semitones = 2 }', 0.2), 47);
    const sound = after('pl; vibrato { string = A depth = 0.5 rate = 1 }', 0, 0.9);
    expect(centsFromKey(slice(sound, 0.17, 0.33), 45)).toBeGreaterThan(40);
    expect(centsFromKey(slice(sound, 0.67, 0.83), 45)).toBeLessThan(-40);
  });

  test('plucking at a quarter leaves out the fourth partial', () => {
    const sound = after('pl { position = 1/4 }', 0.1);
    expect(partialNear(sound, 440).level).toBeLessThan(partialNear(sound, 330).level - 30);
  });

  test('pick, nail and flesh are each darker than the last, as is a slow or a wide release', () => {
    const treble = (how) => bandLevel(after(`pl { ${how} }`, 0.02, 0.12), 4000);
    const [pick, nail, flesh] = ['pick', 'nail', 'flesh'].map((stroke) => treble(`stroke = ${stroke}`));
    expect(nail).toBeLessThan(pick - 2);
    expect(flesh).toBeLessThan(nail - 2);
    expect(treble('releaseTime = 0.002')).toBeLessThan(treble('') - 15);
    expect(treble('width = 0.1')).toBeLessThan(treble('') - 10);
  });

  test('a hard pluck towards the frets rattles on them, and one along them does not', () => {
    const fall = (angle) =>
      levelOf(after(`pl { force = 1 angle = ${angle} }`, 0.2)) +
      20 -
      levelOf(after(`pl { force = 10 angle = ${angle} }`, 0.2));
    expect(Math.abs(fall(0))).toBeLessThan(0.1);
    expect(fall(90)).toBeGreaterThan(2);
  });
});

describe('from the keys', () => {
  const guitar = (changes) => patchOf('guitar/steel', { body: 'none', variation: 0, ...changes });
  const late = (changes, events) => slice(play(guitar(changes), events, { seconds: 0.9 }), 0.5);

  test.each([
    ['hammer-on', 'hammer', 47, 49],
    ['hammer-on from an open string', 'hammer', 45, 47],
    ['pull-off', 'hammer', 49, 47],
    ['pull-off to an open string', 'hammer', 47, 45],
    ['slide', 'slide', 47, 52],
  ])('the legato pedal gives a %s', (_, slur, first, second) => {
    const events = [keyDown(0, first), keyDown(0.3, second), keyUp(0.31, first)];
    const slurred = play(guitar({ slur }), [controller(0, 68, 127), ...events], { seconds: 0.9 });
    const plucked = play(guitar({ slur }), events, { seconds: 0.9 });
    expectKey(slice(slurred, 0.5), second);
    expect(levelOf(slice(slurred, 0.5))).toBeGreaterThan(levelOf(slice(plucked, 0.5)) - 12);
    expect(levelOf(slice(slurred, 0.5))).toBeLessThan(levelOf(slice(plucked, 0.5)) + 6);
    expect(levelOf(slice(slurred, 0.3, 0.35))).not.toBeCloseTo(levelOf(slice(plucked, 0.3, 0.35)), 1);
  });

  test.each([52, 59, 54, 78])('key %i sounds as a harmonic at its own pitch', (key) => {
    expectKey(late({ articulation: 'harmonic' }, [keyDown(0, key)]), key, 5);
  });

  test('the palm makes a note short and dull', () => {
    const [open, muted] = [0, 80].map((palmMute) => hold(guitar({ palmMute }), 45, 0.6));
    expect(levelOf(slice(muted, 0.4))).toBeLessThan(levelOf(slice(open, 0.4)) - 10);
    expect(brightnessOf(slice(muted, 0, 0.2))).toBeLessThan(0.7 * brightnessOf(slice(open, 0, 0.2)));
  });

  test('a hard pluck starts sharp and settles', () => {
    const sound = hold(guitar({ pluckForce: 8, pluckAngle: 0 }), 40, 3, 127);
    const [early, settled] = [slice(sound, 0.05, 0.35), slice(sound, 2.5)].map((part) => centsFromKey(part, 40));
    expect(early).toBeGreaterThan(settled + 5);
    expect(Math.abs(settled)).toBeLessThan(3);
  });

  test('keys keep their pitch under a capo and in any tuning', () => {
    for (const key of [43, 48, 57]) expectKey(late({ capo: 3 }, [keyDown(0, key, 60)]), key);
    for (const key of [35, 38, 64]) expectKey(late({ tuning: 'B1 D2 A2 D3 G3 A3 D4' }, [keyDown(0, key, 60)]), key);
  });

  test('a bend beyond what the string can stand moves the finger', () => {
    const sevenSemitones = [controller(0, 101, 0), controller(0, 100, 0), controller(0, 6, 7)];
    expectKey(late({}, [...sevenSemitones, keyDown(0, 47, 70), wheel(0.1, 16383)]), 54, 5);
  });
});
