export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function mean(values: ArrayLike<number> & Iterable<number>): number {
  return sum(values) / values.length;
}

/** Unlike Math.max, it takes a list of any length. */
export function largest(values: Iterable<number>): number {
  let top = -Infinity;
  for (const value of values) if (value > top) top = value;
  return top;
}

export function quantile(values: ArrayLike<number>, share: number): number {
  const sorted = Float64Array.from(values).sort();
  const index = share * (sorted.length - 1);
  return (sorted[Math.floor(index)] + sorted[Math.ceil(index)]) / 2;
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** The first of the items with the lowest cost. There must be one. */
export function minBy<Item>(items: readonly Item[], costOf: (item: Item) => number): Item {
  const costs = items.map(costOf);
  return items[
    costs.reduce((best, cost, index) => (cost < costs[best] || Number.isNaN(costs[best]) ? index : best), 0)
  ];
}

export function range(count: number, from = 0, step = 1): number[] {
  return Array.from({ length: count }, (_, index) => from + index * step);
}

/** With both ends, and equal ratios between. */
export function logRange(count: number, from: number, to: number): number[] {
  return range(count).map((index) => from * (to / from) ** (index / (count - 1)));
}

/** At most `count` of the items, evenly spread, with the first and the last. */
export function evenlySpaced<Item>(items: readonly Item[], count: number): Item[] {
  if (items.length <= count) return [...items];
  return range(count).map((index) => items[Math.round((index * (items.length - 1)) / (count - 1))]);
}

export interface Line {
  readonly intercept: number;
  readonly slope: number;
}

/** By weighted least squares. Points that all share one x give a level line. */
export function fitLine(x: readonly number[], y: readonly number[], weights: readonly number[] = x.map(() => 1)): Line {
  const total = sum(weights);
  const average = (of: (index: number) => number): number =>
    weights.reduce((sofar, weight, index) => sofar + weight * of(index), 0) / total;
  const [meanX, meanY] = [average((index) => x[index]), average((index) => y[index])];
  const spread = average((index) => (x[index] - meanX) ** 2);
  const slope = spread > 1e-18 ? average((index) => (x[index] - meanX) * (y[index] - meanY)) / spread : 0;
  return { intercept: meanY - slope * meanX, slope };
}

/** Finite even for silence. */
export function decibelsOfPower(power: number): number {
  return 10 * Math.log10(power + 1e-30);
}

export function centsBetween(frequency: number, reference: number): number {
  return 1200 * Math.log2(frequency / reference);
}

export function rounded(value: number, digits = 3): number {
  return Number(value.toPrecision(digits));
}
