// The takes of a lab job that a fit can use, each with the key and velocity that play it on the model.
import { clamp, lerp } from '../../dsp/scalar';
import { InputError, within } from '../../errors';
import { MAX_DATA } from '../../midi/messages';
import type { Patch } from '../../patches/patch';
import { isSkipped, type Progress, type Source } from '../job';
import { excerpt, meanSquareOf, secondsOf, type Sound } from '../maths/spectrum';
import { decibelsOfPower, median, minBy, range } from '../maths/statistics';
import { dots, FREQUENCY, LEVEL, line, type Plot, type Point } from '../plots';
import type { ReportBuilder } from '../report-builder';
import { labelOf, type RefusedTake, type Take, takesOf } from '../takes';
import { spectrogramsOn, type Target, USUAL_VELOCITY } from './audition';
import { BANDS, bandSpectrogramOf, distance, sideBySide } from './band-spectrogram';
import { maskingOf } from './masking';
import type { Seconds } from '../../units';

export interface AcceptedTake {
  readonly source: number;
  readonly index: number;
  /** For messages: the file, and which of its takes. */
  readonly location: string;
  readonly take: Take;
}

export type Observation = AcceptedTake & Target;

/** The models get about a decibel louder for this many steps of velocity. */
const VELOCITIES_PER_DECIBEL = 5.5;
/** Notes differ by this much in level even when they are played alike. */
const LEVEL_SCATTER = 2;
/** Takes of one key whose levels span this much were meant as soft and hard, and are given these velocities. */
const SOFT_TO_HARD = { decibels: 7, soft: 40, hard: 120 };
/** Strokes whose velocities are this near were meant to be alike. */
export const ALIKE = 15;
const RELEASE = { hop: 0.05, decibels: 15 };
const MOST_COMPARED = 24;

/** `validate` may refuse a take, by giving the reason. Only if no take at all is left is that an error. */
export function acceptedTakesOf(
  sources: readonly Source[],
  validate: (take: Take | RefusedTake) => Take | string,
  report: ReportBuilder,
  progress: Progress,
): AcceptedTake[] {
  const refusals: string[] = [];
  const accepted = sources.flatMap(({ name, recording }, source) => {
    const takes = within(name, () =>
      takesOf(recording, (share) => progress((source + share) / sources.length, 'Analysing')),
    );
    return takes.flatMap((found, index): AcceptedTake[] => {
      if (isSkipped(sources[source], found.from)) return [];
      const location = takes.length === 1 ? name : `${name}, take ${index + 1}`;
      const take = validate(found);
      if (typeof take === 'string') {
        refusals.push(`${location}: ${take}`);
        return [];
      }
      report.notices.push(...take.warnings.map((warning) => `${location}: ${warning}`));
      return [{ source, index, location, take }];
    });
  });
  if (accepted.length === 0) throw new InputError(refusals.at(0) ?? 'Every take is left out. Keep at least one.');
  report.notices.push(...refusals.map((refusal) => `Left out ${refusal}`));
  return accepted;
}

function levelOf({ take }: AcceptedTake): number {
  return decibelsOfPower(meanSquareOf(excerpt(take.sound, 0, 0.25).samples));
}

/** The model holds its note, so a bowed one is compared only until the bow leaves. */
function releaseOf(sound: Sound): Seconds {
  const levels = range(Math.ceil(secondsOf(sound) / RELEASE.hop), 0, RELEASE.hop).map((from) =>
    decibelsOfPower(meanSquareOf(excerpt(sound, from, from + RELEASE.hop).samples)),
  );
  const held = Math.max(...levels) - RELEASE.decibels;
  return (levels.findLastIndex((level) => level > held) + 1) * RELEASE.hop;
}

/** Only takes of one key tell how hard each was played, since a file's level is otherwise arbitrary. */
function velocitiesOf(keys: readonly number[], levels: readonly number[]): number[] {
  const levelsOf = (key: number): number[] => levels.filter((_, at) => keys[at] === key);
  const spanOf = (key: number): number => Math.max(...levelsOf(key)) - Math.min(...levelsOf(key));
  const wide = [...new Set(keys)].filter((key) => spanOf(key) >= SOFT_TO_HARD.decibels);
  const repeated = [...new Set(keys)].filter((key) => levelsOf(key).length > 1);
  return keys.map((key, at) => {
    if (wide.length === 0 || 2 * wide.length < repeated.length) {
      const above = levels[at] - median(levelsOf(key));
      return USUAL_VELOCITY + (Math.abs(above) < LEVEL_SCATTER ? 0 : VELOCITIES_PER_DECIBEL * above);
    }
    // A key that was not played both soft and hard goes by the nearest that was.
    const like = minBy(wide, (other) => Math.abs(other - key));
    return lerp(SOFT_TO_HARD.hard, SOFT_TO_HARD.soft, (Math.max(...levelsOf(like)) - levels[at]) / spanOf(like));
  });
}

export function observationsOf(
  accepted: readonly AcceptedTake[],
  keyOf: (each: AcceptedTake) => number,
): Observation[] {
  const keys = accepted.map(keyOf);
  const velocities = velocitiesOf(keys, accepted.map(levelOf));
  return accepted
    .map((each, index) => {
      const sound = each.take.held ? excerpt(each.take.sound, 0, releaseOf(each.take.sound)) : each.take.sound;
      const spectrogram = bandSpectrogramOf(excerpt(sound, 0, 2.5));
      return {
        ...each,
        key: keys[index],
        velocity: Math.round(clamp(velocities[index], 25, MAX_DATA)),
        spectrogram,
        masking: maskingOf(each.take, spectrogram),
        seconds: secondsOf(sound),
      };
    })
    .sort((first, second) => first.key - second.key || first.velocity - second.velocity);
}

/** So many, from across the range and of every strength. */
export function sampleOf(observations: readonly Observation[], count: number): Observation[] {
  if (observations.length <= count) return [...observations];
  // Even steps could fall on the same strength of every key, so each is moved within its stretch by the golden ratio.
  const places = range(count).map((at) => Math.floor(((at + ((0.5 + 0.618 * at) % 1)) * observations.length) / count));
  return [...new Set(places)].map((place) => observations[place]);
}

/** Plays the observations on both patches, and reports how near each comes. */
export function compare(
  before: Patch,
  after: Patch,
  observations: readonly Observation[],
  keptOut: readonly Observation[],
  report: ReportBuilder,
): void {
  const sampled = sampleOf(observations, MOST_COMPARED);
  const shown = observations.filter((each) => sampled.includes(each) || keptOut.slice(0, MOST_COMPARED).includes(each));
  const [old, fitted] = spectrogramsOn([before, after], shown);
  const pairs = shown.map((observation, at) => {
    const { source, index, take, key, velocity, seconds, spectrogram, masking } = observation;
    report.likenesses.push({
      source,
      take: index,
      label: labelOf(take),
      key,
      velocity,
      seconds,
      before: distance(old[at], spectrogram, masking),
      after: distance(fitted[at], spectrogram, masking),
      keptOut: keptOut.includes(observation),
    });
    return { cells: sideBySide(fitted[at], spectrogram), bands: spectrogram[0].length };
  });
  // The second frame is the first tenth of a second.
  const attack = (side: number): Point[] =>
    range(Math.min(...pairs.map(({ bands }) => bands))).map((band) => [
      BANDS[band],
      median(pairs.map(({ cells, bands }) => cells[side][bands + band])),
    ]);
  const curves = [dots('Recordings', 'measured', attack(1)), line('Model', 'fitted', attack(0))];
  report.plots.unshift({ title: 'Spectrum of the attack', x: FREQUENCY, y: LEVEL, curves } satisfies Plot);
}
