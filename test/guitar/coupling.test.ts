// The two planes of a string, and what the bridge and the fret do to them.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { solveBody } from '../../engine/instruments/guitar/body/body-solution';
import { topOfPatch } from '../../engine/instruments/guitar/preparation';
import { withParameters } from '../../engine/patches/patch';
import { importScore } from '../../engine/score/text/compile';
import {
  bandLevel,
  decayTimeOf,
  difference,
  equalTempered,
  levelOf,
  partialNear,
  pitchOf,
  slice,
} from '../support/ears';
import { hold, patchOf, playing } from '../support/play';
import { energyOf, noFiles, stringA } from './scores';

const CLEAN = { variation: 0, handNoise: 0, pluckNoise: 0, pitchGlide: 0 };
const LOSSLESS = { damping1y: 0, damping2y: 0, damping1z: 0, damping2z: 0 };

/** The frequency at which a partial's level rises and falls, from the times of its dips. */
function beatOf(sound, frequency, window) {
  const hop = window / 8;
  const levels = [];
  for (let time = 0.05; time + window < sound.samples.length / sound.rate; time += hop)
    levels.push(partialNear(slice(sound, time, time + window), frequency, 10).level);
  const dips = levels.flatMap((level, at) => (level < levels[at - 1] && level <= levels[at + 1] ? [at * hop] : []));
  expect(dips.length).toBeGreaterThan(1);
  return (dips.length - 1) / (dips.at(-1) - dips[0]);
}

describe('beats', () => {
  test.each([60, 100])('at %i% coupling the two planes beat as the compliance of the bridge predicts', (coupling) => {
    const top = { air: 'off', bodyDamping: 0, saddleHeight: 0, parallelCoupling: 50, braceHeight: 12, backAndSides: 0 };
    const strings = {
      tuning: 'D3 G3 B3',
      openStrings: 'muted',
      woundSustain: 30,
      woundFriction: 0,
      endLoss: 0,
      fretRoll: 1,
    };
    const patch = patchOf('guitar/steel', {
      ...CLEAN,
      ...top,
      ...strings,
      coupling,
      pluckAngle: 0,
      parallelSustain: 100,
    });
    const { woundTension, scaleLength } = patch.parameters;
    const frequency = equalTempered(50);
    const compliance = solveBody(topOfPatch(patch)).modes.reduce(
      (sum, mode) => sum + mode.saddle[0] ** 2 / (mode.angularFrequency ** 2 - (2 * Math.PI * frequency) ** 2),
      0,
    );
    // The string is longer by the matrix T C [1 p; p p²] + [0 0; 0 roll], and beats by the gap between its eigenvalues.
    const give = (coupling / 100) * woundTension * compliance;
    const gap = Math.hypot(give * (1 - 0.5 ** 2) - 0.001, 2 * 0.5 * give);
    const beat = beatOf(hold(patch, 50, 14, 60), frequency, 0.4);
    expect(Math.abs(beat / ((frequency * gap) / (scaleLength / 1000)) - 1)).toBeLessThan(0.12);
  });

  test.each([3, 6])('a string that rolls on its fret beats at that share of partial %i', (partial) => {
    const changes = { ...CLEAN, body: 'none', fretRoll: 1, pluckAngle: 30, pluckPosition: 60, woundSustain: 30 };
    const sound = hold(patchOf('guitar/steel', changes), 55, 3.2, 60);
    const frequency = partial * equalTempered(55);
    expect(beatOf(sound, frequency, 0.16) / (frequency / 645)).toBeCloseTo(1, 1);
  });
});

test('a note near a resonance of the top decays in two stages, and in one without the coupling', () => {
  const bendOf = (coupling) => {
    const sound = hold(patchOf('guitar/steel', { ...CLEAN, coupling, fretRoll: 0, openStrings: 'muted' }), 55, 2.2, 70);
    const level = (time) => bandLevel(slice(sound, time, time + 0.2), 170, 220);
    return level(0.1) - level(0.6) - (level(1.5) - level(2));
  };
  expect(bendOf(100)).toBeGreaterThan(3);
  expect(Math.abs(bendOf(0))).toBeLessThan(0.5);
});

test('no setting of the body lets lossless strings gain energy', () => {
  const percent = (max) => fc.oneof(fc.constantFrom(0, max), fc.integer({ min: 0, max }));
  const settings = fc.record({
    bodyDamping: percent(10),
    pluckNoise: percent(200),
    saddleHeight: percent(20),
    backAndSides: percent(150),
    air: fc.constantFrom('on', 'off'),
    backResonance: fc.integer({ min: 140, max: 400 }),
  });
  const score = `${stringA({ ...LOSSLESS, nNodes: 80 })}${stringA({ ...LOSSLESS, name: 'twin', nNodes: 80 })} pluck { string = A force = 1 }`;
  const [{ events, written }] = importScore('test.score', score, noFiles).tracks;
  const timed = events.map(({ time, event }) => [time, event]);
  const property = fc.property(settings, fc.constantFrom(44100, 48000, 96000), (values, rate) => {
    const patch = { ...patchOf('guitar/steel', { ...CLEAN, ...values, coupling: 100 }), data: written.patch.data };
    const { model, render } = playing(patch, timed, rate);
    const energies = Array.from({ length: 30 }, () => {
      for (let block = 0; block < rate / 5120; block++) render(new Float32Array(512));
      return energyOf(model().strings[0].fdtd) + energyOf(model().strings[1].fdtd);
    });
    // The body may give back the little that it holds.
    expect(Math.max(...energies)).toBeLessThan(1.02 * energies[0]);
    expect(energies.at(-1)).toBeLessThan(energies[0]);
  });
  fc.assert(property, { seed: 2004, numRuns: 8, endOnFailure: true });
});

test('a high, soft nylon note stands clear of the open strings', () => {
  for (const key of [76, 78, 81, 83]) {
    const sound = slice(hold(patchOf('guitar/nylon'), key, 1.2, 55), 0.4);
    const frequency = equalTempered(key);
    expect(bandLevel(sound, 60, 0.9 * frequency), `key ${key}`).toBeLessThan(bandLevel(sound, 0.9 * frequency) - 15);
  }
  expect(pitchOf(slice(hold(patchOf('guitar/nylon'), 78, 1.2, 55), 0.4))).toBeCloseTo(equalTempered(78), -1);
});

test('the body goes on above its last solved mode', () => {
  const patch = patchOf('guitar/steel', { ...CLEAN, backAndSides: 0, treble: 0, highMiddle: 0 });
  const [bare, heard] = [withParameters(patch, { body: 'none' }), patch].map((each) => hold(each, 76, 0.15, 127));
  const gain = (...band) => bandLevel(heard, ...band) - bandLevel(bare, ...band);
  expect(Math.abs(gain(9000, 14000) - gain(3000, 6000))).toBeLessThan(12);
});

test('phantom partials grow with the square of the stroke', () => {
  const phantomsOf = (pluckForce) => {
    const changes = { ...CLEAN, pluckForce, pluckAngle: 0 };
    const [plain, full] = [0, 100].map((longitudinal) =>
      hold(patchOf('guitar/steel', { ...changes, longitudinal }), 40, 0.4, 127),
    );
    return [levelOf(plain), levelOf(difference(full, plain))];
  };
  const [soft, hard] = [1, 4].map(phantomsOf);
  expect(hard[0] - soft[0]).toBeCloseTo(12, 0);
  expect(hard[1] - soft[1]).toBeCloseTo(24, 0);
  expect(hard[1]).toBeGreaterThan(hard[0] - 35);
});

describe('losses', () => {
  const rigid = (id, changes) =>
    patchOf(id, {
      variation: 0,
      handNoise: 0,
      coupling: 0,
      fretRoll: 0,
      parallelSustain: 100,
      pluckPosition: 50,
      pluckForce: 0.5,
      ...changes,
    });

  test.each([
    ['guitar/steel', { body: 'none' }],
    ['electric-guitar/clean', { pickup: 'bridge', pickupDistance: 10 }],
  ])('%s follows its decay tables, partial by partial, on an open and a fretted string', (id, changes) => {
    const t60 = [3, 20, 1.5, 6, 2];
    for (const key of [45, 48]) {
      const sound = hold({ ...rigid(id, changes), decayTables: [{ key: 45, t60 }] }, key, 1);
      t60.forEach((time, index) => {
        // In decibels a second. The finger takes up to two more.
        const fall = 60 / decayTimeOf(sound, (index + 1) * equalTempered(key), 0.1, 0.6);
        expect(Math.abs(fall - 60 / time), `partial ${index + 1}`).toBeLessThan(2 + 3 / time);
      });
    }
  });

  test.each([1, 2, 4, 6])('friction takes the same share from each cycle of partial %i', (partial) => {
    const [smooth, rubbing] = [0, 0.1].map((plainFriction) =>
      hold(rigid('guitar/steel', { body: 'none', plainFriction }), 64, 0.8),
    );
    const frequency = partial * equalTempered(64);
    const rateOf = (sound) => Math.log(1000) / decayTimeOf(sound, frequency, 0.1, 0.4);
    expect(Math.abs((rateOf(rubbing) - rateOf(smooth)) / (Math.PI * frequency * 0.001) - 1)).toBeLessThan(0.15);
  });
});
