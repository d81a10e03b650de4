import { PLACES, STRING_POINTS, SWINGS } from '../snapshot';
import type { StringModes } from './string/string-modes';

export function showModes({ vertical, horizontal }: StringModes, snapshot: Float32Array, at: number): void {
  const lowest = Math.sqrt(vertical.pull.values[0]);
  for (let mode = 0; mode < STRING_POINTS && mode < vertical.count; mode++) {
    const place = Math.SQRT1_2 * (horizontal.place.values[mode] - vertical.place.values[mode]);
    const step = Math.SQRT1_2 * (horizontal.step.values[mode] - vertical.step.values[mode]);
    snapshot[at + PLACES + mode] = place;
    // A step is the velocity of half a frame ago.
    snapshot[at + SWINGS + mode] = (step - (vertical.pull.values[mode] * place) / 2) / lowest;
  }
}
