// One string in physical terms, and the set that a patch's parameters describe.
import { keyFrequency } from '../../../dsp/pitch';
import { type StiffString, tensionFor } from '../../../parts/stiff-string';
import { keysOfTuning } from '../../../patches/parameters';
import { decayRateOf, type Hertz, type Metres, MILLIMETRE, type Newtons, PERCENT } from '../../../units';
import type { GuitarValues } from '../parameters';

/** A partial with wavenumber β decays at (b1 + b2 β²) / 2. */
export interface Losses {
  b1: number;
  b2: number;
}

export interface StringDesign extends StiffString {
  /** Newtons for each unit of strain. It makes a hard pluck start sharp. */
  stretchStiffness: Newtons;
  /** Perpendicular to the top, and parallel to it. */
  readonly up: Losses;
  readonly across: Losses;
  /** The share of a wave that its two ends take in each round trip. */
  endLoss: number;
  frets: number;
  /** The highest tension that its grid must stand, as a factor. */
  headroom: number;
  /** With both ends. At 0, the quality decides. */
  nodes: number;
  /** Its level when there is no plate. */
  volume: number;
  /** The shares of the two bridge forces that push the plate. */
  perpendicularCoupling: number;
  parallelCoupling: number;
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
export function lossAtEnds({ endLoss, tension, massPerLength }: StringDesign, sounding: Metres): number {
  return (endLoss * Math.sqrt(tension / massPerLength)) / sounding;
}

/** A record to fill in. */
export function blankString(): StringDesign {
  return {
    length: 0,
    tension: 0,
    massPerLength: 0,
    bendingStiffness: 0,
    stretchStiffness: 0,
    up: { b1: 0, b2: 0 },
    across: { b1: 0, b2: 0 },
    endLoss: 0,
    frets: 0,
    headroom: 0,
    nodes: 0,
    volume: 0,
    perpendicularCoupling: 0,
    parallelCoupling: 0,
  };
}

export function copyString(from: StringDesign, to: StringDesign): void {
  to.length = from.length;
  to.tension = from.tension;
  to.massPerLength = from.massPerLength;
  to.bendingStiffness = from.bendingStiffness;
  to.stretchStiffness = from.stretchStiffness;
  to.up.b1 = from.up.b1;
  to.up.b2 = from.up.b2;
  to.across.b1 = from.across.b1;
  to.across.b2 = from.across.b2;
  to.endLoss = from.endLoss;
  to.frets = from.frets;
  to.headroom = from.headroom;
  to.nodes = from.nodes;
  to.volume = from.volume;
  to.perpendicularCoupling = from.perpendicularCoupling;
  to.parallelCoupling = from.parallelCoupling;
}

/** Gives a string the gauge that suits its open key. */
export function designString(values: GuitarValues, key: number, string: StringDesign): StringDesign {
  const { up, across } = string;
  const material = MATERIALS[values.strings];
  const wound = key < material.woundBelow;
  const frequency = keyFrequency(key);
  string.length = values.scaleLength * MILLIMETRE;
  const waveSpeed = 2 * string.length * frequency;
  string.massPerLength = (wound ? values.woundTension : values.plainTension) / waveSpeed ** 2;
  const section = string.massPerLength / material.density;
  const bending = wound ? material.coreBending : (material.modulus * section ** 2) / (4 * Math.PI);
  string.bendingStiffness = bending * values.stiffness * PERCENT;
  string.tension = tensionFor(string, frequency);
  string.stretchStiffness = (wound ? material.coreStretch : material.modulus * section) * values.pitchGlide * PERCENT;
  const brilliance = wound ? values.woundBrilliance : values.plainBrilliance;
  const acrossShare = 1 / (values.parallelSustain * PERCENT);
  up.b1 = 2 * decayRateOf(wound ? values.woundSustain : values.plainSustain);
  up.b2 = 2 * decayRateOf(brilliance) * (waveSpeed / (2 * Math.PI * BRILLIANCE_AT)) ** 2;
  across.b1 = up.b1 * acrossShare;
  across.b2 = up.b2 * acrossShare;
  string.endLoss = values.endLoss * PERCENT;
  string.frets = values.frets | 0;
  string.headroom = BENDING_HEADROOM;
  string.nodes = 0;
  string.volume = string.perpendicularCoupling = 1;
  string.parallelCoupling = values.parallelCoupling * PERCENT;
  return string;
}

export function stringsOf(values: GuitarValues): StringDesign[] {
  return keysOfTuning(values.tuning).map((key) => designString(values, key, blankString()));
}
