// What hands can do to a guitar. Strings count from 0. Positions and widths are shares of the open string's length,
// from the bridge, and the dampings are the b1 and b2 of the string's equation.
import { HandContact } from '../../parts/hand-noise';
import type { DecayRate, Metres, Newtons, Radians, Seconds, Semitones } from '../../units';

export interface Damping {
  /** 1/s */
  damping1: number;
  /** m²/s */
  damping2: number;
}

/** It grows for the first time, stays for the second, and fades for the third. */
export interface Envelope {
  attackTime: Seconds;
  sustainTime: Seconds;
  releaseTime: Seconds;
}

interface Spot {
  string: number;
  position: number;
  width: number;
}

export interface Pluck extends Spot, Envelope, Damping {
  readonly kind: 'pluck';
  force: Newtons;
  /** 0 is along the top, and a right angle is down towards it. */
  angle: Radians;
}

export interface Damp extends Spot, Envelope, Damping {
  readonly kind: 'damp';
}

/** A hand that rests on the string until `unmute`. */
export interface Mute extends Spot, Damping {
  readonly kind: 'mute';
  attackTime: Seconds;
}

export interface Unmute {
  readonly kind: 'unmute';
  string: number;
  releaseTime: Seconds;
}

export interface Press extends Damping {
  readonly kind: 'press';
  string: number;
  fret: number;
  force: Newtons;
  attackTime: Seconds;
}

/** The string as if it had been stilled, cleared of fingers, and pressed at this fret long ago. Fret 0 is open. */
export interface Settle extends Damping {
  readonly kind: 'settle';
  string: number;
  fret: number;
  force: Newtons;
}

export interface Lift extends Damping {
  readonly kind: 'lift';
  string: number;
  fret: number;
  releaseTime: Seconds;
}

export interface Slide {
  readonly kind: 'slide';
  string: number;
  fret: number;
  targetFret: number;
  time: Seconds;
}

/** Moves the tension to where it raises the pitch by this much. */
export interface Bend {
  readonly kind: 'bend';
  string: number;
  semitones: Semitones;
  time: Seconds;
}

export interface Vibrato {
  readonly kind: 'vibrato';
  string: number;
  depth: Semitones;
  rate: number;
}

/** A slide on the string, over a fret or anywhere between two. At 0 it is lifted off. With no time, it is there at once. */
export interface Bottleneck {
  readonly kind: 'bottleneck';
  string: number;
  fret: number;
  time: Seconds;
}

/** Idle fingers lie against the string, and add to its decay, until it is next settled or plucked. */
export interface Rest {
  readonly kind: 'rest';
  string: number;
  decay: DecayRate;
}

/** What a hand does to a string apart from the note, and where. */
export class Contact extends HandContact {
  readonly kind = 'contact';
  position = NaN;

  constructor(readonly string: number) {
    super();
  }
}

/** A blow on the top, at the nearest of the spots that it was solved for. */
export interface Knock {
  readonly kind: 'knock';
  x: Metres;
  y: Metres;
  force: Newtons;
  time: Seconds;
}

export type StringGesture =
  Pluck | Damp | Mute | Unmute | Press | Settle | Lift | Slide | Bend | Vibrato | Bottleneck | Rest | Contact;
export type GuitarGesture = StringGesture | Knock;

/** One gesture of each kind for a string, to be filled in and used again. */
export class StringGestures {
  readonly pluck: Pluck;
  readonly damp: Damp;
  readonly mute: Mute;
  readonly press: Press;
  readonly settle: Settle;
  readonly lift: Lift;
  readonly slide: Slide;
  readonly bend: Bend;
  readonly vibrato: Vibrato;
  readonly bottleneck: Bottleneck;
  readonly rest: Rest;

  constructor(string: number) {
    this.pluck = {
      kind: 'pluck',
      string,
      position: 0,
      width: 0,
      force: 0,
      angle: 0,
      attackTime: 0,
      sustainTime: 0,
      releaseTime: 0,
      damping1: 0,
      damping2: 0,
    };
    this.damp = {
      kind: 'damp',
      string,
      position: 0,
      width: 0,
      attackTime: 0,
      sustainTime: 0,
      releaseTime: 0,
      damping1: 0,
      damping2: 0,
    };
    this.mute = { kind: 'mute', string, position: 0, width: 0, attackTime: 0, damping1: 0, damping2: 0 };
    this.press = { kind: 'press', string, fret: 0, force: 0, attackTime: 0, damping1: 0, damping2: 0 };
    this.settle = { kind: 'settle', string, fret: 0, force: 0, damping1: 0, damping2: 0 };
    this.lift = { kind: 'lift', string, fret: 0, releaseTime: 0, damping1: 0, damping2: 0 };
    this.slide = { kind: 'slide', string, fret: 0, targetFret: 0, time: 0 };
    this.bend = { kind: 'bend', string, semitones: 0, time: 0 };
    this.vibrato = { kind: 'vibrato', string, depth: 0, rate: 0 };
    this.bottleneck = { kind: 'bottleneck', string, fret: 0, time: 0 };
    this.rest = { kind: 'rest', string, decay: 0 };
  }
}
