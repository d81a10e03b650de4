// What every kind of music file becomes.
import type { ParameterValues } from '../patches/parameters';
import type { Patch } from '../patches/patch';
import type { SlotEvent } from '../rack/events';
import type { Seconds } from '../units';

export const MAX_SECONDS: Seconds = 6 * 60 * 60;
export const MAX_TRACKS = 128;

export interface TimedEvent {
  readonly time: Seconds;
  readonly event: SlotEvent;
}

/** What a score says of the instrument that its gestures are written for. */
export interface WrittenFor {
  readonly instrument: string;
  /** The one that it builds itself, if it does. */
  readonly patch: Patch | undefined;
  /** Changes to whichever patch plays. */
  readonly parameters: ParameterValues;
}

/** What one instrument plays. */
export interface Track {
  readonly name: string;
  /** The General MIDI program, counting from 0, if the file names one. */
  readonly program: number | undefined;
  readonly percussion: boolean;
  readonly notes: number;
  /** In order of time. */
  readonly events: readonly TimedEvent[];
  readonly written?: WrittenFor;
}

export interface Timeline {
  readonly tracks: readonly Track[];
  readonly seconds: Seconds;
  /** What in the file is probably not as its writer meant. */
  readonly notices?: readonly string[];
}
