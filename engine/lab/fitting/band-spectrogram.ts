// A note as the levels of half-octave bands through its first two seconds, and the distance between two such.
import type { Hertz, Seconds } from '../../units';
import { powerSpectrum, secondsOf, sizeFor, type Sound, WINDOWS } from '../maths/spectrum';
import { decibelsOfPower, largest, range } from '../maths/statistics';
import { onsetIn } from '../notes/onsets';

export const BANDS: readonly Hertz[] = range(17).map((band) => 45 * Math.SQRT2 ** band);
export const SPECTROGRAM_SECONDS: Seconds = 2;
/** From the onset. They lengthen as the note settles. */
const FRAMES: readonly (readonly [from: Seconds, to: Seconds])[] = [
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

/** `finished` says that the sound has died away, so that silence may stand for what follows it. */
export function bandSpectrogramOf(sound: Sound, finished = false): BandSpectrogram {
  const onset = onsetIn(sound);
  const { rate } = sound;
  const heard = BANDS.filter((centre) => 2 * centre < 1.05 * rate).length;
  const frames = FRAMES.filter(([, to], index) => finished || index < 2 || onset + 0.95 * to <= secondsOf(sound));
  return frames.map(([from, to]) => {
    const length = Math.round((to - from) * rate);
    const size = sizeFor(Math.max(length, rate / WIDEST_BIN));
    const { step, power } = powerSpectrum(sound, WINDOWS.hann, Math.round((onset + from) * rate), length, size);
    const bandPositions = bandPositionsOf(step, power.length);
    // Each bin is shared between the bands on either side of it. There is a spare band at each end.
    const powers = new Float64Array(BANDS.length + 2);
    for (let bin = 1; bin < power.length && bandPositions[bin] < BANDS.length; bin++) {
      const above = Math.floor(bandPositions[bin] + 2);
      if (above < 1) continue;
      const share = bandPositions[bin] + 2 - above;
      powers[above - 1] += (1 - share) * power[bin];
      powers[above] += share * power[bin];
    }
    return Array.from(powers.subarray(1, 1 + heard), decibelsOfPower);
  });
}

/** Both in dB below their own loudest cell, down to the floor. The model is cut to what the recording has. */
export function sideBySide(
  model: BandSpectrogram,
  recorded: BandSpectrogram,
  gains: readonly number[] = [],
): [number[], number[]] {
  const levelled = (cells: number[]): number[] => {
    const top = largest(cells);
    return cells.map((level) => Math.max(level - top, FLOOR_DECIBELS));
  };
  const [own, other]: [number[], number[]] = [[], []];
  recorded.forEach((bands, frame) =>
    bands.forEach((level, band) => {
      own.push(model[frame][band] + (gains.at(band) ?? 0));
      other.push(level);
    }),
  );
  return [levelled(own), levelled(other)];
}

/** Scaled so that the root of their summed squares is the RMS over the cells in which either can be heard. */
export function differences(model: BandSpectrogram, recorded: BandSpectrogram, gains?: readonly number[]): number[] {
  const [own, other] = sideBySide(model, recorded, gains);
  const audible = own.filter((level, cell) => Math.max(level, other[cell]) > FLOOR_DECIBELS).length;
  return own.map((level, cell) => (level - other[cell]) / Math.sqrt(audible));
}

export function distance(model: BandSpectrogram, recorded: BandSpectrogram): number {
  return Math.hypot(...differences(model, recorded));
}
