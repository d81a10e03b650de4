// Bessel functions of the first kind, which are the shapes of a circular membrane's modes.

/** J of a whole order at a point. It is a record, so that a stroke can work out a hundred with nothing boxed. */
export class BesselPoint {
  order = 0;
  x = NaN;
  value = NaN;
}

/** By Miller's downward recurrence. */
export function evaluate(point: BesselPoint): void {
  const { order, x } = point;
  if (x < 1e-3) {
    point.value = order === 0 ? 1 : order === 1 ? x / 2 : 0;
    return;
  }
  let above = 0;
  let current = 1e-280;
  let evenSum = 0;
  let wanted = 0;
  for (let index = 2 * Math.ceil((Math.max(order, x) + 24) / 2); index > 0; index--) {
    if (index === order) wanted = current;
    if (index % 2 === 0) evenSum += 2 * current;
    const below = ((2 * index) / x) * current - above;
    above = current;
    current = below;
  }
  point.value = (order === 0 ? current : wanted) / (evenSum + current);
}

export function besselJ(order: number, x: number): number {
  const point = new BesselPoint();
  point.order = order;
  point.x = x;
  evaluate(point);
  return point.value;
}

export interface BesselMode {
  /** The number of nodal diameters. */
  readonly order: number;
  /** The zero of J that falls on the rim: the wavenumber times the radius. */
  readonly zero: number;
  /** Scales the shape so that its mean square over the head is 1. */
  readonly scale: number;
}

const HIGHEST_ZERO = 26;
const SEARCH_STEP = 0.5;
const BISECTIONS = 40;

function findModes(): BesselMode[] {
  const modes: BesselMode[] = [];
  for (let order = 0; order < HIGHEST_ZERO; order++) {
    for (let start = order + 1; start < HIGHEST_ZERO; start += SEARCH_STEP) {
      const sign = besselJ(order, start);
      if (sign * besselJ(order, start + SEARCH_STEP) > 0) continue;
      let zero = start;
      for (let half = 1; half <= BISECTIONS; half++) {
        if (sign * besselJ(order, zero + SEARCH_STEP / 2 ** half) > 0) zero += SEARCH_STEP / 2 ** half;
      }
      modes.push({ order, zero, scale: (order === 0 ? 1 : Math.SQRT2) / besselJ(order + 1, zero) });
    }
  }
  return modes.sort((first, second) => first.zero - second.zero);
}

let found: readonly BesselMode[] | undefined;

/** The lowest modes, in order of frequency. Of each pair with nodal diameters, only the one that a strike moves. */
export function besselModes(): readonly BesselMode[] {
  return (found ??= findModes());
}
