// What a search by levels does not see: how deeply partials beat, and how far two like strokes differ.
import { keyFrequency } from '../../dsp/pitch';
import { clamp } from '../../dsp/scalar';
import type { Patch } from '../../patches/patch';
import type { Seconds } from '../../units';
import { excerpt, type Sound } from '../maths/spectrum';
import { evenlySpaced, fitLine, mean, median, minBy, range } from '../maths/statistics';
import { ToneMeter } from '../notes/partials';
import { peaksOf, strongestNear } from '../notes/peaks';
import type { ReportBuilder } from '../report-builder';
import { playNote, spectrogramsOf } from './audition';
import { distance } from './band-spectrogram';
import { withValues } from './bounds';
import { ALIKE, type Observation } from './observations';

const BEATS = { notes: 4, partials: 6, seconds: 1.6 as Seconds };
const VARIATION = { probe: 30, least: 10, most: 45 };

/** For each of a note's first partials, the dB by which it strays from a straight decay. */
function beatsIn(whole: Sound, key: number): number[] {
  const sound = excerpt(whole, 0, BEATS.seconds);
  const [meter, peaks, pitch] = [new ToneMeter(sound, 'note'), peaksOf(sound), keyFrequency(key)];
  return range(BEATS.partials, 1).flatMap((number) => {
    const peak = strongestNear(peaks, number * pitch, pitch / 4);
    const trace = peak && meter.measure(peak.frequency, pitch, number).trace;
    if (!trace) return [];
    const { intercept, slope } = fitLine(trace.times, trace.levels);
    return [Math.sqrt(mean(trace.levels.map((level, at) => (level - intercept - slope * trace.times[at]) ** 2)))];
  });
}

/** Sets the parameter that parts a string's two planes to the one of some values that beats most as the notes do. */
export function withBeats(
  patch: Patch,
  [key, values]: readonly [key: string, values: readonly number[]],
  observations: readonly Observation[],
  report: ReportBuilder,
): Patch {
  const notes = evenlySpaced(observations, BEATS.notes);
  const recorded = notes.flatMap((note) => beatsIn(note.take.sound, note.key));
  if (recorded.length < BEATS.partials) return patch;
  const { trial, depth } = minBy(
    values.map((value) => {
      const each = withValues(patch, { [key]: value });
      const depths = notes.flatMap((note) => beatsIn(playNote(each, note, BEATS.seconds), note.key));
      return { trial: each, depth: depths.length > 0 ? mean(depths) : Infinity };
    }),
    (each) => Math.abs(each.depth - mean(recorded)),
  );
  report.addFinding(
    'Depth of the beats',
    `${mean(recorded).toFixed(1)} dB recorded, ${depth.toFixed(1)} dB in the model`,
  );
  return trial;
}

/** Only second takes of a note tell how far the player's strokes differ. */
export function withSpread(patch: Patch, observations: readonly Observation[], report: ReportBuilder): Patch {
  const twins = observations.flatMap((first, at) => {
    const second = observations.at(at + 1);
    const alike = second?.key === first.key && Math.abs(second.velocity - first.velocity) <= ALIKE;
    return alike &&
      second.spectrogram.length === first.spectrogram.length &&
      second.take.sound.rate === first.take.sound.rate
      ? [{ first, apart: distance(second.spectrogram, first.spectrogram) }]
      : [];
  });
  if (twins.length < 2) return patch;
  const probe = withValues(patch, { variation: VARIATION.probe });
  const played = evenlySpaced(twins, BEATS.notes).map(({ first: { key, velocity, seconds } }) => {
    const [one, other] = spectrogramsOf([1, 2].map((seed) => ({ patch: probe, key, velocity, seconds, seed })));
    return distance(one, other);
  });
  const recorded = median(twins.map(({ apart }) => apart));
  const variation = clamp((VARIATION.probe * recorded) / median(played), VARIATION.least, VARIATION.most);
  report.addFinding('Like strokes differ by', `${recorded.toFixed(1)} dB`);
  return withValues(patch, { variation: Math.round(variation) });
}
