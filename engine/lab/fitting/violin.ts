// The violin family, from bowed or plucked notes.
import { fitLossLaw } from '../../instruments/violin/string/loss-filter';
import { keysOfTuning } from '../../patches/parameters';
import { type Patch, withParameters } from '../../patches/patch';
import { decayRateOf, type Hertz } from '../../units';
import { partOf, type Progress } from '../job';
import { evenlySpaced, logRange, minBy } from '../maths/statistics';
import { DECAY_TIME, dots, FREQUENCY, line } from '../plots';
import type { ReportBuilder } from '../report-builder';
import { type Bounds, boundsAround, withValues } from './bounds';
import type { Observation } from './observations';
import { errorOn, search } from './search';
import { decaysOf } from './string-laws';

/** Where `trebleSustain` is measured. */
const TREBLE: Hertz = 4000;
const BOW: Bounds = { bowForce: [18, 70], bowPosition: [7, 13], hairNoise: [6, 50], bite: [5, 80] };
const COLOUR: Bounds = { brilliance: [-15, 10], bodyDamping: [2, 8], hillPeak: [0.6, 2.5] };
const NOTES = 6;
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

export function fitViolin(
  starts: readonly Patch[],
  observations: readonly Observation[],
  report: ReportBuilder,
  progress: Progress,
): { start: Patch; patch: Patch } {
  const plucked = observations.filter(({ take }) => !take.held);
  const isPizzicato = 2 * plucked.length > observations.length;
  const targets = evenlySpaced(isPizzicato ? plucked : observations.filter(({ take }) => take.held), NOTES);
  const played = (patch: Patch): Patch =>
    isPizzicato === (patch.parameters.stroke === 'pizzicato')
      ? patch
      : withParameters(patch, { stroke: isPizzicato ? 'pizzicato' : 'detache' });
  const start = minBy(starts, (each) => {
    if (starts.length === 1) return 0;
    const penalty =
      PENALTY_FOR_EACH_SEMITONE * (observations[0].key - lowestOf(each)) + (played(each) === each ? 0 : 0.1);
    return errorOn(played(each), evenlySpaced(targets, 3)) * (1 + penalty);
  });
  const measured = withLossFilter(played(start), plucked, report);
  const strings = isPizzicato
    ? { ...boundsAround(measured, { sustain: 2.5, trebleSustain: 2.5 }), fingerLoss: [0.2, 6] as const }
    : BOW;
  const modes = { ...COLOUR, ...boundsAround(measured, { airResonance: 1.2, woodResonance: 1.25, bridgeHill: 1.8 }) };
  const bounds = { ...strings, ...(measured.parameters.body === 'modes' ? modes : {}) };
  const patch = search(measured, targets, { bounds, iterations: 3 }, partOf(progress, 0.1, 1));
  report.addFinding('Stroke', isPizzicato ? 'plucked' : 'bowed');
  report.addParameters(patch, Object.keys(bounds));
  return { start, patch };
}
