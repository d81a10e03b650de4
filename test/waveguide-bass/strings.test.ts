import { expect, test } from 'vitest';
import { centsBetween, centsFromKey, decayTimeOf, equalTempered, partialNear, slice } from '../support/ears';
import { play } from '../support/play';
import { ALONE, lightPluck, plainBass } from './plain-bass';

const ring = (changes, pluck = {}, seconds = 1.5) =>
  play(plainBass({ ...ALONE, ...changes }), [lightPluck(pluck)], { seconds });

/** Fletcher's law for the default E string, which is of the reference gauge to within half a percent. */
const inharmonicity = (stiffness) => (Math.PI ** 2 * stiffness * 1e-6) / (180 * 0.864 ** 2);
const partialOf = (n, b) => n * equalTempered(28) * Math.sqrt((1 + b * n * n) / (1 + b));

test.each([100, 1150, 4000])(
  'a stiffness of %i N mm² stretches the partials and leaves the note in tune',
  (stiffness) => {
    const sound = ring({ stiffness }, { place: 0.03 });
    expect(Math.abs(centsFromKey(sound, 28))).toBeLessThan(0.2);
    // The sections follow the law until it has stretched a partial by some 35 cents.
    for (const partial of [2, 5, 9, 11, 14, 20].filter((n) => inharmonicity(stiffness) * n * n < 0.04)) {
      const expected = partialOf(partial, inharmonicity(stiffness));
      expect(
        Math.abs(centsBetween(partialNear(sound, expected, 15).frequency, expected)),
        `partial ${partial}`,
      ).toBeLessThan(5);
    }
  },
);

test('the loss filter follows drag, winding loss and bending loss', () => {
  const sound = ring({ sustain: 8, windingLoss: 0.03, bendingLoss: 0.5 }, { place: 0.03 });
  const b = inharmonicity(1150);
  for (const partial of [1, 3, 9, 20]) {
    const frequency = partialOf(partial, b);
    const bending = b * partial ** 2;
    const rate = Math.log(1000) / 8 + (Math.PI * frequency * (3e-4 + 5e-3 * bending)) / (1 + bending);
    expect(
      Math.abs((decayTimeOf(sound, frequency, 0.1, 1.1) * rate) / Math.log(1000) - 1),
      `partial ${partial}`,
    ).toBeLessThan(0.15);
  }
});

test('the angle chooses between two polarisations, each with its own pitch and sustain', () => {
  const [along, towards] = [0, Math.PI / 2].map((angle) =>
    ring({ sidewaysDetune: 5, sidewaysSustain: 200, sustain: 4 }, { angle, force: 0.02 }),
  );
  expect(centsFromKey(along, 28) - centsFromKey(towards, 28)).toBeCloseTo(5, 0);
  expect(decayTimeOf(along, 41.2, 0.1, 1.1) / decayTimeOf(towards, 41.2, 0.1, 1.1)).toBeCloseTo(2, 1);
});

test.each([
  ['C1 G1 C2 F2', [24, 31, 36, 41]],
  ['B0 E1 A1 D2 G2 C3', [23, 28, 33, 38, 43, 48]],
])('every string is in tune up the neck on the factory bridge, in %s', (tuning, openKeys) => {
  openKeys.forEach((openKey, string) => {
    for (let fret = 0; fret <= 24; fret += openKeys.length === 4 ? 1 : 6) {
      const sound = play(plainBass({ tuning }), [lightPluck({ string, fret })], {
        seconds: openKey + fret < 36 ? 0.6 : 0.3,
      });
      expect(Math.abs(centsFromKey(slice(sound, 0.03), openKey + fret)), `string ${string}, fret ${fret}`).toBeLessThan(
        2,
      );
    }
  });
});
