// The acoustic and the electric guitar, from their notes.
import type { GuitarValues } from '../../instruments/guitar/parameters';
import { frictionAt } from '../../instruments/guitar-family/string/friction';
import { lossAtEnds, type StringDesign, stringsOf } from '../../instruments/guitar-family/string/string-design';
import { fretPosition } from '../../parts/fretboard';
import { partialFrequency, wavenumberOf } from '../../parts/stiff-string';
import { keysOfTuning, type ParameterValues } from '../../patches/parameters';
import { type Patch, withParameters } from '../../patches/patch';
import { partOf } from '../job';
import { type Bounds, boundsAround, steady, withValues } from './bounds';
import { nearestOf, optionsOf, withChoices } from './choices';
import { withBeats } from './liveliness';
import type { Observation } from './observations';
import { withPositions } from './positions';
import { search } from './search';
import { unmeasured, type Evidence, hasStrengths, type Measured, type StringFit } from './string-fit';
import * as laws from './string-laws';
import { clamp } from '../../dsp/scalar';
import type { ReportBuilder } from '../report-builder';

function designAt({ parameters }: Patch, key: number, given?: number): StringDesign {
  const openKeys = keysOfTuning(String(parameters.tuning));
  const open = given ?? laws.openKeyFor(openKeys, key);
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
const HAND: Bounds = {
  pluckPosition: [25, 240],
  pluckAngle: [10, 75],
  pluckRelease: [25, 400],
  drawTime: [0.5, 6],
  drawPeriods: [0.3, 8],
  woundOffset: [-40, 100],
};
const STRINGS: Bounds = { endLoss: [0, 1.5], woundFriction: [0, 0.3], plainFriction: [0, 0.3], woundTaper: [0, 200] };
const STRENGTH: Bounds = { softRelease: [0, 3], hardDraw: [20, 100], pluckForce: [1, 6] };
const BEATS = ['fretRoll', [0.08, 0.25, 0.5]] as const;

const NYLON = { strings: 'nylon', woundTension: 68, plainTension: 62 };
const STEEL = { strings: 'steel', woundTension: 115, plainTension: 100 };

const ACOUSTIC = {
  plays: 800,
  choices: [optionsOf('stroke', 'pick', 'nail', 'flesh')],
  bounds: {
    pluckNoise: [0, 200],
    bodyDamping: [0.4, 10],
    bodyDepth: [70, 160],
    backAndSides: [0, 120],
  } satisfies Bounds,
};
const ELECTRIC = {
  plays: 1100,
  choices: [
    optionsOf('pickup', 'bridge', 'bridge-neck', 'middle', 'neck'),
    ['single', 'humbucker'].map((coils) => ({ bridgePickup: coils, neckPickup: coils })),
  ],
  bounds: {
    neckPickupPosition: [120, 180],
    pickupResonance: [1500, 9000],
    pickupPeak: [1, 6],
    bassCut: [10, 200],
    coupling: [0, 100],
    hollow: [0, 100],
  } satisfies Bounds,
};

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

/** Steel and nylon differ in more than a search can move, so each start is also tried with the other strings. */
function stringings(start: Patch, starts: number): Patch[] {
  if (starts > 1 || start.instrument !== 'guitar') return [start];
  const other = start.parameters.strings === 'steel' ? NYLON : STEEL;
  return [start, withParameters(start, other)];
}

function chosen(
  { starts, observations, few }: Evidence,
  choices: readonly ParameterValues[][],
  report: ReportBuilder,
): Measured {
  const { start, patch: measured } = nearestOf(
    starts.flatMap((each) =>
      stringings(each, starts.length).map((strung) => ({ start: each, patch: measure(steady(strung), observations) })),
    ),
    few,
  );
  laws.plotLosses(measured, observations, GUITAR_STRINGS, report);
  report.plots.push(laws.stiffnessPlot(measured, observations, GUITAR_STRINGS));
  const fret = laws.usualFretOf(measured, observations, GUITAR_STRINGS, report);
  const hand = optionsOf('handPosition', clamp(fret - 1, 1, 12));
  const positioned = withPositions(
    withChoices(measured, [hand, ...choices], few),
    observations,
    few,
    GUITAR_STRINGS,
    report,
  );
  return { start, patch: withBeats(positioned, BEATS, observations, report) };
}

export const fitGuitar: StringFit = (evidence, report, progress) => {
  const { starts, observations, targets, effort, voicing } = evidence;
  const kind = starts[0].instrument === 'guitar' ? ACOUSTIC : ELECTRIC;
  progress(0, 'Choosing the strings and the stroke');
  const { start, patch: beating } = voicing ? unmeasured(starts[0]) : chosen(evidence, kind.choices, report);
  const bounds = {
    ...HAND,
    ...(hasStrengths(observations) && STRENGTH),
    ...STRINGS,
    ...boundsAround(beating, { woundSustain: 2.5, plainSustain: 2.5, woundBrilliance: 3, plainBrilliance: 3 }),
    ...kind.bounds,
  };
  const body = start.parameters.body === 'plate' ? (['radiation', 'mobility'] as const) : [];
  const patch = search(beating, targets, { bounds, body, plays: effort * kind.plays }, partOf(progress, 0.15, 1));
  report.addParameters(patch, ['stiffness', ...Object.keys(bounds)]);
  const { b1, b2 } = designAt(patch, observations[0].key).up;
  report.addFinding(
    'Losses of the lowest string played',
    `b1 = ${b1.toPrecision(3)} /s, b2 = ${b2.toPrecision(3)} m²/s`,
  );
  return { start, patch };
};
