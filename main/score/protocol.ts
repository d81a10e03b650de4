// What a window may ask of the score desk, and what it is told. Every kind starts with "score-".
import { z } from 'zod';

export const scoreRequestSchemas = [z.strictObject({ kind: z.literal('score-greet') })] as const;

export type ScoreRequest = z.infer<(typeof scoreRequestSchemas)[number]>;

export interface ScoreUpdate {
  readonly kind: 'score-state';
}
