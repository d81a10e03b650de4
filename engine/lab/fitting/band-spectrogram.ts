// A note as the levels of half-octave bands through its first two seconds, and the distance between two such.
import type { Hertz, Seconds } from '../../units';
import { type PowerSpectrum, powerSpectrum, secondsOf, sizeFor, type Sound, WINDOWS } from '../maths/spectrum';
import { decibelsOfPower, largest, range } from '../maths/statistics';
import { onsetIn } from '../notes/onsets';
import { LOWEST_STRENGTH, STRENGTH_COUNT } from '../../parts/mode-strengths';

export const BANDS: readonly Hertz[] = range(STRENGTH_COUNT).map((band) => LOWEST_STRENGTH * Math.SQRT2 ** band);
export const SPECTROGRAM_SECONDS: Seconds = 2;
/** From the onset. They lengthen as the note settles. */
export const FRAMES: readonly (readonly [from: Seconds, to: Seconds])[] = [
  [-0.02, 0.05],
  [0, 0.1],
  [0.05, 0.2],
  [0.1, 0.4],
  [0.2, 0.8],
  [0.5, 1.3],
  [1, SPECTROGRAM_SECONDS],
];
const FLOOR_DECIBELS = -50;
const WIDEST_BIN: Hertz = 6;

/** In dB, frame by frame and band by band. It has only the frames and bands that the sound reaches. */
export type BandSpectrogram = readonly (readonly number[])[];

const bandPositionsByStep = new Map<Hertz, Float64Array>();

/** Where each bin lies among the bands. */
function bandPositionsOf(step: Hertz, bins: number): Float64Array {
  const known = bandPositionsByStep.get(step);
  if (known?.length === bins) return known;
  const bandPositions = new Float64Array(bins).map((_, bin) => 2 * Math.log2((bin * step) / BANDS[0]));
  bandPositionsByStep.set(step, bandPositions);
  return bandPositions;
}

/** Each bin is shared between the bands on either side of it. */
export function bandLevelsOf({ step, power }: PowerSpectrum): number[] {
  const bandPositions = bandPositionsOf(step, power.length);
  // There is a spare band at each end.
  const powers = new Float64Array(BANDS.length + 2);
  for (let bin = 1; bin < power.length && bandPositions[bin] < BANDS.length; bin++) {
    const above = Math.floor(bandPositions[bin] + 2);
    if (above < 1) continue;
    const share = bandPositions[bin] + 2 - above;
    powers[above - 1] += (1 - share) * power[bin];
    powers[above] += share * power[bin];
  }
  return Array.from(powers.subarray(1, -1), decibelsOfPower);
}

/** `finished` says that the sound has died away, so that silence may stand for what follows it. */
export function bandSpectrogramOf(sound: Sound, finished = false): BandSpectrogram {
  const onset = onsetIn(sound);
  const { rate } = sound;
  const heard = BANDS.filter((centre) => 2 * centre < 1.05 * rate).length;
  const frames = FRAMES.filter(([, to], index) => finished || index < 2 || onset + 0.95 * to <= secondsOf(sound));
  return frames.map(([from, to]) => {
    const length = Math.round((to - from) * rate);
    const size = sizeFor(Math.max(length, rate / WIDEST_BIN));
    return bandLevelsOf(powerSpectrum(sound, WINDOWS.hann, Math.round((onset + from) * rate), length, size)).slice(
      0,
      heard,
    );
  });
}

/**
 * Both in dB below their own loudest cell, down to the floor. The model is cut to what the recording has, and where
 * other sounds mask the recording, the model is raised to those.
 */
export function sideBySide(
  model: BandSpectrogram,
  recorded: BandSpectrogram,
  masking?: BandSpectrogram,
): [number[], number[]] {
  const own = recorded.flatMap((bands, frame) => model[frame].slice(0, bands.length));
  const [other, masks] = [recorded.flat(), masking?.flat()];
  const [ownTop, otherTop] = [largest(own), largest(other)];
  const leastOf = (cell: number): number => (masks ? Math.min(masks[cell], other[cell]) - otherTop : -Infinity);
  return [
    own.map((level, cell) => Math.max(level - ownTop, FLOOR_DECIBELS, leastOf(cell))),
    other.map((level) => Math.max(level - otherTop, FLOOR_DECIBELS)),
  ];
}

/** Scaled so that the root of their summed squares is the RMS over the cells in which either can be heard. */
export function differences(model: BandSpectrogram, recorded: BandSpectrogram, masking?: BandSpectrogram): number[] {
  const [own, other] = sideBySide(model, recorded, masking);
  const audible = own.filter((level, cell) => Math.max(level, other[cell]) > FLOOR_DECIBELS).length;
  return own.map((level, cell) => (level - other[cell]) / Math.sqrt(audible));
}

export function distance(model: BandSpectrogram, recorded: BandSpectrogram, masking?: BandSpectrogram): number {
  return Math.hypot(...differences(model, recorded, masking));
}
