import { expect, test } from 'vitest';
import { PolePiece } from '../../engine/parts/magnetic-pickup';
import { PickupCircuit } from '../../engine/parts/pickup-circuit';
import { decibels, equalTempered, levelOf, partialNear, slice } from '../support/ears';
import { play } from '../support/play';
import { lightPluck, plainBass } from './plain-bass';

function fluxChange(distance, up, across) {
  const pole = Object.assign(new PolePiece(), { distance });
  pole.place();
  Object.assign(pole, { up, across }).read();
  return pole.flux;
}

const E1 = equalTempered(28);
const SCALE = 864;

function partialLevels(changes, partials, pluck = {}) {
  const sound = play(plainBass({ stiffness: 100, ...changes }), [lightPluck(pluck)], { seconds: 0.8 });
  return partials.map((partial) => partialNear(sound, partial * E1, 15).level);
}

test('a pickup on a node does not hear that partial, and blend chooses the pickup', () => {
  const places = { neckPickupPosition: SCALE / 6, bridgePickupPosition: SCALE / 10 };
  const [neck, bridge] = [0, 100].map((blend) => partialLevels({ ...places, blend }, [6, 10], { place: 0.06 }));
  expect(neck[0]).toBeLessThan(bridge[0] - 30);
  expect(bridge[1]).toBeLessThan(neck[1] - 30);
});

test('a wide pickup averages the string, which weighs partial n by sinc(n π width / 2 L)', () => {
  const [narrow, wide] = [4, 60].map((neckPickupWidth) => partialLevels({ blend: 0, neckPickupWidth }, [20])[0]);
  const sinc = (width) => Math.sin((20 * Math.PI * width) / (2 * SCALE)) / ((20 * Math.PI * width) / (2 * SCALE));
  expect(wide - narrow).toBeCloseTo(decibels(sinc(60) / sinc(4)), 0);
});

test("the output is the string's speed, so an ideal pluck's partials fall as 1 / n and not 1 / n²", () => {
  const [first, third] = partialLevels({ blend: 100, bridgePickupPosition: 50, sustain: 40 }, [1, 3]);
  const weight = (partial) =>
    (Math.sin((partial * Math.PI * 100) / SCALE) * Math.sin((partial * Math.PI * 50) / SCALE)) / partial;
  expect(third - first).toBeCloseTo(decibels(weight(3) / weight(1)), 0);
});

test('the magnet adds even harmonics that grow with the square of the swing', () => {
  // A pluck in the middle has no second partial of its own.
  const second = (force) =>
    partialLevels({ action: 6, blend: 0, pitchGlide: 0 }, [2], { place: SCALE / 2000, force })[0];
  expect(second(2) - second(1)).toBeCloseTo(12, 0);
});

test('flux is steeper towards the pole than away, and stays finite through it', () => {
  expect(fluxChange(0.006, 1e-6, 0) / 1e-6).toBeCloseTo(1, 3);
  expect(-fluxChange(0.006, -0.002, 0)).toBeGreaterThan(1.2 * fluxChange(0.006, 0.002, 0));
  for (let up = -0.05; up < 0.05; up += 0.0001) expect(Math.abs(fluxChange(0.003, up, 0.0012))).toBeLessThan(0.02);
});

test("flux follows Novak's law for a single coil", () => {
  const end = (gap) => gap / Math.cbrt(2.77 ** 2 + gap ** 2);
  const law = (up) => end(Math.hypot(5 + up, 1.2) + 12.98) - end(Math.hypot(5 + up, 1.2));
  const shapeOf = (flux) => [-2, -1, 2, 4].map((up) => (flux(up) - flux(0)) / (flux(0.5) - flux(0)));
  expect(shapeOf((up) => fluxChange(0.005, up / 1000, 0))).toEqual(shapeOf(law).map((flux) => expect.closeTo(flux, 2)));
});

/** Against the active wiring of coils that are alike, in decibels for each of the partials. */
function wiringGains(changes, partials) {
  const common = { blend: 50, coilResonance: 1000, coilPeak: 6, windingLoss: 0.002, bendingLoss: 0.05 };
  const [active, wired] = [{}, changes].map((more) => partialLevels({ ...common, ...more }, partials, { place: 0.03 }));
  return wired.map((level, index) => level - active[index]);
}

test.each([
  ['series', 2, 2],
  ['parallel', 1, 0.5],
])('two coils in %s have the response of their joint inductance and resistance', (wiring, emf, impedance) => {
  const resonance = 2 * Math.PI * 1000;
  const [capacitance, conductance] = [1 / (3 * resonance ** 2), 1 / (6 * 3 * resonance) + 1 / 502e3];
  const divisor = (frequency, share) => {
    const [resistance, reactance, susceptance] = [7e3, 3, capacitance].map((value, at) =>
      at === 0 ? value : 2 * Math.PI * frequency * value,
    );
    return Math.hypot(
      1 + share * (resistance * conductance - reactance * susceptance),
      share * (reactance * conductance + resistance * susceptance),
    );
  };
  const partials = [1, 17, 34];
  wiringGains({ wiring }, partials).forEach((gain, index) => {
    const frequency = 41.2 * partials[index];
    const expected = 20 * Math.log10((emf * divisor(frequency, 1)) / divisor(frequency, impedance));
    expect(Math.abs(gain - expected), `partial ${partials[index]}`).toBeLessThan(1.5);
  });
});

test('a coil in parallel that is blended right out neither sounds nor loads the other', () => {
  const alone = (wiring) => partialLevels({ wiring, blend: 0, bridgeInductance: 1 }, [1, 20, 40]);
  expect(alone('parallel')).toEqual(alone('active').map((level) => expect.closeTo(level, 0)));
});

// Peaks of sweeps of three real pickups, by strayr: unloaded, across 10 nF, and across 470 pF and 200 kilohms.
test.each([
  [7605, 811, 3311],
  [6364, 603, 2663],
  [5266, 1201, 3918],
])(
  'a coil that was measured at %i and %i Hz resonates with a cable near the measured %i Hz',
  (own, swamped, loaded) => {
    const inductance = 1 / ((2 * Math.PI * swamped) ** 2 * 10e-9);
    const capacitance = 470e-12 + 1 / ((2 * Math.PI * own) ** 2 * inductance);
    const resonance = 1 / (2 * Math.PI * Math.sqrt(3 * capacitance));
    const frequencies = Array.from({ length: 21 }, (_, step) => loaded * 2 ** ((step - 10) / 20));
    const gains = frequencies.map((frequency) => circuitGain(frequency, resonance, 6, 1, inductance));
    expect(Math.abs(frequencies[gains.indexOf(Math.max(...gains))] / loaded - 1)).toBeLessThan(0.11);
  },
);

function circuitGain(frequency, resonance, peak, tone, inductance = 3) {
  const circuit = new PickupCircuit(48000);
  circuit.coils[0].inductance = inductance;
  Object.assign(circuit.knobs, { resonance, peak, tone, gain: 1 });
  circuit.tune();
  circuit.arrive();
  const emf = Float64Array.from(
    { length: 9600 },
    (_, frame) => Math.SQRT2 * Math.sin((2 * Math.PI * frequency * frame) / 48000),
  );
  const samples = new Float32Array(emf.length);
  circuit.process(emf, samples, emf.length);
  return levelOf(slice({ rate: 48000, samples }, 0.1));
}

test('the circuit has the response that its impedances give', () => {
  const [inductance, resistance, toneCapacitance] = [3, 7e3, 47e-9];
  const resonance = 2 * Math.PI * 3000;
  for (const [tone, pot] of [
    [1, 502e3],
    [0, 2e3],
  ]) {
    for (const frequency of [100, 420, 1500, 3000]) {
      const omega = 2 * Math.PI * frequency;
      const toneReactance = 1 / (omega * toneCapacitance);
      const conductance = 1 / (3 * resonance * inductance) + pot / (pot ** 2 + toneReactance ** 2);
      const susceptance = omega / (resonance ** 2 * inductance) + toneReactance / (pot ** 2 + toneReactance ** 2);
      const divider = Math.hypot(
        1 + resistance * conductance - omega * inductance * susceptance,
        resistance * susceptance + omega * inductance * conductance,
      );
      expect(circuitGain(frequency, 3000, 3, tone), `${frequency} Hz`).toBeCloseTo(-decibels(divider), 0);
    }
  }
});

test('a pickup passes on a string that has gone unstable, so that the host can restart the model', () => {
  expect(fluxChange(0.006, NaN, 0)).toBeNaN();
});
