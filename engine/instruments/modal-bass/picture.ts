import { PLACES, STRING_POINTS, SWINGS } from '../picture';
import type { StringModes } from './string-modes';

export function showModes({ vertical, horizontal }: StringModes, picture: Float32Array, at: number): void {
  const lowest = Math.sqrt(vertical.pull.values[0]);
  for (let mode = 0; mode < STRING_POINTS && mode < vertical.count; mode++) {
    const place = Math.SQRT1_2 * (horizontal.place.values[mode] - vertical.place.values[mode]);
    const step = Math.SQRT1_2 * (horizontal.step.values[mode] - vertical.step.values[mode]);
    picture[at + PLACES + mode] = place;
    // A step is the velocity of half a frame ago.
    picture[at + SWINGS + mode] = (step - (vertical.pull.values[mode] * place) / 2) / lowest;
  }
}
