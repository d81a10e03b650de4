import { AS_POINTS, FRET, DISPLACEMENTS, STRING_POINTS, SWINGS } from '../snapshot';
import { ACROSS, NODE_DISPLACEMENT, NODE_VELOCITY } from './kernel/layout';
import type { FdtdString } from './string/fdtd-string';

export function showString(fdtd: FdtdString, fret: number, snapshot: Float32Array, at: number): void {
  const { positions, fretNodes, design, period } = fdtd.grid;
  const last = fretNodes[fret];
  const length = positions[last];
  const anglePerStep = (Math.PI * period * Math.sqrt(design.tension / design.massPerLength)) / length;
  snapshot[at + FRET] = fret;
  snapshot[at + AS_POINTS] = 1;
  for (let point = 0, node = 0; point < STRING_POINTS; point++) {
    const position = (length * point) / (STRING_POINTS - 1);
    while (node < last - 1 && positions[node + 1] < position) node++;
    const share = (position - positions[node]) / (positions[node + 1] - positions[node]);
    for (let side = 0; side <= 1; side++) {
      const weight = Math.SQRT1_2 * (side === 0 ? 1 - share : share);
      const from = node + side;
      snapshot[at + DISPLACEMENTS + point] +=
        weight * (fdtd.read(from, NODE_DISPLACEMENT + ACROSS) - fdtd.read(from, NODE_DISPLACEMENT));
      snapshot[at + SWINGS + point] +=
        (weight * (fdtd.read(from, NODE_VELOCITY + ACROSS) - fdtd.read(from, NODE_VELOCITY))) / anglePerStep;
    }
  }
}
