// Follows a row of points with straight lines.
import type { Beats } from '../../units';
import { SAME_BEAT } from '../model/grid';

export interface Point {
  readonly beat: Beats;
  readonly value: number;
}

/** So many points in a row that cannot end a line end the search, which keeps it linear. */
const MOST_MISSES = 8;

/**
 * The last point that a line from the `first` can end on, with none between further off than the `tolerance`.
 * `joins` says whether two neighbours may lie on one line at all.
 */
export function segmentEnd(
  points: readonly Point[],
  first: number,
  tolerance: number,
  joins: (before: Point, after: Point) => boolean,
): number {
  const from = points[first];
  let [least, most, end] = [-Infinity, Infinity, first];
  for (let next = first + 1; next < points.length && next <= end + MOST_MISSES && least <= most; next++) {
    const { beat, value } = points[next];
    if (beat - points[next - 1].beat < 100 * SAME_BEAT || !joins(points[next - 1], points[next])) break;
    const [run, rise] = [beat - from.beat, value - from.value];
    if (rise / run >= least && rise / run <= most) end = next;
    least = Math.max(least, (rise - tolerance) / run);
    most = Math.min(most, (rise + tolerance) / run);
  }
  return end;
}
