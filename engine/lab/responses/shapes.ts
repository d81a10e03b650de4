// One mode's shape at every port, from its weights in those entries of the matrix that were measured.
import { minBy, range, sum } from '../maths/statistics';
import type { PortPair } from './ports';

export interface Weight {
  readonly ports: PortPair;
  readonly weight: number;
}

const SWEEPS = 400;
/** A bridge is nearly a rigid bar, so a port that nothing measured follows its neighbours. This hardly moves the others. */
const STIFFNESS = { bending: 1e-3, shear: 1e-6 };

/** Each is a few ports, and the factors of a sum over them that should be near zero. */
function tiesOf(strings: number): { ports: number[]; factors: number[]; strength: number }[] {
  return [0, strings].flatMap((first) => [
    ...range(strings - 2, first).map((port) => ({
      ports: range(3, port),
      factors: [1, -2, 1],
      strength: STIFFNESS.bending,
    })),
    ...range(strings - 1, first).map((port) => ({
      ports: range(2, port),
      factors: [1, -1],
      strength: STIFFNESS.shear,
    })),
  ]);
}

/**
 * The vector whose outer product is nearest to the known weights. Whatever it is, that product has no negative
 * eigenvalue, so the bridge is passive and the signs are kept.
 */
export function shapeFrom(weights: readonly Weight[], strings: number): number[] {
  const scale = Math.max(1e-30, ...weights.map(({ weight }) => Math.abs(weight)));
  const known = weights.map(({ ports, weight }) => ({ ports, weight: weight / scale }));
  const ties = tiesOf(strings);
  const strainOf = (shape: readonly number[], { ports, factors }: (typeof ties)[number]): number =>
    sum(ports.map((port, index) => factors[index] * shape[port]));
  const settle = (seed: number, sign: number): number[] => {
    const shape: number[] = range(2 * strings, 0, 0).with(seed, 1);
    for (const { ports, weight } of known)
      if (ports[0] !== ports[1] && ports.includes(seed)) shape[ports[0] + ports[1] - seed] = weight;
    for (const { ports, weight } of known)
      if (ports[0] === ports[1] && shape[ports[0]] === 0) shape[ports[0]] = sign * Math.sqrt(Math.max(0, weight));
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      shape.forEach((_, port) => {
        let [pull, spring] = [0, 1e-12];
        for (const {
          ports: [first, second],
          weight,
        } of known) {
          if (first !== port && second !== port) continue;
          const slope = first === second ? 2 * shape[port] : shape[first + second - port];
          pull += slope * (weight - shape[first] * shape[second]);
          spring += slope ** 2 + (first === second ? Math.abs(weight - shape[port] ** 2) : 0);
        }
        for (const tie of ties) {
          const factor = tie.factors.at(tie.ports.indexOf(port)) ?? 0;
          if (!tie.ports.includes(port)) continue;
          pull -= tie.strength * factor * strainOf(shape, tie);
          spring += tie.strength * factor ** 2;
        }
        shape[port] += pull / spring;
      });
    }
    return shape;
  };
  const errorOf = (shape: readonly number[]): number =>
    sum(known.map(({ ports, weight }) => (weight - shape[ports[0]] * shape[ports[1]]) ** 2)) +
    sum(ties.map((tie) => tie.strength * strainOf(shape, tie) ** 2));
  const strongest = known.toSorted((first, second) => Math.abs(second.weight) - Math.abs(first.weight)).slice(0, 2);
  const starts = strongest.flatMap(({ ports }) => [settle(ports[0], 1), settle(ports[1], -1)]);
  const shape = minBy(starts, errorOf).map((value) => value * Math.sqrt(scale));
  // One measured saddle tells nothing of a tilt, so the others in its direction move with it.
  const measured = [...new Set(weights.flatMap(({ ports }) => ports))];
  return shape.map((value, port) => {
    const fellows = measured.filter((other) => other < strings === port < strings);
    return fellows.length === 1 ? shape[fellows[0]] : value;
  });
}
