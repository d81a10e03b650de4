import { expect, test } from 'vitest';
import { BASS_PARAMETERS } from '../../engine/instruments/bass/parameters';
import {
  bandLevel,
  brightnessOf,
  centsBetween,
  centsFromKey,
  decayTimeOf,
  difference,
  equalTempered,
  levelOf,
  partialNear,
  slice,
} from '../support/ears';
import { controller, hold, keyDown, keyUp, note, play, wheel } from '../support/play';
import { plainBass } from './plain-bass';

const legato = controller(0, 68, 127);

test.each([
  ['hammer-on', 'hammer', 45, 48],
  ['pull-off', 'hammer', 48, 45],
  ['slide up', 'slide', 45, 50],
  ['slide down', 'slide', 49, 45],
])('a %s changes the pitch, and the sound carries on', (_name, slur, from, to) => {
  const sound = play(plainBass({ slur }), [legato, keyDown(0, from, 70), keyDown(0.5, to, 70), keyUp(0.55, from)], {
    seconds: 1.4,
  });
  const [before, after] = [slice(sound, 0.1, 0.5), slice(sound, 0.7)];
  expect(Math.abs(centsFromKey(before, from))).toBeLessThan(4);
  expect(Math.abs(centsFromKey(after, to))).toBeLessThan(4);
  expect(Math.abs(levelOf(after) - levelOf(before))).toBeLessThan(10);
});

test('a slide sounds each fret on its way', () => {
  const sound = play(plainBass({ slur: 'slide', slideTime: 600 }), [legato, keyDown(0, 55, 70), keyDown(0.2, 58)], {
    seconds: 1,
  });
  expect(Math.abs(centsFromKey(slice(sound, 0.32, 0.48), 56))).toBeLessThan(10);
  expect(Math.abs(centsFromKey(slice(sound, 0.52, 0.68), 57))).toBeLessThan(10);
});

test('tapping sounds a note with no pluck', () => {
  const tapped = (changes) => hold(plainBass({ stroke: 'tap', ...changes }), 50, 1);
  expect(Math.abs(centsFromKey(slice(tapped({}), 0.3), 50))).toBeLessThan(3);
  expect(levelOf(tapped({}))).toBeGreaterThan(levelOf(hold(plainBass(), 50, 1)) - 12);
  expect(levelOf(difference(tapped({}), tapped({ pluckForce: 1 })))).toBeLessThan(-200);
});

test('the palm shortens the note, and its top most', () => {
  const [open, muted] = [0, 70].map((palmMute) => hold(plainBass({ palmMute }), 33, 1, 60));
  expect(decayTimeOf(muted, 55, 0.05, 0.35)).toBeLessThan(decayTimeOf(open, 55, 0.05, 0.35) / 3);
  expect(brightnessOf(slice(muted, 0.1, 0.3))).toBeLessThan(0.7 * brightnessOf(slice(open, 0.1, 0.3)));
});

test('a ghost note is a thump that is gone in a tenth of a second', () => {
  const full = hold(plainBass(), 38, 0.3, 39);
  for (const changes of [{ articulation: 'ghost' }, { ghostVelocity: 40 }]) {
    const ghost = hold(plainBass(changes), 38, 0.3, 39);
    expect(levelOf(slice(ghost, 0, 0.02))).toBeGreaterThan(levelOf(slice(full, 0, 0.02)) - 8);
    expect(levelOf(slice(ghost, 0.1))).toBeLessThan(levelOf(slice(full, 0.1)) - 40);
  }
  expect(levelOf(slice(hold(plainBass({ ghostVelocity: 39 }), 38, 0.3, 39), 0.1))).toBe(levelOf(slice(full, 0.1)));
});

test.each([40, 47, 55, 59, 62, 67, 70])('a harmonic sounds key %i, with the open note gone', (key) => {
  const sound = slice(hold(plainBass({ articulation: 'harmonic' }), key, 1.2, 70), 0.3);
  // A natural third harmonic is a pure fifth, 2 cents wide, and stiffness adds a little.
  expect(Math.abs(centsFromKey(sound, key))).toBeLessThan(6);
  expect(levelOf(sound)).toBeGreaterThan(-50);
});

test('the modulation wheel gives vibrato of the depth and rate that are set', () => {
  const sound = play(plainBass({ vibratoDepth: 40, vibratoRate: 2 }), [controller(0, 1, 127), keyDown(0, 64, 50)], {
    seconds: 1.1,
  });
  const cents = (time) =>
    centsBetween(
      partialNear(slice(sound, time - 0.04, time + 0.04), equalTempered(64), 15).frequency,
      equalTempered(64),
    );
  expect(cents(0.63)).toBeCloseTo(40, -1);
  expect(cents(0.88)).toBeCloseTo(-40, -1);
});

test('controller 74 moves the hand: towards the bridge is thinner', () => {
  const weight = (position) => {
    const sound = play(plainBass(), [controller(0, 74, position), keyDown(0, 33, 50)], { seconds: 0.4 });
    return bandLevel(sound, 0, 80) - levelOf(sound);
  };
  expect(weight(127)).toBeLessThan(weight(64) - 1);
  expect(weight(0)).toBeGreaterThan(weight(64) + 1);
});

test('release is the time in which a muted note falls by 60 dB', () => {
  const sound = play(plainBass({ releaseTime: 800, sustain: 40 }), note(45, 0, 0.2), { seconds: 1 });
  expect(decayTimeOf(sound, 110, 0.3, 0.6, 0.15)).toBeCloseTo(0.72, 1);
});

test('a string bent slack and muted hard comes to rest, and does not creep', () => {
  const threeOctavesDown = [controller(0, 101, 0), controller(0, 100, 0), controller(0, 6, 36), wheel(0, 0)];
  const sound = play(plainBass({ releaseTime: 40, tuning: 'E0 A0 D1 G1' }), [
    ...threeOctavesDown,
    ...note(16, 0, 0.05),
  ]);
  expect(sound.samples.length / sound.rate).toBeLessThan(1.5);
});

/** What must be set for a parameter to have a say. */
const CONTEXTS = [
  [/^pick(Radius|Stiffness)/, { stroke: 'pick' }],
  [/^(slap|thumb|thump|pop)|^(action|relief|nutHeight|fretLoss)$/, { stroke: 'slap' }],
  [/^bendingLoss$|Width$|^wiring$/, { stroke: 'slap' }],
  [/^fretHeight$/, { stroke: 'slap', fretHeight: 0 }],
  [/^winding$/, { legato: 'overlap', slur: 'slide', handNoise: 400 }],
  [/^tapSpeed$/, { stroke: 'tap' }],
  [/^slur$/, { legato: 'overlap' }],
  [/^slideTime$/, { legato: 'overlap', slur: 'slide' }],
];

test.each(Object.entries(BASS_PARAMETERS))('%s changes the sound', (key, parameter) => {
  const context = CONTEXTS.find(([pattern]) => pattern.test(key))?.[1];
  const phrase = [
    controller(0, 1, 60),
    ...note(28, 0, 0.25, 110),
    ...note(45, 0.3, 0.15, 70),
    ...note(48, 0.4, 0.2, 110),
  ];
  const ends = {
    quantity: [parameter.min, parameter.max],
    choice: parameter.options,
    tuning: ['E1 A1 D2 G2', 'D1 G1 C2 F2'],
  }[parameter.kind];
  const [first, ...others] = ends.map((value) => play(plainBass({ ...context, [key]: value }), phrase));
  for (const other of others) expect(levelOf(difference(first, other))).toBeGreaterThan(levelOf(first) - 30);
});
