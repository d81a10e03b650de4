// A bridge as a set of modes: what a patch may carry, and what a fit to measurements gives.
import { z } from 'zod';
import type { BridgeMode } from '../../bass/body/body-modes';
import { MAX_STRINGS } from '../../bass/parameters';
import { MAX_BRIDGE_MODES } from '../kernel/layout';

export interface WaveguideData {
  readonly bridge: { readonly modes: readonly BridgeMode[] };
}

function between(min: number, max: number, unit = ''): z.ZodNumber {
  const rule = `must be a number from ${min} to ${max}${unit}`;
  return z.number(rule).min(min, rule).max(max, rule);
}

const SHAPE_RULE = `must be a list of 1 to ${MAX_STRINGS} numbers`;
const shapeSchema = z.array(between(-10, 10), SHAPE_RULE).min(1, SHAPE_RULE).max(MAX_STRINGS, SHAPE_RULE);
const modeSchema = z.strictObject(
  { frequency: between(10, 20000, ' Hz'), q: between(0.1, 1000), vertical: shapeSchema, horizontal: shapeSchema },
  'must be an object with frequency, q, vertical and horizontal',
);
const modesSchema = z
  .array(modeSchema, 'must be a list of modes')
  .max(MAX_BRIDGE_MODES, `must have at most ${MAX_BRIDGE_MODES} modes`);

export const dataSchema: z.ZodType<WaveguideData> = z.strictObject(
  { bridge: z.strictObject({ modes: modesSchema }, 'must be an object with modes') },
  'must be an object with bridge',
);
