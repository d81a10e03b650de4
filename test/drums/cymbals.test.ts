import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DRUMS } from '../../engine/instruments/drums/kit';
import { MALLETS } from '../../engine/instruments/drums/mallets';
import { instrumentById } from '../../engine/instruments/registry';
import { bandLevel, brightnessOf, difference, levelOf, peakOf, slice } from '../support/ears';
import { controller, gesture, hold, keyDown, patchOf, play, playing } from '../support/play';

const [CRASH, RIDE, BELL, OPEN_HAT] = [49, 51, 53, 46];
const kit = (changes) => patchOf('drums/kit', { variation: 0, ...changes });
const riseOf = (changes) => {
  const sound = hold(kit(changes), CRASH, 0.2, 120);
  return bandLevel(slice(sound, 0.08, 0.12), 4000, 12000) - bandLevel(slice(sound, 0, 0.02), 4000, 12000);
};

test('after a hard crash the treble goes on rising, unless the plate is linear', () => {
  expect(riseOf({})).toBeGreaterThan(3);
  expect(riseOf({ crashWash: 0 })).toBeLessThan(0);
});

test('a crash reaches 20 kHz, and a heavy one is still opening up when a light one has done', () => {
  const sound = slice(hold(kit(), CRASH, 0.3, 120), 0.1);
  expect(bandLevel(sound, 18000, 20000) - bandLevel(sound, 8000, 16000)).toBeGreaterThan(-30);
  expect(riseOf({ crashWeight: 4000 })).toBeGreaterThan(riseOf({ crashWeight: 1000 }) + 3);
});

test('the bell of a ride has little of its low wash, and a tip is brighter than a shank', () => {
  const lowShare = (key) => {
    const sound = hold(kit(), key, 0.4);
    return bandLevel(sound, 250, 800) - levelOf(sound);
  };
  expect(lowShare(BELL)).toBeLessThan(lowShare(RIDE) - 6);
  const [tip, shank] = ['tip', 'shank'].map((rideMallet) => brightnessOf(hold(kit({ rideMallet }), RIDE, 0.03)));
  expect(tip).toBeGreaterThan(1.5 * shank);
});

test('strokes on a ringing ride build a wash, and the last is no copy of the first', () => {
  const sound = play(
    kit(),
    Array.from({ length: 8 }, (_, beat) => keyDown(beat / 4, RIDE)),
    { seconds: 2 },
  );
  const [first, last] = [0, 1.75].map((start) => slice(sound, start + 0.15, start + 0.25));
  expect(levelOf(last)).toBeGreaterThan(levelOf(first) + 2);
  expect(levelOf(difference(first, last))).toBeGreaterThan(levelOf(first));
});

describe('the hi-hat', () => {
  const upperAndLower = (foot) => {
    const { render, model } = playing(kit(), [controller(0, 4, foot), keyDown(0, OPEN_HAT, 70)]);
    render(new Float32Array(9600));
    model().measureEnergy();
    return [model().hiHat.modes.energy, model().hiHat.lower.modes.energy];
  };

  test('half open, its plates collide and share the blow, and right open they do not', () => {
    const [upper, lower] = upperAndLower(45);
    expect(lower).toBeGreaterThan(0.1 * upper);
    expect(upperAndLower(0)[1]).toBe(0);
  });

  const stamp = (seconds, ...after) =>
    play(kit(), [...[0, 20, 45, 70, 95].map((foot, step) => controller((step * seconds) / 4, 4, foot)), ...after], {
      seconds: 1,
    });

  test('a quick foot chicks, a slow one is silent, and one that comes straight up again splashes', () => {
    const chick = stamp(0.06);
    expect(levelOf(slice(chick, 0.04, 0.1))).toBeGreaterThan(-50);
    expect(peakOf(stamp(0.8))).toBe(0);
    expect(levelOf(slice(stamp(0.06, controller(0.07, 4, 10)), 0.4))).toBeGreaterThan(levelOf(slice(chick, 0.4)) + 30);
  });

  test("an electronic kit's own note for the chick does not double it", () => {
    expect(peakOf(difference(stamp(0.06), stamp(0.06, keyDown(0.06, 44))))).toBe(0);
  });
});

test('on any settings, the kit never holds more energy than its strokes have brought', () => {
  // Whatever retunes a head does work on it, as a tuning key would.
  const declared = Object.entries(instrumentById('drums').parameters).filter(
    ([key, { kind }]) => kind === 'quantity' && !/^gate|^lfo|^pressure|^sympathy|Sweep$|Glide$/.test(key),
  );
  const anyValue = ({ min, max }) => fc.oneof(fc.constantFrom(min, max), fc.double({ min, max, noNaN: true }));
  const settings = fc.record(Object.fromEntries(declared.map(([key, parameter]) => [key, anyValue(parameter)])));
  const noGlide = Object.fromEntries(
    DRUMS.filter(({ kind }) => kind === 'head').map(({ family }) => [`${family}Glide`, 0]),
  );
  const strike = fc.record({
    drum: fc.oneof(fc.integer({ min: 0, max: DRUMS.length - 1 }), fc.integer({ min: 12, max: 16 })),
    mallet: fc.constantFrom('stick', 'tip', 'shank', 'beater', 'mallet', 'hand'),
    position: fc.double({ min: 0, max: 0.95, noNaN: true }),
    speed: fc.double({ min: 0.1, max: 8, noNaN: true }),
  });
  const property = fc.property(
    settings,
    fc.array(strike, { minLength: 1, maxLength: 6 }),
    fc.nat(127),
    (values, strikes, foot) => {
      // One to a drum, since a drum that is already moving can also take energy from the arm behind the stick.
      const single = [...new Map(strikes.map((each) => [each.drum, each])).values()];
      const events = single.map((each) => gesture(0, { kind: 'strike', ...each }));
      const patch = kit({ ...values, ...noGlide, cowbellWash: 0, rimWash: 0, sympathy: 0 });
      const { render, model } = playing(patch, [controller(0, 4, foot), ...events]);
      const brought = single.reduce((sum, { mallet, speed }) => sum + (MALLETS[mallet].mass * speed ** 2) / 2, 0);
      let most = 0;
      for (let step = 0; step < 20; step++) {
        render(new Float32Array(960));
        most = Math.max(most, model().measureEnergy());
      }
      expect(most).toBeGreaterThan(0);
      // A loud cymbal is up to 3% stiffer.
      expect(most).toBeLessThan(1.03 * brought);
    },
  );
  fc.assert(property, { seed: 2024, numRuns: Number(process.env.PROPERTY_RUNS ?? 40), endOnFailure: true });
});

test('a cymbal with next to no losses never gains energy, in its cascade or its collisions', () => {
  const lossless = (family) => ({ [`${family}Decay`]: 1300, [`${family}TrebleLoss`]: 0.02, [`${family}Wash`]: 200 });
  const events = [controller(0, 4, 42), keyDown(0, CRASH, 127), keyDown(0, OPEN_HAT, 127)];
  const { render, model } = playing(kit({ ...lossless('crash'), ...lossless('hiHat') }), events);
  const energies = Array.from({ length: 100 }, () => (render(new Float32Array(640)), model().measureEnergy()));
  energies.slice(1).forEach((energy, step) => expect(energy).toBeLessThan(energies[step]));
});
