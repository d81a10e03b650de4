import { expect, test } from 'vitest';
import { checkPatch } from '../../engine/instruments/patch-check';
import { fitLossLaw, phaseDelayOf, poleFor } from '../../engine/instruments/violin/string/loss-filter';
import {
  bandLevel,
  centsBetween,
  decayTimeOf,
  difference,
  equalTempered,
  levelOf,
  partialNear,
  sharpestCorner,
  slice,
} from '../support/ears';
import { change, gesture, hold, keyDown, note, patchOf, play } from '../support/play';
import { bridgeForce } from './bridge-force';

const plain = (changes) => patchOf('violin/arco', { variation: 0, vibrato: 0, ...changes });
const stop = (string, interval, fingered) =>
  gesture(0, { kind: 'stop', string, interval, fingered, partial: 1, damping: 0 });
const pluck = (string) => gesture(0, { kind: 'pluck', string, force: 1, position: 0.13, time: 2e-5 });

test('the fit recovers a law from its own decay times, and trusts long partials over short ones', () => {
  const decays = [200, 400, 800, 1600, 3200].map((frequency) => ({ frequency, rate: 2 + 1e-6 * frequency ** 2 }));
  expect(fitLossLaw(decays)).toEqual({ constant: expect.closeTo(2, 6), curvature: expect.closeTo(1e-6, 12) });
  expect(fitLossLaw(decays.with(4, { frequency: 3200, rate: 40 })).constant).toBeCloseTo(2, 1);
});

test('the pole loses what was asked, and its delay is that of its impulse response', () => {
  const pole = poleFor(5);
  const angle = 0.02;
  const response = Array.from({ length: 500 }, (_, step) => (1 - pole) * pole ** step);
  const [real, imaginary] = [Math.cos, Math.sin].map((wave) =>
    response.reduce((sum, tap, step) => sum + tap * wave(angle * step), 0),
  );
  expect(-Math.log(Math.hypot(real, imaginary)) / angle ** 2).toBeCloseTo(5, 1);
  expect(phaseDelayOf(pole, angle)).toBeCloseTo(Math.atan2(imaginary, real) / angle, 9);
});

test.each([44100, 48000, 96000])(
  'a free string is within a fifth of a cent at %i Hz, with no one correcting it',
  (rate) => {
    for (const [string, interval, key] of [
      [0, 0, 55],
      [1, 3.5, 65.5],
      [3, 0, 76],
      [3, 24, 100],
    ]) {
      const force = bridgeForce(
        plain({ sympathy: 0, fingerLoss: 0.2 }),
        [stop(string, interval, interval > 0), pluck(string)],
        0.5,
        rate,
      );
      expect(
        Math.abs(centsBetween(partialNear(slice(force, 0.1), equalTempered(key)).frequency, equalTempered(key))),
      ).toBeLessThan(0.2);
    }
  },
);

test('an open string decays in the times that are set, and a finger or the nut shortens them', () => {
  const forceOf = (changes, fingered = false) =>
    bridgeForce(
      plain({ sustain: 3, trebleSustain: 0.5, nutLoss: 0, sympathy: 0, ...changes }),
      [stop(0, 0, fingered), pluck(0)],
      0.8,
    );
  expect(decayTimeOf(forceOf({}), 196, 0.15, 0.45)).toBeCloseTo(3, 1);
  expect(decayTimeOf(forceOf({}), 20 * 196, 0.02, 0.12, 0.1)).toBeCloseTo(0.51, 1);
  const withLoss = (percent) => Math.log(1000) / (Math.log(1000) / 3 + 1.96 * percent);
  expect(decayTimeOf(forceOf({ nutLoss: 1 }), 196, 0.15, 0.45)).toBeCloseTo(withLoss(1), 1);
  expect(decayTimeOf(forceOf({ fingerLoss: 2 }, true), 196, 0.15, 0.45)).toBeCloseTo(withLoss(2), 1);
});

test('measured decay times design the filter', () => {
  const t60 = Array.from({ length: 12 }, (_, index) => 1.2 / (1 + 0.01 * (index + 1) ** 2));
  const force = bridgeForce(
    { ...plain({ nutLoss: 0, sympathy: 0 }), decayTables: [{ key: 55, t60 }] },
    [stop(0, 0, false), pluck(0)],
    0.6,
  );
  for (const partial of [1, 10])
    expect(decayTimeOf(force, partial * 196, 0.1, 0.3, 0.2)).toBeCloseTo(t60[partial - 1], 1);
});

test('decay tables count for a fingered note, with the loss at the finger as part of them', () => {
  const decayTables = [
    { key: 55, t60: Array(12).fill(3) },
    { key: 60, t60: Array(12).fill(0.7) },
    { key: 65, t60: Array(12).fill(2) },
  ];
  for (const [key, t60] of [
    [60, 0.7],
    [65, 2],
  ]) {
    const force = bridgeForce({ ...plain({ sympathy: 0 }), decayTables }, [stop(0, key - 55, true), pluck(0)], 0.7);
    expect(decayTimeOf(force, equalTempered(key), 0.15, 0.4, 0.2) / t60).toBeCloseTo(1, 1);
  }
});

test.each([0, 7])("a string stopped %i semitones up has a stiff string's partials, n f sqrt(1 + B n²)", (interval) => {
  const force = slice(
    bridgeForce(
      plain({ stiffness: 100, sympathy: 0, trebleSustain: 1, fingerLoss: 0.2 }),
      [stop(0, interval, interval > 0), pluck(0)],
      0.6,
    ),
    0.1,
  );
  const inharmonicity = 1e-4 * 2 ** (interval / 6);
  for (const partial of [3, 5, 6]) {
    const harmonic = partial * equalTempered(55 + interval);
    const sharpness = centsBetween(Math.sqrt((1 + inharmonicity * partial ** 2) / (1 + inharmonicity)), 1);
    expect(
      centsBetween(partialNear(force, harmonic).frequency, harmonic) / sharpness,
      `partial ${partial}`,
    ).toBeCloseTo(0.95, 0.6);
  }
});

test('a pluck moves two planes, whose partials beat', () => {
  const strayOf = (changes) => {
    const sound = hold(
      patchOf('violin/cello-pizzicato', { variation: 0, fingerLoss: 0.2, beating: 10, knock: 0, ...changes }),
      52,
      1.6,
    );
    const strays = [2, 3, 4, 5].map((partial) => {
      const levels = Array.from(
        { length: 14 },
        (_, step) => partialNear(slice(sound, 0.1 + step / 10, 0.2 + step / 10), partial * equalTempered(52)).level,
      );
      return Math.max(
        ...levels.map((level, step) => Math.abs(level - levels[0] - ((levels[13] - levels[0]) * step) / 13)),
      );
    });
    return Math.max(...strays);
  };
  expect(strayOf({ pluckAngle: 45 })).toBeGreaterThan(4);
  expect(strayOf({ pluckAngle: 0, sympathy: 0 })).toBeLessThan(0.5);
});

test('a pluck knocks the body, which sounds below the note', () => {
  const below = (knock) => bandLevel(slice(hold(patchOf('violin/pizzicato', { knock }), 79, 0.1), 0), 100, 550);
  expect(below(400)).toBeGreaterThan(below(0) + 6);
});

test('only a hard pluck slaps the fingerboard, which takes energy from it', () => {
  const [soft, hard] = [20, 127].map((velocity) =>
    [3, 30].map((clearance) => hold(patchOf('violin/upright', { clearance, knock: 0 }), 33, 0.5, velocity)),
  );
  expect(soft[0].samples).toEqual(soft[1].samples);
  expect(levelOf(difference(...hard))).toBeGreaterThan(levelOf(hard[1]) - 30);
  expect(levelOf(slice(hard[0], 0.2))).toBeLessThan(levelOf(slice(hard[1], 0.2)));
});

test('sympathetic strings ring on after the notes that they share', () => {
  const afterRing = (key, sympatheticStrings) =>
    partialNear(
      slice(
        play(plain({ sympatheticStrings, sympatheticTuning: 'C4 D4 E4 G4 F#4' }), note(key, 0, 0.6), { seconds: 1.8 }),
        1.4,
      ),
      equalTempered(key),
    ).level;
  expect(afterRing(66, 'on')).toBeGreaterThan(-65);
  expect(afterRing(66, 'on')).toBeGreaterThan(afterRing(66, 'off') + 30);
  expect(afterRing(66, 'on')).toBeGreaterThan(afterRing(68, 'on') + 20);
});

test('the open G rings on after the G above it, but not after a note that it does not share', () => {
  const afterRing = (key, sympathy) =>
    partialNear(
      slice(play(plain({ sympathy, level: -4 }), note(key, 0, 0.6), { seconds: 1.8 }), 1.4),
      equalTempered(key),
    ).level;
  expect(afterRing(67, 50)).toBeGreaterThan(-85);
  expect(afterRing(67, 50)).toBeGreaterThan(afterRing(67, 0) + 20);
  expect(afterRing(67, 50)).toBeGreaterThan(afterRing(68, 50) + 20);
});

test.for([
  ['grain', 77],
  ['woodResonance', 300],
])('changing %s in the middle of a note makes no click', ([key, value]) => {
  const cornerOf = (patch, events) =>
    sharpestCorner(slice(play(patch, [...note(62, 0, 1), ...events], { seconds: 0.6 }), 0.39));
  const steady = Math.max(cornerOf(plain({}), []), cornerOf(plain({ [key]: value }), []));
  for (const time of [0.4, 0.4014, 0.4027])
    expect(cornerOf(plain({}), [change(time, key, value)])).toBeLessThan(1.5 * steady);
});

test('the body is stereo above its main modes, and mono at no width', () => {
  const wide = hold(plain({}), 57, 0.6);
  const side = difference(wide, wide.right);
  expect(bandLevel(side, 2000) - bandLevel(wide, 2000)).toBeGreaterThan(-8);
  expect(bandLevel(side, 0, 500) - bandLevel(wide, 0, 500)).toBeLessThan(-15);
  const narrow = hold(plain({ width: 0 }), 57, 0.3);
  expect(narrow.right.samples).toEqual(narrow.samples);
});

test("as on a real violin, the open G's fundamental lies below the body's reach", () => {
  const sound = slice(hold(plain({}), 55, 0.8), 0.3);
  expect(partialNear(sound, 196).level).toBeLessThan(partialNear(sound, 3 * 196).level - 10);
});

test('a mute takes more from the top than from the bottom', () => {
  const [open, muted] = [0, 60].map((mute) => slice(hold(plain({ mute }), 62, 0.6), 0.2));
  const loss = (low, high) => bandLevel(open, low, high) - bandLevel(muted, low, high);
  expect(loss(0, 700)).toBeGreaterThan(2);
  expect(loss(3000, 8000)).toBeGreaterThan(loss(0, 700) + 10);
});

test('an impulse response takes the place of the modes', () => {
  const ringing = (frequency) =>
    Array.from(
      { length: 2000 },
      (_, frame) => Math.exp(-frame / 200) * Math.sin((2 * Math.PI * frequency * frame) / 44100),
    );
  const data = { response: { rate: 44100, channels: [ringing(880), ringing(2200)] } };
  const sound = play(checkPatch({ ...plain({ body: 'response' }), data }), [keyDown(0, 69)], { seconds: 0.6 });
  const strongest = (side) =>
    [440, 880, 1320, 2200].sort((first, second) => partialNear(side, second).level - partialNear(side, first).level)[0];
  expect([strongest(sound), strongest(sound.right)]).toEqual([880, 2200]);
  expect(Math.abs(levelOf(sound) - levelOf(hold(plain({}), 69, 0.6)))).toBeLessThan(15);
  expect(play({ ...plain({ body: 'modes' }), data }, [keyDown(0, 69)], { seconds: 0.1 }).samples).toEqual(
    hold(plain({}), 69, 0.1).samples,
  );
  expect(() => checkPatch({ ...plain({}), data: { response: { rate: 1, channels: [[0]] } } })).toThrow(
    /data.response.rate must be/,
  );
});
