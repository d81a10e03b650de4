// Analysis by synthesis: the model plays the recorded notes, and its parameters are adjusted until it sounds like them.
import { bellDecibels, TONE_BANDS } from '../../parts/tone-controls';
import type { Patch } from '../../patches/patch';
import type { Progress } from '../job';
import { dot, evaluationsOf, levenbergMarquardt } from '../maths/least-squares';
import { range, sum } from '../maths/statistics';
import { spectrogramOn, type Target } from './audition';
import { BANDS, type BandSpectrogram, differences } from './band-spectrogram';
import { type Bounds, normalisedValues, withNormalisedValues, withValues } from './bounds';

export interface Search {
  readonly bounds: Bounds;
  readonly iterations: number;
  /** Makes what depends on the fitted parameters follow them. */
  readonly complete?: (patch: Patch) => Patch;
}

/** In dB of distance: the cost of moving a parameter from one bound to the other, and of each dB on a tone control. */
const COSTS = { parameter: 2.2, tone: 0.17 };
/** Those costs are for this many notes. Fewer are weaker evidence, and move the patch less. */
const USUAL_NOTES = 4;
const TONE_SPAN = 12;

function regularisationFor(targets: readonly Target[]): number {
  return Math.sqrt(USUAL_NOTES / targets.length);
}

function toneOf(point: ArrayLike<number>): number[] {
  return Array.from(point, (value) => TONE_SPAN * (2 * value - 1));
}

function withTone(patch: Patch, decibels: readonly number[]): Patch {
  return withValues(
    patch,
    Object.fromEntries(TONE_BANDS.map(([key], index) => [key, Number(decibels[index].toFixed(1))])),
  );
}

function hasTone(patch: Patch): boolean {
  return TONE_BANDS[0][0] in patch.parameters;
}

export function withoutTone(patch: Patch): Patch {
  return hasTone(patch) ? withTone(patch, range(TONE_BANDS.length, 0, 0)) : patch;
}

function errorsOf(
  spectrograms: readonly BandSpectrogram[],
  targets: readonly Target[],
  gains?: readonly number[],
): number[] {
  return spectrograms.flatMap((spectrogram, index) =>
    differences(spectrogram, targets[index].spectrogram, gains).map((error) => error / Math.sqrt(targets.length)),
  );
}

/** The tone controls come after the model, so their best setting is found without playing it again. */
function bestTone(
  start: Patch,
  spectrograms: readonly BandSpectrogram[],
  targets: readonly Target[],
): { tone: number[]; errors: number[] } {
  const origin = TONE_BANDS.map(([key]) => Number(start.parameters[key]));
  const cost = COSTS.tone * regularisationFor(targets);
  const errorsAt = (point: ArrayLike<number>): number[] => {
    const tone = toneOf(point);
    const gains = BANDS.map((frequency) =>
      sum(TONE_BANDS.map(([, centre], index) => bellDecibels(centre, tone[index], frequency))),
    );
    return [
      ...errorsOf(spectrograms, targets, gains),
      ...tone.map((decibels, band) => cost * (decibels - origin[band])),
    ];
  };
  const point = levenbergMarquardt(
    errorsAt,
    origin.map((decibels) => (1 + decibels / TONE_SPAN) / 2),
    { iterations: 3, differenceStep: 0.02, maxStep: 0.4 },
  );
  return { tone: toneOf(point), errors: errorsAt(point) };
}

/** The patch with its tone controls at their best, if it has any, and what then still parts it from the targets. */
function tried(patch: Patch, targets: readonly Target[]): { patch: Patch; errors: number[] } {
  const flat = withoutTone(patch);
  const spectrograms = targets.map((target) => spectrogramOn(flat, target));
  if (!hasTone(patch)) return { patch, errors: errorsOf(spectrograms, targets) };
  const { tone, errors } = bestTone(patch, spectrograms, targets);
  return { patch: withTone(patch, tone), errors };
}

export function errorOn(patch: Patch, targets: readonly Target[]): number {
  const { errors } = tried(patch, targets);
  return Math.sqrt(dot(errors, errors));
}

/** Every parameter is regularised towards its start, so that a few notes cannot drag the rest of the range away. */
export function search(start: Patch, targets: readonly Target[], plan: Search, progress: Progress): Patch {
  const { bounds, iterations, complete = (patch: Patch): Patch => patch } = plan;
  const origin = normalisedValues(start, bounds);
  const runs = evaluationsOf(origin.length, iterations);
  const seen = new Map<string, ReturnType<typeof tried>>();
  const at = (point: ArrayLike<number>): ReturnType<typeof tried> => {
    const key = Array.from(point).join();
    const result = seen.get(key) ?? tried(complete(withNormalisedValues(start, bounds, point)), targets);
    seen.set(key, result);
    progress(seen.size / runs, 'Matching the sound');
    return result;
  };
  const errorsAt = (point: ArrayLike<number>): number[] => [
    ...at(point).errors,
    ...origin.map((value, index) => COSTS.parameter * regularisationFor(targets) * (point[index] - value)),
  ];
  return at(levenbergMarquardt(errorsAt, origin, { iterations, differenceStep: 0.1, maxStep: 0.35 })).patch;
}
