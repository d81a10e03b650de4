// No real hammer or wire break is at hand. These are simulated from modes whose answers are known.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { Plate } from '../../engine/instruments/guitar/body/plate/modes';
import { topOfPatch } from '../../engine/instruments/guitar/preparation';
import { peakOf } from '../support/ears';
import { hold, patchOf } from '../support/play';
import { fitted } from './fitted';
import { mixed, RATE, recordingOf, tones, withNoise } from './signals';

const ringing = (frequency, q, amplitude, phase) => ({
  frequency,
  t60: (Math.log(1000) * q) / (Math.PI * frequency),
  amplitude,
  phase,
});

/** The bridge moves as a bar, so its shapes are straight lines over the four saddles. */
const bar = (first, last) => [0, 1, 2, 3].map((string) => first + ((last - first) * string) / 3);
const BRIDGE = [
  { frequency: 62, q: 15, vertical: bar(0.4, 0.3), horizontal: bar(0.1, 0.1) },
  { frequency: 170, q: 22, vertical: bar(0.5, -0.3), horizontal: bar(-0.3, -0.3) },
  { frequency: 430, q: 30, vertical: bar(0.3, 0.6), horizontal: bar(0.4, 0.4) },
  { frequency: 1150, q: 25, vertical: bar(0.6, 0.2), horizontal: bar(-0.5, -0.5) },
];
const shapeOf = (mode) => [...mode.vertical, ...mode.horizontal];
const portOf = ([string, direction]) => string - 1 + (direction === 'v' ? 0 : 4);

/** The real and imaginary parts of one entry. */
function admittance(modes, first, second, frequency) {
  return modes.reduce(
    ([real, imaginary], mode) => {
      const weight = (shapeOf(mode)[first] * shapeOf(mode)[second]) / (2 * Math.PI * mode.frequency);
      const [loss, detuning] = [1 / mode.q, frequency / mode.frequency - mode.frequency / frequency];
      const size = loss ** 2 + detuning ** 2;
      return [real + (weight * loss) / size, imaginary - (weight * detuning) / size];
    },
    [0, 0],
  );
}

function velocityAfterImpulse(ports) {
  const [first, second] = ports.split(':').map(portOf);
  const modes = BRIDGE.map((mode) =>
    ringing(mode.frequency, mode.q, shapeOf(mode)[first] * shapeOf(mode)[second], Math.PI / 2 + 1 / (2 * mode.q)),
  );
  return tones(modes, 1);
}

function errorOf(modes, first, second) {
  let [error, whole] = [0, 0];
  for (let frequency = 30; frequency < 3000; frequency *= 1.01) {
    const [own, wanted] = [modes, BRIDGE].map((each) => admittance(each, first, second, frequency));
    error += frequency * ((own[0] - wanted[0]) ** 2 + (own[1] - wanted[1]) ** 2);
    whole += frequency * Math.hypot(...wanted) ** 2;
  }
  return Math.sqrt(error / whole);
}

test('a bridge is recovered from five of its 36 entries, and is passive', () => {
  const ports = ['1v:1v', '4v:4v', '1v:4v', '1v:1h', '1h:1h'];
  const breaks = ports.map((pair, seed) => {
    const response = velocityAfterImpulse(pair);
    return recordingOf(
      withNoise(
        mixed(2.3, [
          [0.1, response, -0.5],
          [1.2, response, -0.5],
        ]),
        -66,
        seed,
      ),
    );
  });
  const { patch, plots } = fitted('waveguide-bass/finger', breaks, { method: 'wire-breaks', ports, scale: 2 });
  const { modes } = patch.data.bridge;
  for (let first = 0; first < 8; first++) {
    for (let second = first; second < 8; second++) expect(errorOf(modes, first, second)).toBeLessThan(0.1);
  }
  for (let frequency = 10; frequency < 20000; frequency *= 1.1) {
    const real = Matrix.zeros(8, 8).apply(function (row, column) {
      this.set(row, column, admittance(modes, row, column, frequency)[0]);
    });
    expect(Math.min(...new EigenvalueDecomposition(real, { assumeSymmetric: true }).realEigenvalues)).toBeGreaterThan(
      -1e-15,
    );
  }
  expect(plots[0].curves.map(({ role }) => role)).toEqual(['measured', 'fitted']);
  expect(peakOf(hold(patch, 33, 0.3))).toBeGreaterThan(0.02);
});

function convolved(force, response) {
  const result = new Float32Array(force.length);
  force.forEach((push, at) => {
    for (let lag = 0; push !== 0 && lag < response.length && at + lag < result.length; lag++)
      result[at + lag] += push * response[lag];
  });
  return result;
}

/** Four half-sine hits, of which the third bounces. */
function hammering(response) {
  const pulse = new Float32Array(10).map((_, at) => Math.sin((Math.PI * (at + 0.5)) / 10));
  const force = mixed(4.5, [
    [0.1, pulse, 0.5],
    [1.2, pulse, 0.7],
    [2.3, pulse, 0.6],
    [2.32, pulse, 0.3],
    [3.4, pulse, 0.4],
  ]);
  return recordingOf(withNoise(convolved(force, response), -80, 1), withNoise(force, -80, 2));
}

test('a hammer and an accelerometer give the admittance, without the double hit', () => {
  const velocity = velocityAfterImpulse('1v:1v');
  const acceleration = velocity.map((value, at) => 0.5 * (value - (velocity[at - 1] ?? 0)));
  const { patch, notices, plots } = fitted('waveguide-bass/finger', [hammering(acceleration)], {
    method: 'hammer',
    scale: 2,
  });
  expect(notices).toEqual(['Left out 1.wav, hit 3: it is a double hit.']);
  expect(errorOf(patch.data.bridge.modes, 0, 0)).toBeLessThan(0.1);
  const { x, y } = plots.find(({ title }) => title.startsWith('Coherence')).curves[0];
  expect(y[x.findIndex((frequency) => frequency > 430)]).toBeGreaterThan(0.99);
});

const BODY = [ringing(280, 18, 0.03), ringing(460, 25, 0.06), ringing(1100, 20, 0.04), ringing(2500, 8, 0.08)];

function gainAt(samples, frequency) {
  let [real, imaginary] = [0, 0];
  samples.forEach((sample, at) => {
    real += sample * Math.cos((2 * Math.PI * frequency * at) / RATE);
    imaginary += sample * Math.sin((2 * Math.PI * frequency * at) / RATE);
  });
  return 20 * Math.log10(Math.hypot(real, imaginary));
}

const bodyResponse = () => tones(BODY, 0.2);

test.for([
  ['hammer', 0.5, () => hammering(bodyResponse().map((sample) => sample / 4))],
  [
    'taps',
    0.5,
    () =>
      recordingOf(
        withNoise(
          mixed(1.5, [
            [0.1, bodyResponse(), 3],
            [0.8, bodyResponse(), 2],
          ]),
          -80,
        ),
      ),
  ],
  ['bow-noise', 2.5, () => recordingOf(convolved(withNoise(new Float32Array(3 * RATE), -25), tones(BODY, 0.07)))],
])("%s gives a body's response within %d dB, and it plays", ([method, allowed, record]) => {
  const { patch } = fitted('violin/arco', [record()], { method });
  const gaps = [280, 460, 800, 1100, 2500, 4000].map(
    (frequency) => gainAt(patch.data.response.channels[0], frequency) - gainAt(bodyResponse(), frequency),
  );
  expect(Math.max(...gaps) - Math.min(...gaps)).toBeLessThan(2 * allowed);
  expect(peakOf(hold(patch, 69, 0.3))).toBeGreaterThan(0.02);
});

test('a top is adjusted to the resonances of a thinner, stiffer one', () => {
  const resonancesOf = (patch) =>
    new Plate(topOfPatch(patch).plate).modes(3).map(({ angularFrequency }) => angularFrequency / (2 * Math.PI));
  const resonances = resonancesOf(
    patchOf('guitar/nylon', { topThickness: 2.1, grainStiffness: 120, braceHeight: 3.5 }),
  );
  const { patch } = fitted('guitar/nylon', [], { method: 'plate', resonances });
  expect(Math.abs(resonancesOf(patchOf('guitar/nylon'))[0] / resonances[0] - 1)).toBeGreaterThan(0.05);
  resonancesOf(patch).forEach((frequency, mode) =>
    expect(Math.abs(frequency / resonances[mode] - 1)).toBeLessThan(0.01),
  );
});

test("a sag gives the cantilever's stiffness", () => {
  // 35 g/m and 900 N mm² drop by m g L⁴ / 8 E I.
  const points = [
    [100, 4.77],
    [140, 18.3],
  ];
  const { findings, patch } = fitted(patchOf('modal-bass/pick', { tension: 177.4 }), [], { sag: { mass: 35, points } });
  expect(parseFloat(findings[0][1])).toBeCloseTo(900, -1);
  expect(patch.parameters.stiffness).toBeCloseTo(900, -1);
});
