// The plate that a score describes, checked before any time is spent on it.
import type { Material, PlateDesign, Region, Relaxation } from '../../../instruments/guitar/body/plate/design';
import { PlateGrid } from '../../../instruments/guitar/body/plate/grid';
import { areaOf, looseEnd } from '../../../instruments/guitar/body/plate/outline';
import { SPRUCE } from '../../../instruments/guitar/body/top-design';
import type { Call } from '../syntax/definitions';
import type { Diagnostics } from '../syntax/diagnostics';
import { rangeOf, readFields, type ValuesIn } from '../syntax/fields';
import { BUILDING } from './commands';

export interface SoundBoard {
  readonly plate: PlateDesign;
  readonly outputVolume: number;
}

const USUAL_WOOD: Material = { ...SPRUCE, thickness: 0.0029 };
const CELLS = { most: 50000, leastAcross: 3 };
const MOST_SHAPES = 500;
const MOST_POINTS = 10000;

type MaterialValues = Omit<ValuesIn<typeof BUILDING.sound_board_area>, 'segments'>;

function materialOf(call: Call, values: MaterialValues, base: Material, diagnostics: Diagnostics): Material {
  const {
    height = base.thickness,
    density = base.density,
    e1 = base.e1,
    e2 = base.e2,
    e3 = base.e3,
    e4 = base.e4,
  } = values;
  if (e2 ** 2 >= 4 * e1 * e3) {
    const limit = (2 * Math.sqrt(e1 * e3)).toPrecision(3);
    diagnostics.error(
      'instrument',
      rangeOf(call, 'e2'),
      `this material would bend by itself. Keep e2 below 2 √(e1 e3), which is ${limit}.`,
    );
  }
  return { thickness: height, density, e1, e2, e3, e4 };
}

function relaxationsOf(values: Readonly<Record<string, number | undefined>>, modulus: number): Relaxation[] {
  return [1, 2].map((term) => ({
    r: values[`damping${modulus}.r${term}`] ?? 0,
    s: values[`damping${modulus}.s${term}`] ?? 0,
  }));
}

function checkClosed(calls: readonly Call[], lines: readonly Pick<Region, 'points'>[], diagnostics: Diagnostics): void {
  const loose = looseEnd(lines);
  if (!loose) return;
  const message = `this outline is open: nothing joins it at ${loose.point.join(' ')}. End it on the point where it starts.`;
  diagnostics.error('instrument', rangeOf(calls[loose.line], 'segments'), message);
}

function checkGrid(board: Call, plate: PlateDesign, diagnostics: Diagnostics): void {
  const { x, y } = new PlateGrid(plate);
  const range = rangeOf(board, 'deltaSpatial');
  if (x.cells * y.cells > CELLS.most) {
    const finest = (1.05 * Math.sqrt((x.cells * x.step * y.cells * y.step) / CELLS.most)).toPrecision(2);
    diagnostics.error(
      'limit',
      range,
      `this grid has ${x.cells * y.cells} cells, and the most is ${CELLS.most}. Raise deltaSpatial to ${finest} or more.`,
    );
  } else if (
    Math.min(x.cells, y.cells) < CELLS.leastAcross ||
    areaOf(plate.edges) < CELLS.leastAcross * plate.spacing ** 2
  ) {
    diagnostics.error(
      'instrument',
      range,
      `the plate is less than ${CELLS.leastAcross} cells of its grid across. Lower deltaSpatial, or widen the outline.`,
    );
  }
}

/** Gives nothing if the score has no plate, or if that has a fault. */
export function soundBoardOf(calls: readonly Call[], diagnostics: Diagnostics): SoundBoard | undefined {
  const [boards, boundaries, areas] = ['sound_board', 'sound_board_boundary', 'sound_board_area'].map((command) =>
    calls.filter((call) => call.command === command),
  );
  const shapes = [...boundaries, ...areas];
  if (boards.length === 0) {
    if (shapes.length > 0)
      diagnostics.warn(
        'instrument',
        shapes[0].range,
        'there is no sound_board, so this is not used. Add one to hear the plate.',
      );
    return undefined;
  }
  if (shapes.length > MOST_SHAPES) {
    diagnostics.error(
      'limit',
      shapes[MOST_SHAPES].range,
      `a plate may have at most ${MOST_SHAPES} boundaries and areas. Use fewer.`,
    );
    return undefined;
  }
  // A later sound_board changes what it names, and leaves the rest.
  const board = { ...boards[0], named: new Map(boards.flatMap(({ named }) => [...named])) };
  const values = readFields(board, BUILDING.sound_board, 0, diagnostics);
  const wood = values ? materialOf(board, values, USUAL_WOOD, diagnostics) : USUAL_WOOD;
  const edges = boundaries.flatMap((call) => {
    const edge = readFields(call, BUILDING.sound_board_boundary, 0, diagnostics);
    return edge ? [{ condition: edge.condition, points: edge.segments }] : [];
  });
  const regions = areas.flatMap((call) => {
    const area = readFields(call, BUILDING.sound_board_area, 0, diagnostics);
    if (area) checkClosed([call], [{ points: area.segments }], diagnostics);
    return area ? [{ ...materialOf(call, area, wood, diagnostics), points: area.segments }] : [];
  });
  if (edges.length === boundaries.length) checkClosed(boundaries, edges, diagnostics);
  if (!values || diagnostics.failed) return undefined;
  if (edges.length === 0) {
    diagnostics.error('instrument', board.range, 'this sound_board has no outline. Add a sound_board_boundary.');
    return undefined;
  }
  if ([...edges, ...regions].reduce((sum, { points }) => sum + points.length, 0) > MOST_POINTS) {
    diagnostics.error(
      'limit',
      board.range,
      `a plate's outlines may have at most ${MOST_POINTS} points in all. Use fewer.`,
    );
    return undefined;
  }
  const relaxations = { e1: relaxationsOf(values, 1), e3: relaxationsOf(values, 3), e4: relaxationsOf(values, 4) };
  const plate = { ...wood, edges, regions, spacing: values.deltaSpatial, viscousLoss: values.damping, relaxations };
  checkGrid(board, plate, diagnostics);
  return { plate, outputVolume: values.outputVolume };
}
