// What every kind of music file becomes.
import type { MixChange, TimedEvent } from '../../host/events';
import type { KeyRange } from '../../instruments/instrument';
import type { ParameterValues } from '../../patches/parameters';
import type { Patch } from '../../patches/patch';
import type { Seconds } from '../../units';
import type { Grid } from './grid';
import type { Omission } from './omissions';
import type { Piece, Player, Role } from './piece';

export const MAX_SECONDS: Seconds = 6 * 60 * 60;
export const MAX_TRACKS = 128;

/** What a score says of the instrument that its gestures are written for. */
export interface WrittenFor {
  readonly instrument: string;
  /** The one that it builds itself, if it does. */
  readonly patch: Patch | undefined;
  /** Changes to whichever patch plays. */
  readonly parameters: ParameterValues;
}

/** What a score says of a strip, or of the master. */
export interface Mix {
  readonly values: ParameterValues;
  /** The changes on the way. A ramp needs the values that it starts from, which the patch or the set may give. */
  readonly automation?: (start: ParameterValues) => TimedEvent<MixChange>[];
}

/** What one instrument plays. */
export interface Track {
  readonly name: string;
  /** The General MIDI program, counting from 0, if the file names one. */
  readonly program: number | undefined;
  readonly percussion: boolean;
  readonly notes: number;
  /** Of its notes, which helps to choose a stand-in. */
  readonly span?: KeyRange;
  /** In order of time. */
  readonly events: readonly TimedEvent[];
  readonly written?: WrittenFor;
  /** Who plays it, where the file says more than a program can. */
  readonly player?: Player;
  readonly role?: Role;
  readonly mix?: Mix;
  /** The file that it was imported from silences it. */
  readonly muted?: boolean;
  /** In a MIDI file, its track and its channel there, as one number. */
  readonly source?: number;
}

export interface Timeline {
  readonly tracks: readonly Track[];
  readonly seconds: Seconds;
  readonly title?: string;
  readonly master?: Mix;
  /** The MIDI file that it was read from, if it was. */
  readonly midiFile?: Uint8Array;
  /** Its bars and tempos, if it has any. */
  readonly grid?: Grid;
  /** As it is written, if it was performed from notation. */
  readonly piece?: Piece;
  /** What in the file is probably not as its writer meant. */
  readonly notices?: readonly string[];
  /** What its import left out. Undefined for a score, which is not imported. */
  readonly omissions?: readonly Omission[];
}
