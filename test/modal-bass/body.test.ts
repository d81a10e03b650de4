// What neck and bridge do to the modal bass's strings.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decayTimeOf, equalTempered, levelOf, partialNear, slice } from '../support/ears';
import { controller, gesture, keyDown, play } from '../support/play';
import { bareModel } from '../waveguide-bass/plain-bass';
import { lightPluck, plainBass } from './plain-bass';

const PEDAL = controller(0, 64, 127);

function sustainOnG(fret, changes) {
  const sound = play(plainBass(changes), [lightPluck({ string: 3, fret })], { seconds: 0.8 });
  return decayTimeOf(sound, equalTempered(43 + fret), 0.1, 0.5);
}

test.each([6, 9])("the G string's dead spot is at the fret, here %i, that is tuned to the neck", (deadFret) => {
  const frets = [2, 4, 6, 9, 11];
  const times = frets.map((fret) => sustainOnG(fret, { coupling: 100, neckResonance: equalTempered(43 + deadFret) }));
  expect(frets[times.indexOf(Math.min(...times))]).toBe(deadFret);
  expect(Math.min(...times)).toBeLessThan(sustainOnG(deadFret, { coupling: 0 }) / 3);
});

test('a measured decay already has the body in it, and is not shortened again', () => {
  const patch = { ...plainBass({ coupling: 200 }), decayTables: [{ key: 49, t60: [8] }] };
  const sound = play(patch, [lightPluck({ string: 3, fret: 6 })], { seconds: 0.8 });
  expect(decayTimeOf(sound, equalTempered(49), 0.1, 0.5) / 8).toBeCloseTo(1, 0);
});

test('under the pedal an open string takes up a partial that it shares, and no other', () => {
  const stopped = (coupling, ...events) => {
    const played = [keyDown(0, 45, 90), gesture(1, { kind: 'damp', string: 3, amount: 1 })];
    return play(plainBass({ coupling }), [...events, ...played], { seconds: 2 });
  };
  const halo = (sound) => levelOf(slice(sound, 1.4)) - levelOf(slice(sound, 0.6, 1));
  const free = stopped(100, PEDAL);
  expect(halo(free)).toBeGreaterThan(-30);
  expect(Math.max(halo(stopped(100)), halo(stopped(0, PEDAL)))).toBeLessThan(-70);
  // A2 is the open A string's second partial. Its first and third are not in the note.
  const [first, second, third] = [55, 110, 165].map((frequency) => partialNear(slice(free, 1.4), frequency).level);
  expect(Math.max(first, third)).toBeLessThan(second - 30);
});

test('the body pulls the two planes of a partial apart, so that they beat', () => {
  const patch = (coupling) =>
    plainBass({ coupling, sidewaysDetune: 0, sidewaysSustain: 100, pitchGlide: 0, stiffness: 100 });
  // The pickups hear the plane along the body five times more faintly, so this angle makes the two about equal.
  const levelsOf = (coupling) => {
    const sound = play(patch(coupling), [lightPluck({ string: 3, fret: 9, angle: 0.2 })], { seconds: 2 });
    const levels = Array.from(
      { length: 18 },
      (_, step) => partialNear(slice(sound, step / 10, step / 10 + 0.2), 659.3).level,
    );
    return levels.map((level, step) => level - levels[0] - ((levels[17] - levels[0]) * step) / 17);
  };
  expect(Math.max(...levelsOf(0).map(Math.abs))).toBeLessThan(0.2);
  expect(Math.max(...levelsOf(200).map(Math.abs))).toBeGreaterThan(2);
});

/** In joules, as the modes' own scheme counts it. */
function energyOf({ strings }) {
  let energy = 0;
  for (const { modes } of strings.map(({ ends }) => ends)) {
    for (const bank of [modes.vertical, modes.horizontal]) {
      for (let mode = 0; mode < bank.active && modes.gains.values[mode] > 0; mode++) {
        const [displacement, velocity] = [bank.displacement.values[mode], bank.velocity.values[mode]];
        const potential = bank.undampedStiffnessOf(mode) * displacement * (displacement - velocity);
        energy += (velocity ** 2 + potential) / (2 * modes.gains.values[mode]);
      }
    }
  }
  return energy;
}

test('no setting of the body adds energy, even to strings in unison that lose next to none themselves', () => {
  const lossless = { sustain: 40, windingLoss: 0.002, bendingLoss: 0.05, sidewaysSustain: 300, pitchGlide: 0 };
  const settings = fc.record({
    coupling: fc.integer({ min: 1, max: 400 }),
    neckResonance: fc.integer({ min: 100, max: 200 }),
    tuning: fc.constantFrom('E1 A1 D2 G2', 'A1 A1 A1 A1 A1 A1', 'C2 C2 G2 C3 C3'),
  });
  const property = fc.property(settings, fc.integer({ min: 0, max: 12 }), (changes, fret) => {
    const { model, run } = bareModel(plainBass({ ...lossless, ...changes }));
    for (let string = 0; string < 6; string++) model.perform({ kind: 'rest', string, amount: 0 });
    model.perform(lightPluck({ fret, angle: 0.7 })[1].gesture);
    run(0.05);
    const energies = Array.from({ length: 8 }, () => (run(0.25), energyOf(model)));
    energies.slice(1).forEach((energy, index) => expect(energy).toBeLessThan(energies[index]));
  });
  fc.assert(property, { seed: 2004, numRuns: 10 });
});
