// How things that cover a stretch of string weigh its modes, sin(k pi x / length).
import { clamp, sinc } from '../../../dsp/scalar';
import type { Metres } from '../../../units';

function stretchOnString(length: Metres, position: Metres, width: Metres): { middle: number; halfWidth: number } {
  const from = (Math.PI * clamp(position - width / 2, 0, length)) / length;
  const to = (Math.PI * clamp(position + width / 2, 0, length)) / length;
  return { middle: (from + to) / 2, halfWidth: (to - from) / 2 };
}

/** Each mode's mean over a stretch, which is what a pickup hears or a fingertip pushes. */
export function fillMeanShapes(
  row: Float32Array,
  count: number,
  length: Metres,
  position: Metres,
  width: Metres,
): void {
  const { middle, halfWidth } = stretchOnString(length, position, width);
  const shareOnString = (2 * halfWidth * length) / (Math.PI * width);
  for (let partial = 1; partial <= count; partial++) {
    row[partial - 1] = shareOnString * Math.sin(partial * middle) * sinc(partial * halfWidth);
  }
}

/** Each mode's mean square over a stretch, which is how much a damper there takes from it. */
export function fillMeanSquares(
  row: Float32Array,
  count: number,
  length: Metres,
  position: Metres,
  width: Metres,
): void {
  const { middle, halfWidth } = stretchOnString(length, position, width);
  for (let partial = 1; partial <= count; partial++) {
    row[partial - 1] = (1 - Math.cos(2 * partial * middle) * sinc(2 * partial * halfWidth)) / 2;
  }
}
