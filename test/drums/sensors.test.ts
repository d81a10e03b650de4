import { describe, expect, test } from 'vitest';
import { DRUM_BYTES } from '../../engine/instruments/drums/body/drum';
import { ModeBank } from '../../engine/instruments/drums/body/mode-bank';
import { Modes } from '../../engine/instruments/drums/body/modes';
import { DrumsKernels } from '../../engine/instruments/drums/kernel/compiled';
import { calibrate } from '../../engine/instruments/drums/sensors/calibration';
import { pressureOfDivider } from '../../engine/instruments/drums/sensors/pressure';
import {
  bandLevel,
  brightnessOf,
  centsBetween,
  decibels,
  difference,
  levelOf,
  partialNear,
  peakOf,
  sharpestCorner,
  slice,
} from '../support/ears';
import { change, patchOf, play } from '../support/play';
import { knock, noise, sampled, together } from '../support/signals';

const LOW = knock(0.1, 65, 0.4);
const HIGH = knock(0.1, 1500, 0.4);
const KICK_ONLY = { gate2Pad: 'off' };
const SNARE_ONLY = { gate1Pad: 'off' };

function sense(signals, changes = {}, { sensorRate = 48000, length = 0.6, events = [], ...options } = {}) {
  const recording = {
    rate: sensorRate,
    channels: [signals].flat().map((signal) => sampled(signal, length, sensorRate)),
  };
  return play(patchOf('drums/cajon', changes), events, { recording, seconds: length, ...options });
}

describe('the gates', () => {
  test.each([45, 65, 90])('a stroke at %i Hz reaches the kick and not the snare, soft or hard', (frequency) => {
    for (const height of [0.02, 0.9]) {
      const stroke = knock(0.1, frequency, height);
      expect(decibels(peakOf(sense(stroke, KICK_ONLY)) / height)).toBeGreaterThan(-16);
      expect(peakOf(sense(stroke, SNARE_ONLY))).toBe(0);
    }
  });

  test.each([800, 1500, 4000])('a stroke at %i Hz reaches the snare and not the kick, soft or hard', (frequency) => {
    for (const height of [0.02, 0.9]) {
      const stroke = knock(0.1, frequency, height);
      expect(decibels(peakOf(sense(stroke, SNARE_ONLY)) / height)).toBeGreaterThan(-24);
      expect(peakOf(sense(stroke, KICK_ONLY))).toBe(0);
    }
  });

  test('no stroke falls between the two', () => {
    for (let frequency = 100; frequency < 900; frequency *= 1.2) {
      expect(decibels(peakOf(sense(knock(0.1, frequency, 0.1)))), `${frequency} Hz`).toBeGreaterThan(-40);
    }
  });

  test('both strokes together play both drums', () => {
    const both = together(LOW, HIGH);
    expect(levelOf(sense(both, KICK_ONLY))).toBeCloseTo(levelOf(sense(LOW)), 0);
    expect(bandLevel(sense(both, SNARE_ONLY), 1000)).toBeGreaterThan(bandLevel(sense(HIGH), 1000) - 3);
  });

  test.each([8000, 44100, 48000, 192000])('at %i Hz, a stroke is heard within 2 ms, and not before', (rate) => {
    for (const stroke of [LOW, HIGH, knock(0.1, 300, 0.05)]) {
      const sound = sense(stroke, {}, { rate, sensorRate: rate });
      const audible = 1e-3 * peakOf(sound);
      const onset = sound.samples.findIndex((sample) => Math.abs(sample) > audible) / rate - 0.1;
      expect(onset).toBeGreaterThan(0);
      expect(onset).toBeLessThanOrEqual(0.002);
    }
  });

  test('noise and hum under the threshold give exact silence, before a stroke and after it', () => {
    const hum = (time) => 0.0005 * Math.sin(2 * Math.PI * 50 * time);
    const sound = sense(together(noise(0.001), hum, knock(0.5, 1500, 0.3)), {}, { length: 2.5 });
    expect(peakOf(slice(sound, 0, 0.5))).toBe(0);
    expect(peakOf(slice(sound, 0.5, 0.6))).toBeGreaterThan(0.03);
    expect(peakOf(slice(sound, 2))).toBe(0);
  });

  test('each stroke of a roll adds sound, down to one 30 dB softer than the first', () => {
    const strokes = [0.5, 0.3, 0.1, 0.05, 0.016].map((height, index) => knock(0.1 + 0.04 * index, 900, height));
    const rolls = strokes.map((_, count) =>
      sense(together(...strokes.slice(0, count + 1)), { snareWires: 0, snareGlide: 0 }),
    );
    const added = rolls.slice(1).map((roll, index) => peakOf(difference(roll, rolls[index])) / peakOf(rolls[0]));
    expect(added.map(decibels)).toEqual(
      [0.3, 0.1, 0.05, 0.016].map((height) => expect.closeTo(decibels(height / 0.5), -0.5)),
    );
  });

  test('the ramp opens and shuts the gate without a click, on a tone that swells through the threshold', () => {
    const swell = (time) => 0.02 * Math.sin((Math.PI * time) / 0.6) ** 2 * Math.sin(2 * Math.PI * 500 * time);
    const passed = sense(swell, { ...SNARE_ONLY, gate2Threshold: -40, gate2Dry: 100, gate2Gain: -40, snareLevel: -40 });
    expect([peakOf(slice(passed, 0, 0.1)), peakOf(passed)]).toEqual([0, expect.closeTo(0.02, 3)]);
    // Switched at once, it would step by as much as the threshold.
    expect(sharpestCorner(passed)).toBeLessThan(0.01 / 10);
  });

  test('a quiet copy of the stroke on the other sensor is ignored, unless the rejection is turned off', () => {
    const pads = { gate1To: 20000, gate1Pad: 'tom-1', tomLevel: -40, gate1Gain: -40 };
    const snareUnder = (leak, changes) => peakOf(sense([HIGH, knock(0.1003, 1500, leak)], { ...pads, ...changes }));
    expect(snareUnder(0.04)).toBeLessThan(1e-4);
    expect(snareUnder(0.04, { gate2Crosstalk: -60 })).toBeGreaterThan(0.003);
    expect(snareUnder(0.3)).toBeGreaterThan(0.03);
  });

  test('any channel feeds any drum, and a channel that is not there is named once', () => {
    const quiet = () => 0;
    const routed = { gate3Pad: 'cowbell', gate3Input: 4 };
    expect(partialNear(sense([quiet, quiet, quiet, HIGH], routed), 540, 30).level).toBeGreaterThan(-90);
    const lacking = sense([quiet, quiet], routed);
    expect([peakOf(lacking), lacking.warnings]).toEqual([0, [expect.stringMatching(/input 4, but there are only 2/)]]);
  });
});

describe('the signal is the force', () => {
  test('a stick and a brush with one peak give unlike sounds', () => {
    const bristles = noise(1);
    const brush = (time) => (time < 0.1 ? 0 : 0.3 * bristles() * Math.min(1, Math.exp((0.25 - time) / 0.05)));
    const stick = (time) => (time > 0.1 && time < 0.1012 ? 0.3 * Math.sin((Math.PI * (time - 0.1)) / 0.0012) : 0);
    const [struck, brushed] = [stick, brush].map((signal) => sense(signal, { snareWires: 0 }));
    const lingering = (sound) => levelOf(slice(sound, 0.22, 0.27)) - levelOf(slice(sound, 0.1, 0.15));
    expect(lingering(brushed)).toBeGreaterThan(lingering(struck) + 12);
    expect(brightnessOf(brushed)).toBeGreaterThan(2 * brightnessOf(struck));
  });

  test('the notch takes its depth out of a ring, and the dry blend adds the signal at its share', () => {
    const ring = knock(0.1, 3500, 0.3, 0.05);
    const at = (changes) =>
      partialNear(slice(sense(ring, { gate2Dry: 100, snareLevel: -40, ...changes }), 0.12, 0.2), 3500).level;
    expect(at({}) - at({ gate2NotchDepth: 24 })).toBeCloseTo(24, 0);
    expect(at({}) - at({ gate2Dry: 50 })).toBeCloseTo(6, 0);
  });

  test("the recording's rate changes nothing, nor does block size, while knobs turn", () => {
    const strokes = together(LOW, knock(0.3, 900, 0.2));
    // Wires that are masses bounce chaotically, so two inputs that differ at all soon part.
    const [low, high] = [8000, 96000].map((sensorRate) => sense(strokes, { snareWireKind: 'noise' }, { sensorRate }));
    expect(decibels(peakOf(difference(low, high)) / peakOf(high))).toBeLessThan(-20);
    const events = [change(0.12, 'gate1Gain', 6), change(0.31, 'gate2Pad', 'tom-3')];
    const [first, ...others] = [1, 37, 4096].map((blockFrames) => sense(strokes, {}, { blockFrames, events }));
    for (const other of others) expect(peakOf(difference(first, other))).toBe(0);
  });

  test('full-scale noise and wild samples, at the most gain and glide, neither run away nor ring on', () => {
    const hiss = noise(1);
    const wild = (time) =>
      time > 1 ? 0 : ([NaN, Infinity, 1e30][Math.round(time * 48000) % 5000] ?? hiss() + Math.sin(500 * time));
    const sound = sense(wild, { gate1Gain: 40, gate2Gain: 40, kickGlide: 2000, snareGlide: 2000 }, { length: 5 });
    expect(sound.warnings).toEqual([]);
    expect(levelOf(slice(sound, 0.8, 1))).toBeLessThan(levelOf(slice(sound, 0.2, 0.4)) + 6);
    expect(peakOf(slice(sound, 4.5))).toBe(0);
  });
});

describe('pressure', () => {
  /** A sensor whose conductance goes with the force, over a 10 kΩ resistor. */
  const divider = (newtons) => 10e3 / (10e3 + 25e3 / newtons);

  test("the divider's curve is undone, so pressure goes with the force", () => {
    expect([1, 2.5, 5, 10, 30].map((newtons) => pressureOfDivider(divider(newtons), 80))).toEqual(
      [0.1, 0.25, 0.5, 1, 1].map((pressure) => expect.closeTo(pressure, 6)),
    );
  });

  test('the resistor and MIDI pressure both bend and damp a head that a sensor plays', () => {
    const head = {
      ...KICK_ONLY,
      pressureInput: 2,
      pressureBend: 4,
      pressureDamping: 0,
      kickGlide: 0,
      kickDecay: 400,
      kickStiffness: 0.1,
    };
    const pressed = (newtons, changes, events) =>
      slice(sense([LOW, () => divider(newtons)], { ...head, ...changes }, { length: 1, events }), 0.4);
    const centsOf = (sound) => centsBetween(partialNear(sound, 88, 14).frequency, 78);
    expect(centsOf(pressed(5))).toBeCloseTo(200, -1);
    expect(centsOf(pressed(0, {}, [[0, 0xd0 | (127 << 8)]]))).toBeCloseTo(400, -1);
    expect(levelOf(pressed(10, { pressureBend: 0, pressureDamping: 10 }))).toBeLessThan(levelOf(pressed(0)) - 20);
  });
});

describe('calibration', () => {
  const strokes = (frequency, height) =>
    together(...[0.05, 0.3, 1, 0.5].map((share, index) => knock(0.3 + 0.5 * index, frequency, share * height)));
  const take = (gate, ...signals) => ({
    gate,
    recording: {
      rate: 16000,
      channels: signals.map((signal, seed) => sampled(together(signal, noise(0.0001, seed + 1)), 2.4, 16000)),
    },
  });
  const cajon = patchOf('drums/cajon').parameters;

  test('it finds swapped cables, evens out a weak sensor, and keeps soft strokes and shuts out leaks', () => {
    const low = [strokes(200, 0.004), strokes(70, 0.05)];
    const high = [strokes(1200, 0.6), strokes(1200, 0.02)];
    const { changes, report } = calibrate(cajon, [take(0, ...low), take(1, ...high)]);
    expect(changes).toMatchObject({ gate1Input: 2, gate2Input: 1 });
    expect(changes.gate1Gain - changes.gate2Gain).toBeCloseTo(decibels(0.6 / 0.05), -0.5);
    expect(report).toEqual([
      expect.stringMatching(/4 strokes on input 2/),
      expect.stringMatching(/4 strokes on input 1/),
    ]);
    const heard = (signals, others) => sense(signals, { ...changes, ...others }, { length: 0.7 });
    expect(peakOf(heard(low, KICK_ONLY))).toBeGreaterThan(0.003);
    expect(peakOf(difference(heard(low), heard(low, KICK_ONLY)))).toBe(0);
    expect(peakOf(heard([noise(0.0001), noise(0.0001)]))).toBe(0);
  });

  test('too few strokes are refused by zone', () => {
    expect(() => calibrate(cajon, [take(1, knock(1, 900, 0.5))])).toThrow(/Gate 2 \(snare\) heard 1 of the 3/);
  });
});

test('five resonators of 30 ms answer a force as the sum of their transfer functions', () => {
  const [rate, decay, frames] = [48000, 1 / 0.03, 24000];
  const centres = [50, 100, 500, 1000, 1500];
  const kernels = new DrumsKernels(DRUM_BYTES);
  const modes = new ModeBank(kernels, rate, 0);
  const [shape, forces] = [kernels.newRow(), kernels.newRow()];
  const list = new Modes(16);
  list.tensionParts.fill(100 ** 2).set(centres.map((hertz) => hertz ** 2));
  list.firstTaps.set(centres);
  list.masses.fill(1);
  list.decays.fill(decay);
  modes.load(list);
  Object.assign(modes, { tension: 1, damping: 0 }).tune();
  shape.values.fill(1, 0, 5);
  const drum = kernels.call.createDrum(modes.bank.address, modes.gains.address, shape.address);
  kernels.call.throwMallet(drum, 0, 0, 0);
  const response = Array.from({ length: frames }, (_, frame) => {
    forces.values[0] = frame === 0 ? 1 : 0;
    kernels.call.driveDrum(drum, forces.address, 1);
    return modes.bank.outputs[0][0];
  });
  for (const hertz of [...centres, 30, 47, 75, 105, 250, 750, 995, 1250, 3000]) {
    const angle = 2 * Math.PI * hertz;
    const measured = Math.hypot(
      ...[Math.cos, Math.sin].map((wave) => response.reduce((sum, x, n) => sum + x * wave((angle * n) / rate), 0)),
    );
    const terms = centres.map((centre) => {
      const [real, imaginary] = [(2 * Math.PI * centre) ** 2 + decay ** 2 - angle ** 2, 2 * decay * angle];
      return [real, imaginary].map((part) => (centre * part) / (real ** 2 + imaginary ** 2));
    });
    const expected = Math.hypot(...[0, 1].map((part) => terms.reduce((sum, term) => sum + term[part], 0)));
    expect(Math.abs(decibels(measured / expected)), `${hertz} Hz`).toBeLessThan(0.6);
  }
});
