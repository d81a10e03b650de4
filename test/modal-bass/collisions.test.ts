import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildNeck, buildString } from '../../engine/instruments/bass/build';
import { Stroke } from '../../engine/instruments/bass/string/stroke';
import { ModalBassKernels } from '../../engine/instruments/modal-bass/kernel/compiled';
import { CarriedMotion } from '../../engine/instruments/modal-bass/string/carried-motion';
import { ModalString, STRING_BYTES } from '../../engine/instruments/modal-bass/string/modal-string';
import { fretPosition, gapAt, NeckObstacles } from '../../engine/parts/fretboard';
import { plainBass } from './plain-bass';
import { HandNoise } from '../../engine/parts/hand-noise';

const RATE = 48000;
const TICK = 64;
const AUDIBILITY = { floor: 1e-5, corner: 20000 };

function obstaclesUnder(neck, fret) {
  const obstacles = new NeckObstacles();
  obstacles.layOut(neck, { fret }, false);
  return obstacles.records.slice(0, obstacles.count);
}

/** An E string over its neck, with no losses unless a decay rate is given. */
function stringOnNeck(changes = {}, fret = 0, decayRate = 0) {
  const values = plainBass(changes).parameters;
  const physics = buildString(values, { openKey: 28, fret });
  const neck = buildNeck(values, { openKey: 28 });
  const obstacles = obstaclesUnder(neck, fret);
  const string = new ModalString(new ModalBassKernels(STRING_BYTES), RATE, physics, new HandNoise(RATE, values));
  const decay = { rate: 0, find: (partial) => (decay.rate = decayRate * partial) };
  string.modes.design();
  string.modes.setRinging({ decay, sidewaysSustain: 1, sidewaysPitch: 1 });
  string.modes.tension = physics.tension;
  string.modes.tune();
  string.placeNeck({ records: obstacles, count: obstacles.length }, values);
  string.settle();
  const slap = (speed) => {
    const stroke = new Stroke(values, physics, neck);
    stroke.take({ kind: 'slap', place: 0.22, speed });
    string.strike(stroke);
    return stroke.plectrum;
  };
  return { string, physics, obstacles, slap };
}

/** In joules: the quantity that the centred scheme conserves. */
function energyOf({ modes: { vertical, gains } }) {
  let energy = 0;
  for (let mode = 0; mode < vertical.count && gains.values[mode] > 0; mode++) {
    const [displacement, velocity] = [vertical.displacement.values[mode], vertical.velocity.values[mode]];
    energy +=
      (velocity ** 2 + vertical.undampedStiffnessOf(mode) * displacement * (displacement - velocity)) /
      (2 * gains.values[mode]);
  }
  return energy;
}

function throwAtNeck(string, speed) {
  for (let mode = 0; mode < 12; mode++) string.modes.vertical.velocity.values[mode] = -speed / RATE / (mode + 1);
  string.modes.vertical.wake();
}

function runFor(string, seconds, eachTick = () => undefined) {
  for (let frame = 0; frame < seconds * RATE; frame += TICK) {
    string.cull(AUDIBILITY, TICK);
    string.advance(TICK);
    eachTick();
  }
}

test("the frets stand where a luthier's table puts them on a 34 inch scale", () => {
  const inchesFromNut = [1, 5, 12, 24].map((fret) => 34 - fretPosition(34, fret));
  [1.908, 8.529, 17, 25.5].forEach((inches, index) => expect(inchesFromNut[index]).toBeCloseTo(inches, 3));
});

test('the set-up measures as a luthier would measure it', () => {
  const neck = buildNeck(plainBass({ action: 2.4, relief: 0.3, fretHeight: 1.2 }).parameters, { openKey: 28 });
  const at = (fret) => fretPosition(neck.scaleLength, fret);
  expect(gapAt(neck, 0, at(12))).toBeCloseTo(0.0024, 7);
  // Stopping the string brings it down towards the next fret, and more so on a straighter neck's upper half.
  expect(gapAt(neck, 11, at(12))).toBeLessThan(0.0004);
  expect(gapAt({ ...neck, relief: 0 }, 1, at(2))).toBeLessThan(gapAt(neck, 1, at(2)));
  const frets = (stopped) => obstaclesUnder(neck, stopped).filter(({ material }) => material === 'fret');
  expect(frets(0).map(({ position }) => position)).toEqual(Array.from({ length: 24 }, (_, index) => at(index + 1)));
  expect(frets(20)).toHaveLength(4);
  const [wood] = obstaclesUnder(neck, 5);
  expect(wood.gap - gapAt(neck, 5, wood.position)).toBeCloseTo(0.0012, 7);
});

test('a lossless string thrown at any neck at any speed never gains energy', () => {
  const tenths = (min, max) => fc.integer({ min, max }).map((value) => value / 10);
  const neck = fc.record({ action: tenths(8, 30), relief: tenths(0, 8), fretHeight: tenths(0, 20) });
  const property = fc.property(neck, fc.nat(23), tenths(30, 400), (setup, fret, speed) => {
    const { string } = stringOnNeck(setup, fret);
    throwAtNeck(string, speed * 2 ** (fret / 12));
    const start = energyOf(string);
    runFor(string, 0.1, () => expect(energyOf(string)).toBeLessThan(1.001 * start));
    expect(string.takeNeckImpulse()).toBeGreaterThan(0);
  });
  fc.assert(property, { seed: 24, numRuns: 40 });
});

test('a thumb gives the string no more energy than it brings', () => {
  for (const speed of [0.5, 2, 6]) {
    const { string, slap } = stringOnNeck();
    const thumb = slap(speed);
    runFor(string, 0.05, () => expect(energyOf(string)).toBeLessThan((thumb.tipMass * speed ** 2) / 2));
    expect(energyOf(string)).toBeGreaterThan(0.03 * thumb.tipMass * speed ** 2);
  }
});

test('leaving far frets unchecked misses no contact', () => {
  const { string, physics, obstacles } = stringOnNeck({ action: 1.5, fretHeight: 0.1 }, 3, 1);
  const { displacement, count } = string.modes.vertical;
  const shapes = obstacles.map((obstacle) =>
    Array.from({ length: count }, (_, mode) => Math.sin(((mode + 1) * Math.PI * obstacle.position) / physics.length)),
  );
  throwAtNeck(string, 2);
  let contacts = 0;
  for (let frame = 0; frame < 0.4 * RATE; frame++) {
    if (frame % TICK === 0) string.cull(AUDIBILITY, TICK);
    string.advance(1);
    // Each contact is a spring of at least 500 kN/m, so any depth must be matched by a force.
    const depths = obstacles.map(
      ({ gap }, index) => -gap - shapes[index].reduce((sum, shape, mode) => sum + shape * displacement.values[mode], 0),
    );
    const force = string.takeNeckImpulse() * RATE;
    if (Math.max(...depths) > 1e-7 && force === 0)
      expect.fail(`The string is inside the neck, unopposed, at frame ${frame}.`);
    expect(Math.max(...depths)).toBeLessThan(1e-4);
    contacts += Number(force > 0);
  }
  expect(contacts).toBeGreaterThan(100);
});

test('frets and modes drop out as the note dies', () => {
  const { string, slap } = stringOnNeck({}, 0, 1);
  slap(4);
  runFor(string, 0.02);
  expect(string.watchedObstacles).toBeGreaterThan(5);
  expect(string.modes.vertical.active).toBeGreaterThan(150);
  runFor(string, 1.5);
  expect(string.watchedObstacles).toBe(0);
  expect(string.modes.vertical.active).toBeLessThanOrEqual(16);
});

test.each([
  [0, 2],
  [7, 5],
  [0, 24],
  [12, 0],
])('moving the finger from fret %i to %i carries energy over and adds none', (from, to) => {
  const [before, after] = [stringOnNeck({}, from), stringOnNeck({}, to)];
  throwAtNeck(before.string, 0.05);
  runFor(before.string, 0.01);
  const motion = new CarriedMotion();
  motion.take(before.string.modes.vertical, before.string.modes.gains.values, before.physics);
  motion.give(after.string.modes.vertical, after.string.modes.gains.values, after.physics);
  const share = energyOf(after.string) / energyOf(before.string);
  expect(share).toBeLessThan(1.001);
  expect(share).toBeGreaterThan(to === 24 ? 0.005 : 0.4);
});
