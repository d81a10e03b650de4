// The body acts back on the strings.
import { describe, expect, test } from 'vitest';
import { Admittance } from '../../engine/instruments/violin/body/modal-body';
import { decayRateOf } from '../../engine/units';
import { decayTimeOf, equalTempered, levelOf, partialNear, slice } from '../support/ears';
import { change, gesture, keyDown, patchOf, playing } from '../support/play';
import { bridgeForce, gapsBetweenSlips, isHelmholtz } from './bridge-force';

const stop = (string, interval) =>
  gesture(0, { kind: 'stop', string, interval, fingered: true, partial: 1, damping: 0 });
const pluck = (string) => gesture(0, { kind: 'pluck', string, force: 1, position: 0.13, time: 2e-5 });

function admittanceOf(patch) {
  const { model, render, tickFrames } = playing(patch, [keyDown(0, 60)]);
  render(new Float32Array(tickFrames));
  return (frequency) => {
    const admittance = Object.assign(new Admittance(), { frequency });
    model().solo.body.findAdmittance(admittance);
    return admittance;
  };
}

test("a partial loses 2 Z Re(Y) in each period to the bridge's admittance", () => {
  const patch = patchOf('violin/arco', { sympathy: 50, sustain: 8, trebleSustain: 1, fingerLoss: 0.2, stiffness: 0 });
  const { tension, stringLength } = patch.parameters;
  const impedance = tension / Math.sqrt(1.6) / (2 * (stringLength / 1000) * 196);
  const admittance = admittanceOf(patch);
  for (const key of [58, 59, 60, 61]) {
    const frequency = equalTempered(key);
    const [coupled, rigid] = [patch, { ...patch, parameters: { ...patch.parameters, sympathy: 0 } }].map((each) =>
      bridgeForce(each, [stop(0, key - 55), pluck(0)], 0.5),
    );
    const rateOf = (force) => decayRateOf(decayTimeOf(force, 2 * frequency, 0.1, 0.25, 0.1));
    const expected = 2 * impedance * admittance(2 * frequency).conductance * frequency;
    expect(Math.abs(rateOf(coupled) - rateOf(rigid) - expected), `key ${key}`).toBeLessThan(0.5 + 0.3 * expected);
  }
});

test.each([8000, 48000])('the freest bridge never adds energy to strings that hardly lose any, at %i Hz', (rate) => {
  const lossless = {
    sympathy: 100,
    bodyDamping: 1,
    woodResonance: 80,
    sustain: 8,
    trebleSustain: 1,
    nutLoss: 0,
    sympatheticStrings: 'on',
    sympatheticSustain: 8,
  };
  const plucks = [0, 1, 2, 3].map((string) =>
    gesture(0, { kind: 'pluck', string, force: 1, position: 0.07, time: 1e-5, angle: 0.7 }),
  );
  const force = bridgeForce(patchOf('violin/arco', lossless), plucks, 3, rate);
  const levels = [0, 1, 2].map((second) => levelOf(slice(force, second, second + 1)));
  expect(levels[1]).toBeLessThan(levels[0] - 3);
  expect(levels[2]).toBeLessThan(levels[1] - 3);
});

describe('the wolf note', () => {
  /** How far the fundamental swings, in decibels, when the C string is stopped at a key and bowed lightly. */
  function growlAt(key, changes) {
    const patch = patchOf('violin/cello', { variation: 0, swell: 0, bowForce: 40, bowLength: 5000, ...changes });
    const onC = [0, { kind: 'note', key, velocity: 127, articulation: { string: 0 } }];
    const force = bridgeForce(
      patch,
      [onC, ...(changes.help ? [] : [change(0.2, 'help', 'off'), change(0.2, 'bowForce', 12)])],
      1.3,
    );
    const levels = Array.from(
      { length: 60 },
      (_, step) => partialNear(slice(force, 0.6 + step / 100, 0.63 + step / 100), equalTempered(key), 10).level,
    );
    return { swing: Math.max(...levels) - Math.min(...levels), clean: isHelmholtz(gapsBetweenSlips(force, key, 0.6)) };
  }
  /** The strongest mode lies 8% above `woodResonance`. */
  const resonanceAt = (key) => equalTempered(key) / 1.08;

  test.each([52, 54])(
    'with the main resonance at key %i, that key growls most, and those further off are clean',
    (wolf) => {
      const keys = [-5, -4, -1, 0, 1, 3, 4].map((step) => wolf + step);
      const growls = keys.map((key) => growlAt(key, { woodResonance: resonanceAt(wolf), wolfEliminator: 0 }));
      const worst = Math.max(...growls.map(({ swing }) => swing));
      expect(keys[growls.findIndex(({ swing }) => swing === worst)]).toBe(wolf);
      expect(worst).toBeGreaterThan(6);
      for (const index of [0, 1, 5, 6]) expect(growls[index].swing, `key ${keys[index]}`).toBeLessThan(3);
    },
  );

  test('the eliminator tames it, and so does a player who presses harder', () => {
    const woodResonance = resonanceAt(54);
    expect(growlAt(54, { woodResonance, wolfEliminator: 0 }).clean).toBe(false);
    expect(growlAt(54, { woodResonance, wolfEliminator: 100 }).clean).toBe(true);
    expect(growlAt(54, { woodResonance, wolfEliminator: 0, help: 'on', bowForce: 12 }).clean).toBe(true);
  });
});
