// What a window may ask of the lab handler, and what it is told. Every kind starts with "lab-".
import { z } from 'zod';
import { type Report, type Settings, settingsSchema } from '../../engine/lab/job';
import type { Survey, TakeSummary } from '../../engine/lab/survey';
import type { MeasurementSummary } from './measurements';

const id = z.string().max(100);
const count = z.int().min(0);
const name = z.string().max(1000);

export const labRequestSchemas = [
  z.strictObject({ kind: z.literal('lab-greet') }),
  /** A file comes in pieces, in order. Each is answered with "lab-received". */
  z.strictObject({ kind: z.literal('lab-upload'), upload: id, name, size: count, offset: count, base64: z.string() }),
  z.strictObject({ kind: z.literal('lab-record'), on: z.boolean() }),
  z.strictObject({ kind: z.literal('lab-remove'), file: count }),
  z.strictObject({ kind: z.literal('lab-clear') }),
  z.strictObject({ kind: z.literal('lab-skip'), file: count, take: count, skipped: z.boolean() }),
  z.strictObject({ kind: z.literal('lab-look'), file: count }),
  z.strictObject({ kind: z.literal('lab-fit'), settings: settingsSchema, from: z.enum(['nearest', 'current']) }),
  z.strictObject({ kind: z.literal('lab-suggest') }),
  z.strictObject({ kind: z.literal('lab-cancel') }),
  z.strictObject({ kind: z.literal('lab-hear-take'), file: count, take: count }),
  /** One of the result's likenesses, or else a note of its instrument. */
  z.strictObject({ kind: z.literal('lab-hear-model'), likeness: count.optional() }),
  z.strictObject({ kind: z.literal('lab-hush') }),
  z.strictObject({ kind: z.literal('lab-save'), name }),
  z.strictObject({ kind: z.literal('lab-open'), id }),
  z.strictObject({ kind: z.literal('lab-delete'), id }),
] as const;

export type LabRequest = z.infer<(typeof labRequestSchemas)[number]>;

export interface FileState {
  readonly id: number;
  readonly name: string;
  /** Null until it has been analysed. */
  readonly takes: readonly (Omit<TakeSummary, 'plots' | 'measured'> & { readonly skipped: boolean })[] | null;
}

export interface ResultState extends Omit<Report, 'patch'> {
  /** It counts the results. */
  readonly number: number;
  readonly name: string;
  readonly settings: Settings;
  /** The ids of the files that its likenesses count. */
  readonly files: readonly number[];
  readonly savedAs: string | null;
}

export interface LabState {
  readonly files: readonly FileState[];
  readonly recording: boolean;
  readonly measurements: readonly MeasurementSummary[];
}

export interface JobState {
  readonly label: string;
  readonly share: number;
}

export type LabUpdate =
  | { readonly kind: 'lab-state'; readonly state: LabState }
  | { readonly kind: 'lab-result'; readonly result: ResultState | null }
  | { readonly kind: 'lab-job'; readonly job: JobState | null }
  | { readonly kind: 'lab-survey'; readonly file: number; readonly survey: Survey }
  | { readonly kind: 'lab-suggestion'; readonly instrument: string }
  | { readonly kind: 'lab-received'; readonly upload: string; readonly accepted: boolean };
