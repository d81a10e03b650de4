// Sounds whose answers are known, made from their equations alone.
import { Random } from '../../engine/random';

export const RATE = 48000;

/** Each tone is {frequency, t60, amplitude, phase}. */
export function tones(list, seconds, rate = RATE) {
  const samples = new Float32Array(Math.round(seconds * rate));
  for (const { frequency, t60, amplitude, phase = 0 } of list) {
    const [keep, turn] = [10 ** (-3 / (t60 * rate)), (2 * Math.PI * frequency) / rate];
    const [cosine, sine] = [keep * Math.cos(turn), keep * Math.sin(turn)];
    let [real, imaginary] = [amplitude * Math.cos(phase), amplitude * Math.sin(phase)];
    for (let at = 0; at < samples.length; at++) {
      samples[at] += imaginary;
      const next = real * cosine - imaginary * sine;
      imaginary = real * sine + imaginary * cosine;
      real = next;
    }
  }
  return samples;
}

/** Fletcher's stiff string, with its first partial at `f0`. */
export function stringPartials(f0, { inharmonicity = 1e-4, count = 16, sustain = 6, shape = () => 1 } = {}) {
  return Array.from({ length: count }, (_, index) => {
    const number = index + 1;
    const frequency = number * f0 * Math.sqrt((1 + inharmonicity * number ** 2) / (1 + inharmonicity));
    return { frequency, t60: sustain / (1 + frequency / 1500), amplitude: (0.25 * shape(number)) / number };
  });
}

export const pluck = (f0, seconds, options = {}) => tones(stringPartials(f0, options), seconds, options.rate);

/** White noise of this RMS, in dB below full scale. */
export function withNoise(samples, decibels = -60, seed = 1) {
  const random = new Random(seed);
  return samples.map((sample) => sample + Math.sqrt(3) * 10 ** (decibels / 20) * random.signed());
}

/** Each part is [seconds, samples, gain]. */
export function mixed(seconds, parts) {
  const total = new Float32Array(Math.round(seconds * RATE));
  for (const [time, samples, gain = 1] of parts) {
    const start = Math.round(time * RATE);
    for (let at = 0; at < samples.length && start + at < total.length; at++) total[start + at] += gain * samples[at];
  }
  return total;
}

export const recordingOf = (...channels) => ({ rate: RATE, channels });
