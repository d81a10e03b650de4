import { expect, test } from 'vitest';
import { bandLevel, difference, levelOf, peakOf, slice } from '../support/ears';
import { hold, patchOf } from '../support/play';

const [KICK, SNARE, HIGH_TOM] = [36, 38, 50];
const kit = (changes) => patchOf('drums/kit', { variation: 0, ...changes });
const buzzOf = (key, velocity, changes) =>
  difference(hold(kit(changes), key, 0.5, velocity), hold(kit({ ...changes, snareWires: 0 }), key, 0.5, velocity));

test('a ghost note still buzzes, but tight wires stay on the head under the softest touch', () => {
  const shareAt = (velocity, snareStrainer) => {
    const changes = { snareStrainer, dynamicRange: 48 };
    return levelOf(buzzOf(SNARE, velocity, changes)) - levelOf(hold(kit(changes), SNARE, 0.5, velocity));
  };
  expect(shareAt(30, 100)).toBeGreaterThan(shareAt(110, 100) - 6);
  expect(shareAt(1, 400)).toBeLessThan(shareAt(1, 20) - 15);
});

test.each([20, 100, 400])('wires come to rest with the strainer at %i', (snareStrainer) => {
  expect(peakOf(slice(hold(kit({ snareStrainer }), SNARE, 4, 127), 3.5))).toBe(0);
});

test('loose wires buzz on for longer than tight ones', () => {
  const [loose, tight] = [30, 300].map((snareStrainer) => levelOf(slice(buzzOf(SNARE, 100, { snareStrainer }), 0.2)));
  expect(loose).toBeGreaterThan(tight + 10);
});

test.each([KICK, HIGH_TOM])('key %i sets the wires buzzing, well below itself, unless they are thrown off', (key) => {
  const buzz = buzzOf(key, 120, {});
  const share = levelOf(buzz) - levelOf(hold(kit(), key, 0.5, 120));
  // The kick's is -45 dB, give or take 2 with the seed.
  expect(share).toBeGreaterThan(-49);
  expect(share).toBeLessThan(-18);
  expect(bandLevel(buzz, 1000)).toBeGreaterThan(bandLevel(buzz, 20, 200));
  expect(peakOf(buzzOf(key, 120, { sympathy: 0 }))).toBe(0);
});
