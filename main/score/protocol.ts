// What a window may ask of the score handler, and what it is told. Every kind starts with "score-".
import { z } from 'zod';
import { type Consent, CONSENTS } from '../../engine/score/edit/edits';
import type { Outline, Roll } from '../../engine/score/edit/views';
import { MAX_BARS } from '../../engine/score/model/grid';
import type { Range } from '../../engine/score/model/range';
import type { Sheet } from '../../engine/score/notation/sheet';
import { MAX_SCORE_BYTES } from '../../engine/score/text/compile';
import type { Problem } from '../../engine/score/text/fixes';

const name = z.string().max(1000);
const offset = z.int().min(0);

const optionsSchema = z.strictObject({
  loop: z.boolean(),
  metronome: z.boolean(),
  follow: z.boolean(),
  /** The names of the tracks whose strips are muted, and soloed. Left out, they stay as they are. */
  muted: z.array(name).max(256).optional(),
  soloed: z.array(name).max(256).optional(),
  /** The note value that recording moves notes onto, or 0. */
  quantise: z.literal([0, 4, 8, 12, 16, 24, 32]),
  countIn: z.int().min(0).max(4),
});

export type ScoreOptions = z.infer<typeof optionsSchema>;

const bar = z.int().min(0).lt(MAX_BARS);
const bars = z.tuple([bar, bar.optional()]);
const rollSchema = z.strictObject({ track: name, first: bar, count: z.int().min(1).max(32) });

const [beat, length] = [z.number().min(0).max(1e6), z.number().min(0.01).max(4096)];
const key = z.int().min(0).max(127);
const string = z.int().min(0).max(11);
const markValues = z.array(z.number()).max(64);
const markName = z.string().regex(/^[a-z]{1,20}$/);
const place = { track: name, beat, key };
const noteEditSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('add'),
    ...place,
    length,
    string: string.optional(),
    marks: z.record(markName, markValues).optional(),
  }),
  z.strictObject({ kind: z.literal('remove'), ...place }),
  z.strictObject({
    kind: z.literal('change'),
    ...place,
    to: z
      .strictObject({ beat, length, key, string: string.nullable(), marks: z.record(markName, markValues.nullable()) })
      .partial(),
  }),
  z.strictObject({
    kind: z.literal('chords'),
    track: name,
    bar,
    symbols: name.optional(),
    strum: z
      .string()
      .regex(/^[\w.-]{1,64}$/)
      .optional(),
  }),
]);

const textChangeSchema = z.discriminatedUnion('what', [
  z.strictObject({
    what: z.literal('notes'),
    edits: z.array(noteEditSchema).max(512),
    consents: z.array(z.enum(CONSENTS)).max(3),
  }),
  z.strictObject({ what: z.literal('add-track'), patch: name }),
  z.strictObject({ what: z.literal('remove-track'), track: name }),
  z.strictObject({
    what: z.literal('heading'),
    key: z.enum(['title', 'tempo', 'time', 'key', 'swing']),
    value: z.string().regex(/^\P{Cc}{1,200}$/u),
  }),
]);

export type TextChange = z.infer<typeof textChangeSchema>;

export const EXPORTS = ['wav', 'stems', 'flac', 'midi', 'musicxml', 'gp', 'pdf', 'text'] as const;
export type ExportFormat = (typeof EXPORTS)[number];

export const scoreRequestSchemas = [
  z.strictObject({
    kind: z.literal(['score-greet', 'score-new', 'score-open', 'score-stop', 'score-cancel', 'score-fetch']),
  }),
  /** Closing takes the score's strips out of the mixer, and keeps its text for the next greeting. */
  z.strictObject({ kind: z.literal(['score-undo', 'score-redo', 'score-close']) }),
  /** Quantises what was played by hand, as one edit. */
  z.strictObject({ kind: z.literal('score-tidy') }),
  /**
   * `revision` is any name that the window gives this state of the text, and `base` is the one that it was typed into.
   * Edits of one `gesture` are undone together.
   */
  z.strictObject({
    kind: z.literal('score-edit'),
    text: z.string().max(MAX_SCORE_BYTES),
    revision: name,
    base: name.optional(),
    gesture: name.optional(),
  }),
  z.strictObject({
    kind: z.literal('score-page'),
    cursor: offset.optional(),
    bar: offset.optional(),
    part: name.optional(),
  }),
  z.strictObject({ kind: z.literal('score-print'), part: name.optional() }),
  z.strictObject({ kind: z.literal('score-roll'), shown: rollSchema }),
  /** One step of undo. The answer has the roll that is `shown`. */
  z.strictObject({ kind: z.literal('score-write'), change: textChangeSchema, shown: rollSchema.optional() }),
  /** While armed, the MIDI inputs play the selected track, and not the set. */
  z.strictObject({ kind: z.literal('score-arm'), on: z.boolean() }),
  /** Moves the ends of what is playing. */
  z.strictObject({ kind: z.literal('score-range'), bars }),
  z.strictObject({ kind: z.literal('score-open-known'), path: z.string().max(10000) }),
  z.strictObject({ kind: z.literal('score-upload'), name, offset, base64: z.string(), last: z.boolean() }),
  z.strictObject({ kind: z.literal('score-save'), anew: z.boolean(), name: name.optional() }),
  z.strictObject({ kind: z.literal('score-options'), options: optionsSchema }),
  /** From the bar of `from` up to that of `to`, or between `bars`, which count from 0. With `record`, onto that track. */
  z.strictObject({
    kind: z.literal('score-play'),
    from: offset.optional(),
    to: offset.optional(),
    bars: bars.optional(),
    startBar: bar.optional(),
    record: name.optional(),
  }),
  z.strictObject({ kind: z.literal('score-export'), format: z.enum(EXPORTS), part: name.optional() }),
] as const;

export type ScoreRequest = z.infer<(typeof scoreRequestSchemas)[number]>;

export interface KnownFile {
  readonly name: string;
  readonly path: string;
  readonly about?: string;
}

export interface ScoreState {
  readonly name: string;
  /** It has a file to be saved to. */
  readonly filed: boolean;
  readonly edited: boolean;
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  readonly canTidy: boolean;
  readonly recent: readonly KnownFile[];
  readonly examples: readonly KnownFile[];
  readonly templates: readonly KnownFile[];
  readonly options: ScoreOptions;
  readonly armed: boolean;
  readonly transport: 'stopped' | 'playing' | 'recording';
  /** From 0 to 1, during an export. */
  readonly progress: number | null;
}

export interface TrackSummary {
  readonly name: string;
  readonly instrument: string;
  readonly strings: readonly string[];
}

export interface ScoreCheck {
  readonly diagnostics: readonly Problem[];
  readonly tracks: readonly TrackSummary[];
  readonly seconds: number;
  /** Null for a score that has only guitar commands. */
  readonly outline: Outline | null;
}

export type ScoreUpdate =
  | { readonly kind: 'score-state'; readonly state: ScoreState }
  /** `fresh` is another document, and not an edit of this one. `answers` is the revision of the edit that caused it. */
  | {
      readonly kind: 'score-text';
      readonly text: string;
      readonly revision: string;
      readonly fresh: boolean;
      readonly answers?: string;
    }
  | { readonly kind: 'score-check'; readonly revision: string; readonly check: ScoreCheck }
  | { readonly kind: 'score-sheet'; readonly revision: string; readonly sheet: Sheet | null }
  | { readonly kind: 'score-saved'; readonly saved: boolean }
  | { readonly kind: 'score-printable'; readonly sheet: Sheet }
  | { readonly kind: 'score-rolled'; readonly roll: Roll | null }
  /** The answer to every score-write. */
  | {
      readonly kind: 'score-written';
      readonly roll: Roll | null;
      readonly refusal?: { readonly reason: string; readonly offers: readonly Consent[]; readonly change: TextChange };
    }
  | {
      readonly kind: 'score-position';
      readonly revision: string;
      readonly seconds: number;
      readonly bar: number;
      /** How far through that bar, from 0 to 1. */
      readonly share: number;
      readonly countingIn: boolean;
      readonly lit: readonly Range[];
    }
  /** A piece of an exported file. The window asks for the next with score-fetch. */
  | {
      readonly kind: 'score-file';
      readonly name: string;
      readonly offset: number;
      readonly base64: string;
      readonly last: boolean;
    };
