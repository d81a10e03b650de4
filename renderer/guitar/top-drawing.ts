// The simulated top as it is drawn: in millimetres, with the bridge at the origin and the neck to the left.
import type { Point } from '../../engine/instruments/guitar/body/plate/design';
import { topOf } from '../../engine/instruments/guitar/body/top-design';
import type { GuitarValues } from '../../engine/instruments/guitar/parameters';
import { MILLIMETRE } from '../../engine/units';
import { pathOf } from '../display/scene';

export const WOOD_COLOURS: Record<GuitarValues['wood'], readonly [middle: string, rim: string]> = {
  spruce: ['#e2bc7c', '#a9702f'],
  cedar: ['#cf9558', '#8a4f22'],
  redwood: ['#bd7048', '#70301b'],
  mahogany: ['#9c5a35', '#4e2413'],
  maple: ['#efd9a8', '#b98f4c'],
};

export function drawingOf(values: GuitarValues): { rim: string; hole: string; regions: string[] } {
  const { edges, regions } = topOf(values).plate;
  const drawn = ({ points }: { points: readonly Point[] }): string =>
    pathOf(points.map(([x, y]) => [-x / MILLIMETRE, y / MILLIMETRE]));
  return { rim: drawn(edges[0]), hole: drawn(edges[1]), regions: regions.map(drawn) };
}
