import { clamp } from '../dsp/scalar';
import type { Seconds, Semitones } from '../units';

/** In semitones a second. No hand is faster, and a tension that swings faster pumps the string. */
const FASTEST_BEND = 240;

/** How far a hand gets towards a bend in the time given. */
export function bendWithin(time: Seconds, from: Semitones, to: Semitones): Semitones {
  return clamp(to, from - FASTEST_BEND * time, from + FASTEST_BEND * time);
}
