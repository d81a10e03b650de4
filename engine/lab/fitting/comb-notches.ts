// A partial is weak if the hand or a pickup is at one of its nodes. This comb filter's notches tell where they are.
import type { Metres } from '../../units';
import { dot, residualOf, solverFor } from '../maths/least-squares';
import { minBy, range } from '../maths/statistics';
import { dots, LEVEL, line, type Plot, pointsOf } from '../plots';

export interface Comb {
  readonly length: Metres;
  /** In dB, from the first partial on. */
  readonly levels: readonly number[];
}

/** From the bridge. An acoustic instrument has no pickups. */
export interface Positions {
  readonly pluck: Metres;
  readonly pickups?: { readonly neck: Metres; readonly bridge: Metres; readonly blend: number };
}

const PARTIALS = 24;
const FEWEST_PARTIALS = 8;
/** A finger and a magnet have width, so a notch is never deeper than about this. */
const NOTCH_FLOOR = 0.08;
/** Of the variance about a smooth slope, what the positions must explain to be believed. */
const LEAST_EXPLAINED = 0.35;
const PLUCKS = range(131, 0.04, 0.002);
const NECKS = range(37, 0.06, 0.003);
const BRIDGES = range(19, 0.022, 0.004);
const BLENDS = range(5, 0, 0.2);

function shapeOf({ pluck, pickups }: Positions, length: Metres, count: number): number[] {
  return range(count, 1).map((number) => {
    const at = (position: Metres): number => Math.sin((number * Math.PI * position) / length);
    const heard = pickups ? (1 - pickups.blend) * at(pickups.neck) + pickups.blend * at(pickups.bridge) : 1;
    return 10 * Math.log10((at(pluck) ** 2 + NOTCH_FLOOR ** 2) * (heard ** 2 + NOTCH_FLOOR ** 2));
  });
}

/** Takes out the smooth slope that the finger's softness and the electronics give. */
function flattenerFor(count: number): (levels: readonly number[]) => Float64Array {
  const numbers = range(count, 1);
  const columns = [numbers.map(() => 1), numbers.map(Math.log), numbers];
  const solve = solverFor(columns);
  const duals = numbers.map((_, index) => solve(numbers.map((number) => Number(number === index + 1))));
  const rows = columns.map((_, column) => duals.map((weights) => weights[column]));
  return (levels) =>
    residualOf(
      columns,
      rows.map((row) => dot(row, levels)),
      levels,
    );
}

/** Undefined if the spectra have no clear notches. The two are alike in a spectrum, so `start` decides which is the pickup. */
export function positionsFrom(
  all: readonly Comb[],
  start: Positions,
): { positions: Positions; plot: Plot } | undefined {
  const combs = all
    .filter(({ levels }) => levels.length >= FEWEST_PARTIALS)
    .map(({ length, levels }) => ({
      length,
      levels: levels.slice(0, PARTIALS),
      flatten: flattenerFor(Math.min(PARTIALS, levels.length)),
    }));
  if (combs.length === 0) return undefined;
  const restsOf = (positions?: Positions): Float64Array[] =>
    combs.map(({ length, levels, flatten }) => {
      const shape = positions && shapeOf(positions, length, levels.length);
      return flatten(levels.map((level, index) => level - (shape?.[index] ?? 0)));
    });
  const errorOf = (positions?: Positions): number =>
    restsOf(positions).reduce((total, rest) => total + dot(rest, rest), 0);
  const best = (choices: Positions[]): Positions =>
    minBy(
      choices,
      (positions) => errorOf(positions) * (1 + Math.abs((positions.pickups?.neck ?? 0) - (start.pickups?.neck ?? 0))),
    );
  let positions = best(PLUCKS.map((pluck) => ({ ...start, pluck })));
  for (let round = 0; round < 2 && positions.pickups; round++) {
    const { pickups } = positions;
    const plucks = PLUCKS.filter((_, index) => index % 2 === round);
    // A wrong blend can hide the right positions, so the first round also hears the neck pickup alone.
    const blends = round === 0 ? [pickups.blend, 0] : [pickups.blend];
    const sets = blends.flatMap((blend) => NECKS.map((neck) => ({ ...pickups, neck, blend })));
    const first = best([positions, ...plucks.flatMap((pluck) => sets.map((set) => ({ pluck, pickups: set })))]);
    const neck = first.pickups?.neck ?? pickups.neck;
    positions = best(
      BRIDGES.flatMap((bridge) => BLENDS.map((blend) => ({ ...first, pickups: { neck, bridge, blend } }))),
    );
  }
  if (errorOf(positions) > (1 - LEAST_EXPLAINED) * errorOf()) return undefined;
  const [{ levels }] = combs;
  const [rest] = restsOf(positions);
  const numbers = range(levels.length, 1);
  const curves = [
    dots('Measured', 'measured', pointsOf(numbers, levels)),
    line(
      'Fitted',
      'fitted',
      pointsOf(
        numbers,
        levels.map((level, index) => level - rest[index]),
      ),
    ),
  ];
  return { positions, plot: { title: 'Gaps in the lowest note', x: { label: 'Partial' }, y: LEVEL, curves } };
}
