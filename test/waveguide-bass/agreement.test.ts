// The same physical string, slapped, on both basses. They share no code that moves a string.
import { describe, expect, test } from 'vitest';
import { plainBass as modalBass } from '../modal-bass/plain-bass';
import { centsBetween, decayTimeOf, equalTempered, levelOf, partialNear, slice } from '../support/ears';
import { gesture, play } from '../support/play';
import { bareModel, plainBass } from './plain-bass';

/** The modal bass has a rigid bridge. */
const PATCHES = [modalBass(), plainBass({ coupling: 0 })];

/** When the neck first pushes, and the impulse that it has given 2 ms later. */
function firstContact(patch, slap, takeImpulse) {
  const { model, run } = bareModel(patch);
  const contact = { time: Infinity, impulse: 0 };
  model.perform(slap);
  run(
    0.01,
    (time) => {
      const impulse = takeImpulse(model.strings[slap.string].string);
      if (impulse > 0) contact.time = Math.min(contact.time, time);
      if (time < contact.time + 0.002) contact.impulse += impulse;
    },
    1,
  );
  return contact;
}

describe.each([
  [0, 0, 28],
  [0, 5, 33],
  [1, 0, 33],
  [2, 3, 41],
])('string %i at fret %i', (string, fret, key) => {
  const slap = { kind: 'slap', string, fret, place: 0.22, speed: 3 };

  test('they agree in pitch, level and decay', () => {
    const [modal, waveguide] = PATCHES.map((patch) => play(patch, [gesture(0, slap)], { seconds: 2.5 }));
    for (const partial of [1, 2, 3]) {
      const frequency = partial * equalTempered(key);
      const [expected, found] = [modal, waveguide].map((sound) => partialNear(slice(sound, 0.5), frequency).frequency);
      expect(Math.abs(centsBetween(found, expected))).toBeLessThan(1);
      expect(
        Math.abs(decayTimeOf(waveguide, frequency, 1, 2.2) / decayTimeOf(modal, frequency, 1, 2.2) - 1),
      ).toBeLessThan(0.1);
    }
    expect(Math.abs(levelOf(waveguide) - levelOf(modal))).toBeLessThan(2);
  });

  test('they first meet the frets at the same time, and as hard', () => {
    const modal = firstContact(PATCHES[0], slap, (each) => each.takeNeckImpulse());
    const waveguide = firstContact(PATCHES[1], slap, (each) =>
      each.contacts.takeImpulses().reduce((sum, { impulse }) => sum + impulse, 0),
    );
    expect(Math.abs(waveguide.time - modal.time)).toBeLessThan(1e-4);
    expect(Math.abs(waveguide.impulse / modal.impulse - 1)).toBeLessThan(0.15);
  });
});

test('the string hits the wood only where the frets are low', () => {
  const [high, low] = [2, 0.05].map((fretHeight) => {
    const { model, run } = bareModel(plainBass({ fretHeight }));
    model.perform({ kind: 'slap', string: 0, fret: 0, place: 0.26, speed: 3 });
    run(0.05);
    return new Set(model.strings[0].string.contacts.takeImpulses().map(({ material }) => material));
  });
  expect(high).toEqual(new Set(['fret']));
  expect(low).toEqual(new Set(['fret', 'wood']));
});
