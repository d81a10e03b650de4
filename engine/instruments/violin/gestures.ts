// What hands can do to a bowed instrument. Strings count from 0, the lowest first. Those after the solo
// instrument's four are a section's, one for each player.
import type { MetresPerSecond, Newtons, Radians, Seconds, Semitones } from '../../units';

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
  /** How far the bow leans towards the next string. */
  angle?: Radians;
  /** How firm a band of hair bears on the string, against the usual. A tilted bow has less, and so has its slack middle. */
  hair?: number;
}

/** A new note begins under the bow. */
export interface Begin {
  kind: 'begin';
  string: number;
  /** The bow is on the string already, and moving. */
  slurred?: boolean;
}

/** Plucks with a finger, or strikes with the wood of the bow. */
export interface Pluck {
  kind: 'pluck' | 'strike';
  string: number;
  force: Newtons;
  position: number;
  /** How long the finger takes to let go, or the stick to rebound. */
  time: Seconds;
  /** How long the string also takes to roll off the flesh. */
  roll?: Seconds;
  /** From along the bridge towards the top. */
  angle?: Radians;
}

/** The instrument is jolted, as a finger or the bow lands, or as a plucking hand lets go. */
export interface Knock {
  kind: 'knock';
  string: number;
  force: Newtons;
  time: Seconds;
}

/** A player of a section moves to one of the four strings of that player's instrument. */
export interface Cross {
  kind: 'cross';
  string: number;
  to: number;
  /** What that player's sound is multiplied by. */
  gain: number;
}

export type ViolinGesture = Stop | Bow | Begin | Pluck | Knock | Cross;

/** What a player hears and feels of a string. */
export interface StringResponse {
  /** What the bow must make up, in nepers a period, with what the body takes. */
  loss: number;
  /** Of the length that sounds just now. */
  period: Seconds;
  /** In the last tick: the slips, and the sum of the times from the one before each. */
  slips: number;
  slipTime: Seconds;
}
