// What a window may ask of the lab desk, and what it is told. Every kind starts with "lab-".
import { z } from 'zod';

export const labRequestSchemas = [z.strictObject({ kind: z.literal('lab-greet') })] as const;

export type LabRequest = z.infer<(typeof labRequestSchemas)[number]>;

export interface LabUpdate {
  readonly kind: 'lab-state';
}
