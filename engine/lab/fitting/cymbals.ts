// The kit's cymbals and hi-hat, from a few strokes.
import { DRUMS } from '../../instruments/drums/kit';
import { type DrumData, padsOf } from '../../instruments/drums/pads';
import type { Patch } from '../../patches/patch';
import type { Progress } from '../job';
import { minBy } from '../maths/statistics';
import type { ReportBuilder } from '../report-builder';
import { spectrogramsOn } from './audition';
import { distance, SPECTROGRAM_SECONDS } from './band-spectrogram';
import { boundsAround } from './bounds';
import { inFamily } from './families';
import { type Observation, observationsOf, sampleOf } from './observations';
import { search } from './search';

/** By their names in the lab's settings. */
const CYMBAL_FAMILIES: Readonly<Record<string, string | undefined>> = {
  crash: 'crash',
  ride: 'ride',
  'hi-hat': 'hiHat',
};

/** A second crash, a china and a splash. One who names a crash means the first. */
const OTHER_CRASHES = [57, 52, 55];
/** General MIDI's keys for the cymbals, and for some drums that a stroke might be of instead. */
const KEYS = [49, ...OTHER_CRASHES, 51, 53, 42, 44, 46, 24, 36, 38, 41, 45, 50, 61, 63];
const VELOCITIES = [50, 115];
/** If this share of the strokes sound most like one family, the rest are taken to be of it too. */
const MAJORITY = 0.6;
const FACTORS = { lowest: 2.5, decay: 3, trebleLoss: 8, thinness: 3, wash: 2, weight: 1.8 };
const SEARCH = { strokes: 12, plays: 450 };

export interface Cymbal {
  readonly family: string;
  readonly strokes: readonly Observation[];
}

/** Parts the strokes that sound most like a cymbal of the kit, each on the key that is nearest, from the rest. */
export function cymbalsAmong(
  patch: Patch,
  observations: readonly Observation[],
  named: string | undefined,
): { cymbals: Cymbal[]; others: Observation[] } {
  const wanted = named && CYMBAL_FAMILIES[named];
  if ((named && !wanted) || patch.parameters.layout === 'chromatic') return { cymbals: [], others: [...observations] };
  const pads = padsOf(patch.data as DrumData | undefined);
  const isCymbal = (family: string): boolean => Object.values(CYMBAL_FAMILIES).includes(family);
  const strokes = KEYS.flatMap((key) => {
    const family = DRUMS.find(({ name }) => name === pads.get(key)?.drum)?.family;
    if (!family || (wanted && (family !== wanted || OTHER_CRASHES.includes(key)))) return [];
    return VELOCITIES.map((velocity) => ({ key, velocity, family, seconds: SPECTROGRAM_SECONDS, spectrogram: [] }));
  });
  if (strokes.length === 0) return { cymbals: [], others: [...observations] };
  const [heard] = spectrogramsOn([patch], strokes);
  const nearestTo = ({ spectrogram }: Observation, among = strokes): (typeof strokes)[number] =>
    minBy(among, (stroke) => distance(heard[strokes.indexOf(stroke)], spectrogram));
  const votes = observations.map((each) => nearestTo(each).family);
  const majority = votes.find(
    (family) => isCymbal(family) && votes.filter((vote) => vote === family).length >= MAJORITY * votes.length,
  );
  const families = votes.map((vote) => majority ?? vote);
  const cymbals = [...new Set(families.filter(isCymbal))].map((family) => {
    const own = observations.filter((_, at) => families[at] === family);
    const among = strokes.filter((stroke) => stroke.family === family);
    const keys = new Map(own.map((each) => [each.take, nearestTo(each, among).key]));
    return { family, strokes: observationsOf(own, ({ take }) => keys.get(take) ?? among[0].key) };
  });
  return { cymbals, others: observations.filter((_, at) => !isCymbal(families[at])) };
}

export function fitCymbal(
  start: Patch,
  { family, strokes }: Cymbal,
  effort: number,
  report: ReportBuilder,
  progress: Progress,
): Patch {
  const bounds = {
    ...boundsAround(start, inFamily(family, FACTORS)),
    ...inFamily(family, { taper: [0, 100] as const }),
  };
  const fitted = search(start, sampleOf(strokes, SEARCH.strokes), { bounds, plays: effort * SEARCH.plays }, progress);
  report.addFinding(`Strokes on the ${family}`, `keys ${[...new Set(strokes.map(({ key }) => key))].join(', ')}`);
  report.addParameters(fitted, Object.keys(bounds));
  return fitted;
}
