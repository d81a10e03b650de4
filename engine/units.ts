// Models work in SI units. These names say which, and the factors bring parameters into them.
export type Hertz = number;
export type Seconds = number;
export type Metres = number;
export type MetresPerSecond = number;
export type Newtons = number;
export type Kilograms = number;
export type Radians = number;
export type Semitones = number;
/** Quarter notes. */
export type Beats = number;
/** How fast an amplitude decays: it falls by a factor of e in 1 / rate seconds. */
export type DecayRate = number;

export const MILLIMETRE: Metres = 1e-3;
export const GRAM: Kilograms = 1e-3;
export const MILLISECOND: Seconds = 1e-3;
export const DEGREE: Radians = Math.PI / 180;
export const PERCENT = 0.01;
export const CENT: Semitones = 0.01;

export function gainOfDecibels(decibels: number): number {
  return 10 ** (decibels / 20);
}

export function decibelsOfGain(gain: number): number {
  return 20 * Math.log10(gain);
}

/** The rate at which a sound falls by 60 dB in the given time. */
export function decayRateOf(t60: Seconds): DecayRate {
  return Math.log(1000) / t60;
}
