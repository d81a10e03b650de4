// What the lab shows of its work, as plain data.
import type { Analysis } from './notes/partials';
import type { HitAnalysis } from './notes/hits';
import { centsBetween, rounded } from './maths/statistics';
import { frequencyIn } from './notes/series';

export interface Axis {
  readonly label: string;
  readonly logarithmic?: boolean;
}

export interface Curve {
  readonly name: string;
  readonly role: 'measured' | 'fitted' | 'other';
  readonly dots?: boolean;
  readonly x: readonly number[];
  readonly y: readonly number[];
}

export interface Plot {
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly curves: readonly Curve[];
}

export type Point = readonly [x: number, y: number];

export const FREQUENCY: Axis = { label: 'Frequency (Hz)', logarithmic: true };
export const LEVEL: Axis = { label: 'Level (dB)' };
export const DECAY_TIME: Axis = { label: 'Time to fall 60 dB (s)', logarithmic: true };
const TIME: Axis = { label: 'Time (s)' };

export function line(name: string, role: Curve['role'], points: readonly Point[]): Curve {
  const sorted = points.filter((point) => point.every(Number.isFinite)).sort(([first], [second]) => first - second);
  return { name, role, x: sorted.map(([x]) => rounded(x, 5)), y: sorted.map(([, y]) => rounded(y, 5)) };
}

export function dots(name: string, role: Curve['role'], points: readonly Point[]): Curve {
  return { ...line(name, role, points), dots: true };
}

export function pointsOf(x: readonly number[], y: readonly number[]): Point[] {
  return x.map((value, index) => [value, y[index]]);
}

function stretchPlot(analysis: Analysis): Plot {
  const stretch = (number: number, frequency: number): Point => [number, centsBetween(frequency, number * analysis.f0)];
  const { partials } = analysis;
  return {
    title: 'Inharmonicity',
    x: { label: 'Partial' },
    y: { label: 'Above the harmonic (cents)' },
    curves: [
      dots(
        'Measured',
        'measured',
        partials.filter(({ heard }) => heard).map(({ number, frequency }) => stretch(number, frequency)),
      ),
      line(
        'Stiff string',
        'fitted',
        partials.map(({ number }) => stretch(number, frequencyIn(analysis, number))),
      ),
    ],
  };
}

export function plotsOfTake(kind: 'note' | 'hit', analysis: HitAnalysis): Plot[] {
  const { partials, glide } = analysis;
  const envelopes = partials.flatMap(({ trace, level, t60 }) => {
    if (!trace) return [];
    const ends = [0, trace.times[trace.times.length - 1]];
    return [
      line('Measured', 'measured', pointsOf(trace.times, trace.levels)),
      line(
        'Fitted',
        'fitted',
        ends.map((time) => [time, level - (60 * time) / (t60 ?? Infinity)]),
      ),
    ];
  });
  const times = partials.flatMap(({ frequency, t60 }): Point[] => (t60 === null ? [] : [[frequency, t60]]));
  const plots: Plot[] = [
    { title: `The first ${kind === 'note' ? 'partials' : 'modes'}`, x: TIME, y: LEVEL, curves: envelopes },
  ];
  if (times.length > 0)
    plots.push({ title: 'Decay times', x: FREQUENCY, y: DECAY_TIME, curves: [dots('Measured', 'measured', times)] });
  if (kind === 'note') plots.push(stretchPlot(analysis));
  if (glide) {
    const curves = [
      line('Measured', 'measured', pointsOf(glide.times, glide.measured)),
      line('Fitted', 'fitted', pointsOf(glide.times, glide.fitted)),
    ];
    plots.push({ title: 'Pitch glide', x: TIME, y: { label: 'Frequency (Hz)' }, curves });
  }
  return plots;
}
