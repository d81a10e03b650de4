// The bending modes of the bow's stick, which ring when it strikes a string. It is a bar with free ends.
import type { Hertz } from '../../../units';
import { STICK_MODES } from '../kernel/layout';

const LOWEST: Hertz = 60;
/** A thin stick hardly radiates its first modes, so they are left out. */
const FIRST_HEARD = 3;
const BEST_HEARD: Hertz = 2500;
const STRENGTH = 1.2;

export const STICK_LOSS = 0.02;
export const STICK_FREQUENCIES = Float64Array.from(
  { length: STICK_MODES },
  (_, index) => LOWEST * ((2 * (index + FIRST_HEARD) + 1) / 3) ** 2,
);
/** At resonance, as the body's are. Neighbouring modes move the far end in opposite ways. */
export const STICK_STRENGTHS = STICK_FREQUENCIES.map(
  (frequency, index) => (STRENGTH * (-1) ** index * frequency) / Math.hypot(frequency, BEST_HEARD),
);
