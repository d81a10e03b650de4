// A drum of the kit, from a few hits.
import { intervalRatio, keyFrequency } from '../../dsp/pitch';
import { InputError } from '../../errors';
import { principalOf } from '../../instruments/drums/body/head-drum';
import { type DrumData, DRUMS, padsOf } from '../../instruments/drums/kit';
import { headValues } from '../../instruments/drums/parameters';
import type { Patch } from '../../patches/patch';
import { decayRateOf, gainOfDecibels, type Hertz, MILLISECOND } from '../../units';
import { type DRUM_FAMILIES, type Order, partOf, type Progress } from '../job';
import { centsBetween, cheapest, fitLine, median, spreadOf } from '../maths/statistics';
import { analyseHit, type HitAnalysis } from '../notes/hits';
import { DECAY_TIME, dots, FREQUENCY, line, plotsOfTake, type Point } from '../plots';
import type { RefusedTake, Take } from '../takes';
import { playNote } from './audition';
import { type BandSpectrogram, distance } from './band-spectrogram';
import { around, type Knobs, withValues } from './knobs';
import { levelled } from './level';
import type { Notebook } from './notebook';
import { compare, entriesOf, type Entry, type Sample, samplesOf } from './samples';
import { errorOn, search } from './search';

/** A drum of the kit, and the key that plays it plainly. */
interface Seat {
  readonly family: (typeof DRUM_FAMILIES)[number];
  readonly name: string;
  readonly key: number;
  /** Its lowest mode, against its family's pitch. */
  readonly ratio: number;
}

/** Hits nearer than this in sound, or in pitch, are of one drum. */
const SAME_DRUM = { decibels: 9.5, cents: 120, decibelsAtOnePitch: 14 };
const KNOBS: Knobs = {
  trebleLoss: [0.7, 120],
  radiationLoss: [0, 40],
  position: [5, 85],
  overtones: [-30, 10],
  click: [0, 100],
  density: [200, 2000],
  ring: [0, 25],
  ringTime: [60, 1000],
};
const WIRES: Knobs = { wires: [0, 200], wireTime: [5, 200], wireTone: [100, 4000] };
const HITS = 5;
const ROUNDS = 5;
/** In dB of distance, for each octave by which a drum would have to be retuned. */
const RETUNING_COST = 4;
/** Hits whose pitches agree within this many cents have told the pitch, and the search may hardly move it. */
const AGREED_CENTS = 100;

function keyIn(family: string, name: string): string {
  return family + name[0].toUpperCase() + name.slice(1);
}

function inFamily<Value>(family: string, values: Readonly<Record<string, Value>>): Record<string, Value> {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [keyIn(family, name), value]));
}

function pitchOf({ analysis }: Take): Hertz {
  return analysis.glide?.resting ?? analysis.f0;
}

/** Kettles are tuned by the key, so there the nearest key to the note is the seat. */
function seatsOf(patch: Patch, pitch: Hertz): Seat[] {
  if (patch.parameters.layout === 'chromatic') {
    const key = Math.round(centsBetween(pitch, keyFrequency(0)) / 100);
    return [{ family: 'tom', name: 'kettle', key, ratio: pitch / principalOf(headValues(patch.parameters, 'tom'), 0) }];
  }
  const pads = [...padsOf(patch.data as DrumData | undefined)];
  return DRUMS.flatMap((drum): Seat[] => {
    const key = pads.findLast(([, pad]) => pad.drum === drum.name && Object.keys(pad).length === 1)?.[0];
    if (drum.kind !== 'head' || key === undefined) return [];
    return [{ family: drum.family, name: drum.name, key, ratio: intervalRatio(drum.interval) }];
  });
}

function groupsOf(samples: readonly Sample[]): Sample[][] {
  const apart = (first: BandSpectrogram, second: BandSpectrogram): number => {
    const moments = Math.min(first.length, second.length);
    const bands = Math.min(first[0].length, second[0].length);
    return distance(
      first,
      second.slice(0, moments).map((levels) => levels.slice(0, bands)),
    );
  };
  const groups: Sample[][] = [];
  for (const sample of samples) {
    const fellows = groups.find((group) =>
      group.slice(0, 8).some((other) => {
        const cents = Math.abs(centsBetween(pitchOf(sample.take), pitchOf(other.take)));
        return (
          apart(sample.spectrogram, other.spectrogram) <
          (cents < SAME_DRUM.cents ? SAME_DRUM.decibelsAtOnePitch : SAME_DRUM.decibels)
        );
      }),
    );
    if (fellows) fellows.push(sample);
    else groups.push([sample]);
  }
  return groups;
}

function tuned(patch: Patch, { family, name, ratio }: Seat, pitch: Hertz): Patch {
  return name === 'kettle' ? patch : withValues(patch, inFamily(family, { pitch: pitch / ratio }));
}

/** The two loss terms are a line through the modes' decay rates, in which the strong modes count most. */
function withLosses(patch: Patch, family: string, hits: readonly Entry[]): Patch {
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

function modelHit(patch: Patch, { key, velocity }: Sample): HitAnalysis | undefined {
  return analyseHit(playNote(patch, { key, velocity }, 1.5));
}

/** The glide of the hardest hit is in step with the parameter, as long as it is small. */
function withGlide(patch: Patch, seat: Seat, hardest: Sample): Patch {
  const [wanted, own] = [hardest.take.analysis.glide?.cents ?? 0, modelHit(patch, hardest)?.glide?.cents ?? 0];
  const key = keyIn(seat.family, 'glide');
  return own > 2 && wanted > 0 ? withValues(patch, { [key]: (Number(patch.parameters[key]) * wanted) / own }) : patch;
}

function plotModes(patch: Patch, name: string, hardest: Sample, notebook: Notebook): void {
  const model = modelHit(patch, hardest);
  const timesOf = (analysis?: HitAnalysis): Point[] =>
    analysis?.partials.map(({ frequency, t60 }) => [frequency, t60 ?? NaN]) ?? [];
  const curves = [
    dots('Measured', 'measured', timesOf(hardest.take.analysis)),
    dots('Model', 'fitted', timesOf(model)),
  ];
  notebook.plots.push({ title: `Modes of the ${name}`, x: FREQUENCY, y: DECAY_TIME, curves });
  const glide = plotsOfTake('hit', hardest.take.analysis).find(({ title }) => title === 'Pitch glide');
  if (!glide || !model?.glide) return;
  const { times, measured: pitches } = model.glide;
  const own = line(
    'Model',
    'fitted',
    times.map((time, index) => [time, pitches[index]]),
  );
  notebook.plots.push({ ...glide, title: `Pitch glide of the ${name}`, curves: [glide.curves[0], own] });
}

interface Drum {
  readonly seat: Seat;
  readonly pitch: Hertz;
  readonly hits: readonly Sample[];
}

function seated(patch: Patch, group: readonly Sample[], family: string | undefined): Drum {
  const pitch = median(group.map(({ take }) => pitchOf(take)));
  const seats = seatsOf(patch, pitch).filter((seat) => family === undefined || seat.family === family);
  if (seats.length === 0) throw new InputError(`${patch.name} has no key for a ${family ?? 'drum with a head'}.`);
  const hits = samplesOf(group, () => 0);
  const seat = cheapest(seats, (each) => {
    const trial = tuned(patch, each, pitch);
    const key = keyIn(each.family, 'pitch');
    const octaves = Math.abs(Math.log2(Number(trial.parameters[key]) / Number(patch.parameters[key])));
    const targets = spreadOf(hits, 2).map((hit) => ({ ...hit, key: each.key }));
    return (
      RETUNING_COST * octaves +
      Math.min(errorOn(trial, targets), errorOn(withLosses(trial, each.family, hits), targets))
    );
  });
  return { seat, pitch, hits: hits.map((hit) => ({ ...hit, key: seat.key })) };
}

/** The drums of one family share their parameters. The one with the most hits sets the pitch. */
function fitFamily(start: Patch, drums: readonly Drum[], notebook: Notebook, progress: Progress): Patch {
  const { seat, pitch, hits: own } = cheapest(drums, ({ hits }) => -hits.length);
  const { family } = seat;
  const hits = drums.flatMap((drum) => drum.hits);
  const targets = spreadOf(hits, HITS);
  const hardest = own[own.length - 1];
  const agreed = own.every(({ take }) => Math.abs(centsBetween(pitchOf(take), pitch)) < AGREED_CENTS);
  const inTune = withGlide(tuned(start, seat, pitch), seat, hardest);
  const measured = cheapest([withLosses(inTune, family, hits), inTune, ...(agreed ? [] : [start])], (each) =>
    errorOn(each, targets),
  );
  const knobs = {
    ...around(measured, inFamily(family, { pitch: agreed ? 1.02 : 1.6, decay: 4, glide: 2 })),
    ...inFamily(family, { ...KNOBS, ...(family === 'snare' || family === 'kick' ? WIRES : {}) }),
  };
  const fitted = search(measured, targets, { knobs, rounds: ROUNDS }, progress);
  for (const drum of drums)
    notebook.find(`Hits at ${drum.pitch.toFixed(1)} Hz`, `the ${drum.seat.name}, on key ${drum.seat.key}`);
  notebook.findValues(fitted, Object.keys(knobs));
  plotModes(fitted, seat.name, hardest, notebook);
  return levelled(fitted, start, [seat.key], keyIn(family, 'level'));
}

function asHit(take: Take | RefusedTake): Take | string {
  if (take.kind === 'refused') return take.reason;
  if (take.held) return 'it does not die away, as a drum must.';
  const analysis = take.kind === 'hit' ? take.analysis : analyseHit(take.sound);
  return analysis ? { ...take, kind: 'hit', analysis } : 'nothing in it rings as a drum does.';
}

export function fitDrums({ settings, sources, starts: [start] }: Order, notebook: Notebook, progress: Progress): Patch {
  const samples = samplesOf(entriesOf(sources, asHit, notebook, partOf(progress, 0, 0.1)), () => 0);
  const drums = groupsOf(samples).map((group) => seated(start, group, settings.drum));
  const families = [...new Set(drums.map(({ seat }) => seat.family))];
  const patch = families.reduce((sofar, family, index) => {
    const share = partOf(
      progress,
      0.15 + (0.8 * index) / families.length,
      0.15 + (0.8 * (index + 1)) / families.length,
    );
    return fitFamily(
      sofar,
      drums.filter(({ seat }) => seat.family === family),
      notebook,
      share,
    );
  }, start);
  compare(
    start,
    patch,
    drums.flatMap(({ hits }) => hits),
    notebook,
    partOf(progress, 0.95, 1),
  );
  return patch;
}
