// The tones that stand out of a spectrum.
import type { Hertz } from '../../units';
import { type PowerSpectrum, powerSpectrum, sizeFor, type Sound, WINDOWS } from '../maths/spectrum';
import { largest, median, range } from '../maths/statistics';

export interface Peak {
  readonly frequency: Hertz;
  readonly amplitude: number;
}

export const LOWEST_PITCH: Hertz = 24;
/** As powers: a peak stands 14 dB above the bins around it, and at most 80 dB below the strongest. */
const PROMINENCE = 25;
const DEPTH = 1e-8;
const FLOOR_WIDTH: Hertz = 250;
const FEWEST_FLOOR_BINS = 128;

/** The power of a bin that holds only noise, near any frequency. */
export function floorOf({ step, power }: PowerSpectrum): (frequency: Hertz) => number {
  const width = Math.max(FEWEST_FLOOR_BINS, Math.round(FLOOR_WIDTH / step));
  const floors = range(Math.ceil(power.length / width), 0, width).map((from) =>
    median(power.subarray(Math.max(0, from - (width >> 1)), from + width + (width >> 1))),
  );
  return (frequency) => floors[Math.min(floors.length - 1, Math.floor(frequency / step / width))];
}

/** Lowest first. */
export function peaksIn(spectrum: PowerSpectrum, prominence = PROMINENCE): Peak[] {
  const { step, power } = spectrum;
  const floorAt = floorOf(spectrum);
  const first = Math.max(1, Math.floor(LOWEST_PITCH / step));
  const faintest = DEPTH * largest(power.subarray(first));
  const peaks: Peak[] = [];
  for (let bin = first; bin < power.length - 1; bin++) {
    if (power[bin] <= Math.max(faintest, power[bin - 1], prominence * floorAt(bin * step))) continue;
    if (power[bin] < power[bin + 1]) continue;
    const [before, here, after] = [bin - 1, bin, bin + 1].map((at) => Math.log(power[at] + 1e-300));
    const shift = (before - after) / (2 * (before - 2 * here + after));
    peaks.push({ frequency: (bin + shift) * step, amplitude: Math.sqrt(power[bin]) });
  }
  return peaks;
}

export function peaksOf(sound: Sound): Peak[] {
  const { length } = sound.samples;
  return peaksIn(powerSpectrum(sound, WINDOWS.blackmanHarris, 0, length, sizeFor(2 * length)));
}

/** Vibrato and beating split a partial into several peaks. This keeps the strongest of any that lie so close. */
export function distinct(peaks: readonly Peak[], share: number, most: number): Peak[] {
  const kept: Peak[] = [];
  for (const peak of peaks.toSorted((first, second) => second.amplitude - first.amplitude)) {
    if (kept.every(({ frequency }) => Math.abs(peak.frequency / frequency - 1) > share)) kept.push(peak);
    if (kept.length === most) break;
  }
  return kept.sort((first, second) => first.frequency - second.frequency);
}

export function strongestNear(peaks: readonly Peak[], frequency: Hertz, tolerance: Hertz): Peak | undefined {
  let found: Peak | undefined;
  for (const peak of peaks) {
    if (Math.abs(peak.frequency - frequency) < tolerance && peak.amplitude > (found?.amplitude ?? 0)) found = peak;
  }
  return found;
}
