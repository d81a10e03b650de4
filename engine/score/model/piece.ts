// Music as it is written: notes in bars, with marks. The band language and the importers give one, to be performed,
// drawn or written out as text.
import type { ParameterChange } from '../../host/events';
import type { MidiMessage } from '../../midi/messages';
import type { ParameterValues } from '../../patches/parameters';
import type { Patch } from '../../patches/patch';
import type { Beats } from '../../units';
import type { Grid } from './grid';
import type { Marks } from './marks';
import type { Range } from './range';

/** Notes, rests, marks and changes in one piece, with its repeats written out. */
export const MAX_ITEMS = 1_000_000;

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

export interface PieceTrack {
  readonly name: string;
  readonly player: Player;
  /** Both in order. */
  readonly notes: readonly PieceNote[];
  readonly controls: readonly PieceControl[];
}

export interface Piece extends Grid {
  readonly title: string;
  readonly tracks: readonly PieceTrack[];
  /** Where its writer is not followed. */
  readonly notices?: readonly string[];
}

export type PatchFinder = (id: string) => Patch;

export function valuesOf({ patch, parameters }: Player): ParameterValues {
  return { ...patch.parameters, ...parameters };
}

export function byBeat(first: { readonly beat: Beats }, second: { readonly beat: Beats }): number {
  return first.beat - second.beat;
}
