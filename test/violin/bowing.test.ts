import { describe, expect, test } from 'vitest';
import { keyName } from '../../engine/dsp/pitch';
import { instrumentById } from '../../engine/instruments/registry';
import {
  bandLevel,
  brightnessOf,
  decibels,
  difference,
  equalTempered,
  levelOf,
  partialNear,
  peakOf,
  slice,
} from '../support/ears';
import { change, controller, gesture, keyDown, patchOf, play } from '../support/play';
import { bridgeForce, gapsBetweenSlips, isHelmholtz, settlingTime } from './bridge-force';
import { traitsOf } from './traits';

const { centsFrom } = traitsOf('violin/arco');
const even = (changes) => patchOf('violin/arco', { variation: 0, vibrato: 0, sympathy: 0, ...changes });

// Nothing but the bow's force and speed starts these notes.
describe.each([
  ['violin/arco', 0],
  ['violin/viola', 15],
  ['violin/cello', 15],
  ['violin/double-bass', 15],
])('%s', (id, periods) => {
  const within = periods > 0 ? `100 ms or ${periods} periods` : '50 ms';
  test.each([44100, 48000, 96000])(
    `every key is in Helmholtz motion within ${within}, soft, medium and loud, at %i Hz`,
    (rate) => {
      const patch = patchOf(id);
      const { lowest, highest } = instrumentById('violin').range(patch.parameters);
      const failures = [];
      for (let key = lowest; key <= highest; key++) {
        const allowed = periods > 0 ? Math.max(0.1, periods / equalTempered(key)) : 0.05;
        for (const velocity of [25, 75, 127]) {
          const force = bridgeForce(
            patch,
            [keyDown(0, key, velocity)],
            allowed + Math.max(0.08, 14 / equalTempered(key)),
            rate,
          );
          if (settlingTime(force, key) > allowed) failures.push(`${keyName(key)} at ${velocity}`);
        }
      }
      expect(failures).toEqual([]);
    },
  );
});

describe("Guettler's wedge", () => {
  /** Draws the open G from rest with a steady force, in newtons, and a steady acceleration. Gives the periods to settle. */
  function periodsToSettle(force, acceleration) {
    const draw = (time) =>
      gesture(time, {
        kind: 'bow',
        string: 0,
        speed: Math.min(0.22, acceleration * (time + 1 / 1500)),
        force,
        position: 0.1,
      });
    const events = [draw(0), gesture(0, { kind: 'begin', string: 0 })];
    for (let tick = 1; tick < 220; tick++) events.push(draw(tick / 750));
    return 196 * settlingTime(bridgeForce(even({ hairNoise: 0 }), events, 0.28), 55);
  }

  test('a start is prompt only where force and acceleration suit each other', () => {
    expect(periodsToSettle(2.2, 25)).toBeLessThan(7);
    expect(periodsToSettle(0.3, 25)).toBeGreaterThan(15);
    expect(periodsToSettle(2.2, 1.5)).toBeGreaterThan(15);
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

test.each(['friction', 'limited'])('the %s bow gives a sawtooth at the right pitch', (bow) => {
  for (const key of [55, 64, 79]) {
    const force = bridgeForce(even({ bow }), [keyDown(0, key)], 0.8);
    expect(isHelmholtz(gapsBetweenSlips(force, key, 0.3)), keyName(key)).toBe(true);
    expect(Math.abs(centsFrom(slice(force, 0.3), key))).toBeLessThan(3);
  }
});

test('the periodic bow is an open-loop push: in tune, and what it adds to a ringing string does not depend on that', () => {
  const patch = even({ bow: 'periodic' });
  for (const key of [55, 64, 79])
    expect(Math.abs(centsFrom(slice(bridgeForce(patch, [keyDown(0, key)], 0.8), 0.3), key))).toBeLessThan(3);
  const bow = (speed) => gesture(0, { kind: 'bow', string: 0, speed, force: 1, position: 0.1 });
  const pluck = (force) => gesture(0.1, { kind: 'pluck', string: 0, force, position: 0.1, time: 1e-4 });
  const echoAt = (speed) => difference(...[1, 0].map((force) => bridgeForce(patch, [bow(speed), pluck(force)], 0.2)));
  expect(levelOf(difference(echoAt(0.1), echoAt(0.3)))).toBeLessThan(levelOf(echoAt(0.1)) - 60);
  // The pluck is still there some periods later, where a bow that steered the string would have wiped it out.
  expect(levelOf(slice(echoAt(0.1), 0.115, 0.125))).toBeGreaterThan(levelOf(slice(echoAt(0.1), 0.1, 0.11)) - 12);
});

test('warm rosin grips less, so a heavy bow lets go late and the note goes flat', () => {
  const centsAt = (bowForce) => {
    const events = [keyDown(0, 55, 127), change(0.2, 'help', 'off'), change(0.2, 'bowForce', bowForce)];
    return centsFrom(slice(bridgeForce(even({ bowLength: 5000 }), events, 1), 0.5), 55);
  };
  expect(Math.abs(centsAt(20))).toBeLessThan(2);
  expect(centsAt(75)).toBeLessThan(-4);
});

test('the two edges of wide hair slip apart, which brightens the tone', () => {
  const [narrow, wide] = [1, 16].map((bowWidth) =>
    slice(play(even({ bowWidth, hairNoise: 0 }), [keyDown(0, 57, 127)], { seconds: 0.6 }), 0.3),
  );
  expect(brightnessOf(wide)).toBeGreaterThan(1.02 * brightnessOf(narrow));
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
