import { DISPLACEMENTS, STRING_POINTS, SWINGS } from '../snapshot';
import type { StringModes } from './string/string-modes';

export function showModes({ vertical, horizontal }: StringModes, snapshot: Float32Array, at: number): void {
  const lowest = Math.sqrt(vertical.stiffness.values[0]);
  for (let mode = 0; mode < STRING_POINTS && mode < vertical.count; mode++) {
    const displacement = Math.SQRT1_2 * (horizontal.displacement.values[mode] - vertical.displacement.values[mode]);
    const velocity = Math.SQRT1_2 * (horizontal.velocity.values[mode] - vertical.velocity.values[mode]);
    snapshot[at + DISPLACEMENTS + mode] = displacement;
    // The velocity is that of half a frame ago.
    snapshot[at + SWINGS + mode] = (velocity - (vertical.stiffness.values[mode] * displacement) / 2) / lowest;
  }
}
