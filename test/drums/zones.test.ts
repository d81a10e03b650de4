// Where a pad is struck, from piezo signals that are worked out here from the modes of an ideal mesh head.
import { describe, expect, test } from 'vitest';
import { Gate } from '../../engine/instruments/drums/sensors/gate';
import { gateValues } from '../../engine/instruments/drums/sensors/parameters';
import { teachZones } from '../../engine/instruments/drums/sensors/teaching';
import { withParameters } from '../../engine/patches/patch';
import { difference, levelOf, partialNear, peakOf, slice } from '../support/ears';
import { keyDown, patchOf, play } from '../support/play';
import { knock, noise, sampled } from '../support/signals';

const RATE = 48000;
const STROKE_FRAMES = 0.25 * RATE;
const PAD = patchOf('drums/kit', { variation: 0, gate1Pad: 'snare', gate1Threshold: -50, snareWires: 0 });

function bessel(order, x) {
  let sum = 0;
  for (let step = 0.5; step < 64; step++)
    sum += Math.cos((order * Math.PI * step) / 64 - x * Math.sin((Math.PI * step) / 64));
  return sum / 64;
}

const MODES = Array.from({ length: 20 }, (_, order) => order).flatMap((order) => {
  const zeros = [];
  for (let x = 2; x < 24; x += 0.02)
    if (x > order && bessel(order, x) * bessel(order, x + 0.02) < 0) zeros.push(x + 0.01);
  return zeros.map((zero) => ({ order, zero, norm: bessel(order + 1, zero) ** 2 / (order === 0 ? 1 : 2) }));
});

/** Strokes of any strength, anywhere round the head and near a radius, with noise 60 dB below full scale. */
function strokes(radius, piezo, count, seed) {
  const chance = noise(1, seed);
  const samples = sampled(noise(0.001, seed), ((count + 0.2) * STROKE_FRAMES) / RATE);
  for (let stroke = 0; stroke < count; stroke++) {
    const [place, angle, height] = [radius + 0.07 * chance(), Math.PI * chance(), 0.02 * 3 ** chance()];
    const contact = 0.001 * (1 + 0.15 * chance());
    const start = Math.round((stroke + 0.2) * STROKE_FRAMES);
    for (const { order, zero, norm } of MODES) {
      const frequency = 70 * zero;
      const weight = (bessel(order, zero * place) * bessel(order, zero * piezo) * Math.cos(order * angle)) / norm;
      const size = (height * weight) / (1 + (frequency * contact) ** 4);
      const [fall, turn] = [Math.exp(-(90 + 0.05 * frequency) / RATE), (2 * Math.PI * frequency) / RATE];
      const feedback = 2 * fall * Math.cos(turn);
      for (let frame = 1, before = 0, now = size * fall * Math.sin(turn); frame < 3000; frame++) {
        samples[start + frame] += now;
        const next = feedback * now - fall * fall * before;
        before = now;
        now = next;
      }
    }
  }
  return { rate: RATE, channels: [samples] };
}

function taught(piezo) {
  const lessons = [
    ['centre', 0.08],
    ['edge', 0.8],
  ].map(([zone, radius]) => ({ zone, recording: strokes(radius, piezo, 10, 1) }));
  return withParameters(PAD, teachZones(PAD.parameters, 0, lessons).changes);
}

/** The first place that is found in each stroke. */
function placesIn({ parameters }, { channels: [samples] }) {
  const [gate, values, places] = [new Gate(RATE), gateValues(parameters, 0), []];
  gate.configure(values);
  for (let frame = 0; frame < samples.length; frame++) {
    gate.step(samples, frame);
    if (!gate.place.justFound) continue;
    gate.place.weigh(values);
    places[Math.floor(frame / STROKE_FRAMES)] ??= gate.place.position;
  }
  return places;
}

describe.each([
  ['centre', 0],
  ['rim', 0.88],
])('with the piezo at the %s', (_, piezo) => {
  test('ten taught strokes a zone tell the centre from the edge on nine in ten of the rest', () => {
    const patch = taught(piezo);
    const [centre, edge] = [0.08, 0.8].map((radius) => placesIn(patch, strokes(radius, piezo, 40, 7)));
    const right = centre.filter((place) => place < 0.425).length + edge.filter((place) => place >= 0.425).length;
    expect(right).toBeGreaterThanOrEqual(72);
  });
});

test('a taught pad sounds as if struck there, and as promptly as an untaught one', () => {
  const patch = taught(0);
  const recording = strokes(0.8, 0, 2, 3);
  const [sensed, middle, edge] = [patch, ...[5, 80].map((snarePosition) => withParameters(PAD, { snarePosition }))].map(
    (each) => play(each, [], { recording, seconds: 0.5 }),
  );
  // The first stroke of all begins at the pad's own place, so the second is the one to compare.
  const apart = (other) => levelOf(slice(difference(sensed, other), 0.3));
  expect(apart(edge)).toBeLessThan(apart(middle) - 6);
  expect(sensed.samples.findIndex((sample) => sample !== 0) / RATE - 0.05).toBeLessThan(0.002);
});

test('a lesson with one zone, or with too few strokes, is refused with the reason', () => {
  const lesson = (zone, count) => ({ zone, recording: strokes(0.1, 0, count, 1) });
  expect(() => teachZones(PAD.parameters, 0, [lesson('edge', 3)])).toThrow(/at least two different zones/);
  expect(() => teachZones(PAD.parameters, 0, [lesson('edge', 3), lesson('rim', 2)])).toThrow(/2 strokes on the rim/);
});

test('zones that sound alike are not said to be told apart', () => {
  const lessons = ['centre', 'edge'].map((zone) => ({ zone, recording: strokes(0.1, 0, 5, 1) }));
  expect(teachZones(PAD.parameters, 0, lessons).report.join(' ')).toMatch(/sound much alike/);
});

test('a sensor on the rimshot plays both the head and the rim', () => {
  const recording = { rate: RATE, channels: [sampled(knock(0.01, 1500, 0.4, 0.0002), 0.2)] };
  const [whole, ...parts] = [{}, { rimLevel: -40 }, { snareLevel: -40 }].map((changes) =>
    play(withParameters(PAD, { gate1Pad: 'rimshot', ...changes }), [], { recording, seconds: 0.2 }),
  );
  for (const part of parts) expect(levelOf(difference(whole, part))).toBeGreaterThan(levelOf(whole) - 25);
});

test("a gate's pressure sensor bends its own drum and no other", () => {
  const patch = withParameters(PAD, { gate1Pad: 'tom-1', gate1Pressure: 2, pressureDamping: 0, sympathy: 0 });
  const pressed = (key, level) => {
    const recording = { rate: RATE, channels: [() => 0, () => level].map((signal) => sampled(signal, 0.6)) };
    return play(patch, [keyDown(0.1, key, 40)], { recording, seconds: 0.6 });
  };
  const [free, bent] = [0, 0.8].map((level) => partialNear(pressed(41, level), 58, 12).frequency);
  expect(bent / free).toBeGreaterThan(1.08);
  expect(peakOf(difference(pressed(50, 0.8), pressed(50, 0)))).toBe(0);
});
