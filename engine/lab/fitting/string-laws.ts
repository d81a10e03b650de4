// Stiffness and losses, from measured partials to the laws of a model's strings.
import { keyName } from '../../dsp/pitch';
import { clamp } from '../../dsp/scalar';
import { fitLossLaw } from '../../instruments/violin/string/loss-filter';
import { type StiffString, wavenumberOf } from '../../parts/stiff-string';
import type { DecayTable } from '../../patches/decay-tables';
import type { Patch } from '../../patches/patch';
import { type DecayRate, decayRateOf, type Hertz, type Metres } from '../../units';
import { evenlySpaced, largest, mean, median, minBy, quantile, range } from '../maths/statistics';
import { DECAY_TIME, dots, FREQUENCY, line, type Plot, type Point } from '../plots';
import type { ReportBuilder } from '../report-builder';
import { type Bounds, fitLaw, withValues } from './bounds';
import type { Observation } from './observations';
import { keysOfTuning } from '../../patches/parameters';

/** How a patch plays a key. */
export interface StringModel {
  /** On the string of that open key, or else in the lowest position. */
  stringAt(patch: Patch, key: number, open?: number): StiffString;
  decayAt(patch: Patch, key: number): (partial: number) => DecayRate;
}

export interface MeasuredDecay {
  readonly number: number;
  readonly frequency: Hertz;
  readonly rate: DecayRate;
}

const GRAVITY = 9.81;
const HIGHEST_FRET = 19;
/** Players favour low positions, by this much in the logarithm of the inharmonicity for each fret. */
const FRET_COST = 0.03;
/** Each note has accidents of its own, such as a dead spot. The fewer the notes, the less they move the law. */
const SINGLE_NOTE_REGULARISATION = 1.5;
const LOWEST_BUZZ: Hertz = 900;
const TRUSTED = { decibels: 50, partials: 40, fewest: 6 };
/** Semitones over which a table gives way to the law. */
const TABLE_REACH = 3;
/** A table deviates from the law by at most this factor, since a beat or a buzz can fake any time. */
const MOST_DEVIATION = 3;

/** A weak partial's decay is more the noise's than its own. */
export function decaysOf({ take }: Observation): MeasuredDecay[] {
  const { partials } = take.analysis;
  const faintest = largest(partials.map(({ level }) => level)) - TRUSTED.decibels;
  return partials
    .slice(0, TRUSTED.partials)
    .flatMap(({ number, frequency, level, t60 }) =>
      t60 === null || level < faintest ? [] : [{ number, frequency, rate: decayRateOf(t60) }],
    );
}

/** Without the partials that a buzz on the frets keeps going, and whose own decay therefore cannot be seen. */
export function belowBuzz(observation: Observation): Observation {
  const { take } = observation;
  const partials = take.analysis.partials.filter(({ frequency }) => frequency < LOWEST_BUZZ);
  return { ...observation, take: { ...take, analysis: { ...take.analysis, partials } } };
}

/** The open string that takes a key in the lowest position. */
export function openKeyFor(openKeys: readonly number[], key: number): number {
  return Math.max(Math.min(...openKeys), ...openKeys.filter((open) => open <= key));
}

function inharmonicityOf(string: StiffString): number {
  return (string.bendingStiffness * wavenumberOf(string, 1) ** 2) / string.tension;
}

/** Inharmonicity is in step with `stiffness`. A note that was played further up the neck has more, so a low ratio counts. */
export function withStiffness(patch: Patch, observations: readonly Observation[], model: StringModel): Patch {
  const probe = withValues(patch, { stiffness: Number(patch.parameters.stiffness) || 100 });
  const ratios = observations
    .filter(({ take }) => take.analysis.partials.filter(({ heard }) => heard).length >= TRUSTED.fewest)
    .map(({ take, key }) => take.analysis.inharmonicity / inharmonicityOf(model.stringAt(probe, key)));
  return ratios.length === 0
    ? patch
    : withValues(patch, { stiffness: Number(probe.parameters.stiffness) * quantile(ratios, 0.3) });
}

/** A note that is played further up a thicker string has more inharmonicity, which tells the open key of its string. */
function stringOf(patch: Patch, { key, take }: Observation, model: StringModel): number {
  const openKeys = keysOfTuning(String(patch.parameters.tuning));
  const lowest = openKeyFor(openKeys, key);
  const { inharmonicity, partials } = take.analysis;
  if (!(inharmonicity > 0) || partials.filter(({ heard }) => heard).length < TRUSTED.fewest) return lowest;
  return minBy([lowest, ...openKeys.filter((open) => open < lowest && key - open <= HIGHEST_FRET)], (open) => {
    const error = Math.abs(Math.log(inharmonicity / (inharmonicityOf(model.stringAt(patch, key, open)) + 1e-12)));
    return error + FRET_COST * (key - open);
  });
}

/** Reports the strings, and gives the usual fret. */
export function usualFretOf(
  patch: Patch,
  observations: readonly Observation[],
  model: StringModel,
  report: ReportBuilder,
): number {
  const stops = observations.map((each) => ({ key: each.key, open: stringOf(patch, each, model) }));
  const byKey = new Map(stops.map(({ key, open }) => [key, `${keyName(key)} on ${keyName(open)}`]));
  report.addFinding('Strings, by inharmonicity', [...byKey.values()].join(', '));
  return Math.round(median(stops.map(({ key, open }) => key - open)));
}

export function stiffnessPlot(patch: Patch, observations: readonly Observation[], model: StringModel): Plot {
  const keys = range(observations[observations.length - 1].key - observations[0].key + 1, observations[0].key);
  return {
    title: `Inharmonicity, ${keyName(keys[0])} to ${keyName(keys[keys.length - 1])}`,
    x: { label: 'MIDI key' },
    y: { label: 'B (millionths)' },
    curves: [
      dots(
        'Measured',
        'measured',
        observations.map(({ key, take }) => [key, 1e6 * take.analysis.inharmonicity]),
      ),
      line(
        'Model',
        'fitted',
        keys.map((key) => [key, 1e6 * inharmonicityOf(model.stringAt(patch, key))]),
      ),
    ],
  };
}

/** How far the free end of a string that is held level drops under its own weight. */
export function sagOf(massPerLength: number, bendingStiffness: number, length: Metres): Metres {
  return (massPerLength * GRAVITY * length ** 4) / (8 * bendingStiffness);
}

/** The bending stiffness, in N m², that gives these drops most nearly. */
export function stiffnessFromSag(
  massPerLength: number,
  points: readonly (readonly [length: Metres, sag: Metres])[],
): number {
  const loads = points.map(([length]) => sagOf(massPerLength, 1, length));
  return mean(loads.map((load) => load ** 2)) / mean(loads.map((load, index) => load * points[index][1]));
}

/** Each octave of partials counts about the same, so that the many high ones do not outvote the few that ring longest. */
export function withLosses(
  patch: Patch,
  observations: readonly Observation[],
  model: StringModel,
  bounds: Bounds,
): Patch {
  const measured = observations.map(decaysOf);
  return fitLaw(patch, bounds, SINGLE_NOTE_REGULARISATION / new Set(observations.map(({ key }) => key)).size, (trial) =>
    observations.flatMap(({ key }, index) => {
      const law = model.decayAt(trial, key);
      return measured[index].map(({ number, rate }) => Math.log(law(number) / rate) / Math.sqrt(number));
    }),
  );
}

/** A waveguide's filter is smooth, so it is given the note's weighted least-squares law and not each partial's own time. */
export function smoothed(decays: readonly MeasuredDecay[]): MeasuredDecay[] {
  const { constant, curvature } = fitLossLaw(decays);
  return decays.map((decay) => ({ ...decay, rate: constant + curvature * decay.frequency ** 2 }));
}

/** For each key, how many times faster than the patch's law each partial decays. */
export function decayRatiosOf(
  patch: Patch,
  observations: readonly Observation[],
  model: StringModel,
  decaysIn: (observation: Observation) => MeasuredDecay[],
): Map<number, number[]> {
  const decayRatios = new Map<number, number[]>();
  for (const key of new Set(observations.map((observation) => observation.key))) {
    const decays = observations.filter((observation) => observation.key === key).flatMap(decaysIn);
    const law = model.decayAt(patch, key);
    const ratios = range(Math.max(0, ...decays.map(({ number }) => number)), 1).map((partial) => {
      const rates = decays.filter(({ number }) => number === partial).map(({ rate }) => rate);
      return rates.length === 0 ? 1 : clamp(median(rates) / law(partial), 1 / MOST_DEVIATION, MOST_DEVIATION);
    });
    // The last entry leads on to the law, which must not take over one partial's accident.
    if (ratios.length > 0) decayRatios.set(key, [...ratios, median(ratios.slice(-8))]);
  }
  return decayRatios;
}

export function withTables(
  patch: Patch,
  decayRatios: ReadonlyMap<number, readonly number[]>,
  model: StringModel,
): Patch {
  const decayTables = [...decayRatios].map(([key, ratios]): DecayTable => {
    const law = model.decayAt(patch, key);
    const t60 = ratios.map((ratio, index) =>
      Number(clamp(decayRateOf(ratio * law(index + 1)), 0.005, 120).toPrecision(3)),
    );
    return { key, reach: TABLE_REACH, t60 };
  });
  return { ...patch, decayTables };
}

export function plotLosses(
  patch: Patch,
  observations: readonly Observation[],
  model: StringModel,
  report: ReportBuilder,
): void {
  const shown = evenlySpaced(observations, 6);
  const measured = shown.flatMap(decaysOf).map(({ frequency, rate }): Point => [frequency, decayRateOf(rate)]);
  if (measured.length === 0) return;
  const laws = shown.map((observation) => {
    const law = model.decayAt(patch, observation.key);
    return line(
      'Loss law',
      'fitted',
      decaysOf(observation).map(({ number, frequency }) => [frequency, decayRateOf(law(number))]),
    );
  });
  report.plots.push({
    title: 'Decay times',
    x: FREQUENCY,
    y: DECAY_TIME,
    curves: [dots('Measured', 'measured', measured), ...laws],
  });
}
