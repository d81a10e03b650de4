// The violin family, from bowed or plucked notes.
import { fitLossLaw } from '../../instruments/violin/string/loss-filter';
import { keysOfTuning } from '../../patches/parameters';
import { type Patch, withParameters } from '../../patches/patch';
import { decayRateOf, type Hertz } from '../../units';
import { partOf } from '../job';
import { logRange } from '../maths/statistics';
import { DECAY_TIME, dots, FREQUENCY, line } from '../plots';
import type { ReportBuilder } from '../report-builder';
import { type Bounds, boundsAround, steady, withValues } from './bounds';
import { nearestOf } from './choices';
import { withBeats } from './liveliness';
import { type Observation, sampleOf } from './observations';
import { search } from './search';
import { hasStrengths, type StringFit } from './string-fit';
import { decaysOf } from './string-laws';

/** Where `trebleSustain` is measured. */
const TREBLE: Hertz = 4000;
const BOWED = {
  plays: 1200,
  bounds: {
    bowForce: [25, 60],
    bowPosition: [7, 13],
    hairNoise: [6, 50],
    bite: [3, 80],
    attackTime: [40, 350],
    swell: [0, 18],
    loudSwell: [0, 18],
    swellTime: [200, 1500],
  } satisfies Bounds,
  strength: { toneRange: [0, 100] } satisfies Bounds,
};
const PLUCKED = {
  plays: 1300,
  bounds: {
    pluckPosition: [10, 40],
    pluckSoftness: [10, 300],
    knock: [0, 300],
    fingerLoss: [0.2, 6],
    trebleContrast: [1, 10],
    clearance: [2, 30],
  } satisfies Bounds,
  strength: { pluckContrast: [1, 20], flesh: [0, 60] } satisfies Bounds,
};
const BODY: Bounds = { bodyDamping: [2, 8], woodBalance: [-12, 12], thump: [0, 150] };
const BEATS = ['beating', [1, 3, 6]] as const;
const CHOOSING_NOTES = 4;
/** A larger member of the family can play a smaller one's notes, but must then be clearly nearer. */
const PENALTY_FOR_EACH_SEMITONE = 0.012;

function lowestOf({ parameters }: Patch): number {
  return Math.min(...keysOfTuning(String(parameters.tuning)));
}

/** A bow hides the losses, so only plucked notes give the loss filter. */
function withLossFilter(patch: Patch, plucked: readonly Observation[], report: ReportBuilder): Patch {
  const decays = plucked.flatMap(decaysOf);
  if (decays.length < 3) return patch;
  const { constant, curvature } = fitLossLaw(decays);
  const timeAt = (frequency: Hertz): number => decayRateOf(constant + curvature * frequency ** 2);
  const frequencies = decays.map(({ frequency }) => frequency);
  const curves = [
    dots(
      'Measured',
      'measured',
      decays.map(({ frequency, rate }) => [frequency, decayRateOf(rate)]),
    ),
    line(
      'Loss filter',
      'fitted',
      logRange(40, Math.min(...frequencies), Math.max(...frequencies)).map((each) => [each, timeAt(each)]),
    ),
  ];
  report.plots.push({ title: 'Decay times', x: FREQUENCY, y: DECAY_TIME, curves });
  return withValues(patch, { sustain: timeAt(Math.min(...frequencies)), trebleSustain: timeAt(TREBLE) });
}

export const fitViolin: StringFit = ({ starts, observations, targets: all, effort, voicing }, report, progress) => {
  const plucked = observations.filter(({ take }) => !take.held);
  const isPizzicato = 2 * plucked.length > observations.length;
  const alike = all.filter(({ take }) => take.held !== isPizzicato);
  const targets = alike.length > 0 ? alike : all;
  const kind = isPizzicato ? PLUCKED : BOWED;
  const options = starts.map((start) => {
    const keepsStroke = isPizzicato === (start.parameters.stroke === 'pizzicato');
    return {
      start,
      keepsStroke,
      patch: keepsStroke ? start : withParameters(start, { stroke: isPizzicato ? 'pizzicato' : 'detache' }),
    };
  });
  const { start, patch: played } = nearestOf(
    options,
    sampleOf(targets, CHOOSING_NOTES),
    ({ patch, keepsStroke }) =>
      1 + PENALTY_FOR_EACH_SEMITONE * (observations[0].key - lowestOf(patch)) + (keepsStroke ? 0 : 0.1),
  );
  const even = isPizzicato ? steady(played) : played;
  const measured =
    isPizzicato && !voicing ? withBeats(withLossFilter(even, plucked, report), BEATS, plucked, report) : even;
  const modal = measured.parameters.body === 'modes';
  const bounds = {
    ...kind.bounds,
    ...(hasStrengths(targets) && kind.strength),
    ...boundsAround(measured, isPizzicato ? { sustain: 3, trebleSustain: 4 } : {}),
    ...(modal && { ...BODY, ...boundsAround(measured, { airResonance: 1.2, woodResonance: 1.25 }) }),
  };
  // A bow makes up for what the body takes, so only a pluck's decay tells the bridge's mobility.
  const body = modal ? (['radiation', ...(isPizzicato ? (['mobility'] as const) : [])] as const) : [];
  const patch = search(measured, targets, { bounds, body, plays: effort * kind.plays }, partOf(progress, 0.1, 1));
  report.addFinding('Stroke', isPizzicato ? 'plucked' : 'bowed');
  report.addParameters(patch, Object.keys(bounds));
  return { start: played === start ? start : { ...played, name: start.name }, patch };
};
