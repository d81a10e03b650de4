// What hands can do to an electric bass. Strings count from 0, and places are measured from the bridge.
import type { HandContact } from '../../parts/hand-noise';
import type { Metres, MetresPerSecond, Newtons, Radians, Semitones } from '../../units';

/** Stops the string at a fret, draws it aside and lets it roll off. */
export interface Pluck {
  kind: 'pluck';
  string: number;
  fret: number;
  tool: 'finger' | 'pick';
  place: Metres;
  force: Newtons;
  /** 0 runs along the body, a quarter turn presses towards it, and minus a quarter turn pulls away: a pop. */
  angle: Radians;
  /** How fast the tool's edge passes the string. */
  speed: MetresPerSecond;
}

/** Throws the thumb at the string, which it drives into the frets. */
export interface Slap {
  kind: 'slap';
  string: number;
  fret: number;
  place: Metres;
  speed: MetresPerSecond;
}

/** Knocks the string onto a fret: a hammer-on if it rings, a tap if it does not. */
export interface Hammer {
  kind: 'hammer';
  string: number;
  fret: number;
  speed: MetresPerSecond;
}

/** Flicks the finger off sideways, leaving the string stopped at a lower fret. */
export interface PullOff {
  kind: 'pull-off';
  string: number;
  fret: number;
  force: Newtons;
}

/** Moves the stopping finger while the string rings on. With no frets, it may stop between two. */
export interface Slide {
  kind: 'slide';
  string: number;
  fret: number;
}

/** Rests a finger on a node of one partial, which leaves that harmonic. Partial 0 lifts it. */
export interface Touch {
  kind: 'touch';
  string: number;
  partial: number;
}

/** Lays the fingers on the string: 0 is clear of it and 1 mutes it. */
export interface Damp {
  kind: 'damp';
  string: number;
  amount: number;
}

export interface Bend {
  kind: 'bend';
  string: number;
  interval: Semitones;
}

/** Leaves a string that is not being played open, under a hand that lies on it from 0, clear, to 1. */
export interface Rest {
  kind: 'rest';
  string: number;
  amount: number;
}

/** What a hand does to a string apart from the note: it lands, scrapes, lifts or shifts. */
export interface Handle {
  kind: 'handle';
  string: number;
  place: Metres;
  contact: HandContact;
}

export type Attack = Pluck | Slap | Hammer | PullOff;
export type BassGesture = Attack | Slide | Touch | Damp | Bend | Rest | Handle;
