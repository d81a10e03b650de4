import type { SessionStrip } from '../../engine/host/sets/session-state';
import type { Station } from '../station.svelte';
import type { Feed } from './feed';

export interface Spot {
  readonly x: number;
  readonly y: number;
}

/** What every instrument's panel is given. */
export interface PanelProps {
  station: Station;
  strip: SessionStrip;
  feed: Feed;
  /** Which of its pages is chosen. */
  page: string;
}

/** Where a pointer is, in the units of the drawing that it is over. */
export function spotOf({ clientX, clientY, currentTarget }: PointerEvent): Spot {
  const matrix = currentTarget instanceof SVGElement ? currentTarget.ownerSVGElement?.getScreenCTM() : undefined;
  return new DOMPoint(clientX, clientY).matrixTransform(matrix?.inverse());
}

export function pathOf(points: readonly (readonly [number, number])[]): string {
  return `M${points.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join('L')}Z`;
}
