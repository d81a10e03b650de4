// What every kind of music file becomes.
import type { SlotEvent } from '../rack/events';
import type { Seconds } from '../units';

export const MAX_SECONDS: Seconds = 6 * 60 * 60;
export const MAX_TRACKS = 128;

export interface TimedEvent {
  readonly time: Seconds;
  readonly event: SlotEvent;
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
}

export interface Timeline {
  readonly tracks: readonly Track[];
  readonly seconds: Seconds;
}
