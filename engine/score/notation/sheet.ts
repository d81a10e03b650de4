// A page of a score as notation needs it: note values, ties, and the strings that the players take.
import type { Place } from '../../instruments/fingering';
import { withParameters } from '../../patches/patch';
import type { Beats } from '../../units';
import { type Bar, Clock, endOf, SAME_BEAT, WHOLE_NOTE } from '../model/grid';
import type { Marks } from '../model/marks';
import { isKit, openKeysIn } from '../model/names';
import { type PieceNote, valuesOf } from '../model/piece';
import type { Range } from '../model/range';
import { type Cell, cellsOf, fractionOf, voicesOf } from '../model/rhythm';
import type { Band } from '../text/band/band';
import { fingered } from './fingered';

export const PAGE_BARS = 8;

export interface SheetNote {
  readonly key: number;
  readonly place: Place | undefined;
  readonly marks: Marks;
  readonly range: Range | undefined;
}

export interface SheetChord {
  /** 4 is a quarter note. */
  readonly value: number;
  readonly dots: number;
  /** How many go in the time of the power of two below, or 1. */
  readonly tuplet: number;
  readonly continues: boolean;
  readonly notes: readonly SheetNote[];
}

export interface SheetTrack {
  readonly name: string;
  readonly instrument: string;
  readonly isKit: boolean;
  readonly openKeys: readonly number[];
  /** By voice, and then by bar. */
  readonly voices: readonly (readonly (readonly SheetChord[])[])[];
}

export interface Sheet {
  /** From 0. */
  readonly firstBar: number;
  readonly barsInAll: number;
  readonly bars: readonly Bar[];
  readonly bpm: number;
  readonly tracks: readonly SheetTrack[];
}

const SHORTEST = 64;
const WIDEST_TUPLET = 13;
const MOST_VOICES = 4;
const MOST_TRACKS = 12;
const MOST_CHORDS_IN_A_BAR = 128;
/** How far back a note may start and still be drawn as tied into the page. */
const LONGEST_TIE: Beats = 64;

function chordsOf({ length, continues }: Cell, notes: readonly SheetNote[]): SheetChord[] {
  if (length === 0) return [{ value: 8, dots: 0, tuplet: 1, continues, notes }];
  let [, odd] = fractionOf(length);
  while (odd > 0 && odd % 2 === 0) odd /= 2;
  const tuplet = odd <= WIDEST_TUPLET ? odd : 1;
  let left = (length * tuplet) / 2 ** Math.floor(Math.log2(tuplet));
  const chords: SheetChord[] = [];
  for (let value = 1; value <= SHORTEST; value *= 2) {
    while (left > WHOLE_NOTE / value - SAME_BEAT) {
      const dots = value < SHORTEST && Math.abs(left - (1.5 * WHOLE_NOTE) / value) < SAME_BEAT ? 1 : 0;
      chords.push({ value, dots, tuplet, continues: continues || chords.length > 0, notes });
      left -= ((1 + dots / 2) * WHOLE_NOTE) / value;
    }
  }
  return chords.length > 0 || notes.length === 0 ? chords : [{ value: SHORTEST, dots: 0, tuplet: 1, continues, notes }];
}

/** Drums share one voice, and are drawn as lasting until the next stroke of their beat. */
function asOneVoice(notes: readonly PieceNote[]): PieceNote[] {
  return notes.map((note) => ({
    ...note,
    length: Math.max(note.length, Math.floor(note.beat + SAME_BEAT) + 1 - note.beat),
  }));
}

/** The page that holds a bar. */
export function sheetOf({ piece, timeline, strokes }: Band, bar: number): Sheet {
  const firstBar = PAGE_BARS * Math.floor(Math.max(0, Math.min(bar, piece.bars.length - 1)) / PAGE_BARS);
  const bars = piece.bars.slice(firstBar, firstBar + PAGE_BARS);
  const [from, to] = [bars.at(0)?.start ?? 0, endOf(bars)];
  const clock = new Clock(piece);
  const tracks = piece.tracks.slice(0, MOST_TRACKS).map(({ name, player, notes }, index): SheetTrack => {
    const { instrument } = player.patch;
    const kit = isKit(instrument, valuesOf(player));
    const shown = notes.filter(
      ({ beat, length }) => beat > from - LONGEST_TIE && beat + length >= from && beat < to - SAME_BEAT,
    );
    const starts = new Map(
      strokes[index]
        .filter(({ note }) => note.beat > from - LONGEST_TIE && note.beat < to)
        .toReversed()
        .map(({ note, start }) => [note, start]),
    );
    const placeOf = fingered(
      withParameters(player.patch, player.parameters),
      timeline.tracks[index].events,
      clock.timeAt(from),
      clock.timeAt(to) + 1,
    );
    const drawn = (note: PieceNote): SheetNote => ({
      key: note.key,
      place: placeOf(starts.get(note) ?? NaN, note.key),
      marks: note.marks,
      range: note.range,
    });
    const voices = (kit ? [asOneVoice(shown)] : voicesOf(shown)).slice(0, MOST_VOICES).map((voice) =>
      cellsOf(voice, piece.bars.slice(0, firstBar + PAGE_BARS))
        .slice(firstBar)
        .map((cells) => cells.slice(0, MOST_CHORDS_IN_A_BAR).flatMap((cell) => chordsOf(cell, cell.notes.map(drawn)))),
    );
    return { name, instrument, isKit: kit, openKeys: openKeysIn(valuesOf(player)), voices };
  });
  return {
    firstBar,
    barsInAll: piece.bars.length,
    bars,
    bpm: 6e-2 / (clock.timeAt(from + 1e-3) - clock.timeAt(from)),
    tracks,
  };
}
