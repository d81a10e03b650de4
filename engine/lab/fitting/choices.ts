// Chooses among patches, and among a parameter's options, by which sounds most like the notes.
import { type ParameterValues } from '../../patches/parameters';
import { type Patch, withParameters } from '../../patches/patch';
import { residualOf, solverFor } from '../maths/least-squares';
import { mean, minBy, range } from '../maths/statistics';
import { spectrogramsOn, type Target } from './audition';
import { type BandSpectrogram, differences } from './band-spectrogram';
import { hasTone, toneGains } from './variables';

const TONE_CONTROLS = 5;
const TONE_RIDGE = 0.05;

/** What tone controls or a body's modes could take away says little about the choice, so most of it is not counted. */
function distanceOf(patch: Patch, spectrograms: readonly BandSpectrogram[], targets: readonly Target[]): number {
  const errorsWith = (gains: readonly number[]): number[] =>
    spectrograms.flatMap((spectrogram, note) =>
      differences(
        spectrogram.map((levels) => levels.map((level, band) => level + (gains.at(band) ?? 0))),
        targets[note].spectrogram,
        targets[note].masking,
      ),
    );
  const errors = errorsWith([]);
  const shapes = range(hasTone(patch) || patch.instrument === 'violin' ? TONE_CONTROLS : 0).map(toneGains);
  const columns = shapes.map((gains) => errorsWith(gains).map((error, cell) => error - errors[cell]));
  const rest = columns.length > 0 ? residualOf(columns, solverFor(columns, TONE_RIDGE)(errors), errors) : errors;
  return mean([rest, rest, rest, errors].map((each) => Math.hypot(...each))) / Math.sqrt(targets.length);
}

export function distancesOf(patches: readonly Patch[], targets: readonly Target[]): number[] {
  return spectrogramsOn(patches, targets).map((spectrograms, at) => distanceOf(patches[at], spectrograms, targets));
}

/** `handicapOf` multiplies a distance, for an option that must be clearly the nearest to be chosen. */
export function nearestOf<Option extends { readonly patch: Patch }>(
  options: readonly Option[],
  targets: readonly Target[],
  handicapOf: (option: Option) => number = () => 1,
): Option {
  if (options.length === 1) return options[0];
  const distances = distancesOf(
    options.map(({ patch }) => patch),
    targets,
  );
  return minBy(options, (option) => distances[options.indexOf(option)] * handicapOf(option));
}

const CHANGE_HANDICAP = 1.03;

/** Takes each list of alternatives in turn. The patch's own setting stays unless another is clearly nearer. */
export function withChoices(
  start: Patch,
  lists: readonly (readonly ParameterValues[])[],
  targets: readonly Target[],
): Patch {
  return lists.reduce((own, list) => {
    const others = list.filter((values) =>
      Object.entries(values).some(([key, value]) => own.parameters[key] !== value),
    );
    const options = [own, ...others.map((values) => withParameters(own, values))].map((patch) => ({ patch }));
    return nearestOf(options, targets, ({ patch }) => (patch === own ? 1 : CHANGE_HANDICAP)).patch;
  }, start);
}

export function optionsOf(key: string, ...values: (string | number)[]): ParameterValues[] {
  return values.map((value) => ({ [key]: value }));
}
