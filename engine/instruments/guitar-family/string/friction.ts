// Friction inside a string, as two relaxations. Between and around their frequencies the loss factor is nearly level.
import type { Hertz } from '../../../units';

export const RELAXATIONS = { slow: 350, quick: 2200 };
/** Each relaxation lengthens the string by this share for each unit of the loss factor. */
export const RELAXED_SHARE = 0.75;

/** The loss factor at a frequency, as a share of the nominal one. */
export function frictionAt(frequency: Hertz): number {
  const { slow, quick } = RELAXATIONS;
  return 2 * RELAXED_SHARE * frequency * (slow / (slow ** 2 + frequency ** 2) + quick / (quick ** 2 + frequency ** 2));
}

/** A loss cannot be had without dispersion. This is the share by which a partial is flat, for a loss factor of 1. */
export function flatteningAt(frequency: Hertz): number {
  return (
    RELAXED_SHARE * (1 / (1 + (frequency / RELAXATIONS.slow) ** 2) + 1 / (1 + (frequency / RELAXATIONS.quick) ** 2))
  );
}
