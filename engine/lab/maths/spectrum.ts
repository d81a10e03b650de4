// Fourier transforms, and what is read from them.
import FFT from 'fft.js';
import type { Complex } from '../../dsp/complex';
import type { Hertz } from '../../units';

/** One channel. */
export interface Sound {
  readonly rate: Hertz;
  readonly samples: Float32Array;
}

/** Real and imaginary parts in turn, for every bin round the circle. */
export type Bins = Float64Array;

/** From 0 to half the rate. The bins of a sine add up to its mean square. */
export interface PowerSpectrum {
  readonly step: Hertz;
  readonly power: Float64Array;
}

/** The weights of the cosines that a window is made of. */
export const WINDOWS = { hann: [0.5, -0.5], blackmanHarris: [0.35875, -0.48829, 0.14128, -0.01168] } as const;
type Window = readonly number[];

const plans = new Map<number, FFT>();
const MOST_WINDOWS_KEPT = 32;
const windows = new Map<string, Float64Array>();

function planFor(size: number): FFT {
  const plan = plans.get(size) ?? new FFT(size);
  plans.set(size, plan);
  return plan;
}

/** Scaled so that its squares add up to 1. */
function taperOf(window: Window, length: number): Float64Array {
  const key = `${length} ${window.join()}`;
  const known = windows.get(key);
  if (known) return known;
  const meanSquare = window.reduce((total, weight, order) => total + weight ** 2 / (order === 0 ? 1 : 2), 0);
  const taper = new Float64Array(length);
  window.forEach((weight, order) => {
    const scaled = weight / Math.sqrt(meanSquare * length);
    for (let at = 0; at < length; at++) taper[at] += scaled * Math.cos((2 * Math.PI * order * (at + 0.5)) / length);
  });
  if (windows.size >= MOST_WINDOWS_KEPT) windows.clear();
  windows.set(key, taper);
  return taper;
}

export function sizeFor(length: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(4, length)));
}

export function secondsOf({ rate, samples }: Sound): number {
  return samples.length / rate;
}

export function excerpt({ rate, samples }: Sound, from: number, to = Infinity): Sound {
  return { rate, samples: samples.subarray(Math.max(0, Math.round(from * rate)), Math.max(0, Math.round(to * rate))) };
}

export function peakOf(samples: ArrayLike<number>): number {
  let peak = 0;
  for (let at = samples.length - 1; at >= 0; at--) peak = Math.max(peak, Math.abs(samples[at]));
  return peak;
}

export function meanSquareOf(samples: ArrayLike<number>): number {
  let total = 0;
  for (let at = samples.length - 1; at >= 0; at--) total += samples[at] * samples[at];
  return total / Math.max(1, samples.length);
}

export function binAt(bins: Bins, index: number): Complex {
  return [bins[2 * index], bins[2 * index + 1]];
}

/** The samples are padded or cut to `size`, a power of two. */
export function transform(samples: Float32Array | Float64Array, size: number): Bins {
  const [padded, bins] = [new Float64Array(size), new Float64Array(2 * size)];
  padded.set(samples.subarray(0, size));
  planFor(size).realTransform(bins, padded);
  planFor(size).completeSpectrum(bins);
  return bins;
}

export function inverse(bins: Bins): Float64Array {
  const signal = new Float64Array(bins.length);
  planFor(bins.length / 2).inverseTransform(signal, bins);
  return signal;
}

/** The real signal of `size` samples that has these values from 0 to half the rate. */
export function signalOf(size: number, valueAt: (bin: number) => Complex): Float64Array {
  const bins = new Float64Array(2 * size);
  for (let bin = 0; bin <= size / 2; bin++) bins.set(valueAt(bin), 2 * bin);
  planFor(size).completeSpectrum(bins);
  const signal = inverse(bins);
  return new Float64Array(size).map((_, at) => signal[2 * at]);
}

/** Of `length` samples from `start`. Outside the sound there is silence. */
export function powerSpectrum(
  { rate, samples }: Sound,
  window: Window,
  start = 0,
  length = samples.length,
  size = sizeFor(length),
): PowerSpectrum {
  const taper = taperOf(window, length);
  const tapered = new Float64Array(length);
  const end = Math.min(length, samples.length - start);
  for (let at = Math.max(0, -start); at < end; at++) tapered[at] = taper[at] * samples[start + at];
  const bins = transform(tapered, size);
  const power = new Float64Array(size / 2 + 1);
  for (let bin = 0; bin < power.length; bin++) power[bin] = (2 * (bins[2 * bin] ** 2 + bins[2 * bin + 1] ** 2)) / size;
  return { step: rate / size, power };
}

/** The mean of the bins within `octaves` of a frequency, the nearer ones counting more. */
export function powerAround({ step, power }: PowerSpectrum, frequency: Hertz, octaves: number): number {
  const centre = frequency / step;
  const last = Math.min(power.length - 1, centre * 2 ** octaves);
  let [total, weights] = [0, 0];
  for (let bin = Math.ceil(centre / 2 ** octaves); bin <= last; bin++) {
    const weight = 1 - Math.abs(Math.log2(bin / centre)) / octaves;
    total += weight * power[bin];
    weights += weight;
  }
  return weights > 0 ? total / weights : power[Math.min(power.length - 1, Math.round(centre))];
}

/** The response with these magnitudes, from 0 to half the rate, whose energy comes soonest. By folding the cepstrum. */
export function minimumPhase(magnitudes: Float64Array): Float64Array {
  const size = 2 * (magnitudes.length - 1);
  const floor = 1e-6 * peakOf(magnitudes) + 1e-30;
  const cepstrum = signalOf(size, (bin) => [Math.log(Math.max(floor, magnitudes[bin])), 0]);
  const folded = cepstrum.map((value, at) => (at > size / 2 ? 0 : at % (size / 2) === 0 ? value : 2 * value));
  const logarithms = transform(folded, size);
  return signalOf(size, (bin) => {
    const [gain, phase] = binAt(logarithms, bin);
    return [Math.exp(gain) * Math.cos(phase), Math.exp(gain) * Math.sin(phase)];
  });
}
