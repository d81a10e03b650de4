// The violin family, from bowed or plucked notes.
import { fitLossLaw } from '../../instruments/violin/string/loss-filter';
import { keysOfTuning } from '../../patches/parameters';
import { type Patch, withParameters } from '../../patches/patch';
import { decayRateOf, type Hertz } from '../../units';
import { partOf, type Progress } from '../job';
import { cheapest, logRange, spreadOf } from '../maths/statistics';
import { DECAY_TIME, dots, FREQUENCY, line } from '../plots';
import { around, type Knobs, withValues } from './knobs';
import type { Notebook } from './notebook';
import type { Sample } from './samples';
import { errorOn, search } from './search';
import { decaysOf } from './string-laws';

/** Where `trebleSustain` is measured. */
const TREBLE: Hertz = 4000;
const BOW: Knobs = { bowForce: [18, 70], bowPosition: [7, 13], hairNoise: [6, 50], bite: [5, 80] };
const COLOUR: Knobs = { brilliance: [-15, 10], bodyDamping: [2, 8], hillPeak: [0.6, 2.5] };
const NOTES = 6;
/** A larger member of the family can play a smaller one's notes, but must then be clearly nearer. */
const HANDICAP_FOR_EACH_SEMITONE = 0.012;

function lowestOf({ parameters }: Patch): number {
  return Math.min(...keysOfTuning(String(parameters.tuning)));
}

/** A bow hides the losses, so only plucked notes give the loss filter. */
function withLossFilter(patch: Patch, plucked: readonly Sample[], notebook: Notebook): Patch {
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
  notebook.plots.push({ title: 'Decay times', x: FREQUENCY, y: DECAY_TIME, curves });
  return withValues(patch, { sustain: timeAt(Math.min(...frequencies)), trebleSustain: timeAt(TREBLE) });
}

export function fitViolin(
  starts: readonly Patch[],
  samples: readonly Sample[],
  notebook: Notebook,
  progress: Progress,
): { start: Patch; patch: Patch } {
  const plucked = samples.filter(({ take }) => !take.held);
  const isPizzicato = 2 * plucked.length > samples.length;
  const targets = spreadOf(isPizzicato ? plucked : samples.filter(({ take }) => take.held), NOTES);
  const played = (patch: Patch): Patch =>
    isPizzicato === (patch.parameters.stroke === 'pizzicato')
      ? patch
      : withParameters(patch, { stroke: isPizzicato ? 'pizzicato' : 'detache' });
  const start = cheapest(starts, (each) => {
    if (starts.length === 1) return 0;
    const handicap = HANDICAP_FOR_EACH_SEMITONE * (samples[0].key - lowestOf(each)) + (played(each) === each ? 0 : 0.1);
    return errorOn(played(each), spreadOf(targets, 3)) * (1 + handicap);
  });
  const measured = withLossFilter(played(start), plucked, notebook);
  const strings = isPizzicato
    ? { ...around(measured, { sustain: 2.5, trebleSustain: 2.5 }), fingerLoss: [0.2, 6] as const }
    : BOW;
  const modes = { ...COLOUR, ...around(measured, { airResonance: 1.2, woodResonance: 1.25, bridgeHill: 1.8 }) };
  const knobs = { ...strings, ...(measured.parameters.body === 'modes' ? modes : {}) };
  const patch = search(measured, targets, { knobs, rounds: 3 }, partOf(progress, 0.1, 1));
  notebook.find('Stroke', isPizzicato ? 'plucked' : 'bowed');
  notebook.findValues(patch, Object.keys(knobs));
  return { start, patch };
}
