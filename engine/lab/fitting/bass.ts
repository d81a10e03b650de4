// Either electric bass, from its notes.
import { buildLosses, buildString } from '../../instruments/bass/build';
import type { BassValues } from '../../instruments/bass/parameters';
import { LossLaw } from '../../instruments/bass/string/loss-law';
import { keysOfTuning, type ParameterValues } from '../../patches/parameters';
import type { Patch } from '../../patches/patch';
import { type Bounds, boundsAround, steady } from './bounds';
import { nearestOf, withChoices } from './choices';
import { withBeats } from './liveliness';
import { withPositions } from './positions';
import { search } from './search';
import { unmeasured, type Evidence, hasStrengths, type Measured, type StringFit } from './string-fit';
import * as laws from './string-laws';
import type { ReportBuilder } from '../report-builder';

export const BASS_STRINGS: laws.StringModel = {
  stringAt({ parameters }, key, open = laws.openKeyFor(keysOfTuning(String(parameters.tuning)), key)) {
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
const PICKUPS: Bounds = {
  blend: [0, 100],
  neckPickupPosition: [90, 170],
  bridgePickupPosition: [35, 80],
  pickupDistance: [3, 10],
  coilResonance: [1200, 9000],
  coilPeak: [1, 6],
};
const NECK: Bounds = { action: [1, 4], relief: [0, 0.6], nutHeight: [0.1, 0.9], coupling: [0, 200], thump: [0, 300] };
const PLUCK: Bounds = { pluckPosition: [45, 280], pluckSpeed: [0.6, 8], pluckForce: [2, 12], pluckAngle: [15, 60] };
/** A faster swirl would be heard as a flat note. */
const STROKES: Readonly<Record<string, Bounds | undefined>> = {
  finger: { ...PLUCK, fingerRadius: [2, 10], pluckDepth: [80, 200], swirl: [0, 1.8] },
  pick: { ...PLUCK, pickRadius: [0.3, 3] },
  slap: {
    slapPosition: [140, 320],
    thumbMass: [10, 80],
    thumbHardness: [5000, 150000],
    popPosition: [70, 280],
    popForce: [5, 20],
    pluckSpeed: [0.6, 8],
  },
};
const STRENGTH: Bounds = { dynamicRange: [10, 45], hardAngle: [0, 50] };
const SETUPS: ParameterValues[] = [
  { action: 3, relief: 0.3, pluckAngle: 35, hardAngle: 0 },
  { action: 1.8, relief: 0.15, pluckAngle: 45, hardAngle: 30, pluckForce: 9 },
  { action: 1.3, relief: 0.1, pluckAngle: 45, hardAngle: 40, pluckForce: 10, pluckDepth: 180 },
];
const BEATS = ['sidewaysDetune', [0.5, 2, 5]] as const;
const PLAYS = { modal: 1700, waveguide: 1200 };
/** Slap sounds like itself on any bass, so it must be clearly the nearest to be chosen. */
const SLAP_PENALTY = 1.1;

/** Chooses the start, and sets what can be measured from the partials. */
function measured({ starts, observations, few }: Evidence, report: ReportBuilder): Measured {
  const modal = starts[0].instrument === 'modal-bass';
  const measurements = starts.flatMap((start) => {
    const stiff = laws.withStiffness({ ...steady(start), decayTables: undefined }, observations, BASS_STRINGS);
    const readings = [
      { trusted: observations, bounds: { ...LOW_LOSSES, ...HIGH_LOSS } },
      { trusted: observations.map(laws.belowBuzz), bounds: LOW_LOSSES },
    ];
    return readings.map(({ trusted, bounds }) => ({
      start,
      trusted,
      patch: laws.withLosses(stiff, trusted, BASS_STRINGS, bounds),
    }));
  });
  const nearest = nearestOf(measurements, few, ({ patch }) => (patch.parameters.stroke === 'slap' ? SLAP_PENALTY : 1));
  const { start, trusted, patch: lawful } = nearest;
  if (trusted !== observations)
    report.addFinding('Upper partials', 'fed by fret buzz, so their decay is matched and not measured');
  laws.plotLosses(lawful, observations, BASS_STRINGS, report);
  report.plots.push(laws.stiffnessPlot(lawful, observations, BASS_STRINGS));
  laws.usualFretOf(lawful, observations, BASS_STRINGS, report);
  const decayRatios = laws.decayRatiosOf(lawful, trusted, BASS_STRINGS, (observation) =>
    modal ? laws.decaysOf(observation) : laws.smoothed(laws.decaysOf(observation)),
  );
  const complete = (patch: Patch): Patch => laws.withTables(patch, decayRatios, BASS_STRINGS);
  const positioned = withPositions(complete(lawful), observations, few, BASS_STRINGS, report);
  // A string either reaches the frets or does not, and small steps cannot find the way from one to the other.
  return { start, complete, patch: withChoices(withBeats(positioned, BEATS, observations, report), [SETUPS], few) };
}

export const fitBass: StringFit = (evidence, report, progress) => {
  const { starts, observations, targets, effort, voicing } = evidence;
  const { start, complete, patch: chosen } = voicing ? unmeasured(starts[0]) : measured(evidence, report);
  // What the frets take from a note is in its measured decay and also in the model, so the losses may still move.
  const losses = boundsAround(chosen, { sustain: 2.5, windingLoss: 3, bendingLoss: 3, sidewaysSustain: 2 });
  const bounds = {
    ...STROKES[String(start.parameters.stroke)],
    ...(hasStrengths(observations) && STRENGTH),
    ...PICKUPS,
    ...NECK,
    ...losses,
  };
  const plays = effort * (start.instrument === 'modal-bass' ? PLAYS.modal : PLAYS.waveguide);
  const patch = search(chosen, targets, { bounds, plays, complete }, progress);
  report.addParameters(patch, ['stiffness', ...Object.keys(bounds)]);
  return { start, patch };
};
