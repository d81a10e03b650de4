import { AS_POINTS, FRET, PLACES, STRING_POINTS, SWINGS } from '../snapshot';
import { ACROSS, NODE_PLACE, NODE_STEP } from './kernel/layout';
import type { Wire } from './string/fdtd-string';

export function showWire(wire: Wire, fret: number, snapshot: Float32Array, at: number): void {
  const { places, fretNodes, design, period } = wire.grid;
  const last = fretNodes[fret];
  const length = places[last];
  const anglePerStep = (Math.PI * period * Math.sqrt(design.tension / design.massPerLength)) / length;
  snapshot[at + FRET] = fret;
  snapshot[at + AS_POINTS] = 1;
  for (let point = 0, node = 0; point < STRING_POINTS; point++) {
    const place = (length * point) / (STRING_POINTS - 1);
    while (node < last - 1 && places[node + 1] < place) node++;
    const share = (place - places[node]) / (places[node + 1] - places[node]);
    for (let side = 0; side <= 1; side++) {
      const weight = Math.SQRT1_2 * (side === 0 ? 1 - share : share);
      const from = node + side;
      snapshot[at + PLACES + point] += weight * (wire.read(from, NODE_PLACE + ACROSS) - wire.read(from, NODE_PLACE));
      snapshot[at + SWINGS + point] +=
        (weight * (wire.read(from, NODE_STEP + ACROSS) - wire.read(from, NODE_STEP))) / anglePerStep;
    }
  }
}
