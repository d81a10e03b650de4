import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { keyName } from '../../engine/dsp/pitch';
import { checkPatch } from '../../engine/instruments/patch-check';
import { decayTimeOf, equalTempered, levelOf, partialNear, peakOf, slice } from '../support/ears';
import { controller, gesture, keyDown, note, play } from '../support/play';
import { bareModel, lightPluck, plainBass } from './plain-bass';

const PEDAL = controller(0, 64, 127);
const NIKAS_TUNING = { tuning: 'C1 G1 C2 F2' };

describe('Nika 2017, section 4.1, in his own tuning', () => {
  const both = (key) =>
    [[], [PEDAL]].map((pedal) => play(plainBass(NIKAS_TUNING), [...pedal, keyDown(0, key, 70)], { seconds: 4 }));

  test('with the other strings free, their partials appear beside those of the G string', () => {
    const [muted, free] = both(31).map((sound) => partialNear(slice(sound, 0.5, 3), 2 * equalTempered(36), 1).level);
    expect(free - muted).toBeGreaterThan(20);
  });

  test('the partials that the two C strings share decay faster, and the others do not', () => {
    const [muted, free] = both(24);
    const ratioOf = (partial) => {
      const frequency = partial * equalTempered(24);
      return decayTimeOf(free, frequency, 0.1, 3.2, 0.5) / decayTimeOf(muted, frequency, 0.1, 3.2, 0.5);
    };
    for (const partial of [2, 4]) expect(ratioOf(partial)).toBeLessThan(0.93);
    for (const partial of [1, 5]) expect(ratioOf(partial)).toBeCloseTo(1, 1);
  });
});

describe('the coupling of Nika 2017, which was either inaudible or overloaded', () => {
  /** Plays A2 on the G string for a second and stops it, which leaves what the open strings have taken up. */
  const stopped = (changes, ...events) =>
    play(plainBass(changes), [...events, keyDown(0, 45, 90), gesture(1, { kind: 'damp', string: 3, amount: 1 })], {
      seconds: 1.8,
    });
  const halo = (sound) => levelOf(slice(sound, 1.4)) - levelOf(slice(sound, 0.6, 1));

  test('under the pedal the open strings ring on, well within hearing', () => {
    expect(halo(stopped({}, PEDAL))).toBeGreaterThan(-25);
    expect(halo(stopped({}))).toBeLessThan(-70);
    expect(halo(stopped({ coupling: 0 }, PEDAL))).toBeLessThan(-70);
  });

  test('the most coupling is no louder than none', () => {
    const chord = [PEDAL, ...[28, 33, 38, 43].flatMap((key) => note(key, 0, 1, 127))];
    const [none, most] = [0, 400].map((coupling) => play(plainBass({ coupling }), chord, { seconds: 2 }));
    expect(peakOf(most)).toBeLessThan(1.1 * peakOf(none));
    expect(levelOf(most)).toBeLessThan(levelOf(none));
  });
});

test('at a resonance of the bridge, a string loses 2 Z Y in each trip', () => {
  const [frequency, q, mass] = [equalTempered(43), 2, 1];
  const modes = [{ frequency, q, vertical: [1 / Math.sqrt(mass)], horizontal: [0] }];
  const [rigid, yielding] = [0, 100].map((coupling) => {
    const sound = play(plainBass({ coupling }, { bridge: { modes } }), [lightPluck({ string: 3 })], { seconds: 1.5 });
    return Math.log(1000) / decayTimeOf(sound, frequency, 0.1, 1.1);
  });
  const impedance = 180 / (2 * 0.864 * frequency);
  const admittance = q / (2 * Math.PI * frequency * mass);
  expect((yielding - rigid) / (2 * impedance * admittance * frequency)).toBeCloseTo(1, 1);
});

test('no bridge, tuning or gauge in range makes the energy grow', () => {
  const within = (min, max) =>
    fc.oneof(
      fc.constantFrom(min, max),
      fc.integer({ min: 0, max: 999 }).map((step) => min * (max / min) ** (step / 1000)),
    );
  const weight = fc.tuple(within(0.01, 10), fc.constantFrom(-1, 1)).map(([size, sign]) => size * sign);
  const shape = fc.array(weight, { minLength: 1, maxLength: 6 });
  const mode = fc.record({ frequency: within(10, 20000), q: within(0.1, 1000), vertical: shape, horizontal: shape });
  const settings = fc.record({
    tuning: fc
      .array(fc.integer({ min: 16, max: 60 }).map(keyName), { minLength: 4, maxLength: 6 })
      .map((names) => names.join(' ')),
    tension: within(100, 280),
    scaleLength: within(700, 950),
    stiffness: within(100, 4000),
    action: within(0.8, 6),
    coupling: within(1, 400),
  });
  // The least loss that the ranges allow, so that a fault cannot hide behind it.
  const lossless = { sustain: 40, windingLoss: 0.002, bendingLoss: 0.05, sidewaysSustain: 300, pitchGlide: 0 };
  const modes = fc.array(mode, { minLength: 1, maxLength: 64, size: 'max' });
  const property = fc.property(
    modes,
    settings,
    fc.integer({ min: 0, max: 24 }),
    fc.constantFrom(22050, 48000),
    (modes, values, fret, rate) => {
      const { model, run } = bareModel(checkPatch(plainBass({ ...values, ...lossless }, { bridge: { modes } })), rate);
      for (let string = 0; string < 4; string++) {
        model.perform({
          kind: 'pluck',
          string,
          fret: string === 0 ? fret : 0,
          tool: 'pick',
          place: 0.12,
          force: 8,
          angle: -1,
          speed: 8,
        });
      }
      run(0.04);
      let lowest = Infinity;
      let growth = 0;
      run(0.4, () => {
        const energy = model.measureEnergy();
        lowest = Math.min(lowest, energy);
        growth = Math.max(growth, energy / lowest);
      });
      expect(lowest).toBeGreaterThan(0);
      // What a pressed fret and the loss filter hold for a moment is not counted.
      expect(growth).toBeLessThan(1.02);
    },
  );
  fc.assert(property, {
    seed: Number(process.env.PROPERTY_SEED ?? 2017),
    numRuns: Number(process.env.PROPERTY_RUNS ?? 60),
    endOnFailure: true,
  });
});

test('a bridge that is out of range is refused by name', () => {
  const withMode = (changes) => () =>
    checkPatch(
      plainBass({}, { bridge: { modes: [{ frequency: 100, q: 10, vertical: [1], horizontal: [0], ...changes }] } }),
    );
  expect(withMode({})).not.toThrow();
  expect(withMode({ q: -3 })).toThrow('data.bridge.modes[0].q must be a number from 0.1 to 1000.');
  expect(withMode({ vertical: [] })).toThrow('data.bridge.modes[0].vertical must be a list of 1 to 6 numbers.');
});
