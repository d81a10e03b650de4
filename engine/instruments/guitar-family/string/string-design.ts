// One string in physical terms, and the set that a patch's parameters describe.
import { keyFrequency } from '../../../dsp/pitch';
import type { Winding } from '../../../parts/hand-noise';
import { type StiffString, tensionFor } from '../../../parts/stiff-string';
import { keysOfTuning } from '../../../patches/parameters';
import {
  decayRateOf,
  type Hertz,
  type Metres,
  type MetresPerSecond,
  MILLIMETRE,
  type Newtons,
  PERCENT,
} from '../../../units';
import type { FamilyValues } from '../parameters';

/** A partial with wavenumber β decays at (b1 + b2 β²) / 2. */
export interface Losses {
  b1: number;
  b2: number;
}

export interface StringDesign extends StiffString {
  /** Newtons for each unit of strain. It makes a hard pluck start sharp. */
  stretchStiffness: Newtons;
  /** The same for the waves along it. With none, it has no such waves. */
  axialStiffness: Newtons;
  winding: Winding;
  /** How much longer it is for motion parallel to the top. */
  fretRoll: Metres;
  /** Perpendicular to the top, and parallel to it. */
  readonly up: Losses;
  readonly across: Losses;
  /** The share of a wave that its two ends take in each round trip. */
  endLoss: number;
  /** The share of its energy that friction takes in one radian, through the middle of the audio band. */
  lossFactor: number;
  frets: number;
  /** The highest tension that its grid must stand, as a factor. */
  headroom: number;
  /** The share of the quality's finest grid that it needs. */
  detail: number;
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

/** For 5.1 semitones, since light strings are bent by two whole tones. */
const LIGHT_HEADROOM = 1.8;

const ACOUSTIC = { winding: 'round', headroom: BENDING_HEADROOM, detail: 1 } as const;
/** A pickup hears nothing of the top octave, so its strings can do with fewer nodes. */
const ELECTRIC = { density: 7850, modulus: 2e11, headroom: LIGHT_HEADROOM, detail: 0.74 } as const;

/** Plain strings are solid. A wound one bends and stretches like its core, which varies little through a set. */
const MATERIALS = {
  steel: { density: 7850, modulus: 2e11, woundBelow: 58, coreBending: 1.2e-4, coreStretch: 2.2e4, ...ACOUSTIC },
  nylon: { density: 1100, modulus: 4.5e9, woundBelow: 53, coreBending: 5e-5, coreStretch: 5e3, ...ACOUSTIC },
  roundwound: { woundBelow: 53, coreBending: 1.5e-4, coreStretch: 2e4, winding: 'round', ...ELECTRIC },
  flatwound: { woundBelow: 58, coreBending: 1.8e-4, coreStretch: 2.2e4, winding: 'flat', ...ELECTRIC },
} as const;
/** Where `woundBrilliance` and `plainBrilliance` are measured. */
const BRILLIANCE_AT: Hertz = 3000;

/** The wound strings' losses are those of an A string, whose waves have this speed, and of any thicker one. */
const THICK_WAVE_SPEED: MetresPerSecond = 143;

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
    axialStiffness: 0,
    winding: 'none',
    fretRoll: 0,
    up: { b1: 0, b2: 0 },
    across: { b1: 0, b2: 0 },
    endLoss: 0,
    lossFactor: 0,
    frets: 0,
    headroom: 0,
    detail: 0,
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
  to.axialStiffness = from.axialStiffness;
  to.winding = from.winding;
  to.fretRoll = from.fretRoll;
  to.detail = from.detail;
  to.up.b1 = from.up.b1;
  to.up.b2 = from.up.b2;
  to.across.b1 = from.across.b1;
  to.across.b2 = from.across.b2;
  to.endLoss = from.endLoss;
  to.lossFactor = from.lossFactor;
  to.frets = from.frets;
  to.headroom = from.headroom;
  to.nodes = from.nodes;
  to.volume = from.volume;
  to.perpendicularCoupling = from.perpendicularCoupling;
  to.parallelCoupling = from.parallelCoupling;
}

/** Gives a string the gauge that suits its open key. */
export function designString(values: FamilyValues, key: number, string: StringDesign): StringDesign {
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
  string.axialStiffness = wound ? material.coreStretch : material.modulus * section;
  string.stretchStiffness = string.axialStiffness * values.pitchGlide * PERCENT;
  string.winding = wound ? material.winding : 'none';
  string.fretRoll = values.fretRoll * MILLIMETRE;
  const brilliance = wound ? values.woundBrilliance : values.plainBrilliance;
  const winding = wound ? Math.min(1, THICK_WAVE_SPEED / waveSpeed) ** (2 * values.woundTaper * PERCENT) : 1;
  const acrossShare = 1 / (values.parallelSustain * PERCENT);
  up.b1 = 2 * decayRateOf(wound ? values.woundSustain : values.plainSustain);
  up.b2 = 2 * winding * decayRateOf(brilliance) * (waveSpeed / (2 * Math.PI * BRILLIANCE_AT)) ** 2;
  across.b1 = up.b1 * acrossShare;
  across.b2 = up.b2 * acrossShare;
  string.endLoss = values.endLoss * PERCENT;
  string.lossFactor = winding * (wound ? values.woundFriction : values.plainFriction) * PERCENT;
  string.frets = values.frets | 0;
  string.headroom = material.headroom;
  string.detail = material.detail;
  string.nodes = 0;
  string.volume = string.perpendicularCoupling = 1;
  string.parallelCoupling = 0;
  return string;
}

export function stringsOf(values: FamilyValues): StringDesign[] {
  return keysOfTuning(values.tuning).map((key) => designString(values, key, blankString()));
}
