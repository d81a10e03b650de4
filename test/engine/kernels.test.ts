import { expect, test } from 'vitest';
import { CoreKernels } from '../../engine/kernels/assembly/compiled';
import { BANK_BYTES } from '../../engine/kernels/layout';
import { ResonatorBank } from '../../engine/kernels/resonator-bank';

const RATE = 48000;

/** Modes with their poles at radius * exp(±i angle), each given a velocity of 1. */
function struckBank(modes) {
  const kernels = new CoreKernels(2 * BANK_BYTES);
  const bank = new ResonatorBank(kernels);
  bank.resize(modes.length);
  bank.stiffness.values.fill(1);
  modes.forEach(({ radius, angle }, mode) => {
    bank.damping.values[mode] = radius ** 2;
    bank.stiffness.values[mode] = 1 + radius ** 2 - 2 * radius * Math.cos(angle);
    bank.velocity.values[mode] = 1;
    bank.taps[0].values[mode] = Math.sin(angle);
    bank.taps[1].values[mode] = (-1) ** mode * Math.sin(angle);
  });
  bank.wake();
  return { call: kernels.call, bank };
}

const modeOf = (frequency, t60) => ({ radius: 1000 ** (-1 / (t60 * RATE)), angle: (2 * Math.PI * frequency) / RATE });

test('a bank gives the sum of its damped sinusoids at both taps', () => {
  const modes = Array.from({ length: 37 }, (_, index) => modeOf(31 + 500 * index, 2 / (1 + index)));
  const { call, bank } = struckBank(modes);
  for (let done = 0; done < 1000; done += 100) {
    call.ringResonators(bank.address, 100);
    for (let frame = 0; frame < 100; frame++) {
      const waves = modes.map(
        ({ radius, angle }) => radius ** (done + frame + 2) * Math.sin(angle * (done + frame + 1)),
      );
      expect(bank.outputs[0][frame]).toBeCloseTo(
        waves.reduce((sum, wave) => sum + wave),
        2,
      );
      expect(bank.outputs[1][frame]).toBeCloseTo(
        waves.reduce((sum, wave, mode) => sum + (-1) ** mode * wave),
        2,
      );
    }
  }
});

test('a 31 Hz mode is still in phase after ten seconds in single precision', () => {
  const mode = modeOf(31, 30);
  const { call, bank } = struckBank([mode]);
  for (let block = 0; block < 1000; block++) call.ringResonators(bank.address, 480);
  expect(Math.abs(bank.outputs[0][479] / mode.radius ** (10 * RATE))).toBeLessThan(0.002);
});

test('modes that have died away are stopped before they turn denormal, and drop out from the top', () => {
  const { call, bank } = struckBank(
    Array.from({ length: 64 }, (_, index) => modeOf(100 * (index + 1), index < 10 ? 10 : 0.02)),
  );
  call.cullResonators(bank.address, 1e-9, 4);
  expect(bank.active).toBe(64);
  for (let block = 0; block < 10; block++) call.ringResonators(bank.address, 480);
  call.cullResonators(bank.address, 1e-9, 4);
  expect(bank.active).toBe(16);
  expect([...bank.displacement.values.subarray(10, 64)]).toEqual(Array(54).fill(0));
  expect(bank.amplitude.values[0]).toBeCloseTo(1000 ** -0.01 / Math.sin(modeOf(100, 10).angle), 1);
});
