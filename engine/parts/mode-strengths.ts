// How much more strongly than usual a body's modes radiate, and move the bridge, by their frequency. The lab fits these.
import { z } from 'zod';
import { lerp } from '../dsp/scalar';
import type { Hertz } from '../units';

/** A list has a value in decibels for each half octave from here. */
export const LOWEST_STRENGTH: Hertz = 45;
export const STRENGTH_COUNT = 17;
export const MOST_STRENGTH = { radiation: 30, mobility: 12 };

function listSchema(most: number): z.ZodType<readonly number[]> {
  const rule = `must be a list of ${STRENGTH_COUNT} numbers from -${most} to ${most}`;
  return z.array(z.number(rule).min(-most, rule).max(most, rule), rule).length(STRENGTH_COUNT, rule);
}

export const modeStrengthsSchema = z.strictObject(
  { radiation: listSchema(MOST_STRENGTH.radiation), mobility: listSchema(MOST_STRENGTH.mobility) },
  'must be an object with radiation and mobility',
);

export type ModeStrengths = z.infer<typeof modeStrengthsSchema>;

const LEVEL = Array.from({ length: STRENGTH_COUNT }, () => 0);
export const USUAL_STRENGTHS: ModeStrengths = { radiation: LEVEL, mobility: LEVEL };

export function packStrengths({ radiation, mobility }: ModeStrengths = USUAL_STRENGTHS): Float64Array {
  return Float64Array.from([...radiation, ...mobility]);
}

export class StrengthTable {
  /** Set this, call `find`, and read the two factors. */
  frequency: Hertz = NaN;
  radiation = NaN;
  mobility = NaN;
  private readonly decibels = new Float64Array(2 * STRENGTH_COUNT);

  load(packed: Float64Array): void {
    this.decibels.set(packed);
  }

  find(): void {
    const { decibels } = this;
    const place = Math.min(STRENGTH_COUNT - 1, Math.max(0, 2 * Math.log2(this.frequency / LOWEST_STRENGTH)));
    const below = Math.min(STRENGTH_COUNT - 2, Math.floor(place));
    const other = STRENGTH_COUNT + below;
    this.radiation = 10 ** (lerp(decibels[below], decibels[below + 1], place - below) / 20);
    this.mobility = 10 ** (lerp(decibels[other], decibels[other + 1], place - below) / 20);
  }
}
