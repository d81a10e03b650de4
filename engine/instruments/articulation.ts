import { lerp } from '../dsp/scalar';
import type { ParameterValues } from '../patches/parameters';
import type { Seconds, Semitones } from '../units';

/** Corners of a pitch curve, in order of time since the note began. */
export type PitchCurve = readonly (readonly [time: Seconds, interval: Semitones])[];

/** How a note is to be played, where that is not left to the player. */
export interface Articulation {
  /** Counted from 0 in the order of the instrument's tuning. A string that cannot reach the note is not used. */
  readonly string?: number;
  /** Checked values of the player's parameters, such as the stroke, for this note alone. */
  readonly parameters?: ParameterValues;
  /** It follows the note before with no new stroke, if the hand can do that. */
  readonly slurred?: boolean;
  /** Of this note alone, on top of the wheel. */
  readonly curve?: PitchCurve;
  /** From 0 to 1, in place of the modulation wheel. */
  readonly vibrato?: number;
  readonly bow?: 'down' | 'up';
  /** The velocity that a bowed note reaches, and when. */
  readonly swell?: { readonly velocity: number; readonly time: Seconds };
  /** A blow on a guitar's top, in place of the note. */
  readonly knock?: boolean;
  /** A hand stays on the drum. */
  readonly choked?: boolean;
  /** No note is played: the hands leave `string`, or that drum, to a score's gestures, until a note needs it again. */
  readonly handsOff?: boolean;
}

/** The curve is level before its first corner and after its last. */
export function curveAt(articulation: Articulation | undefined, age: Seconds): Semitones {
  const curve = articulation?.curve;
  if (!curve || curve.length === 0) return 0;
  let next = 0;
  while (next < curve.length && curve[next][0] <= age) next++;
  if (next === 0) return curve[0][1];
  const before = curve[next - 1];
  if (next === curve.length) return before[1];
  return lerp(before[1], curve[next][1], (age - before[0]) / (curve[next][0] - before[0]));
}
