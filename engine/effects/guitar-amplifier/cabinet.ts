import { Biquad, processInSeries } from '../../dsp/biquad';
import { gainOfDecibels, type Hertz } from '../../units';
import type { GuitarAmplifierValues } from './parameters';

/**
 * Typical figures, not measured ones. The air in a closed box raises the cone's resonance and its Q. Behind an open one
 * the sound comes round in opposite phase, and cancels what is below `leak`. Then come the dip and the two peaks of the
 * cone's break-up, and where it gives out.
 */
const CABINETS = {
  'open-1x12': { resonance: 88, q: 1.1, leak: 150, dip: 1350, dipDecibels: -3, peaks: [2300, 3900], top: 5200 },
  'open-2x12': { resonance: 80, q: 1.2, leak: 110, dip: 1200, dipDecibels: -3, peaks: [2450, 4100], top: 5600 },
  'closed-2x12': { resonance: 105, q: 1.3, leak: 0, dip: 1450, dipDecibels: -4, peaks: [2400, 3700], top: 5000 },
  'closed-4x12': { resonance: 96, q: 1.6, leak: 0, dip: 1500, dipDecibels: -6, peaks: [2500, 3600], top: 4700 },
};
const LEAK_DECIBELS = -9;
const PEAKS = [
  { decibels: 5, q: 1.6 },
  { decibels: 4, q: 2.5 },
];
/** The sections of a sixth-order Butterworth filter. */
const ROLL_OFF_QS = [0.5176, 0.7071, 1.9319];
/** The first of those run at the valves' rate, where they are also the filter before the rate is lowered. */
const FAST_SECTIONS = 2;

export class Cabinet {
  private name = '';
  private readonly fast: readonly Biquad[];
  private readonly slow: readonly Biquad[];

  constructor(rate: Hertz, valveRate: Hertz) {
    this.fast = Array.from({ length: FAST_SECTIONS }, () => new Biquad(valveRate));
    this.slow = Array.from({ length: 6 }, () => new Biquad(rate));
  }

  tune({ guitarCabinet }: GuitarAmplifierValues): void {
    if (guitarCabinet === this.name) return;
    this.name = guitarCabinet;
    const { fast, slow } = this;
    const { resonance, q, leak, dip, dipDecibels, peaks, top } = CABINETS[guitarCabinet];
    for (let section = 0; section < FAST_SECTIONS; section++) fast[section].at(top, 1, ROLL_OFF_QS[section]).lowPass();
    slow[0].at(top, 1, ROLL_OFF_QS[FAST_SECTIONS]).lowPass();
    slow[1].at(resonance, 1, q).highPass();
    slow[2].at(leak || resonance, gainOfDecibels(leak > 0 ? LEAK_DECIBELS : 0), 0.5).lowShelf();
    slow[3].at(dip, gainOfDecibels(dipDecibels), 2).bell();
    for (let peak = 0; peak < PEAKS.length; peak++)
      slow[4 + peak].at(peaks[peak], gainOfDecibels(PEAKS[peak].decibels), PEAKS[peak].q).bell();
  }

  /** Takes `factor` samples of the valves for each frame of the output. */
  process(valves: Float32Array, factor: number, output: Float32Array, frames: number): void {
    processInSeries(this.fast, valves, factor * frames);
    for (let frame = 0, sample = 0; frame < frames; frame++) {
      // The mean has a null at each frequency that would fold to 0.
      let sum = 0;
      for (let step = 0; step < factor; step++) sum += valves[sample++];
      output[frame] = sum / factor;
    }
    processInSeries(this.slow, output, frames);
  }

  settle(): void {
    for (const filter of this.fast) filter.settle();
    for (const filter of this.slow) filter.settle();
  }

  clear(): void {
    for (const filter of this.fast) filter.clear();
    for (const filter of this.slow) filter.clear();
  }
}
