// Keeps some notes out of a fit, and judges it on those.
import { keyName } from '../../dsp/pitch';
import type { Patch } from '../../patches/patch';
import { median } from '../maths/statistics';
import type { ReportBuilder } from '../report-builder';
import { spectrogramsOn } from './audition';
import { distance } from './band-spectrogram';
import { ALIKE, type Observation } from './observations';

const ONE_IN = 5;
const FEWEST = 4;
/** In dB. Two real strokes of one note are up to the first apart. */
const GRADES = [
  [5, 'That is as near as a second stroke on the same instrument.'],
  [7.5, 'That is recognisably this instrument, though not a copy.'],
  [Infinity, 'That is still far off, so expect only a family likeness.'],
] as const;
const ENOUGH = { keys: 8, semitones: 24, gap: 8, seconds: 1.9 };

/** One in five, evenly spread. */
export function keptOutOf<Item>(items: readonly Item[]): Item[] {
  if (items.length < FEWEST) return [];
  const count = Math.round(items.length / ONE_IN);
  return Array.from({ length: count }, (_, at) => items[Math.floor(((at + 0.5) * items.length) / count)]);
}

/** Like strokes of one key are kept out together, since a second take of a fitted note is too easy a test. */
export function divided(observations: readonly Observation[]): { fitted: Observation[]; keptOut: Observation[] } {
  const notes: Observation[][] = [];
  for (const each of observations) {
    const last = notes.at(-1);
    if (last?.[0].key === each.key && each.velocity - last[0].velocity <= ALIKE) last.push(each);
    else notes.push([each]);
  }
  const keptOut = notes.length >= FEWEST ? keptOutOf(notes).flat() : keptOutOf(observations);
  return { fitted: observations.filter((each) => !keptOut.includes(each)), keptOut };
}

/** The fitted patch, unless the notes that were kept out are nearer to the start. */
export function judged(start: Patch, fitted: Patch, keptOut: readonly Observation[], report: ReportBuilder): Patch {
  if (keptOut.length === 0) {
    report.verdict.push(
      `No take was kept out, so this fit is not tested on other notes. That needs ${FEWEST} or more.`,
    );
    return fitted;
  }
  const [before, after] = spectrogramsOn([start, fitted], keptOut).map((spectrograms) =>
    median(spectrograms.map((spectrogram, at) => distance(spectrogram, keptOut[at].spectrogram, keptOut[at].masking))),
  );
  const takes = keptOut.length === 1 ? 'On the take that was' : `On the ${keptOut.length} takes that were`;
  report.verdict.push(
    `${takes} kept out, the fit is ${after.toFixed(1)} dB from the recordings, and ${start.name} is ${before.toFixed(1)} dB.`,
  );
  if (after > before)
    report.verdict.push(
      `The fit did not help, so the patch has the sound of ${start.name}, and not the values that were found.`,
    );
  report.verdict.push(GRADES[GRADES.findIndex(([limit]) => !(Math.min(before, after) > limit))][1]);
  return after > before ? start : fitted;
}

/** What to record to do better. */
export function adviceFor(observations: readonly Observation[], pitched: boolean): string[] {
  const keys = [...new Set(observations.map(({ key }) => key))];
  const gap = keys.findIndex((key, at) => (keys.at(at + 1) ?? key) - key > ENOUGH.gap);
  const wanted = [
    pitched && keys.length < ENOUGH.keys && `${ENOUGH.keys} or more different notes`,
    pitched && keys[keys.length - 1] - keys[0] < ENOUGH.semitones && 'notes from two octaves or more',
    pitched && gap >= 0 && `a note between ${keyName(keys[gap])} and ${keyName(keys[gap + 1])}`,
    new Set(observations.map(({ velocity }) => velocity)).size === 1 && 'the same strokes both soft and hard',
    pitched && median(observations.map(({ seconds }) => seconds)) < ENOUGH.seconds && 'notes that ring for two seconds',
  ].filter((each) => each !== false);
  return wanted.length > 0 ? [`To do better, record ${new Intl.ListFormat('en-GB').format(wanted)}.`] : [];
}
