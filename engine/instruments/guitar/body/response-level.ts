// The level of a body that is a measured impulse response.
import FFT from 'fft.js';
import type { ImpulseResponse } from '../../../dsp/impulse-response';
import { clamp } from '../../../dsp/scalar';
import type { Hertz } from '../../../units';

const BAND: readonly Hertz[] = [80, 5000];
/** A response whose gain over that band lies between the first two, and never passes the third, is used as it is. */
const GAINS = { least: 0.25, most: 1.5, peak: 5 };
const SMALLEST_TRANSFORM = 4096;

/** Recordings come at any level. This is the factor that brings one to a usable gain, each octave counting the same. */
export function levellingOf({ rate, channels }: ImpulseResponse): number {
  let [power, weights, peak] = [0, 0, 0];
  for (const samples of channels) {
    const size = Math.max(SMALLEST_TRANSFORM, 2 ** Math.ceil(Math.log2(samples.length)));
    const [padded, spectrum] = [new Float64Array(size), new Float64Array(2 * size)];
    padded.set(samples);
    new FFT(size).realTransform(spectrum, padded);
    for (let bin = Math.ceil((BAND[0] * size) / rate); bin < Math.min(0.5, BAND[1] / rate) * size; bin++) {
      const squared = spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
      power += squared / bin;
      weights += 1 / bin;
      peak = Math.max(peak, Math.sqrt(squared));
    }
  }
  const gain = Math.sqrt(power / weights);
  return gain > 0 ? Math.min(clamp(gain, GAINS.least, GAINS.most) / gain, GAINS.peak / peak) : 1;
}
