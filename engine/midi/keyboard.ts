// How a performer's instrument sends its notes, and how they are tuned.
import type { Semitones } from '../units';

/** Under the last two, each channel bends and presses its own notes. */
export const KEYBOARD_MODES = ['keyboard', 'mpe', 'strings'] as const;
export type KeyboardMode = (typeof KEYBOARD_MODES)[number];

/** A mixer has one, which all its instruments read and which it changes in place. */
export interface Temperament {
  /** Undefined is equal temperament. */
  pitches: Float64Array | undefined;
  /** Of the whole instrument, from A = 440 Hz. */
  shift: Semitones;
}

export interface KeyboardSetup {
  mode: KeyboardMode;
  bendRange: Semitones;
  /** For a channel that bends its own notes. */
  noteBendRange: Semitones;
  /** In the mode "strings", the channel of the highest string, from 0. */
  firstChannel: number;
}

export const STANDARD_PITCH: Readonly<Temperament> = { pitches: undefined, shift: 0 };
export const PLAIN_KEYBOARD: Readonly<KeyboardSetup> = {
  mode: 'keyboard',
  bendRange: 2,
  noteBendRange: 48,
  firstChannel: 0,
};
