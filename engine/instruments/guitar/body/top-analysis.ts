// A top as its maker wants to see it: the lowest modes' shapes, and how readily the bridge moves at each frequency.
import { type Complex, minus, over, plus, powerOf, scaled, times } from '../../../dsp/complex';
import type { Hertz } from '../../../units';
import type { GuitarValues } from '../parameters';
import { ANGULAR_FREQUENCY, BodyModes, designModes, SADDLE, VOLUME } from './body-modes';
import { type BodyDesignInput, type BodySolution, solveBody } from './body-solution';
import { Plate } from './plate/modes';
import { type Bounds, boundsOf } from './plate/outline';

export const SHAPE_COLUMNS = 64;
export const SHAPE_ROWS = 50;
const SHOWN_MODES = 8;
/** Enough to reach past a kilohertz. */
const SOLVED_MODES = 20;

export interface TopAnalysis {
  readonly input: BodyDesignInput;
  readonly solution: BodySolution;
  readonly bounds: Bounds;
  /** Of the top alone. Each shape is rows of deflections over the bounds, from the tail. */
  readonly modes: readonly { readonly frequency: Hertz; readonly shape: Float32Array }[];
}

export function analyseTop(input: BodyDesignInput): TopAnalysis {
  const plate = new Plate(input.plate);
  const found = plate.modes(SOLVED_MODES);
  const bounds = boundsOf(input.plate.edges);
  const probes = Array.from({ length: SHAPE_COLUMNS * SHAPE_ROWS }, (_, at) =>
    plate.probeAt([
      bounds.left + (bounds.width * ((at % SHAPE_COLUMNS) + 0.5)) / SHAPE_COLUMNS,
      bounds.bottom + (bounds.height * (Math.floor(at / SHAPE_COLUMNS) + 0.5)) / SHAPE_ROWS,
    ]),
  );
  const modes = found.slice(0, SHOWN_MODES).map((mode) => {
    // Splines go on past the rim, so the scale is taken from the wood alone.
    const peak = plate.tiles.map(({ centre }) => plate.probeAt(centre)(mode)).reduce(larger);
    return {
      frequency: mode.angularFrequency / (2 * Math.PI),
      shape: Float32Array.from(probes, (probe) => probe(mode) / peak),
    };
  });
  return { input, solution: solveBody(input, plate, found), bounds, modes };
}

function larger(first: number, second: number): number {
  return Math.abs(second) > Math.abs(first) ? second : first;
}

/** In m/s for each newton, under the lowest string, with the air and the back. */
export function bridgeAdmittance({ input, solution }: TopAnalysis, values: GuitarValues, frequency: Hertz): number {
  const modes = new BodyModes();
  modes.load(designModes(input, solution, Infinity));
  modes.follow(values);
  const angular = 2 * Math.PI * frequency;
  let [own, cross, air]: Complex[] = [
    [0, 0],
    [0, 0],
    [1 / modes.cavityStiffness, 0],
  ];
  for (let mode = 0; mode < modes.count; mode++) {
    const receptance = over(
      [1, 0],
      [modes.get(mode, ANGULAR_FREQUENCY) ** 2 - angular ** 2, 2 * modes.decays[mode] * angular],
    );
    const shape = modes.get(mode, SADDLE);
    own = plus(own, scaled(receptance, shape ** 2));
    cross = plus(cross, scaled(receptance, shape * modes.get(mode, VOLUME)));
    air = plus(air, scaled(receptance, modes.get(mode, VOLUME) ** 2));
  }
  if (modes.cavityStiffness > 0) own = minus(own, over(times(cross, cross), air));
  return angular * Math.sqrt(powerOf(own));
}
