// What a guitar holds besides its parameters.
import { z } from 'zod';
import { type ImpulseResponse, impulseResponseSchema } from '../../dsp/impulse-response';
import type { Patch } from '../../patches/patch';
import type { Top } from './body/body-solution';
import type { StringDesign } from '../guitar-family/string/string-design';
import { type ModeStrengths, modeStrengthsSchema } from '../../parts/mode-strengths';

export interface GuitarData {
  readonly response?: ImpulseResponse;
  readonly modeStrengths?: ModeStrengths;
  /** Only a score gives the rest. They take the place of what the parameters describe. */
  readonly strings?: readonly StringDesign[];
  readonly top?: Top;
  /** The top's level, as a factor. */
  readonly topVolume?: number;
}

export const guitarDataSchema = z.strictObject(
  { response: impulseResponseSchema.optional(), modeStrengths: modeStrengthsSchema.optional() },
  'must be an object',
);

export function dataOf(patch: Patch): GuitarData {
  return patch.data ?? {};
}
