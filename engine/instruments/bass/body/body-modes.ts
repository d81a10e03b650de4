// The modes of a solid body and its neck, as they show at the bridge.
import { lerp } from '../../../dsp/scalar';
import type { Hertz, Kilograms } from '../../../units';

/** The second bending mode, which lies under the fifth to seventh frets of the G string. */
export const DEAD_SPOT_FREQUENCY: Hertz = 141;

export interface BridgeMode {
  readonly frequency: Hertz;
  readonly q: number;
  /** The mode's shape at saddles evenly spaced from the first string to the last, in 1 / sqrt(kg), with its signs. */
  readonly vertical: readonly number[];
  readonly horizontal: readonly number[];
}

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
  rigidMode(DEAD_SPOT_FREQUENCY, 18, 4, 1, -0.1, 0.15),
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
