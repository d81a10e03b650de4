import { AS_POINTS, DISPLACEMENTS, STRING_POINTS, SWINGS } from '../snapshot';
import { BRIDGE_DELAY, BRIDGE_LINE, NECK_LINE, WIDTH_DELAY } from './kernel/layout';
import type { StringLanes } from './string/string-lanes';

const MEAN_POINTS = 96;

/** The lines carry velocity. The difference of the two waves is the slope, which adds up to the shape. The period is in whole steps. */
export function showLane(lanes: StringLanes, string: number, period: number, snapshot: Float32Array, at: number): void {
  const bow = (lanes.get(BRIDGE_DELAY, string) + lanes.get(WIDTH_DELAY, string)) / 2;
  const trip = period / 2;
  const stride = trip / (STRING_POINTS - 1);
  // A wave's mean over a period is the bow's steady pull, which is no part of the swing.
  let bridgeMean = 0;
  let neckMean = 0;
  for (let point = 0; point < MEAN_POINTS; point++) {
    const age = Math.round((2 * trip * point) / MEAN_POINTS);
    bridgeMean += lanes.pastWave(BRIDGE_LINE, string, age) / MEAN_POINTS;
    neckMean += lanes.pastWave(NECK_LINE, string, age) / MEAN_POINTS;
  }
  snapshot[at + AS_POINTS] = 1;
  for (let point = 1; point < STRING_POINTS; point++) {
    const position = (point - 0.5) * stride;
    const onNeck = position > bow;
    const line = onNeck ? NECK_LINE : BRIDGE_LINE;
    const mean = onNeck ? neckMean : bridgeMean;
    // One wave has come straight from the bow, and the other by way of the end, which turned it over.
    const direct = lanes.pastWave(line, string, Math.round(Math.abs(position - bow))) - mean;
    const returned =
      mean - lanes.pastWave(line, string, Math.round(onNeck ? 2 * trip - position - bow : position + bow));
    const rise = ((onNeck ? returned - direct : direct - returned) * stride) / lanes.clock.stepRate;
    const halfSwing = ((direct + returned) * trip) / (2 * Math.PI * lanes.clock.stepRate);
    snapshot[at + DISPLACEMENTS + point] = snapshot[at + DISPLACEMENTS + point - 1] + rise;
    snapshot[at + SWINGS + point - 1] += halfSwing;
    snapshot[at + SWINGS + point] = halfSwing;
  }
}
