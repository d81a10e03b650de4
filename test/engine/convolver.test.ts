import { expect, test } from 'vitest';
import { Convolver, designConvolver } from '../../engine/dsp/convolver';
import { impulseResponseSchema, tapsAt } from '../../engine/dsp/impulse-response';
import { Random } from '../../engine/random';

function noise(length, seed) {
  const random = new Random(seed);
  return Float32Array.from({ length }, () => random.signed());
}

function convolverOf(response) {
  const convolver = new Convolver();
  convolver.load(designConvolver(response));
  return convolver;
}

function convolve(response, input, block, convolver = convolverOf(response)) {
  const output = input.slice();
  for (let at = 0; at < input.length; at += block) {
    const part = output.subarray(at, at + block);
    convolver.process(part, part, part.length);
  }
  return output;
}

test.each([1, 32, 33, 300, 5000])('%i taps give the convolution sum, with no delay, in blocks of any size', (taps) => {
  const [response, input] = [noise(taps, 1), noise(7000, 2)];
  const output = convolve(response, input, 61);
  for (let frame = 0; frame < input.length; frame += 13) {
    const sum = response.reduce((total, tap, lag) => total + tap * (input[frame - lag] ?? 0), 0);
    expect(output[frame]).toBeCloseTo(sum, 4);
  }
  expect(convolve(response, input, 1)).toEqual(output);
});

test('it is exactly silent after its tail', () => {
  const response = noise(3000, 1);
  const { tailFrames } = convolverOf(response);
  const input = new Float32Array(tailFrames + 5000);
  input.set(noise(100, 2));
  const late = convolve(response, input, 64).subarray(100 + tailFrames);
  expect(late.every((sample) => sample === 0)).toBe(true);
});

test('once cleared, it keeps nothing of what it has heard', () => {
  const [response, input] = [noise(9000, 1), noise(12000, 2)];
  const convolver = convolverOf(response);
  convolve(response, new Float32Array(11111).fill(NaN), 64, convolver);
  convolver.clear();
  expect(convolve(response, input, 64, convolver)).toEqual(convolve(response, input, 64));
});

test.each([22050, 48000, 96000])('a resonance keeps its gain at %i Hz', (rate) => {
  const ringing = Array.from({ length: 4410 }, (_, n) => Math.exp(-n / 441) * Math.sin((2 * Math.PI * n) / 44.1));
  const [taps] = tapsAt({ rate: 44100, channels: [ringing] }, rate);
  const gain = taps.reduce((sum, tap, n) => sum + tap * Math.sin((2 * Math.PI * 1000 * n) / rate), 0);
  expect(gain / (441 / 2)).toBeCloseTo(1, 2);
});

test('a response needs a rate and one or two channels', () => {
  expect(impulseResponseSchema.safeParse({ rate: 48000, channels: [[1, 0.5]] }).success).toBe(true);
  expect(impulseResponseSchema.safeParse({ rate: 48000, channels: [] }).success).toBe(false);
  expect(impulseResponseSchema.safeParse({ rate: 0, channels: [[1]] }).success).toBe(false);
});
