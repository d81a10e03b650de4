// The takes of an order, gathered for a fit.
import { clamp } from '../../dsp/scalar';
import { InputError, within } from '../../errors';
import { MAX_DATA } from '../../midi/messages';
import type { Patch } from '../../patches/patch';
import { isSkipped, type Progress, type Source } from '../job';
import { excerpt, meanSquareOf, secondsOf } from '../maths/spectrum';
import { decibelsOfPower, median, range } from '../maths/statistics';
import { dots, FREQUENCY, LEVEL, line, type Plot, type Point } from '../plots';
import { labelOf, type RefusedTake, type Take, takesOf } from '../takes';
import { spectrogramOn, type Target, USUAL_VELOCITY } from './audition';
import { BANDS, bandSpectrogramOf, distance, sideBySide } from './band-spectrogram';
import type { Notebook } from './notebook';

export interface Entry {
  readonly source: number;
  readonly index: number;
  /** For messages: the file, and which of its takes. */
  readonly place: string;
  readonly take: Take;
}

export type Sample = Entry & Target;

/** The models get about a decibel louder for this many steps of velocity. */
const VELOCITIES_PER_DECIBEL = 5.5;
/** Notes differ by this much in level even when they are played alike. */
const LEVEL_SCATTER = 2;
const MOST_COMPARED = 24;

/** `vet` may refuse a take, by giving the reason. Only if no take at all is left is that an error. */
export function entriesOf(
  sources: readonly Source[],
  vet: (take: Take | RefusedTake) => Take | string,
  notebook: Notebook,
  progress: Progress,
): Entry[] {
  const refusals: string[] = [];
  const entries = sources.flatMap(({ name, recording }, source) => {
    const takes = within(name, () =>
      takesOf(recording, (share) => progress((source + share) / sources.length, 'Analysing')),
    );
    return takes.flatMap((found, index): Entry[] => {
      if (isSkipped(sources[source], found.from)) return [];
      const place = takes.length === 1 ? name : `${name}, take ${index + 1}`;
      const take = vet(found);
      if (typeof take === 'string') {
        refusals.push(`${place}: ${take}`);
        return [];
      }
      notebook.notices.push(...take.warnings.map((warning) => `${place}: ${warning}`));
      return [{ source, index, place, take }];
    });
  });
  if (entries.length === 0) throw new InputError(refusals.at(0) ?? 'Every take is left out. Keep at least one.');
  notebook.notices.push(...refusals.map((refusal) => `Left out ${refusal}`));
  return entries;
}

function levelOf({ take }: Entry): number {
  return decibelsOfPower(meanSquareOf(excerpt(take.sound, 0, 0.25).samples));
}

/** Only takes of one key tell how hard each was played, since a file's level is otherwise arbitrary. */
export function samplesOf(entries: readonly Entry[], keyOf: (entry: Entry) => number): Sample[] {
  const [keys, levels] = [entries.map(keyOf), entries.map(levelOf)];
  return entries
    .map((entry, index) => {
      const fellows = levels.filter((_, other) => keys[other] === keys[index]);
      const above = levels[index] - median(fellows);
      const step = Math.abs(above) < LEVEL_SCATTER ? 0 : VELOCITIES_PER_DECIBEL * above;
      const velocity = Math.round(clamp(USUAL_VELOCITY + step, 25, MAX_DATA));
      const { sound } = entry.take;
      return {
        ...entry,
        key: keys[index],
        velocity,
        spectrogram: bandSpectrogramOf(excerpt(sound, 0, 2.5)),
        seconds: secondsOf(sound),
      };
    })
    .sort((first, second) => first.key - second.key || first.velocity - second.velocity);
}

/** Plays the samples on both patches, and notes how near each comes. */
export function compare(
  before: Patch,
  after: Patch,
  samples: readonly Sample[],
  notebook: Notebook,
  progress: Progress,
): void {
  const shown = samples.filter((_, index) => index % Math.ceil(samples.length / MOST_COMPARED) === 0);
  const pairs = shown.map((sample, done) => {
    progress(done / shown.length, 'Comparing');
    const { source, index, take, key, velocity, seconds, spectrogram } = sample;
    const [old, fitted] = [spectrogramOn(before, sample), spectrogramOn(after, sample)];
    const distances = { before: distance(old, spectrogram), after: distance(fitted, spectrogram) };
    notebook.likenesses.push({ source, take: index, label: labelOf(take), key, velocity, seconds, ...distances });
    return { cells: sideBySide(fitted, spectrogram), bands: spectrogram[0].length };
  });
  // The second moment is the first tenth of a second.
  const attack = (side: number): Point[] =>
    range(Math.min(...pairs.map(({ bands }) => bands))).map((band) => [
      BANDS[band],
      median(pairs.map(({ cells, bands }) => cells[side][bands + band])),
    ]);
  const curves = [dots('Recordings', 'measured', attack(1)), line('Model', 'fitted', attack(0))];
  notebook.plots.unshift({ title: 'Spectrum of the attack', x: FREQUENCY, y: LEVEL, curves } satisfies Plot);
}
