import { expect, test } from 'vitest';
import { EDGE_TIMES, HandContact, HandNoise } from '../../engine/parts/hand-noise';
import { StrokeSpread } from '../../engine/parts/stroke-spread';
import { Random } from '../../engine/random';
import { levelOf, partialNear, peakOf, slice } from '../support/ears';

/** A wound string of 1.17 mm, whose wrap wire is about 0.33 mm. */
const STRING = { length: 0.648, tension: 78, massPerLength: 0.0069, bendingStiffness: 0 };
const SHIFT = { action: 'shift', distance: 0.1, time: 0.4, force: 1, edgeTime: EDGE_TIMES.callus };

function forceOf(contact, { winding = 'round', handNoise = 100, rate = 48000 } = {}) {
  const hand = new HandNoise(rate, { handNoise });
  hand.fit(STRING, winding);
  hand.reset(1);
  hand.play(Object.assign(new HandContact(), contact));
  const samples = new Float32Array(rate / 2);
  hand.render(samples, samples.length);
  expect(hand.active).toBe(false);
  return { rate, samples };
}

test.each([0.05, 0.1, 0.2])('a shift of %d m squeaks at its speed over the pitch of the winding', (distance) => {
  // A movement of least jerk peaks at 15/8 of its mean speed.
  const expected = ((15 / 8) * (distance / SHIFT.time)) / 0.00033;
  const middle = slice(forceOf({ ...SHIFT, distance }), 0.18, 0.22);
  expect(partialNear(middle, expected, 0.7 * expected).frequency / expected).toBeCloseTo(1, 1);
});

test('flat windings squeak far less than round ones, and plain strings less again', () => {
  const [round, flat, none] = ['round', 'flat', 'none'].map((winding) => levelOf(forceOf(SHIFT, { winding })));
  expect(flat).toBeLessThan(round - 12);
  expect(none).toBeLessThan(flat - 3);
});

test('a landing meets twice the impedance of the string', () => {
  const force = peakOf(forceOf({ action: 'land', speed: 0.1, edgeTime: EDGE_TIMES.flesh }));
  expect(force / (2 * Math.sqrt(78 * 0.0069) * 0.1)).toBeCloseTo(0.97, 1);
});

test('the control scales the force, and the sample rate does not', () => {
  const usual = levelOf(forceOf(SHIFT));
  expect(levelOf(forceOf(SHIFT, { handNoise: 200 })) - usual).toBeCloseTo(6.02, 1);
  expect(peakOf(forceOf(SHIFT, { handNoise: 0 }))).toBe(0);
  expect(Math.abs(levelOf(forceOf(SHIFT, { rate: 96000 })) - usual)).toBeLessThan(0.5);
});

test('strokes differ in every respect, and not at all without variation', () => {
  const spread = new StrokeSpread(new Random(1));
  const draw = (variation) => {
    spread.draw({ variation });
    return [spread.force, spread.position, spread.release, spread.time, 1 + spread.angle];
  };
  const [first, second] = [draw(30), draw(30)];
  first.forEach((value, respect) => expect(value).not.toBe(second[respect]));
  expect(draw(0)).toEqual([1, 1, 1, 1, 1]);
});
