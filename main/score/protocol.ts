// What a window may ask of the score handler, and what it is told. Every kind starts with "score-".
import { z } from 'zod';
import type { Range } from '../../engine/score/model/range';
import type { Sheet } from '../../engine/score/notation/sheet';
import { MAX_SCORE_BYTES } from '../../engine/score/text/compile';
import type { Diagnostic } from '../../engine/score/text/syntax/diagnostics';

const name = z.string().max(1000);
const offset = z.int().min(0);

export const optionsSchema = z.strictObject({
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

const EXPORTS = ['wav', 'stems', 'midi', 'text'] as const;
export type ExportFormat = (typeof EXPORTS)[number];

export const scoreRequestSchemas = [
  z.strictObject({
    kind: z.literal(['score-greet', 'score-new', 'score-open', 'score-stop', 'score-cancel', 'score-fetch']),
  }),
  /** Closing takes the score's strips out of the mixer, and keeps its text for the next greeting. */
  z.strictObject({ kind: z.literal(['score-undo', 'score-redo', 'score-close']) }),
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
  z.strictObject({ kind: z.literal('score-page'), cursor: offset.optional(), bar: offset.optional() }),
  z.strictObject({ kind: z.literal('score-open-known'), path: z.string().max(10000) }),
  z.strictObject({ kind: z.literal('score-upload'), name, offset, base64: z.string(), last: z.boolean() }),
  z.strictObject({ kind: z.literal('score-save'), anew: z.boolean(), name: name.optional() }),
  z.strictObject({ kind: z.literal('score-options'), options: optionsSchema }),
  /** From the bar of `from`, and up to that of `to`. With `record`, onto that track. */
  z.strictObject({
    kind: z.literal('score-play'),
    from: offset.optional(),
    to: offset.optional(),
    record: name.optional(),
  }),
  z.strictObject({ kind: z.literal('score-export'), format: z.enum(EXPORTS) }),
] as const;

export type ScoreRequest = z.infer<(typeof scoreRequestSchemas)[number]>;

export interface KnownFile {
  readonly name: string;
  readonly path: string;
}

export interface ScoreState {
  readonly name: string;
  /** It has a file to be saved to. */
  readonly filed: boolean;
  readonly edited: boolean;
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  readonly recent: readonly KnownFile[];
  readonly examples: readonly KnownFile[];
  readonly options: ScoreOptions;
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
  readonly diagnostics: readonly Diagnostic[];
  readonly tracks: readonly TrackSummary[];
  readonly seconds: number;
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
  | {
      readonly kind: 'score-position';
      readonly revision: string;
      readonly seconds: number;
      readonly bar: number;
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
