// One string in physical terms, and the set that a patch's parameters describe.
import { keyFrequency } from '../../../dsp/pitch';
import { type StiffString, tensionFor } from '../../../parts/stiff-string';
import { keysOfTuning } from '../../../patches/parameters';
import { decayRateOf, type Hertz, type Metres, MILLIMETRE, type Newtons, PERCENT } from '../../../units';
import { type GuitarValues, MOST_PATCH_STRINGS } from '../parameters';

/** A partial with wavenumber β decays at (b1 + b2 β²) / 2. */
export interface Losses {
  readonly b1: number;
  readonly b2: number;
}

export interface StringDesign extends Readonly<StiffString> {
  /** Newtons for each unit of strain. It makes a hard pluck start sharp. */
  readonly stretchStiffness: Newtons;
  /** Perpendicular to the top, and parallel to it. */
  readonly up: Losses;
  readonly across: Losses;
  /** The share of a wave that its two ends take in each round trip. */
  readonly endLoss?: number;
  readonly frets: number;
  /** The highest tension that its grid must stand, as a factor. */
  readonly headroom: number;
  /** With both ends. If it is left out, the quality decides. */
  readonly nodes?: number;
  /** Its level when there is no plate. */
  readonly volume: number;
  /** The shares of the two bridge forces that push the plate. */
  readonly perpendicularCoupling: number;
  readonly parallelCoupling: number;
}

/** For 3.2 semitones: a bend, a vibrato and the glide of a hard pluck together. */
export const BENDING_HEADROOM = 1.45;

/** Plain strings are solid. A wound one bends and stretches like its core, which varies little through a set. */
const MATERIALS = {
  steel: { density: 7850, modulus: 2e11, woundBelow: 58, coreBending: 1.2e-4, coreStretch: 2.2e4 },
  nylon: { density: 1100, modulus: 4.5e9, woundBelow: 53, coreBending: 5e-5, coreStretch: 5e3 },
};
/** Where `woundBrilliance` and `plainBrilliance` are measured. */
const BRILLIANCE_AT: Hertz = 3000;

/** What the ends add to b1 when this length sounds. */
export function lossAtEnds({ endLoss = 0, tension, massPerLength }: StringDesign, sounding: Metres): number {
  return (endLoss * Math.sqrt(tension / massPerLength)) / sounding;
}

/** As many as a patch can have. Those beyond its tuning are spares, which are never played. */
export function fullSetOf(values: GuitarValues): StringDesign[] {
  const strings = stringsOf(values);
  return Array.from({ length: MOST_PATCH_STRINGS }, (_, index) => strings.at(index) ?? strings[0]);
}

export function stringsOf(values: GuitarValues): StringDesign[] {
  const material = MATERIALS[values.strings];
  const length = values.scaleLength * MILLIMETRE;
  return keysOfTuning(values.tuning).map((key) => {
    const wound = key < material.woundBelow;
    const frequency = keyFrequency(key);
    const waveSpeed = 2 * length * frequency;
    const nominal = wound ? values.woundTension : values.plainTension;
    const massPerLength = nominal / waveSpeed ** 2;
    const section = massPerLength / material.density;
    const bending = wound ? material.coreBending : (material.modulus * section ** 2) / (4 * Math.PI);
    const string = { length, tension: nominal, massPerLength, bendingStiffness: bending * values.stiffness * PERCENT };
    const b1 = 2 * decayRateOf(wound ? values.woundSustain : values.plainSustain);
    const brilliance = wound ? values.woundBrilliance : values.plainBrilliance;
    const b2 = 2 * decayRateOf(brilliance) * (waveSpeed / (2 * Math.PI * BRILLIANCE_AT)) ** 2;
    const acrossShare = 1 / (values.parallelSustain * PERCENT);
    return {
      ...string,
      tension: tensionFor(string, frequency),
      stretchStiffness: (wound ? material.coreStretch : material.modulus * section) * values.pitchGlide * PERCENT,
      up: { b1, b2 },
      across: { b1: b1 * acrossShare, b2: b2 * acrossShare },
      endLoss: values.endLoss * PERCENT,
      frets: values.frets,
      headroom: BENDING_HEADROOM,
      volume: 1,
      perpendicularCoupling: 1,
      parallelCoupling: values.parallelCoupling * PERCENT,
    };
  });
}
