// The pitch, pressure and position of each note by itself. A note's number is its key, plus 128 for each channel where channels
// are told apart, so that one key can sound twice.
import { foldIntoRange } from '../dsp/pitch';
import type { Semitones } from '../units';
import { STANDARD_PITCH, type Temperament } from './keyboard';
import { CHANNEL_COUNT, KEY_COUNT, MAX_DATA } from './messages';

export const NOTE_COUNT = CHANNEL_COUNT * KEY_COUNT;

export function noteNumber(channel: number, key: number): number {
  return channel * KEY_COUNT + key;
}

export function pressedKeyOf(note: number): number {
  return note % KEY_COUNT;
}

const PRESSED_KEYS = Uint8Array.from({ length: NOTE_COUNT }, (_, note) => pressedKeyOf(note));

export class Notes {
  temperament: Temperament = STANDARD_PITCH;
  /** From RPN 2 and RPN 1. */
  coarseTuning: Semitones = 0;
  fineTuning: Semitones = 0;
  readonly bends = new Float64Array(NOTE_COUNT);
  readonly pressures = new Float32Array(NOTE_COUNT);
  readonly positions = new Float32Array(NOTE_COUNT);
  private readonly held = new Uint8Array(NOTE_COUNT);
  private readonly keys = PRESSED_KEYS.slice();
  private readonly remainders = new Float64Array(NOTE_COUNT);

  /** Of the whole instrument, open strings included. */
  get shift(): Semitones {
    return this.fineTuning + this.temperament.shift;
  }

  /** The key of equal temperament that is nearest to the note, which is the one that a player fingers. */
  keyOf(note: number): number {
    return this.keys[note];
  }

  /** How far the note is tuned from that key. */
  detuneOf(note: number): Semitones {
    return this.remainders[note] + this.shift;
  }

  /** Returns false for a key that the tuning leaves silent. */
  start(note: number, bend: Semitones, pressure: number): boolean {
    const key = pressedKeyOf(note);
    const pitch = (this.temperament.pitches?.[key] ?? key) + this.coarseTuning;
    this.keys[note] = Number.isNaN(pitch) ? key : foldIntoRange(Math.round(pitch), 0, MAX_DATA);
    this.remainders[note] = pitch - Math.round(pitch) || 0;
    this.bends[note] = bend;
    this.pressures[note] = pressure;
    this.held[note] = 1;
    return !Number.isNaN(pitch);
  }

  end(note: number): void {
    this.held[note] = 0;
  }

  /** Forgets how each note was tuned. */
  clear(): void {
    this.endAll();
    this.keys.set(PRESSED_KEYS);
    this.remainders.fill(0);
  }

  endAll(): void {
    this.held.fill(0);
  }

  /** A released note keeps its value, since its channel may already belong to the next. */
  setOnChannel(values: Float32Array | Float64Array, channel: number, value: number): void {
    for (let note = noteNumber(channel, 0); note < noteNumber(channel + 1, 0); note++) {
      if (this.held[note]) values[note] = value;
    }
  }
}
