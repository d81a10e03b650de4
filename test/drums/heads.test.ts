import { expect, test } from 'vitest';
import { besselJ, besselModes } from '../../engine/instruments/drums/body/bessel';
import { MembraneModes } from '../../engine/instruments/drums/body/membrane';
import {
  bandLevel,
  brightnessOf,
  centsBetween,
  decayTimeOf,
  equalTempered,
  levelOf,
  partialNear,
  peakOf,
  slice,
} from '../support/ears';
import { controller, hold, keyDown, patchOf, play, wheel } from '../support/play';

const [KICK, SNARE, LOW_TOM] = [36, 38, 41];
/** The kick and the toms have one head each, and leave the snare alone. */
const kit = (changes) =>
  patchOf('drums/kit', { variation: 0, kickCoupling: 0, tomCoupling: 0, sympathy: 0, ...changes });
const IDEAL = {
  radius: 0.2,
  tension: 3000,
  density: 0.3,
  bendingStiffness: 0,
  airLoad: 0,
  loss: 1,
  trebleLoss: 0,
  radiationLoss: 0,
  overtones: 1,
};

function frequenciesOf(membrane) {
  const modes = new MembraneModes(96);
  modes.design(membrane);
  return Array.from({ length: modes.count }, (_, mode) => modes.frequencyOf(mode)).sort((low, high) => low - high);
}

test("Bessel functions and their zeros agree with Abramowitz and Stegun's tables", () => {
  expect([besselJ(0, 1), besselJ(1, 2), besselJ(5, 10)]).toEqual(
    [0.7651976866, 0.5767248078, -0.2340615282].map((value) => expect.closeTo(value, 9)),
  );
  expect(
    besselModes()
      .slice(0, 6)
      .map(({ zero }) => zero),
  ).toEqual([2.40483, 3.83171, 5.13562, 5.52008, 6.38016, 7.01559].map((zero) => expect.closeTo(zero, 4)));
});

test("an ideal membrane has Rayleigh's frequencies", () => {
  const frequencies = frequenciesOf(IDEAL);
  expect(frequencies[0]).toBeCloseTo((2.405 / (2 * Math.PI * 0.2)) * Math.sqrt(3000 / 0.3), 1);
  expect(frequencies.slice(1, 5).map((frequency) => frequency / frequencies[0])).toEqual(
    [1.593, 2.136, 2.295, 2.653].map((ratio) => expect.closeTo(ratio, 2)),
  );
});

test('air flattens the low modes most, and stiffness sharpens the high ones most', () => {
  const [ideal, loaded, stiff] = [{}, { airLoad: 1 }, { bendingStiffness: 0.05 }].map((changes) =>
    frequenciesOf({ ...IDEAL, ...changes }),
  );
  expect(loaded[0] / ideal[0]).toBeLessThan(0.9 * (loaded[50] / ideal[50]));
  expect(stiff[0] / ideal[0]).toBeCloseTo(1, 2);
  expect(stiff[50] / ideal[50]).toBeGreaterThan(1.05);
});

test('a stroke in the very middle moves no mode with a nodal diameter', () => {
  const second = (tomPosition) => {
    const sound = hold(kit({ tomPosition, tomGlide: 0, tomAirLoad: 0, tomPitch: 100 }), LOW_TOM, 0.8, 60);
    return partialNear(sound, 159.3).level - partialNear(sound, 100).level;
  };
  expect(second(0)).toBeLessThan(second(50) - 40);
});

test('a harder, narrower tip is brighter', () => {
  const brightness = ['mallet', 'hand', 'stick'].map((tomMallet) =>
    brightnessOf(hold(kit({ tomMallet, tomClick: 0 }), 48, 0.1)),
  );
  expect(brightness[2]).toBeGreaterThan(1.05 * Math.max(brightness[0], brightness[1]));
});

test("Varjasi's kick rings at 78 Hz for 97 ms, starts sharp when struck hard, and not when struck softly", () => {
  const patch = kit({
    kickPitch: 78,
    kickDecay: 97,
    kickTrebleLoss: 0.5,
    kickRadiationLoss: 0,
    kickGlide: 300,
    kickOvertones: -20,
    kickWires: 0,
  });
  const [soft, hard] = [10, 127].map((velocity) => hold(patch, KICK, 0.7, velocity));
  const pitchAt = (sound, from) => partialNear(slice(sound, from, from + 0.08), 88, 22).frequency;
  expect(partialNear(slice(hard, 0.4), 78, 10).frequency).toBeCloseTo(78, 0);
  expect(decayTimeOf(soft, 78, 0.05, 0.25, 0.15) / Math.log(1000)).toBeCloseTo(0.097, 2);
  expect(centsBetween(pitchAt(hard, 0.01), 78)).toBeGreaterThan(100);
  expect(Math.abs(centsBetween(pitchAt(soft, 0.01), 78))).toBeLessThan(20);
});

test("Varjasi's snare has heads at 210 and 160 Hz that ring for 52 ms", () => {
  const heads = {
    snarePitch: 210,
    snareLowerPitch: 16000 / 210,
    snareDecay: 52,
    snareTrebleLoss: 0.5,
    snareRadiationLoss: 0,
    snareRing: 0,
  };
  const patch = (snareCoupling) => kit({ ...heads, snareCoupling, snareWires: 0, snareGlide: 0, snareOvertones: -40 });
  const sound = hold(patch(1), SNARE, 0.5, 127);
  const tail = slice(sound, 0.02, 0.32);
  expect(Math.abs(partialNear(tail, 210, 15).frequency - 210)).toBeLessThan(3);
  expect(Math.abs(partialNear(tail, 160, 15).frequency - 160)).toBeLessThan(3);
  expect(partialNear(tail, 160, 5).level).toBeGreaterThan(
    partialNear(slice(hold(patch(0), SNARE, 0.5, 127), 0.02, 0.32), 160, 5).level + 10,
  );
  expect(decayTimeOf(sound, 210, 0.03, 0.2, 0.12) / Math.log(1000)).toBeCloseTo(0.052, 2);
});

test('the wires add a hiss that lasts as long as the heads move', () => {
  const hiss = (changes, from) =>
    bandLevel(
      slice(
        hold(kit({ snareWireTime: 5, snareTrebleLoss: 30, snareRadiationLoss: 0, ...changes }), SNARE, 0.4),
        from,
        from + 0.05,
      ),
      4000,
    );
  expect(hiss({}, 0.08)).toBeGreaterThan(hiss({ snareWires: 0 }, 0.08) + 15);
  expect(hiss({ snareDecay: 200 }, 0.15)).toBeGreaterThan(hiss({}, 0.15) + 20);
});

test('twenty times the glide of any real drum, under the hardest roll, neither runs away nor rings on', () => {
  const patch = kit({ tomGlide: 2000, tomPitch: 30, tomDecay: 800, tomMallet: 'beater', tomDensity: 100 });
  const roll = Array.from({ length: 100 }, (_, index) => keyDown(index * 0.013, LOW_TOM, 127));
  const sound = play(patch, roll);
  expect(sound.warnings).toEqual([]);
  expect(peakOf(sound)).toBeLessThan(10 * peakOf(hold(patch, LOW_TOM, 0.3, 127)));
  expect(levelOf(slice(sound, 6, 6.5))).toBeLessThan(levelOf(slice(sound, 1, 1.5)) - 40);
});

test.each([36, 41, 47, 53, 60])(
  'timpani key %i has its pitch, with a fifth and an octave above as Rossing measured',
  (key) => {
    const sound = slice(hold(patchOf('drums/timpani'), key, 2, 50), 0.5);
    const centsAt = (ratio) =>
      centsBetween(
        partialNear(sound, ratio * equalTempered(key), 0.05 * ratio * equalTempered(key)).frequency,
        ratio * equalTempered(key),
      );
    expect(Math.abs(centsAt(1))).toBeLessThan(5);
    expect(Math.abs(centsAt(1.5))).toBeLessThan(60);
    expect(Math.abs(centsAt(1.98))).toBeLessThan(70);
  },
);

test("a drum machine's kick is a sine wave that falls to its pitch", () => {
  const sound = hold(patchOf('drums/machine', { kickDrive: 0, kickSweepTime: 60 }), KICK, 0.7);
  expect(partialNear(slice(sound, 0.005, 0.045), 110, 60).frequency).toBeGreaterThan(100);
  expect(partialNear(slice(sound, 0.35), 50, 10).frequency).toBeCloseTo(50, 0);
  expect(bandLevel(slice(sound, 0.35), 75)).toBeLessThan(levelOf(slice(sound, 0.35)) - 35);
});

test('the lower head rings on at its own pitch and rate when the upper is muffled', () => {
  const muffled = { tomPitch: 100, tomDecay: 20, tomGlide: 0, tomLowerPitch: 120, tomRingTime: 400 };
  const [dead, ringing] = [0, 20].map((tomRing) => hold(kit({ ...muffled, tomRing }), LOW_TOM, 1.2));
  expect(levelOf(slice(ringing, 0.4))).toBeGreaterThan(levelOf(slice(dead, 0.4)) + 60);
  expect(partialNear(slice(ringing, 0.4), 115, 20).frequency).toBeCloseTo(120, 0);
  // 60 dB are 6.9 time constants, less a little for the film's own loss.
  expect(decayTimeOf(ringing, 120, 0.3, 0.8)).toBeGreaterThan(2.2);
  expect(decayTimeOf(ringing, 120, 0.3, 0.8)).toBeLessThan(6.91 * 0.4);
});

test('two heads stay stable when the upper is bent past what the rate can carry', () => {
  const patch = kit({ tomPitch: 650, tomCoupling: 60, tomSweep: 30, tomSweepTime: 300, tomDecay: 2000 });
  const widest = [controller(0, 101, 0), controller(0, 100, 0), controller(0, 6, 99), wheel(0, 16383)];
  const sound = play(patch, [...widest, keyDown(0.1, 50, 127)], { rate: 44100, seconds: 0.6 });
  expect(sound.warnings).toEqual([]);
  expect(levelOf(slice(sound, 0.5))).toBeLessThan(levelOf(slice(sound, 0.1, 0.2)));
});
