// Music as it is written: notes in bars, with marks. The band language and the importers give one, to be performed,
// drawn or written out as text.
import type { ParameterChange } from '../../host/events';
import type { MidiMessage } from '../../midi/messages';
import type { ParameterValues } from '../../patches/parameters';
import type { Patch } from '../../patches/patch';
import type { Beats } from '../../units';
import type { Grid, Tempo } from './grid';
import type { LoudnessSign } from './hairpins';
import type { Omission } from './omissions';
import type { Marks } from './marks';
import type { Range } from './range';

/** Notes, rests, marks and changes in one piece, with its repeats written out. */
export const MAX_ITEMS = 1_000_000;

export const MAX_NOTATION_BYTES = 64 * 1024 * 1024;

export interface PieceNote {
  readonly beat: Beats;
  /** As written, through any ties. */
  length: Beats;
  readonly key: number;
  velocity: number;
  /** The velocity at its end, under a hairpin. */
  swell?: number;
  string?: number;
  marks: Marks;
  /** Notes of one voice follow each other, or start together. */
  readonly voice: number;
  /** Its text. */
  readonly range?: Range;
}

export interface PieceControl {
  readonly beat: Beats;
  readonly event: MidiMessage | ParameterChange;
}

/** Who plays a track. */
export interface Player {
  /** The patch's id. */
  readonly id: string;
  readonly patch: Patch;
  /** Changes to the patch. */
  readonly parameters: ParameterValues;
}

/** How a part of an imported file was cast. */
export interface Role {
  readonly patch: string;
  /** What the file asks for, by name. */
  readonly instrument: string;
  /** The instruments with no model whose notes it plays. */
  readonly standsFor: readonly string[];
  /** More instruments may join it, for the notes that one cannot play. */
  readonly divides: boolean;
}

export interface PieceTrack {
  readonly name: string;
  readonly player: Player;
  /** Both in order. */
  readonly notes: readonly PieceNote[];
  readonly controls: readonly PieceControl[];
  /** The dynamics and hairpins that gave the notes their velocities, in order. */
  readonly signs?: readonly LoudnessSign[];
  readonly role?: Role;
  /** The file that it comes from silences it. */
  readonly muted?: boolean;
}

export interface Movement {
  readonly title: string;
  /** Its first, from 0, with the repeats written out. */
  readonly bar: number;
}

export interface Fermata {
  readonly beat: Beats;
  readonly length: Beats;
  /** Of its written length. */
  readonly percent: number;
}

export interface Piece extends Grid {
  readonly title: string;
  readonly tracks: readonly PieceTrack[];
  /** In order. A piece of one movement may have none. */
  readonly movements?: readonly Movement[];
  /** With fermatas, `tempos` has them played in, and these are the tempos without them. */
  readonly writtenTempos?: readonly Tempo[];
  readonly fermatas?: readonly Fermata[];
  /** Its drums' keys are held for as long as in a MIDI file, though that changes no sound. */
  readonly keepsLengths?: boolean;
  /** What its import left out. A score has none. */
  readonly omissions?: readonly Omission[];
}

export type PatchFinder = (id: string) => Patch;

export function valuesOf({ patch, parameters }: Player): ParameterValues {
  return { ...patch.parameters, ...parameters };
}

export function byBeat(first: { readonly beat: Beats }, second: { readonly beat: Beats }): number {
  return first.beat - second.beat;
}
