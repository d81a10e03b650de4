// Modes whose admittance has a measured magnitude. Every weight is positive, so the sum is passive whatever was measured.
import { type Complex, plus, powerOf, scaled } from '../../dsp/complex';
import { clamp } from '../../dsp/scalar';
import type { Hertz } from '../../units';
import { levenbergMarquardt } from '../maths/least-squares';
import { decibelsOfPower, logRange, mean, minBy, range } from '../maths/statistics';
import { type Pole, resonanceAt } from './poles';
import { magnitudeAt, type ResponseTable } from './table';

export interface PassiveMode extends Pole {
  /** The inverse of its mass at the bridge, in 1/kg. */
  readonly weight: number;
}

const POINTS = 360;
const SPAN = { lowest: 15, highest: 8000 };
/** A table is averaged over this many of its own points for each of ours, which takes out its noise. */
const AVERAGED = 7;
const TRIED_QS = [3, 12, 40];
/** How many times either way a mode's frequency, Q and weight may move from where it was put. */
const REACH = [1.15, 4, 20];
const REFINED_EVERY = 8;
/** Two near modes are first fitted as one broad one. It is split by these ratios about the dip, and these shares of its weight. */
const SPLIT = { ratios: [1.02, 1.06], shares: [0.2, 0.4], narrowing: 2 };

export function admittanceOf(modes: readonly PassiveMode[], frequency: Hertz): Complex {
  return modes.reduce<Complex>((total, mode) => plus(total, scaled(resonanceAt(mode, frequency), mode.weight)), [0, 0]);
}

/** In dB, at even steps of pitch. */
export function smoothedLevels(table: ResponseTable): { frequencies: Hertz[]; levels: number[] } {
  const [first, last] = [table.frequencies[0], table.frequencies[table.frequencies.length - 1]];
  const frequencies = logRange(POINTS, Math.max(SPAN.lowest, first), Math.min(SPAN.highest, last));
  const step = frequencies[1] / frequencies[0];
  const levels = frequencies.map((frequency) =>
    decibelsOfPower(
      mean(range(AVERAGED, -0.5, 1 / (AVERAGED - 1)).map((at) => magnitudeAt(table, frequency * step ** at) ** 2)),
    ),
  );
  return { frequencies, levels };
}

function splitsOf({ frequency, q, weight }: PassiveMode, dip: Hertz): PassiveMode[][] {
  return SPLIT.ratios.flatMap((ratio) =>
    SPLIT.shares.map((share) => [
      { frequency, q: q * SPLIT.narrowing, weight: (1 - share) * weight },
      { frequency: dip < frequency ? dip / ratio : dip * ratio, q: q * SPLIT.narrowing, weight: share * weight },
    ]),
  );
}

/** It adds a mode or splits one, whichever helps more, and now and then lets them all move. */
export function fitPassiveModes(table: ResponseTable, count: number): PassiveMode[] {
  const { frequencies, levels } = smoothedLevels(table);
  const curves = new WeakMap<PassiveMode, Float64Array>();
  const curveOf = (mode: PassiveMode): Float64Array => {
    const curve =
      curves.get(mode) ?? Float64Array.from(frequencies.flatMap((frequency) => admittanceOf([mode], frequency)));
    curves.set(mode, curve);
    return curve;
  };
  const errorsOf = (modes: readonly PassiveMode[]): number[] => {
    const total = new Float64Array(2 * POINTS);
    for (const mode of modes) curveOf(mode).forEach((part, at) => (total[at] += part));
    return levels.map((level, at) => decibelsOfPower(powerOf([total[2 * at], total[2 * at + 1]])) - level);
  };
  const costOf = (modes: readonly PassiveMode[]): number => Math.hypot(...errorsOf(modes));
  const refined = (modes: readonly PassiveMode[], fixed: readonly PassiveMode[] = []): PassiveMode[] => {
    const known = new Map<string, PassiveMode>();
    const modesAt = (point: ArrayLike<number>): PassiveMode[] =>
      modes.map(({ frequency, q, weight }, at) => {
        const [shift, damping, growth] = REACH.map((reach, part) => reach ** (2 * point[3 * at + part] - 1));
        const key = [at, shift, damping, growth].join();
        const mode = known.get(key) ?? {
          frequency: frequency * shift,
          q: clamp(q * damping, 0.5, 200),
          weight: weight * growth,
        };
        known.set(key, mode);
        return mode;
      });
    const options = { iterations: 5, differenceStep: 0.004, maxStep: 0.15 };
    const errorsAt = (point: ArrayLike<number>): number[] => errorsOf([...fixed, ...modesAt(point)]);
    return [...fixed, ...modesAt(levenbergMarquardt(errorsAt, range(3 * modes.length, 0.5, 0), options))];
  };
  let modes: PassiveMode[] = [];
  while (modes.length < count) {
    const [sofar, errors] = [modes, errorsOf(modes)];
    const lacking = range(POINTS)
      .filter((at) => errors[at] <= Math.min(errors.at(at - 1) ?? 0, errors.at(at + 1) ?? 0))
      .sort((one, other) => errors[one] - errors[other])
      .slice(0, 8);
    const candidates = lacking.flatMap((at) =>
      TRIED_QS.map((q) => {
        const missing = 10 ** (levels[at] / 20) * Math.max(0.05, 1 - 10 ** (errors[at] / 20));
        return { frequency: frequencies[at], q, weight: (missing * 2 * Math.PI * frequencies[at]) / q };
      }),
    );
    if (candidates.length === 0) break;
    const options = [refined([minBy(candidates, (mode) => costOf([...sofar, mode]))], sofar)];
    if (sofar.length > 0) {
      const dip = frequencies[minBy(range(POINTS), (at) => -errors[at])];
      const broad = minBy(sofar, (mode) => -powerOf(admittanceOf([mode], dip)));
      const rest = sofar.filter((mode) => mode !== broad);
      options.push(
        refined(
          minBy(splitsOf(broad, dip), (pair) => costOf([...rest, ...pair])),
          rest,
        ),
      );
    }
    modes = minBy(options, costOf);
    if (modes.length % REFINED_EVERY === 0) modes = refined(modes);
  }
  return refined(modes).sort((one, other) => one.frequency - other.frequency);
}
