// Measures sounds with no code from the product. A sound is { rate, samples }.
import FFT from 'fft.js';

export const decibels = (amplitude) => 20 * Math.log10(amplitude + 1e-15);
export const centsBetween = (frequency, reference) => 1200 * Math.log2(frequency / reference);
export const equalTempered = (key) => 440 * 2 ** ((key - 69) / 12);

export function slice({ rate, samples }, from, to = Infinity) {
  return { rate, samples: samples.subarray(Math.round(from * rate), Math.min(samples.length, Math.round(to * rate))) };
}

export function peakOf({ samples }) {
  let peak = 0;
  for (const sample of samples) peak = Math.max(peak, Math.abs(sample));
  return peak;
}

export function levelOf({ samples }) {
  let sum = 0;
  for (const sample of samples) sum += sample * sample;
  return decibels(Math.sqrt(sum / samples.length));
}

export function difference(first, second) {
  const length = Math.max(first.samples.length, second.samples.length);
  const samples = new Float64Array(length);
  samples.set(first.samples);
  for (let index = 0; index < second.samples.length; index++) samples[index] -= second.samples[index];
  return { rate: first.rate, samples };
}

const transformers = new Map();
const spectra = new WeakMap();

let lastWindow = new Float64Array(0);

/** Blackman's, scaled so that a steady sinusoid reads as its own amplitude. */
function windowOf(length) {
  if (lastWindow.length === length) return lastWindow;
  lastWindow = new Float64Array(length);
  for (let index = 0; index < length; index++) {
    const cosine = Math.cos((2 * Math.PI * (index + 0.5)) / length);
    lastWindow[index] = (0.42 - 0.5 * cosine + 0.08 * (2 * cosine * cosine - 1)) / (0.21 * length);
  }
  return lastWindow;
}

function transform({ rate, samples }) {
  const size = 2 ** Math.ceil(Math.log2((samples.length < 16384 ? 4 : 1.5) * samples.length));
  if (!transformers.has(size))
    transformers.set(size, { fft: new FFT(size), input: new Float64Array(size), output: new Float64Array(2 * size) });
  const { fft, input, output } = transformers.get(size);
  const window = windowOf(samples.length);
  input.fill(0, samples.length);
  for (let index = 0; index < samples.length; index++) input[index] = samples[index] * window[index];
  fft.realTransform(output, input);
  const amplitudes = new Float64Array(size / 2);
  for (let bin = 0; bin < size / 2; bin++) amplitudes[bin] = Math.sqrt(output[2 * bin] ** 2 + output[2 * bin + 1] ** 2);
  return { step: rate / size, amplitudes };
}

function spectrumOf(sound) {
  if (!spectra.has(sound)) spectra.set(sound, transform(sound));
  return spectra.get(sound);
}

function peakAt({ step, amplitudes }, bin) {
  const [before, level, after] = [bin - 1, bin, bin + 1].map((index) => decibels(amplitudes[index]));
  const shift = level >= before && level >= after ? (before - after) / (2 * (before - 2 * level + after)) : 0;
  return { frequency: (bin + shift) * step, level };
}

/** The strongest component within `reach` Hz of a frequency. */
export function partialNear(sound, frequency, reach = 0.02 * frequency) {
  const spectrum = spectrumOf(sound);
  let best = Math.floor((frequency - reach) / spectrum.step);
  for (let bin = best; bin * spectrum.step <= frequency + reach; bin++) {
    if (spectrum.amplitudes[bin] > spectrum.amplitudes[best]) best = bin;
  }
  return peakAt(spectrum, best);
}

/** The lowest partial that is within 30 dB of the strongest. It is told nothing of what to expect. */
export function pitchOf(sound) {
  const spectrum = spectrumOf(sound);
  const { amplitudes, step } = spectrum;
  const threshold = peakOf({ samples: amplitudes }) * 10 ** (-30 / 20);
  const bin = amplitudes.findIndex(
    (amplitude, index) =>
      index * step > 18 &&
      amplitude > threshold &&
      amplitude >= amplitudes[index - 1] &&
      amplitude > amplitudes[index + 1],
  );
  return peakAt(spectrum, bin).frequency;
}

export const centsFromKey = (sound, key) => centsBetween(pitchOf(sound), equalTempered(key));

export function bandLevel(sound, low, high = Infinity) {
  const { step, amplitudes } = spectrumOf(sound);
  let power = 0;
  for (let bin = 0; bin < amplitudes.length && bin * step < high; bin++)
    if (bin * step >= low) power += amplitudes[bin] ** 2;
  return decibels(Math.sqrt((power * step * sound.samples.length) / sound.rate / 3.45));
}

/** The spectrum's centre of gravity, in Hz. */
export function brightnessOf(sound) {
  const { step, amplitudes } = spectrumOf(sound);
  let [moment, sum] = [0, 0];
  for (let bin = 0; bin < amplitudes.length; bin++) {
    moment += amplitudes[bin] * bin * step;
    sum += amplitudes[bin];
  }
  return moment / sum;
}

/** The mean frequency, by power, of all within `reach` Hz of a frequency. */
export function centreOfPower(sound, frequency, reach) {
  const { step, amplitudes } = spectrumOf(sound);
  let [moment, power] = [0, 0];
  for (let bin = Math.ceil((frequency - reach) / step); bin * step < frequency + reach; bin++) {
    moment += amplitudes[bin] ** 2 * bin * step;
    power += amplitudes[bin] ** 2;
  }
  return moment / power;
}

/** Seconds to fall by 60 dB, from a partial's level in two windows of the same length. */
export function decayTimeOf(sound, frequency, from, to, window = 0.3) {
  const [early, late] = [from, to].map((start) => partialNear(slice(sound, start, start + window), frequency).level);
  return (60 * (to - from)) / (early - late);
}

/** The sharpest corner in the waveform, which is what a click is. */
export function sharpestCorner({ samples }) {
  let sharpest = 0;
  for (let index = 2; index < samples.length; index++)
    sharpest = Math.max(sharpest, Math.abs(samples[index] - 2 * samples[index - 1] + samples[index - 2]));
  return sharpest;
}
