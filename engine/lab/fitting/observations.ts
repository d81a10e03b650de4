// The takes of a lab job that a fit can use, each with the key and velocity that play it on the model.
import { clamp } from '../../dsp/scalar';
import { InputError, within } from '../../errors';
import { MAX_DATA } from '../../midi/messages';
import type { Patch } from '../../patches/patch';
import { isSkipped, type Progress, type Source } from '../job';
import { excerpt, meanSquareOf, secondsOf } from '../maths/spectrum';
import { decibelsOfPower, median, range } from '../maths/statistics';
import { dots, FREQUENCY, LEVEL, line, type Plot, type Point } from '../plots';
import type { ReportBuilder } from '../report-builder';
import { labelOf, type RefusedTake, type Take, takesOf } from '../takes';
import { spectrogramOn, type Target, USUAL_VELOCITY } from './audition';
import { BANDS, bandSpectrogramOf, distance, sideBySide } from './band-spectrogram';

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

/** Only takes of one key tell how hard each was played, since a file's level is otherwise arbitrary. */
export function observationsOf(
  accepted: readonly AcceptedTake[],
  keyOf: (each: AcceptedTake) => number,
): Observation[] {
  const [keys, levels] = [accepted.map(keyOf), accepted.map(levelOf)];
  return accepted
    .map((each, index) => {
      const levelsOfKey = levels.filter((_, other) => keys[other] === keys[index]);
      const above = levels[index] - median(levelsOfKey);
      const step = Math.abs(above) < LEVEL_SCATTER ? 0 : VELOCITIES_PER_DECIBEL * above;
      const velocity = Math.round(clamp(USUAL_VELOCITY + step, 25, MAX_DATA));
      const { sound } = each.take;
      return {
        ...each,
        key: keys[index],
        velocity,
        spectrogram: bandSpectrogramOf(excerpt(sound, 0, 2.5)),
        seconds: secondsOf(sound),
      };
    })
    .sort((first, second) => first.key - second.key || first.velocity - second.velocity);
}

/** Plays the observations on both patches, and reports how near each comes. */
export function compare(
  before: Patch,
  after: Patch,
  observations: readonly Observation[],
  report: ReportBuilder,
  progress: Progress,
): void {
  const shown = observations.filter((_, index) => index % Math.ceil(observations.length / MOST_COMPARED) === 0);
  const pairs = shown.map((observation, done) => {
    progress(done / shown.length, 'Comparing');
    const { source, index, take, key, velocity, seconds, spectrogram } = observation;
    const [old, fitted] = [spectrogramOn(before, observation), spectrogramOn(after, observation)];
    const distances = { before: distance(old, spectrogram), after: distance(fitted, spectrogram) };
    report.likenesses.push({ source, take: index, label: labelOf(take), key, velocity, seconds, ...distances });
    return { cells: sideBySide(fitted, spectrogram), bands: spectrogram[0].length };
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
