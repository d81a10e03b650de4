// What hands can do to a bowed instrument. Strings count from 0, the lowest first.
import type { MetresPerSecond, Newtons, Seconds, Semitones } from '../../units';

/** Where the left hand is. It may change on every tick, for vibrato and slides. */
export interface Stop {
  kind: 'stop';
  string: number;
  /** Above the open string. */
  interval: Semitones;
  /** Whether a finger ends the string, which absorbs more than the nut does. */
  fingered: boolean;
  /** The harmonic whose node another finger touches, or 1 for none. */
  partial: number;
  /** From 0 to 1: fingers laid on the string to quiet it. */
  damping: number;
}

/** Where the bow is. A force of 0 lifts it. */
export interface Bow {
  kind: 'bow';
  string: number;
  /** Positive for a down-bow. */
  speed: MetresPerSecond;
  force: Newtons;
  /** From the bridge, as a share of the length that sounds. */
  position: number;
}

/** A new note begins under the bow. */
export interface Begin {
  kind: 'begin';
  string: number;
  /** From the bow's landing. It is 0 in a slur. */
  knock: Newtons;
}

/** Plucks with a finger, or strikes with the wood of the bow. */
export interface Pluck {
  kind: 'pluck' | 'strike';
  string: number;
  force: Newtons;
  position: number;
  /** How long the finger takes to let go, or the stick to rebound. */
  time: Seconds;
}

export type ViolinGesture = Stop | Bow | Begin | Pluck;
