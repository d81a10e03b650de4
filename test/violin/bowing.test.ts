import { describe, expect, test } from 'vitest';
import { keyName } from '../../engine/dsp/pitch';
import { instrumentById } from '../../engine/instruments/registry';
import { bandLevel, brightnessOf, decibels, equalTempered, levelOf, partialNear, peakOf, slice } from '../support/ears';
import { change, controller, keyDown, patchOf, play } from '../support/play';
import { bridgeForce, gapsBetweenSlips, isHelmholtz } from './bridge-force';
import { traitsOf } from './traits';

const { centsFrom } = traitsOf('violin/arco');
const even = (changes) => patchOf('violin/arco', { variation: 0, vibrato: 0, sympathy: 0, ...changes });

describe.each(['violin/arco', 'violin/viola', 'violin/cello', 'violin/double-bass'])('%s', (id) => {
  test.each([44100, 48000, 96000])('every key slips once in each period, soft, medium and loud, at %i Hz', (rate) => {
    const patch = patchOf(id);
    const { lowest, highest } = instrumentById('violin').range(patch.parameters);
    const failures = [];
    for (let key = lowest; key <= highest; key++) {
      // By then the attack is over, and friction alone keeps the string going.
      const settled = Math.max(0.1, 18 / equalTempered(key));
      for (const velocity of [25, 75, 127]) {
        const force = bridgeForce(
          patch,
          [keyDown(0, key, velocity)],
          settled + Math.max(0.03, 10 / equalTempered(key)),
          rate,
        );
        if (!isHelmholtz(gapsBetweenSlips(force, key, settled))) failures.push(`${keyName(key)} at ${velocity}`);
      }
    }
    expect(failures).toEqual([]);
  });
});

test("the force is Helmholtz's sawtooth: partials fall as 1 / n from 2 Z v / (π β)", () => {
  const patch = even({ hairNoise: 0, bowForce: 25 });
  const { tension, stringLength, bowSpeed, bowPosition } = patch.parameters;
  const force = slice(bridgeForce(patch, [keyDown(0, 55, 127)], 0.8), 0.4);
  const impedance = tension / Math.sqrt(1.6) / (2 * (stringLength / 1000) * 196);
  for (const partial of [1, 2, 3, 4]) {
    const ideal = (2 * impedance * bowSpeed) / (Math.PI * (bowPosition / 100) * partial);
    expect(Math.abs(partialNear(force, partial * 196).level - decibels(ideal)), `partial ${partial}`).toBeLessThan(1.5);
  }
});

describe('with the help off', () => {
  /** Starts a clean note, and then leaves it to friction at some share of Schelleng's greatest force. */
  function gapsAt(bowForce, changes = {}) {
    const events = [keyDown(0, 59, 127), change(0.2, 'help', 'off'), change(0.2, 'bowForce', bowForce)];
    return gapsBetweenSlips(bridgeForce(even({ hairNoise: 0, bowLength: 5000, ...changes }), events, 1.2), 59, 0.9);
  }

  test("the note lives on between Schelleng's limits", () => {
    for (const force of [15, 30, 60]) expect(isHelmholtz(gapsAt(force)), `${force}%`).toBe(true);
  });

  test('too light a bow slips more than once in a period', () => {
    const gaps = gapsAt(2);
    expect(isHelmholtz(gaps)).toBe(false);
    expect(Math.min(...gaps)).toBeLessThan(0.7);
  });

  test('too heavy a bow holds on past the period, and is raucous', () => {
    const gaps = gapsAt(250);
    expect(isHelmholtz(gaps)).toBe(false);
    expect(Math.max(...gaps)).toBeGreaterThan(1.3);
  });

  test('the playable range narrows towards the bridge', () => {
    expect(isHelmholtz(gapsAt(8, { bowPosition: 14 }))).toBe(true);
    expect(isHelmholtz(gapsAt(8, { bowPosition: 4 }))).toBe(false);
  });
});

test.each([1, 400])('with the help on, a force of %i%% still gives a clean note', (bowForce) => {
  expect(isHelmholtz(gapsBetweenSlips(bridgeForce(even({ bowForce }), [keyDown(0, 59, 100)], 0.5), 59, 0.3))).toBe(
    true,
  );
});

test.each(['friction', 'periodic', 'limited'])('the %s bow gives a sawtooth at the right pitch', (bow) => {
  for (const key of [55, 64, 79]) {
    const force = bridgeForce(even({ bow }), [keyDown(0, key)], 0.8);
    expect(isHelmholtz(gapsBetweenSlips(force, key, 0.3)), keyName(key)).toBe(true);
    expect(Math.abs(centsFrom(slice(force, 0.3), key))).toBeLessThan(3);
  }
});

test('the limited bow keeps a string going unaided', () => {
  const events = [keyDown(0, 59), change(0.2, 'help', 'off')];
  expect(isHelmholtz(gapsBetweenSlips(bridgeForce(even({ bow: 'limited' }), events, 1), 59, 0.7))).toBe(true);
});

test('twice the speed is twice the sound, and more force or a nearer bridge is brighter', () => {
  const sound = (changes, ...events) =>
    slice(play(even(changes), [...events, keyDown(0, 64, 127)], { seconds: 0.7 }), 0.3);
  const plain = sound({});
  expect(levelOf(plain) - levelOf(sound({ bowSpeed: 0.14 }))).toBeCloseTo(6, 0);
  expect(brightnessOf(sound({ bowForce: 10 }))).toBeLessThan(0.95 * brightnessOf(plain));
  expect(levelOf(sound({}, controller(0, 74, 127)))).toBeGreaterThan(levelOf(plain) + 3);
});

test('hair noise fills the gaps between the partials, except with the periodic bow, whose hairs repeat', () => {
  const between = (changes) =>
    bandLevel(slice(play(even(changes), [keyDown(0, 71)], { seconds: 0.8 }), 0.4), 2100, 2350);
  expect(between({ hairNoise: 40 })).toBeGreaterThan(between({ hairNoise: 0 }) + 10);
  expect(between({ hairNoise: 40, bow: 'periodic' })).toBeLessThan(between({ hairNoise: 40 }) - 5);
});

test('a long note goes on through changes of bow', () => {
  const force = bridgeForce(even({ bowLength: 200 }), [keyDown(0, 69, 127)], 2);
  const levels = Array.from(
    { length: 34 },
    (_, index) => partialNear(slice(force, 0.2 + index / 20, 0.25 + index / 20), 440).level,
  );
  expect(Math.max(...levels) - Math.min(...levels)).toBeGreaterThan(1.5);
  expect(Math.max(...levels) - Math.min(...levels)).toBeLessThan(12);
  // The bow drags the bridge one way, and then the other.
  const slopes = Array.from({ length: 18 }, (_, index) => {
    const { samples } = slice(force, 0.1 + index / 10, 0.12 + index / 10);
    const steps = samples.subarray(1).map((sample, frame) => sample - samples[frame]);
    return Math.max(...steps) === peakOf({ samples: steps });
  });
  expect(new Set(slopes).size).toBe(2);
});
