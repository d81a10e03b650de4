import { expect, test } from 'vitest';
import { buildString } from '../../engine/instruments/bass/build';
import {
  bandLevel,
  centsBetween,
  decayTimeOf,
  equalTempered,
  levelOf,
  partialNear,
  pitchOf,
  slice,
} from '../support/ears';
import { hold, play } from '../support/play';
import { lightPluck, plainBass } from './plain-bass';

const E1 = equalTempered(28);
const SCALE = 0.864;

test("an E string at a maker's tension has about the maker's mass", () => {
  // A 0.100 inch roundwound string weighs about 0.00175 lb/in, and is listed at about 36.5 lb (162 N) on 34 inches.
  expect(buildString(plainBass({ tension: 162 }).parameters, { openKey: 28, fret: 0 }).massPerLength).toBeCloseTo(
    0.00175 * 17.858,
    2,
  );
});

test("partials follow Fletcher's law, f = n f0 sqrt(1 + B n²) with B = π² EI / T L²", () => {
  const patch = plainBass({ tension: 0.035 * (2 * SCALE * E1) ** 2, stiffness: 1500 });
  const inharmonicity = (Math.PI ** 2 * 1500e-6) / (patch.parameters.tension * SCALE ** 2);
  const sound = play(patch, [lightPluck()], { seconds: 1.5 });
  for (const partial of [1, 2, 3, 10, 20, 31]) {
    const expected = partial * E1 * Math.sqrt((1 + inharmonicity * partial ** 2) / (1 + inharmonicity));
    expect(
      Math.abs(centsBetween(partialNear(sound, expected, 10).frequency, expected)),
      `partial ${partial}`,
    ).toBeLessThan(1);
  }
});

test('a slap has sound at the top of hearing, where 50 modes would stop at 2.3 kHz', () => {
  const patch = plainBass({ stroke: 'thumb', coilResonance: 12000, neckPickupWidth: 4, bridgePickupWidth: 4 });
  const sound = hold(patch, 28, 0.1, 127, { rate: 96000 });
  expect(bandLevel(sound, 16000, 20000)).toBeGreaterThan(levelOf(sound) - 65);
  expect(bandLevel(sound, 16000, 20000)).toBeGreaterThan(bandLevel(sound, 24000, 28000) + 15);
});

test('plucking at a fifth of the length leaves out the fifth partial', () => {
  const sound = play(plainBass({ stiffness: 100, blend: 100 }), [lightPluck({ place: SCALE / 5 })], { seconds: 1 });
  const [fourth, fifth] = [4, 5].map((partial) => partialNear(sound, partial * E1).level);
  expect(fifth).toBeLessThan(fourth - 35);
});

test('sustain is the decay time of the lowest partial, and higher ones go sooner', () => {
  const sound = play(plainBass({ sustain: 5, windingLoss: 0.002 }), [lightPluck()], { seconds: 2 });
  expect(decayTimeOf(sound, E1, 0.2, 1.5)).toBeCloseTo(5, 1);
  expect(decayTimeOf(sound, partialNear(sound, 30.9 * E1, 20).frequency, 0.2, 1)).toBeLessThan(4.5);
});

test('the two polarisations have their own pitch and decay', () => {
  const patch = plainBass({ sustain: 4, sidewaysSustain: 200, sidewaysDetune: 5, windingLoss: 0.002 });
  const [down, along] = [Math.PI / 2, 0].map((angle) => play(patch, [lightPluck({ angle })], { seconds: 2 }));
  expect(centsBetween(pitchOf(along), pitchOf(down))).toBeCloseTo(5, 0);
  expect(decayTimeOf(along, E1, 0.2, 1.5) / decayTimeOf(down, E1, 0.2, 1.5)).toBeCloseTo(2, 1);
});

test('measured tables set the decay of each partial, and keys between them lie between', () => {
  const decayTables = [
    { key: 28, t60: [8, 2, 4] },
    { key: 32, t60: [2, 2, 2] },
  ];
  const decays = (fret) => {
    const sound = play({ ...plainBass(), decayTables }, [lightPluck({ fret })], { seconds: 1.2 });
    return [1, 2, 3].map((partial) => decayTimeOf(sound, partial * equalTempered(28 + fret), 0.1, 0.7));
  };
  const near = (times) => times.map((time) => expect.toSatisfy((found) => Math.abs(found / time - 1) < 0.02));
  expect(decays(0)).toEqual(near([8, 2, 4]));
  expect(decays(2)).toEqual(near([4, 2, Math.sqrt(8)]));
});

test('a hard pluck starts sharp by the stretch of the string, and a soft one does not', () => {
  const sharpness = (force, pitchGlide) => {
    const patch = plainBass({ action: 6, sustain: 3, pitchGlide, sidewaysDetune: 0 });
    const sound = play(patch, [lightPluck({ force, angle: 0, place: 0.25 })], { seconds: 0.4 });
    return centsBetween(partialNear(sound, E1).frequency, E1);
  };
  expect(sharpness(8, 100)).toBeGreaterThan(4);
  // The stretch goes with the square of the swing.
  expect(sharpness(8, 100) / sharpness(4, 100)).toBeCloseTo(4, 0);
  expect(Math.abs(sharpness(8, 0))).toBeLessThan(0.5);
});

test.each([
  ['B0 E1 A1 D2 G2', 23],
  ['B0 E1 A1 D2 G2 C3', 72],
  ['C1 G1 C2 F2', 24],
])('tuned %s, it reaches key %i', (tuning, key) => {
  const sound = hold(plainBass({ tuning }), key, 1.4, 50);
  expect(Math.abs(centsBetween(pitchOf(slice(sound, 0.3)), equalTempered(key)))).toBeLessThan(3);
  expect(sound.warnings).toEqual([]);
});
