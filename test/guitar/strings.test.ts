import { describe, expect, test } from 'vitest';
import { designGuitar } from '../../engine/instruments/guitar/design';
import { GuitarModel } from '../../engine/instruments/guitar/model';
import { stringsOf } from '../../engine/instruments/guitar-family/string/string-design';
import { StringGrid } from '../../engine/instruments/guitar-family/string/string-grid';
import { withParameters } from '../../engine/patches/patch';
import { importScore } from '../../engine/score/text/compile';
import { centsBetween, decayTimeOf, decibels, partialNear, peakOf, pitchOf, slice } from '../support/ears';
import { gesture, patchOf, play } from '../support/play';
import { A, contextOf, energyOf, noFiles, partialOf, playScore, stringA } from './scores';

const LOSSLESS = { damping1y: 0, damping2y: 0, damping1z: 0, damping2z: 0 };
const patchFrom = (text) => importScore('test.score', text, noFiles).tracks[0].written.patch;

/** A bare model at a rate that needs no oversampling, so that every time step can be looked at. */
function modelOf(changes, values = {}) {
  const patch = withParameters(patchFrom(stringA({ ...LOSSLESS, ...changes })), values);
  const context = contextOf(patch, 192000, 1 / 750);
  context.warn = expect.unreachable;
  const model = new GuitarModel(context);
  model.load(designGuitar(patch, context));
  // Its first gesture has the grid laid out.
  model.perform({ kind: 'unmute', string: 0, releaseTime: 0 });
  const { fdtd } = model.strings[0];
  expect(fdtd.grid.substeps).toBe(1);
  const buffer = new Float32Array(256);
  return { model, fdtd, run: (frames) => model.render(buffer, buffer, frames) };
}

const spot = { string: 0, position: 0.2, width: 0.01, damping1: 0, damping2: 0 };
const pluck = (force, angle) => ({
  kind: 'pluck',
  ...spot,
  force,
  angle,
  attackTime: 0.001,
  sustainTime: 0,
  releaseTime: 0,
});

describe('energy', () => {
  test.each([150, 151])('a lossless string of %i nodes keeps it for a second', (nNodes) => {
    const { model, fdtd, run } = modelOf({ nNodes });
    model.perform(pluck(1, 0.3));
    run(256);
    const start = energyOf(fdtd);
    for (let block = 0; block < 750; block++) run(256);
    expect(start).toBeGreaterThan(1e-4);
    expect(energyOf(fdtd) / start).toBeCloseTo(1, 3);
  });

  test('no step of collision and friction adds any', () => {
    const { model, fdtd, run } = modelOf({}, { action: 1, fretFriction: 1 });
    model.perform(pluck(12, 0.9));
    run(256);
    const start = energyOf(fdtd);
    let last = start;
    for (let step = 0; step < 6000; step++) {
      run(1);
      const energy = energyOf(fdtd);
      // The margin is float32's rounding.
      expect(energy).toBeLessThan(last + 2e-6 * start);
      last = energy;
    }
    expect(last).toBeLessThan(0.8 * start);
  });

  test.each([
    [1e9, 0],
    [0, 1e9],
    [1e5, 50],
  ])('dampers of b1 = %d and b2 = %d take it away', (damping1, damping2) => {
    const { model, fdtd, run } = modelOf({});
    model.perform(pluck(1, 0.3));
    run(256);
    const start = energyOf(fdtd);
    const envelope = { attackTime: 0.005, sustainTime: 0.05, releaseTime: 0.005 };
    model.perform({ kind: 'damp', ...spot, width: 0.1, damping1, damping2, ...envelope });
    for (let block = 0; block < 60; block++) run(256);
    expect(energyOf(fdtd)).toBeLessThan(0.97 * start);
  });
});

describe('equation 2.5', () => {
  const losses = { damping1y: 4, damping2y: 0.004, damping1z: 1, damping2z: 0.001 };
  const plucked = (angle) =>
    playScore(`${stringA(losses)} pluck { string = A position = 0.045 force = 0.5 angle = ${angle} }`, 1.3);
  const [across, up] = [plucked(0), plucked(90)];

  test.each([1, 5, 10, 20, 30])('partial %i lies where stiffness puts it', (partial) => {
    const expected = partialOf(A, partial);
    expect(Math.abs(centsBetween(partialNear(slice(across, 0.1), expected, 40).frequency, expected))).toBeLessThan(1.5);
  });

  test.each([1, 4, 8, 12])('partial %i decays at (b1 + b2 β²) / 2 in each polarisation', (partial) => {
    for (const [sound, b1, b2] of [
      [up, 4, 0.004],
      [across, 1, 0.001],
    ]) {
      const t60 = Math.log(1000) / ((b1 + b2 * ((partial * Math.PI) / A.length) ** 2) / 2);
      expect(decayTimeOf(sound, partialOf(A, partial), 0.2, 0.9) / t60).toBeCloseTo(1, 1);
    }
  });

  test('with no body, 1 N gives about -20 dBFS, and a held force leaves no DC', () => {
    const sound = playScore(`${stringA()} pluck { string = A force = 1 sustainTime = 0.5 damping = 100000 }`, 1);
    expect(Math.abs(decibels(peakOf(slice(sound, 0.5))) + 20)).toBeLessThan(4);
    expect(decibels(peakOf(slice(sound, 0.4, 0.5)))).toBeLessThan(-50);
  });
});

describe('the grid', () => {
  test('nNodes is honoured by oversampling, with a node on every fret', () => {
    const e = { nNodes: 200, tension: 72.6336, linearDensity: 0.00039555, stiffness: 0.00004 };
    const grid = new StringGrid('live', 44100).layOut(patchFrom(stringA(e)).data.strings[0]);
    expect(grid.nodes).toBe(200);
    expect(grid.substeps).toBe(4);
    for (let fret = 0; fret <= 24; fret++) expect(grid.positionOfFret(fret)).toBeCloseTo(0.65 * 2 ** (-fret / 12), 2.8);
  });

  test('studio quality is finer than live', () => {
    for (const design of stringsOf(patchOf('guitar/steel').parameters)) {
      const [live, studio] = ['live', 'studio'].map((quality) => new StringGrid(quality, 48000).layOut(design).nodes);
      expect(studio).toBeGreaterThan(1.5 * live);
    }
  });

  test.each([1, 5, 12, 19, 24])('a finger on fret %i is in tune', (fret) => {
    const score = `${stringA({ nNodes: 300 })} addFretting { string = A fret = ${fret} } 0.1 pluck { string = A force = 1 position = 0.08 }`;
    const expected = partialOf(A, 1) * 2 ** (fret / 12);
    expect(Math.abs(centsBetween(pitchOf(slice(playScore(score, 0.6), 0.2)), expected))).toBeLessThan(2);
  });
});

describe('the largest guitar', () => {
  const SLOW = { nNodes: 2000, tension: 10, linearDensity: 0.05, stiffness: 0, ...LOSSLESS };

  test('the last of twelve strings of 2000 nodes sounds as it does alone', () => {
    const others = Array.from({ length: 11 }, (_, index) => stringA({ ...SLOW, name: `S${index}` })).join('');
    const alone = `${stringA(SLOW)} pluck { string = A position = 0.02 }`;
    const [among, expected] = [others + alone, alone].map((score) => playScore(score, 0.05));
    expect(peakOf(expected)).toBeGreaterThan(0.01);
    expect(among.samples).toEqual(expected.samples);
  });

  test.each([
    [16, []],
    [17, [expect.stringContaining('too many wide plucks and dampers')]],
  ])('%i dampers as long as such a string are played whole, or reported', (count, warnings) => {
    const damper = { kind: 'damp', ...spot, position: 0.5, width: 1, attackTime: 0, sustainTime: 1, releaseTime: 0 };
    const events = Array.from({ length: count }, () => gesture(0, damper));
    expect(play(patchFrom(stringA(SLOW)), events, { seconds: 0.01 }).warnings).toEqual(warnings);
  });
});
