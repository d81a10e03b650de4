// What the grid, the roll, the tablature and step entry can ask for.
import type { Beats } from '../../units';
import type { Marks } from '../model/marks';

/** A track has one note of a key on a beat. */
export interface NotePlace {
  readonly beat: Beats;
  readonly key: number;
}

export interface NoteChange {
  readonly beat?: Beats;
  readonly length?: Beats;
  readonly key?: number;
  /** Null leaves the string to the player. */
  readonly string?: number | null;
  /** Null takes a mark off. */
  readonly marks?: Readonly<Record<string, readonly number[] | null>>;
}

export type NoteEdit = { readonly track: string } & (
  | ({ readonly kind: 'add'; readonly length: Beats; readonly string?: number; readonly marks?: Marks } & NotePlace)
  | ({ readonly kind: 'remove' } & NotePlace)
  | ({ readonly kind: 'change'; readonly to: NoteChange } & NotePlace)
  /** The chord symbols of a bar, or the strum that holds from it on. */
  | { readonly kind: 'chords'; readonly bar: number; readonly symbols?: string; readonly strum?: string }
);

/**
 * What may be done with text that is played more than once: write it out here, change it for all its playings, or
 * leave it and add a line for this bar alone.
 */
export const CONSENTS = ['unfold', 'everywhere', 'alone'] as const;
export type Consent = (typeof CONSENTS)[number];

export type EditResult = { readonly text: string } | { readonly reason: string; readonly offers: readonly Consent[] };
