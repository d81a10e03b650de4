// Either electric bass, from its notes.
import { buildLosses, buildString } from '../../instruments/bass/build';
import type { BassValues } from '../../instruments/bass/parameters';
import { partialDecayRate } from '../../parts/stiff-string';
import { keysOfTuning } from '../../patches/parameters';
import type { Patch } from '../../patches/patch';
import type { Progress } from '../job';
import { cheapest, spreadOf } from '../maths/statistics';
import { around, type Knobs } from './knobs';
import type { Notebook } from './notebook';
import { withPlaces } from './places';
import type { Sample } from './samples';
import { errorOn, search } from './search';
import * as laws from './string-laws';

export const BASS_STRINGS: laws.StringModel = {
  stringAt({ parameters }, key) {
    const open = laws.openKeyFor(keysOfTuning(String(parameters.tuning)), key);
    return buildString(parameters as BassValues, open, key - open);
  },
  decayAt(patch, key) {
    const [string, losses] = [this.stringAt(patch, key), buildLosses(patch.parameters as BassValues)];
    return (partial) => partialDecayRate(string, losses, partial);
  },
};

const LOW_LOSSES: Knobs = { sustain: [1, 40], windingLoss: [0.002, 0.5] };
const HIGH_LOSS: Knobs = { bendingLoss: [0.05, 5] };
const PICKUPS: Knobs = { blend: [0, 100], neckPickupPosition: [60, 170], coilResonance: [1200, 12000] };
const PLUCK: Knobs = { pluckPosition: [45, 280], pluckSpeed: [0.6, 8], pluckForce: [2, 12] };
const STROKES: Readonly<Record<string, Knobs | undefined>> = {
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
const EFFORT = { modal: { notes: 6, rounds: 4 }, waveguide: { notes: 5, rounds: 3 } };
/** Slap sounds like itself on any bass, so it must be clearly the nearest to be chosen. */
const SLAP_HANDICAP = 1.1;

export function fitBass(
  starts: readonly Patch[],
  samples: readonly Sample[],
  notebook: Notebook,
  progress: Progress,
): { start: Patch; patch: Patch } {
  const modal = starts[0].instrument === 'modal-bass';
  const { notes, rounds } = modal ? EFFORT.modal : EFFORT.waveguide;
  const targets = spreadOf(samples, notes);
  const measurements = starts.map((start) => {
    const stiff = laws.withStiffness({ ...start, decayTables: undefined }, samples, BASS_STRINGS);
    const readings = [
      { trusted: samples, knobs: { ...LOW_LOSSES, ...HIGH_LOSS } },
      { trusted: samples.map(laws.belowBuzz), knobs: LOW_LOSSES },
    ];
    return readings.map(({ trusted, knobs }) => {
      const measured = laws.withLosses(stiff, trusted, BASS_STRINGS, knobs);
      return { start, trusted, measured, handicap: start.parameters.stroke === 'slap' ? SLAP_HANDICAP : 1 };
    });
  });
  const { start, trusted, measured } = cheapest(
    measurements.flat(),
    (each) => errorOn(each.measured, targets) * each.handicap,
  );
  if (trusted !== samples)
    notebook.find('Upper partials', 'fed by fret buzz, so their decay is matched and not measured');
  laws.noteLosses(measured, samples, BASS_STRINGS, notebook);
  notebook.plots.push(laws.stiffnessPlot(measured, samples, BASS_STRINGS));
  const strays = laws.straysOf(measured, trusted, BASS_STRINGS, (sample) =>
    modal ? laws.decaysOf(sample) : laws.smoothed(laws.decaysOf(sample)),
  );
  const complete = (patch: Patch): Patch => laws.withTables(patch, strays, BASS_STRINGS);
  const placed = withPlaces(complete(measured), samples, targets, BASS_STRINGS, notebook);
  // What the frets take from a note is in its measured decay and also in the model, so the losses may still move.
  const losses = around(placed, { sustain: 2.5, windingLoss: 3, bendingLoss: 3 });
  const knobs = {
    ...STROKES[String(start.parameters.stroke)],
    ...PICKUPS,
    ...losses,
    action: [1.4, 4],
  } satisfies Knobs;
  const patch = search(placed, targets, { knobs, rounds, complete }, progress);
  notebook.findValues(patch, ['stiffness', ...Object.keys(knobs)]);
  return { start, patch };
}
