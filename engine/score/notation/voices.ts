// Shares a track's notes among the voices of a staff, and gives them note values.
import type { Beats } from '../../units';
import { SAME_BEAT, WHOLE_NOTE } from '../model/grid';
import type { PieceNote } from '../model/piece';
import { fractionOf } from '../model/rhythm';

export interface NoteValue {
  /** 4 is a quarter note. */
  readonly value: number;
  readonly dots: number;
  /** How many go in the time of the power of two below, or 1. */
  readonly tuplet: number;
}

export const MOST_VOICES = 4;
const SHORTEST = 64;
const WIDEST_TUPLET = 13;

export function normalNotesOf(tuplet: number): number {
  return 2 ** Math.floor(Math.log2(tuplet));
}

export function beatsOf({ value, dots, tuplet }: NoteValue): Beats {
  return ((WHOLE_NOTE / value) * (1 + dots / 2) * normalNotesOf(tuplet)) / tuplet;
}

/** Tied together they make the length, as nearly as notation can. */
export function noteValuesOf(length: Beats): NoteValue[] {
  let [, odd] = fractionOf(length);
  while (odd > 0 && odd % 2 === 0) odd /= 2;
  const tuplet = odd <= WIDEST_TUPLET ? odd : 1;
  let left = (length * tuplet) / normalNotesOf(tuplet);
  const values: NoteValue[] = [];
  for (let value = 1; value <= SHORTEST; value *= 2) {
    while (left > WHOLE_NOTE / value - SAME_BEAT) {
      const dots = value < SHORTEST && Math.abs(left - (1.5 * WHOLE_NOTE) / value) < SAME_BEAT ? 1 : 0;
      values.push({ value, dots, tuplet });
      left -= ((1 + dots / 2) * WHOLE_NOTE) / value;
    }
  }
  return values.length > 0 ? values : [{ value: SHORTEST, dots: 0, tuplet: 1 }];
}

/** Drums share one voice, and are drawn as lasting until the next stroke of their beat. */
export function drumVoiceOf(notes: readonly PieceNote[]): PieceNote[] {
  return notes.map((note) => ({ ...note, length: Math.floor(note.beat + SAME_BEAT) + 1 - note.beat }));
}

/** Each note goes to the first voice that is free, or has a chord of its length. Past the last, it cuts one short. */
export function staffVoicesOf(notes: readonly PieceNote[]): { voices: PieceNote[][]; cut: number } {
  const voices: PieceNote[][] = [];
  const lastOfLane = new Map<number, PieceNote[]>();
  let cut = 0;
  for (const note of notes) {
    const takes = (voice: readonly PieceNote[]): boolean => {
      const { beat, length } = voice[voice.length - 1];
      const isChord = Math.abs(beat - note.beat) < SAME_BEAT && Math.abs(length - note.length) < SAME_BEAT;
      return isChord || beat + length < note.beat + SAME_BEAT;
    };
    const own = lastOfLane.get(note.voice);
    const followsGrace = own?.at(-1)?.marks.grace !== undefined && takes(own);
    let voice = followsGrace ? own : voices.find(takes);
    if (!voice && voices.length === MOST_VOICES) [voice, cut] = [voices[MOST_VOICES - 1], cut + 1];
    if (!voice) voices.push((voice = []));
    voice.push(note);
    lastOfLane.set(note.voice, voice);
  }
  return { voices, cut };
}
