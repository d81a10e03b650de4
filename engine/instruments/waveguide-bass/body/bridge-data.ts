// A bridge as a set of modes: what a patch may carry, and what a fit to measurements gives.
import { z } from 'zod';
import { lerp } from '../../../dsp/scalar';
import type { Hertz, Kilograms } from '../../../units';
import { MAX_STRINGS } from '../../bass/parameters';
import { MAX_BRIDGE_MODES } from '../kernel/layout';

export interface BridgeMode {
  readonly frequency: Hertz;
  readonly q: number;
  /** The mode's shape at saddles evenly spaced from the first string to the last, in 1 / sqrt(kg), with its signs. */
  readonly vertical: readonly number[];
  readonly horizontal: readonly number[];
}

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

/** A shape under one of several strings, so that a bridge measured with four serves for five or six. */
export function shapeUnder(shape: readonly number[], string: number, stringCount: number): number {
  const position = (string * (shape.length - 1)) / (stringCount - 1);
  return lerp(shape[Math.floor(position)], shape[Math.ceil(position)], position % 1);
}

/** A mode in which the bridge moves as a rigid bar: it rises, rolls about the strings' line, and sways sideways. */
function rigidMode(frequency: Hertz, q: number, mass: Kilograms, rise: number, roll: number, sway: number): BridgeMode {
  const scale = 1 / Math.sqrt(mass);
  return { frequency, q, vertical: [scale * (rise - roll), scale * (rise + roll)], horizontal: [scale * sway] };
}

/**
 * Not measured. The lowest modes are spaced like the bending modes of a free bar of a bass's size, with sideways and
 * twisting ones between them. Above 1 kHz less and less of the body moves with the bridge.
 */
export const FACTORY_BRIDGE: readonly BridgeMode[] = [
  rigidMode(18, 2, 4, 1, 0.1, 0),
  rigidMode(22, 2, 4, 0, 0.2, 1),
  rigidMode(46, 14, 8, 1, 0.05, 0.1),
  rigidMode(77, 16, 10, -0.15, 0.1, 1),
  rigidMode(141, 18, 4, 1, -0.1, 0.15),
  rigidMode(190, 20, 7, 0.2, 0.25, -1),
  rigidMode(238, 22, 4, 1, 0.15, -0.1),
  rigidMode(312, 24, 6, 0.1, 1, 0.4),
  rigidMode(415, 24, 4, 1, -0.2, 0.2),
  rigidMode(560, 25, 5, -0.3, 0.4, 1),
  rigidMode(690, 25, 3.5, 1, 0.35, -0.15),
  rigidMode(930, 25, 3.5, 0.3, -1, 0.3),
  rigidMode(1270, 22, 2.5, 1, 0.3, 0.3),
  rigidMode(1800, 20, 2.5, 0.4, -0.5, -1),
  rigidMode(2600, 16, 1.5, 1, -0.4, 0.2),
  rigidMode(3900, 12, 1.2, 0.7, 0.6, -0.5),
];
