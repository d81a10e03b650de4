// Either electric bass, from its notes.
import { buildLosses, buildString } from '../../instruments/bass/build';
import type { BassValues } from '../../instruments/bass/parameters';
import { LossLaw } from '../../instruments/bass/string/loss-law';
import { keysOfTuning } from '../../patches/parameters';
import type { Patch } from '../../patches/patch';
import type { Progress } from '../job';
import { evenlySpaced, minBy } from '../maths/statistics';
import type { ReportBuilder } from '../report-builder';
import { type Bounds, boundsAround } from './bounds';
import type { Observation } from './observations';
import { withPositions } from './positions';
import { errorOn, search } from './search';
import * as laws from './string-laws';

export const BASS_STRINGS: laws.StringModel = {
  stringAt({ parameters }, key) {
    const open = laws.openKeyFor(keysOfTuning(String(parameters.tuning)), key);
    return buildString(parameters as BassValues, { openKey: open, fret: key - open });
  },
  decayAt(patch, key) {
    const law = new LossLaw(this.stringAt(patch, key), buildLosses(patch.parameters as BassValues));
    return (partial) => {
      law.find(partial);
      return law.rate;
    };
  },
};

const LOW_LOSSES: Bounds = { sustain: [1, 40], windingLoss: [0.002, 0.5] };
const HIGH_LOSS: Bounds = { bendingLoss: [0.05, 5] };
const PICKUPS: Bounds = { blend: [0, 100], neckPickupPosition: [60, 170], coilResonance: [1200, 12000] };
const PLUCK: Bounds = { pluckPosition: [45, 280], pluckSpeed: [0.6, 8], pluckForce: [2, 12] };
const STROKES: Readonly<Record<string, Bounds | undefined>> = {
  finger: { ...PLUCK, fingerRadius: [2, 10], swirl: [0, 3] },
  pick: { ...PLUCK, pickRadius: [0.3, 3] },
  slap: {
    slapPosition: [140, 320],
    thumbMass: [10, 80],
    thumbHardness: [5000, 150000],
    popPosition: [70, 280],
    popForce: [5, 20],
    pluckSpeed: [0.6, 8],
    thump: [0, 300],
  },
};
/** A waveguide note takes about twice as long to play as a modal one. */
const EFFORT = { modal: { notes: 6, iterations: 4 }, waveguide: { notes: 5, iterations: 3 } };
/** Slap sounds like itself on any bass, so it must be clearly the nearest to be chosen. */
const SLAP_PENALTY = 1.1;

export function fitBass(
  starts: readonly Patch[],
  observations: readonly Observation[],
  report: ReportBuilder,
  progress: Progress,
): { start: Patch; patch: Patch } {
  const modal = starts[0].instrument === 'modal-bass';
  const { notes, iterations } = modal ? EFFORT.modal : EFFORT.waveguide;
  const targets = evenlySpaced(observations, notes);
  const measurements = starts.map((start) => {
    const stiff = laws.withStiffness({ ...start, decayTables: undefined }, observations, BASS_STRINGS);
    const readings = [
      { trusted: observations, bounds: { ...LOW_LOSSES, ...HIGH_LOSS } },
      { trusted: observations.map(laws.belowBuzz), bounds: LOW_LOSSES },
    ];
    return readings.map(({ trusted, bounds }) => {
      const measured = laws.withLosses(stiff, trusted, BASS_STRINGS, bounds);
      return { start, trusted, measured, penalty: start.parameters.stroke === 'slap' ? SLAP_PENALTY : 1 };
    });
  });
  const { start, trusted, measured } = minBy(
    measurements.flat(),
    (each) => errorOn(each.measured, targets) * each.penalty,
  );
  if (trusted !== observations)
    report.addFinding('Upper partials', 'fed by fret buzz, so their decay is matched and not measured');
  laws.plotLosses(measured, observations, BASS_STRINGS, report);
  report.plots.push(laws.stiffnessPlot(measured, observations, BASS_STRINGS));
  const decayRatios = laws.decayRatiosOf(measured, trusted, BASS_STRINGS, (observation) =>
    modal ? laws.decaysOf(observation) : laws.smoothed(laws.decaysOf(observation)),
  );
  const complete = (patch: Patch): Patch => laws.withTables(patch, decayRatios, BASS_STRINGS);
  const positioned = withPositions(complete(measured), observations, targets, BASS_STRINGS, report);
  // What the frets take from a note is in its measured decay and also in the model, so the losses may still move.
  const losses = boundsAround(positioned, { sustain: 2.5, windingLoss: 3, bendingLoss: 3 });
  const bounds = {
    ...STROKES[String(start.parameters.stroke)],
    ...PICKUPS,
    ...losses,
    action: [1.4, 4],
  } satisfies Bounds;
  const patch = search(positioned, targets, { bounds, iterations, complete }, progress);
  report.addParameters(patch, ['stiffness', ...Object.keys(bounds)]);
  return { start, patch };
}
