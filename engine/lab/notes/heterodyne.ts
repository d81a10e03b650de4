// One partial at a time: shifted down to 0 Hz, and parted from the others by a Gaussian low-pass filter.
import type { Complex } from '../../dsp/complex';
import type { Hertz, Seconds } from '../../units';
import { binAt, type Bins, inverse, secondsOf, sizeFor, type Sound, transform } from '../maths/spectrum';

/** A partial's amplitude and phase through time, against a steady tone at `centre`. */
export interface Envelope {
  readonly centre: Hertz;
  readonly times: readonly Seconds[];
  readonly values: readonly Complex[];
}

/** How far the filter reaches, in its own standard deviations. */
const REACH = 5;
const PADDING: Seconds = 0.25;

/** The sound is transformed once. Each partial then costs only the inverse transform of the few bins around it. */
export class Heterodyne {
  private readonly size: number;
  private readonly bins: Bins;

  constructor(private readonly sound: Sound) {
    this.size = sizeFor(sound.samples.length + PADDING * sound.rate);
    this.bins = transform(sound.samples, this.size);
  }

  /**
   * `width` is the filter's standard deviation. A Gaussian leaves an exponential decay as it was, except near the ends
   * of the sound, where so many of its `deviations` in time are left out.
   */
  envelopeAt(frequency: Hertz, width: Hertz, deviations: number): Envelope {
    const step = this.sound.rate / this.size;
    const middle = Math.round(frequency / step);
    const reach = Math.ceil((REACH * width) / step);
    const size = sizeFor(2 * reach + 1);
    const shifted = new Float64Array(2 * size);
    const last = Math.min(reach, this.size / 2 - middle);
    for (let offset = Math.max(-reach, 1 - middle); offset <= last; offset++) {
      const gain = ((2 * size) / this.size) * Math.exp(-(((offset * step) / width) ** 2) / 2);
      const [to, from] = [2 * ((offset + size) % size), 2 * (middle + offset)];
      shifted[to] = gain * this.bins[from];
      shifted[to + 1] = gain * this.bins[from + 1];
    }
    const signal = inverse(shifted);
    const margin = deviations / (2 * Math.PI * width);
    const period = 1 / (size * step);
    const [times, values]: [Seconds[], Complex[]] = [[], []];
    for (let at = Math.ceil(margin / period); at * period <= secondsOf(this.sound) - margin; at++) {
      times.push(at * period);
      values.push(binAt(signal, at));
    }
    return { centre: middle * step, times, values };
  }
}
