// The stiff, lossy string between two supports.
import type { DecayRate, Hertz, Metres, Newtons } from '../units';

export interface StiffString {
  length: Metres;
  tension: Newtons;
  /** kg/m */
  massPerLength: number;
  /** Young's modulus times the second moment of area, in N m². */
  bendingStiffness: number;
}

/** After Valette and Woodhouse: air drag, friction in the winding, and the loss of bending the metal. */
export interface StringLosses {
  drag: DecayRate;
  /** Loss factors: the share of the energy stored in tension, or in bending, that is lost in one radian. */
  winding: number;
  bending: number;
}

const STEEL_MODULUS = 2e11;

/** A record for a builder to fill. */
export function newStiffString(): StiffString {
  return { length: 1, tension: 1, massPerLength: 1, bendingStiffness: 0 };
}

export function wavenumberOf(string: StiffString, partial: number): number {
  return (partial * Math.PI) / string.length;
}

/** Frequency of a partial. Stiffness sharpens the upper ones, which makes thick strings metallic. */
export function partialFrequency(string: StiffString, partial: number): Hertz {
  const wavenumber = wavenumberOf(string, partial);
  const restoring = string.tension + string.bendingStiffness * wavenumber ** 2;
  return (wavenumber * Math.sqrt(restoring / string.massPerLength)) / (2 * Math.PI);
}

/** The tension that puts the first partial at a frequency, with stiffness taken into account. */
export function tensionFor(string: StiffString, frequency: Hertz): Newtons {
  const whole = string.massPerLength * (2 * string.length * frequency) ** 2;
  return whole - string.bendingStiffness * wavenumberOf(string, 1) ** 2;
}

/** Radians a metre of the wave that has a frequency. */
export function wavenumberAt({ massPerLength, tension, bendingStiffness }: StiffString, frequency: Hertz): number {
  const inertia = massPerLength * (2 * Math.PI * frequency) ** 2;
  return Math.sqrt((2 * inertia) / (tension + (tension ** 2 + 4 * bendingStiffness * inertia) ** 0.5));
}

/** How many partials lie below a wavenumber. */
export function partialsBelow(string: StiffString, wavenumber: number): number {
  return Math.floor((wavenumber * string.length) / Math.PI);
}

/** Bending takes a growing share of the upper partials' energy, so thick strings lose their top first. */
export function lossFactorOf(string: StiffString, losses: StringLosses, partial: number): number {
  const { tension } = string;
  const bendingForce = string.bendingStiffness * wavenumberOf(string, partial) ** 2;
  return (losses.winding * tension + losses.bending * bendingForce) / (tension + bendingForce);
}

/** N s/m: the force that a travelling wave carries for each unit of its velocity. */
export function waveImpedance(string: StiffString): number {
  return Math.sqrt(string.tension * string.massPerLength);
}

/** Newtons for each unit of strain, for the round steel core that has this bending stiffness. */
export function stretchStiffness(string: StiffString): Newtons {
  return Math.sqrt(4 * Math.PI * STEEL_MODULUS * string.bendingStiffness);
}
