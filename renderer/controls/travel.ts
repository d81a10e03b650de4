// Between a quantity and the travel of its slider, from 0 to 1.
import { clamp, lerp } from '../../engine/dsp/scalar';
import type { Quantity } from '../../engine/patches/parameters';

const SLIDER_STEPS = 200;

export function stepsOf({ min, max, scale }: Quantity): number {
  return scale === 'integer' ? max - min : SLIDER_STEPS;
}

export function travelOf({ min, max, scale }: Quantity, value: number): number {
  return scale === 'logarithmic' ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);
}

/** Rounded to what is worth showing, yet finely enough that each step is a new value. */
export function valueAt({ min, max, scale }: Quantity, travel: number): number {
  if (scale === 'integer') return Math.round(lerp(min, max, travel));
  if (scale === 'logarithmic') return clamp(Number((min * (max / min) ** travel).toPrecision(3)), min, max);
  const decimals = Math.max(0, Math.ceil(-Math.log10((max - min) / SLIDER_STEPS)));
  return clamp(Number(lerp(min, max, travel).toFixed(decimals)), min, max);
}
