// The guitar, from its notes.
import type { GuitarValues } from '../../instruments/guitar/parameters';
import { frictionAt } from '../../instruments/guitar-family/string/friction';
import { lossAtEnds, type StringDesign, stringsOf } from '../../instruments/guitar-family/string/string-design';
import { fretPosition } from '../../parts/fretboard';
import { partialFrequency, wavenumberOf } from '../../parts/stiff-string';
import { keysOfTuning } from '../../patches/parameters';
import type { Patch } from '../../patches/patch';
import { partOf, type Progress } from '../job';
import { evenlySpaced, minBy } from '../maths/statistics';
import type { ReportBuilder } from '../report-builder';
import { type Bounds, boundsAround, withValues } from './bounds';
import type { Observation } from './observations';
import { withPositions } from './positions';
import { errorOn, search } from './search';
import * as laws from './string-laws';

function designAt({ parameters }: Patch, key: number): StringDesign {
  const openKeys = keysOfTuning(String(parameters.tuning));
  const open = laws.openKeyFor(openKeys, key);
  const design = stringsOf(parameters as GuitarValues)[openKeys.indexOf(open)];
  return { ...design, length: fretPosition(design.length, key - open) };
}

export const GUITAR_STRINGS: laws.StringModel = {
  stringAt: designAt,
  decayAt(patch, key) {
    const design = designAt(patch, key);
    return (partial) => {
      const frequency = partialFrequency(design, partial);
      const friction = 2 * Math.PI * frequency * design.lossFactor * frictionAt(frequency);
      const viscosity = design.up.b2 * wavenumberOf(design, partial) ** 2;
      return (design.up.b1 + lossAtEnds(design, design.length) + viscosity + friction) / 2;
    };
  },
};

const WOUND: Bounds = { woundSustain: [1, 30], woundBrilliance: [0.1, 8] };
const PLAIN: Bounds = { plainSustain: [1, 30], plainBrilliance: [0.1, 8] };
const HAND_AND_BODY: Bounds = {
  pluckPosition: [45, 240],
  pluckAngle: [10, 75],
  pluckRelease: [25, 400],
  pluckNoise: [0, 200],
  bodyDamping: [0.4, 7],
};
const NOTES = 4;

/** Strings of a kind that no take was played on follow the kind that was measured. */
function measure(start: Patch, observations: readonly Observation[]): Patch {
  const stiff = laws.withStiffness(start, observations, GUITAR_STRINGS);
  const fitted = laws.withLosses(stiff, observations, GUITAR_STRINGS, { ...WOUND, ...PLAIN, endLoss: [0, 4] });
  const ratio = (key: string): number => Number(fitted.parameters[key]) / Number(start.parameters[key]);
  const [wound, plain] = [Object.keys(WOUND), Object.keys(PLAIN)];
  const unheard = [wound, plain].find((keys) => keys.every((key) => Math.abs(ratio(key) - 1) < 0.005)) ?? [];
  const heard = unheard === wound ? plain : wound;
  return withValues(
    fitted,
    Object.fromEntries(unheard.map((key, index) => [key, Number(start.parameters[key]) * ratio(heard[index])])),
  );
}

export function fitGuitar(
  starts: readonly Patch[],
  observations: readonly Observation[],
  report: ReportBuilder,
  progress: Progress,
): { start: Patch; patch: Patch } {
  const targets = evenlySpaced(observations, NOTES);
  progress(0, 'Solving the top');
  const start = minBy(starts, (each) =>
    starts.length === 1 ? 0 : errorOn(measure(each, observations), evenlySpaced(observations, 3)),
  );
  const measured = measure(start, observations);
  laws.plotLosses(measured, observations, GUITAR_STRINGS, report);
  report.plots.push(laws.stiffnessPlot(measured, observations, GUITAR_STRINGS));
  const positioned = withPositions(measured, observations, targets, GUITAR_STRINGS, report);
  const bounds = {
    ...HAND_AND_BODY,
    ...boundsAround(positioned, { woundBrilliance: 2.5, plainBrilliance: 2.5 }),
    endLoss: [0, 3] as const,
  };
  const patch = search(
    positioned,
    targets,
    { bounds, iterations: targets.length > 2 ? 1 : 2 },
    partOf(progress, 0.2, 1),
  );
  report.addParameters(patch, ['stiffness', 'woundSustain', 'plainSustain', ...Object.keys(bounds)]);
  const { b1, b2 } = designAt(patch, observations[0].key).up;
  report.addFinding(
    'Losses of the lowest string played',
    `b1 = ${b1.toPrecision(3)} /s, b2 = ${b2.toPrecision(3)} m²/s`,
  );
  return { start, patch };
}
