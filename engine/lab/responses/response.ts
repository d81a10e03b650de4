// Frequency responses, for plots.
import { powerOf } from '../../dsp/complex';
import type { ImpulseResponse } from '../../dsp/impulse-response';
import type { Patch } from '../../patches/patch';
import type { Hertz } from '../../units';
import { binAt, powerAround, type PowerSpectrum, sizeFor, type Sound, transform } from '../maths/spectrum';
import { decibelsOfPower, logRange, mean } from '../maths/statistics';
import { FREQUENCY, LEVEL, line, type Plot, type Point } from '../plots';
import { LOWEST_STRENGTH, type ModeStrengths } from '../../parts/mode-strengths';

const PLOTTED = { points: 400, lowest: 40, highest: 16000, octaves: 1 / 48 };

/** Of an impulse response: no window, and no scaling. */
export function gainsOf({ rate, samples }: Sound, size = sizeFor(samples.length)): PowerSpectrum {
  const bins = transform(samples, size);
  return { step: rate / size, power: new Float64Array(size / 2 + 1).map((_, bin) => powerOf(binAt(bins, bin))) };
}

export function plottedFrequencies({ step, power }: PowerSpectrum): Hertz[] {
  return logRange(PLOTTED.points, PLOTTED.lowest, Math.min(PLOTTED.highest, 0.9 * step * power.length));
}

export function levelsOf(spectrum: PowerSpectrum, frequencies = plottedFrequencies(spectrum)): Point[] {
  return frequencies.map((frequency) => [
    frequency,
    decibelsOfPower(powerAround(spectrum, frequency, PLOTTED.octaves)),
  ]);
}

/** The body's level is arbitrary, so it is drawn at that of the measurement. */
export function bodyPlot(measured: PowerSpectrum, patch: Patch): Plot {
  const { rate, channels } = (patch.data as { response: ImpulseResponse }).response;
  const frequencies = plottedFrequencies(measured);
  const wanted = levelsOf(measured, frequencies);
  const own = levelsOf(gainsOf({ rate, samples: Float32Array.from(channels[0]) }), frequencies);
  const offset = mean(wanted.map(([, level], index) => level - own[index][1]));
  const curves = [
    line('Measured', 'measured', wanted),
    line(
      'Body',
      'fitted',
      own.map(([frequency, level]) => [frequency, level + offset]),
    ),
  ];
  return { title: 'Body response', x: FREQUENCY, y: LEVEL, curves };
}

export function strengthsPlot({ radiation, mobility }: ModeStrengths): Plot {
  const pointsOf = (list: readonly number[]): Point[] =>
    list.map((level, at) => [LOWEST_STRENGTH * Math.SQRT2 ** at, level]);
  const curves = [
    line('Radiation', 'fitted', pointsOf(radiation)),
    line('Mobility of the bridge', 'measured', pointsOf(mobility)),
  ];
  return { title: "The body's modes, against those of its build", x: FREQUENCY, y: LEVEL, curves };
}
