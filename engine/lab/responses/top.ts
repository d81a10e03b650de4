// A guitar's top, adjusted until its lowest modes are at measured resonances.
import { InputError } from '../../errors';
import { Plate } from '../../instruments/guitar/body/plate/modes';
import { topOfPatch } from '../../instruments/guitar/preparation';
import { type Patch, withParameters } from '../../patches/patch';
import type { Hertz } from '../../units';
import { type Knobs, placeOf, turned } from '../fitting/knobs';
import type { Notebook } from '../fitting/notebook';
import type { Order, Progress } from '../job';
import { descend, runsOf, softened } from '../maths/least-squares';
import { powerAround } from '../maths/spectrum';
import { cheapest, largest, logRange, range, sum } from '../maths/statistics';
import { dots, line } from '../plots';
import { spectrumOfTaps } from './bodies';

const KNOBS: Knobs = {
  topThickness: [1.8, 4.5],
  grainStiffness: [50, 200],
  crossStiffness: [50, 200],
  braceHeight: [2, 16],
};
/** Below this lies the air's resonance, and above it the modes are too many to tell which is which. */
const HEARD = { lowest: 135, highest: 800, most: 5, depth: 1e-3 };
const MODES = 12;
const ROUNDS = 5;
/** As logarithms of frequency ratios: the error beyond which a resonance is perhaps not the top's, and a knob's cost. */
const COSTS = { outlier: 0.03, knob: 0.015 };

function resonancesOf(patch: Patch, count: number): Hertz[] {
  return new Plate(topOfPatch(patch).plate)
    .modes(count)
    .map(({ angularFrequency }) => angularFrequency / (2 * Math.PI));
}

function resonancesInTaps({ sources }: Order, notebook: Notebook): Hertz[] {
  const spectrum = spectrumOfTaps(sources, notebook);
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
      index === 0 ? 0 : cheapest(range(own.length - 1, 1), (mode) => errorOf(frequency, mode)),
    );
    return { modes, error: sum(modes.map((mode, index) => errorOf(measured[index], mode))) };
  });
  return cheapest(choices, ({ error }) => error).modes;
}

export function fitTop(order: Order, notebook: Notebook, progress: Progress): Patch {
  const start = withParameters(order.starts[0], { body: 'plate' });
  const given = order.settings.resonances?.toSorted((first, second) => first - second);
  const measured = given?.length ? given : resonancesInTaps(order, notebook);
  const before = resonancesOf(start, MODES);
  const modes = given?.length ? range(given.length) : modesFor(measured, before);
  const origin = placeOf(start, KNOBS);
  let runs = 0;
  const errorsAt = (place: ArrayLike<number>): number[] => {
    progress(runs++ / runsOf(origin.length, ROUNDS), 'Solving the top');
    const own = resonancesOf(turned(start, KNOBS, place), largest(modes) + 1);
    return [
      ...measured.map((frequency, index) => softened(Math.log(own[modes[index]] / frequency), COSTS.outlier)),
      ...origin.map((value, index) => COSTS.knob * (place[index] - value)),
    ];
  };
  const patch = turned(start, KNOBS, descend(errorsAt, origin, { rounds: ROUNDS, probe: 0.02, reach: 0.4 }));
  const after = resonancesOf(patch, largest(modes) + 1);
  notebook.findValues(patch, Object.keys(KNOBS));
  measured.forEach((frequency, index) =>
    notebook.find(`Mode ${modes[index] + 1}`, `${after[modes[index]].toFixed(1)} Hz for ${frequency.toFixed(1)} Hz`),
  );
  if (measured.some((frequency, index) => Math.abs(after[modes[index]] / frequency - 1) > 0.08)) {
    notebook.notices.push(
      'Some resonances are more than 8% from any top of this outline and bracing. Set those first, and start from that patch.',
    );
  }
  const numbered = (frequencies: readonly Hertz[]): [number, number][] =>
    frequencies.slice(0, after.length).map((frequency, mode) => [mode + 1, frequency]);
  notebook.plots.push({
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
