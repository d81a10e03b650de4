// What a string asks of whatever it ends on, so that it can be tuned against it.
import type { Metres, Semitones } from '../../../units';
import type { StringDesign } from './string-design';

export interface StoppedString {
  readonly port: number;
  readonly design: StringDesign;
  /** The length that vibrates, and how far the hand has bent it. */
  sounding: Metres;
  bent: Semitones;
  /** Of the friction inside it. */
  lossFactor: number;
  /** The share of the body's motion that it feels. */
  feedback: number;
  /** How far below its pitch on rigid ends it is heard. */
  flatness: Semitones;
}

export interface Termination {
  /** Finds the string's `flatness`, which on entry is what it would be without this. */
  measureFlatness(string: StoppedString): void;
}
