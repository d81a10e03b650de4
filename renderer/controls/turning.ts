// How a hand and the arrow keys move a quantity.
import { clamp, lerp } from '../../engine/dsp/scalar';
import type { Quantity } from '../../engine/patches/parameters';
import { stepsOf, travelOf, valueAt } from '../../engine/patches/travel';

export const FINE_SHARE = 0.1;
const FINE_STEPS = 2000;
const KEY_STEPS: Readonly<Partial<Record<string, number>>> = {
  ArrowUp: 1,
  ArrowRight: 1,
  ArrowDown: -1,
  ArrowLeft: -1,
  PageUp: 12,
  PageDown: -12,
};

/** A name for one hold of a control, which no other window will give. */
export function newDrag(): string {
  return Math.random().toString(36).slice(2);
}

/** A fine value has one more digit than an ordinary one. */
export function valueOfTravel(quantity: Quantity, travel: number, fine: boolean): number {
  const { min, max, scale } = quantity;
  const share = clamp(travel, 0, 1);
  if (!fine || scale === 'integer') return valueAt(quantity, share);
  if (scale === 'logarithmic') return clamp(Number((min * (max / min) ** share).toPrecision(4)), min, max);
  const decimals = Math.max(0, Math.ceil(-Math.log10((max - min) / FINE_STEPS)));
  return clamp(Number(lerp(min, max, share).toFixed(decimals)), min, max);
}

/** Undefined for a key that means nothing to a slider. */
export function valueAfterKey(
  quantity: Quantity,
  value: number,
  { key, shiftKey }: Pick<KeyboardEvent, 'key' | 'shiftKey'>,
): number | undefined {
  if (key === 'Home') return quantity.min;
  if (key === 'End') return quantity.max;
  if (key === 'Delete' || key === 'Backspace') return quantity.default;
  const steps = KEY_STEPS[key];
  if (steps === undefined) return undefined;
  const size = quantity.scale === 'integer' ? 1 : 2 * (shiftKey ? FINE_SHARE : 1);
  return valueOfTravel(quantity, travelOf(quantity, value) + (steps * size) / stepsOf(quantity), shiftKey);
}
