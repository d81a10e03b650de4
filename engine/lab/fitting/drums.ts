// A drum of the kit, from a few hits.
import { intervalRatio, keyFrequency } from '../../dsp/pitch';
import { InputError } from '../../errors';
import { principalOf } from '../../instruments/drums/body/head';
import { DRUMS } from '../../instruments/drums/kit';
import { type DrumData, padsOf } from '../../instruments/drums/pads';
import { headValues } from '../../instruments/drums/parameters';
import type { Patch } from '../../patches/patch';
import { decayRateOf, gainOfDecibels, type Hertz, MILLISECOND } from '../../units';
import type { Progress } from '../job';
import { centsBetween, evenlySpaced, fitLine, median, minBy } from '../maths/statistics';
import { analyseHit, type HitAnalysis } from '../notes/hits';
import { DECAY_TIME, dots, FREQUENCY, line, plotsOfTake, type Point } from '../plots';
import type { ReportBuilder } from '../report-builder';
import type { Take } from '../takes';
import { playNote } from './audition';
import { type BandSpectrogram, distance } from './band-spectrogram';
import { type Bounds, boundsAround, withValues } from './bounds';
import { distancesOf, nearestOf } from './choices';
import { inFamily, keyIn } from './families';
import { type AcceptedTake, type Observation, observationsOf } from './observations';
import { search } from './search';

/** A drum of the kit, and the key that plays it plainly. */
interface KitPiece {
  readonly family: string;
  readonly name: string;
  readonly key: number;
  /** Its lowest mode, against its family's pitch. */
  readonly ratio: number;
}

/** Hits nearer than this in sound, or in pitch, are of one drum. */
const SAME_DRUM = { decibels: 9.5, cents: 120, decibelsAtOnePitch: 14 };
const BOUNDS: Bounds = {
  trebleLoss: [0.7, 120],
  radiationLoss: [0, 40],
  position: [5, 85],
  overtones: [-30, 10],
  click: [0, 100],
  density: [200, 2000],
  ring: [0, 25],
  ringTime: [60, 1000],
};
const WIRES: Bounds = { wires: [0, 200], wireTime: [5, 200], wireTone: [100, 4000] };
const HITS = 5;
const PLAYS = 600;
/** In dB of distance, for each octave by which a drum would have to be retuned. */
const RETUNING_COST = 4;
/** Hits whose pitches agree within this many cents have told the pitch, and the search may hardly move it. */
const AGREED_CENTS = 100;

function pitchOf({ analysis }: Take): Hertz {
  return analysis.glide?.resting ?? analysis.f0;
}

/** Kettles are tuned by the key, so there the piece is the key nearest to the note. */
function piecesOf(patch: Patch, pitch: Hertz): KitPiece[] {
  if (patch.parameters.layout === 'chromatic') {
    const key = Math.round(centsBetween(pitch, keyFrequency(0)) / 100);
    return [{ family: 'tom', name: 'kettle', key, ratio: pitch / principalOf(headValues(patch.parameters, 'tom'), 0) }];
  }
  const pads = [...padsOf(patch.data as DrumData | undefined)];
  return DRUMS.flatMap((drum): KitPiece[] => {
    const key = pads.findLast(([, pad]) => pad.drum === drum.name && Object.keys(pad).length === 1)?.[0];
    if (drum.kind !== 'head' || drum.family === 'timbale' || key === undefined) return [];
    return [{ family: drum.family, name: drum.name, key, ratio: intervalRatio(drum.interval) }];
  });
}

function groupsOf(observations: readonly Observation[]): Observation[][] {
  const apart = (first: BandSpectrogram, second: BandSpectrogram): number => {
    const frames = Math.min(first.length, second.length);
    const bands = Math.min(first[0].length, second[0].length);
    return distance(
      first,
      second.slice(0, frames).map((levels) => levels.slice(0, bands)),
    );
  };
  const groups: Observation[][] = [];
  for (const observation of observations) {
    const similar = groups.find((group) =>
      group.slice(0, 8).some((other) => {
        const cents = Math.abs(centsBetween(pitchOf(observation.take), pitchOf(other.take)));
        return (
          apart(observation.spectrogram, other.spectrogram) <
          (cents < SAME_DRUM.cents ? SAME_DRUM.decibelsAtOnePitch : SAME_DRUM.decibels)
        );
      }),
    );
    if (similar) similar.push(observation);
    else groups.push([observation]);
  }
  return groups;
}

function tuned(patch: Patch, { family, name, ratio }: KitPiece, pitch: Hertz): Patch {
  return name === 'kettle' ? patch : withValues(patch, inFamily(family, { pitch: pitch / ratio }));
}

/** The two loss terms are a line through the modes' decay rates, in which the strong modes count most. */
function withLosses(patch: Patch, family: string, hits: readonly AcceptedTake[]): Patch {
  const modes = hits.flatMap(({ take }) => take.analysis.partials);
  const { intercept, slope } = fitLine(
    modes.map(({ frequency }) => frequency / 1000),
    modes.map(({ t60 }) => decayRateOf(t60 ?? Infinity)),
    modes.map(({ level }) => gainOfDecibels(level)),
  );
  return withValues(
    patch,
    inFamily(family, { decay: 1 / Math.max(intercept, 0.5) / MILLISECOND, trebleLoss: Math.max(slope, 1) }),
  );
}

function modelHit(patch: Patch, { key, velocity }: Observation): HitAnalysis | undefined {
  return analyseHit(playNote(patch, { key, velocity }, 1.5));
}

/** The glide of the hardest hit is in step with the parameter, as long as it is small. */
function withGlide(patch: Patch, piece: KitPiece, hardest: Observation): Patch {
  const [wanted, own] = [hardest.take.analysis.glide?.cents ?? 0, modelHit(patch, hardest)?.glide?.cents ?? 0];
  const key = keyIn(piece.family, 'glide');
  return own > 2 && wanted > 0 ? withValues(patch, { [key]: (Number(patch.parameters[key]) * wanted) / own }) : patch;
}

function plotModes(patch: Patch, name: string, hardest: Observation, report: ReportBuilder): void {
  const model = modelHit(patch, hardest);
  const timesOf = (analysis?: HitAnalysis): Point[] =>
    analysis?.partials.map(({ frequency, t60 }) => [frequency, t60 ?? NaN]) ?? [];
  const curves = [
    dots('Measured', 'measured', timesOf(hardest.take.analysis)),
    dots('Model', 'fitted', timesOf(model)),
  ];
  report.plots.push({ title: `Modes of the ${name}`, x: FREQUENCY, y: DECAY_TIME, curves });
  const glide = plotsOfTake('hit', hardest.take.analysis).find(({ title }) => title === 'Pitch glide');
  if (!glide || !model?.glide) return;
  const { times, measured: pitches } = model.glide;
  const own = line(
    'Model',
    'fitted',
    times.map((time, index) => [time, pitches[index]]),
  );
  report.plots.push({ ...glide, title: `Pitch glide of the ${name}`, curves: [glide.curves[0], own] });
}

export interface Drum {
  readonly piece: KitPiece;
  readonly pitch: Hertz;
  readonly hits: readonly Observation[];
}

function assignedToPiece(patch: Patch, group: readonly Observation[], family: string | undefined): Drum {
  const pitch = median(group.map(({ take }) => pitchOf(take)));
  const pieces = piecesOf(patch, pitch).filter((piece) => family === undefined || piece.family === family);
  if (pieces.length === 0) throw new InputError(`${patch.name} has no key for a ${family ?? 'drum with a head'}.`);
  const hits = observationsOf(group, () => 0);
  const piece = minBy(pieces, (each) => {
    const trial = tuned(patch, each, pitch);
    const key = keyIn(each.family, 'pitch');
    const octaves = Math.abs(Math.log2(Number(trial.parameters[key]) / Number(patch.parameters[key])));
    const targets = evenlySpaced(hits, 2).map((hit) => ({ ...hit, key: each.key }));
    return RETUNING_COST * octaves + Math.min(...distancesOf([trial, withLosses(trial, each.family, hits)], targets));
  });
  return { piece, pitch, hits: hits.map((hit) => ({ ...hit, key: piece.key })) };
}

/** The drums of one family share their parameters. The one with the most hits sets the pitch. */
export function fitFamily(
  start: Patch,
  drums: readonly Drum[],
  effort: number,
  report: ReportBuilder,
  progress: Progress,
): Patch {
  const { piece, pitch, hits: own } = minBy(drums, ({ hits }) => -hits.length);
  const { family } = piece;
  const hits = drums.flatMap((drum) => drum.hits);
  const targets = evenlySpaced(hits, HITS);
  const hardest = own[own.length - 1];
  const agreed = own.every(({ take }) => Math.abs(centsBetween(pitchOf(take), pitch)) < AGREED_CENTS);
  const inTune = withGlide(tuned(start, piece, pitch), piece, hardest);
  const options = [withLosses(inTune, family, hits), inTune, ...(agreed ? [] : [start])].map((patch) => ({ patch }));
  const { patch: measured } = nearestOf(options, targets);
  const bounds = {
    ...boundsAround(measured, inFamily(family, { pitch: agreed ? 1.02 : 1.6, decay: 4, glide: 2 })),
    ...inFamily(family, { ...BOUNDS, ...(family === 'snare' || family === 'kick' ? WIRES : {}) }),
  };
  const fitted = search(measured, targets, { bounds, plays: effort * PLAYS }, progress);
  for (const drum of drums)
    report.addFinding(`Hits at ${drum.pitch.toFixed(1)} Hz`, `the ${drum.piece.name}, on key ${drum.piece.key}`);
  report.addParameters(fitted, Object.keys(bounds));
  plotModes(fitted, piece.name, hardest, report);
  return fitted;
}

/** Groups the hits by drum, and finds the piece of the kit for each. */
export function drumsAmong(patch: Patch, hits: readonly Observation[], family: string | undefined): Drum[] {
  return groupsOf(hits).map((group) => assignedToPiece(patch, group, family));
}
