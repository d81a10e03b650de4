// Plane geometry of outlines. A point is inside when a ray from it crosses them an odd number of times.
import type { Metres } from '../../../../units';
import type { Edge, Point } from './design';

export interface Line {
  readonly points: readonly Point[];
}

export interface Bounds {
  readonly left: Metres;
  readonly bottom: Metres;
  readonly width: Metres;
  readonly height: Metres;
}

export interface Hole {
  readonly centre: Point;
  /** m² */
  readonly area: number;
}

/** Ends that are this close count as joined. */
const JOINED: Metres = 1e-6;

export function distanceBetween(first: Point, second: Point): Metres {
  return Math.hypot(first[0] - second[0], first[1] - second[1]);
}

export function boundsOf(lines: readonly Line[]): Bounds {
  const [xs, ys] = [0, 1].map((axis) => lines.flatMap(({ points }) => points.map((point) => point[axis])));
  const [left, bottom] = [Math.min(...xs), Math.min(...ys)];
  return { left, bottom, width: Math.max(...xs) - left, height: Math.max(...ys) - bottom };
}

/** Where the lines cross a height, from left to right. Each pair bounds a stretch that is inside. */
export function crossingsAt(lines: readonly Line[], y: Metres): Metres[] {
  const crossings: Metres[] = [];
  for (const { points } of lines) {
    for (let index = 1; index < points.length; index++) {
      const from = points[index - 1];
      const to = points[index];
      if (from[1] > y !== to[1] > y) crossings.push(from[0] + ((y - from[1]) * (to[0] - from[0])) / (to[1] - from[1]));
    }
  }
  return crossings.sort((first, second) => first - second);
}

export function liesBetween(crossings: readonly Metres[], x: Metres): boolean {
  let inside = false;
  for (const crossing of crossings) if (crossing <= x) inside = !inside;
  return inside;
}

export function contains(lines: readonly Line[], [x, y]: Point): boolean {
  return liesBetween(crossingsAt(lines, y), x);
}

/** An end that no other end meets, with the index of its line. There is none if the lines form closed loops. */
export function looseEnd(lines: readonly Line[]): { line: number; point: Point } | undefined {
  const ends = lines.flatMap(({ points }, line) =>
    [points[points.length - 1], points[0]].map((point) => ({ line, point })),
  );
  return ends.find(({ point }) => ends.filter((end) => distanceBetween(end.point, point) < JOINED).length % 2 === 1);
}

/** The area inside, to about a percent. */
export function areaOf(lines: readonly Line[]): number {
  const strips = 200;
  const { bottom, height } = boundsOf(lines);
  let length = 0;
  for (let strip = 0; strip < strips; strip++) {
    const crossings = crossingsAt(lines, bottom + ((strip + 0.5) * height) / strips);
    for (let index = 1; index < crossings.length; index += 2) length += crossings[index] - crossings[index - 1];
  }
  return (length * height) / strips;
}

/** The free loops that lie inside the rest of the outline, taken as one opening. */
export function soundHoleOf(edges: readonly Edge[]): Hole | undefined {
  const holes = edges.filter((edge) => {
    const others = edges.filter((other) => other !== edge);
    return edge.condition === 'free' && !looseEnd([edge]) && contains(others, edge.points[0]);
  });
  const area = holes.length > 0 ? areaOf(holes) : 0;
  if (area === 0) return undefined;
  const { left, bottom, width, height } = boundsOf(holes);
  return { centre: [left + width / 2, bottom + height / 2], area };
}
