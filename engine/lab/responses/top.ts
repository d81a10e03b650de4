// A guitar's top, adjusted until its lowest modes are at measured resonances.
import { InputError } from '../../errors';
import { Plate } from '../../instruments/guitar/body/plate/modes';
import { topOfPatch } from '../../instruments/guitar/preparation';
import { type Patch, withParameters } from '../../patches/patch';
import type { Hertz } from '../../units';
import { type Bounds, normalisedValues, withNormalisedValues } from '../fitting/bounds';
import type { LabJob, Progress } from '../job';
import { evaluationsOf, levenbergMarquardt, robustResidual } from '../maths/least-squares';
import { powerAround } from '../maths/spectrum';
import { largest, logRange, minBy, range, sum } from '../maths/statistics';
import { dots, line } from '../plots';
import type { ReportBuilder } from '../report-builder';
import { spectrumOfTaps } from './bodies';

const BOUNDS: Bounds = {
  topThickness: [1.8, 4.5],
  grainStiffness: [50, 200],
  crossStiffness: [50, 200],
  braceHeight: [2, 16],
};
/** Below this lies the air's resonance, and above it the modes are too many to tell which is which. */
const HEARD = { lowest: 135, highest: 800, most: 5, depth: 1e-3 };
const MODES = 12;
const ITERATIONS = 5;
/**
 * As logarithms of frequency ratios: the error beyond which a resonance is perhaps not the top's, and the cost of moving
 * a parameter from one bound to the other.
 */
const COSTS = { outlier: 0.03, parameter: 0.015 };

function resonancesOf(patch: Patch, count: number): Hertz[] {
  return new Plate(topOfPatch(patch).plate)
    .modes(count)
    .map(({ angularFrequency }) => angularFrequency / (2 * Math.PI));
}

function resonancesInTaps({ sources }: LabJob, report: ReportBuilder): Hertz[] {
  const spectrum = spectrumOfTaps(sources, report);
  const frequencies = logRange(600, HEARD.lowest, HEARD.highest);
  const powers = frequencies.map((frequency) => powerAround(spectrum, frequency, 1 / 48));
  const faintest = HEARD.depth * largest(powers);
  // A resonance is the highest point for 5% on either side.
  const reach = 17;
  const peaks = range(powers.length - 2, 1).filter(
    (at) => powers[at] > faintest && powers[at] === largest(powers.slice(Math.max(0, at - reach), at + reach)),
  );
  const strongest = peaks.sort((first, second) => powers[second] - powers[first]).slice(0, HEARD.most);
  if (strongest.length === 0)
    throw new InputError(`The taps have no resonance between ${HEARD.lowest} and ${HEARD.highest} Hz.`);
  return strongest.map((at) => frequencies[at]).sort((first, second) => first - second);
}

/** A tap does not sound every mode. The lowest resonance is the first, and the others are the nearest in proportion. */
function modesFor(measured: readonly Hertz[], own: readonly Hertz[]): number[] {
  const choices = logRange(21, 0.9, 1.1).map((stretch) => {
    const errorOf = (frequency: Hertz, mode: number): number =>
      Math.abs(Math.log((frequency * own[0] * stretch) / (measured[0] * own[mode])));
    const modes = measured.map((frequency, index) =>
      index === 0 ? 0 : minBy(range(own.length - 1, 1), (mode) => errorOf(frequency, mode)),
    );
    return { modes, error: sum(modes.map((mode, index) => errorOf(measured[index], mode))) };
  });
  return minBy(choices, ({ error }) => error).modes;
}

export function fitTop(job: LabJob, report: ReportBuilder, progress: Progress): Patch {
  const start = withParameters(job.starts[0], { body: 'plate' });
  const given = job.settings.resonances?.toSorted((first, second) => first - second);
  const measured = given?.length ? given : resonancesInTaps(job, report);
  const before = resonancesOf(start, MODES);
  const modes = given?.length ? range(given.length) : modesFor(measured, before);
  const origin = normalisedValues(start, BOUNDS);
  let runs = 0;
  const errorsAt = (point: ArrayLike<number>): number[] => {
    progress(runs++ / evaluationsOf(origin.length, ITERATIONS), 'Solving the top');
    const own = resonancesOf(withNormalisedValues(start, BOUNDS, point), largest(modes) + 1);
    return [
      ...measured.map((frequency, index) => robustResidual(Math.log(own[modes[index]] / frequency), COSTS.outlier)),
      ...origin.map((value, index) => COSTS.parameter * (point[index] - value)),
    ];
  };
  const patch = withNormalisedValues(
    start,
    BOUNDS,
    levenbergMarquardt(errorsAt, origin, { iterations: ITERATIONS, differenceStep: 0.02, maxStep: 0.4 }),
  );
  const after = resonancesOf(patch, largest(modes) + 1);
  report.addParameters(patch, Object.keys(BOUNDS));
  measured.forEach((frequency, index) =>
    report.addFinding(
      `Mode ${modes[index] + 1}`,
      `${after[modes[index]].toFixed(1)} Hz for ${frequency.toFixed(1)} Hz`,
    ),
  );
  if (measured.some((frequency, index) => Math.abs(after[modes[index]] / frequency - 1) > 0.08)) {
    report.notices.push(
      'Some resonances are more than 8% from any top of this outline and bracing. Set those first, and start from that patch.',
    );
  }
  const numbered = (frequencies: readonly Hertz[]): [number, number][] =>
    frequencies.slice(0, after.length).map((frequency, mode) => [mode + 1, frequency]);
  report.plots.push({
    title: 'Resonances of the top',
    x: { label: 'Mode' },
    y: { label: 'Frequency (Hz)' },
    curves: [
      dots(
        'Measured',
        'measured',
        measured.map((frequency, index) => [modes[index] + 1, frequency]),
      ),
      line('Fitted', 'fitted', numbered(after)),
      line('Before', 'other', numbered(before)),
    ],
  });
  return patch;
}
