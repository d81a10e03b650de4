// The slow part of a body: the top's modes as the strings, the air and the microphones meet them.
import type { DecayRate, Metres } from '../../../units';
import type { PlateDesign, Point } from './plate/design';
import { Plate } from './plate/modes';
import { type Hole, soundHoleOf } from './plate/outline';

export const AIR_DENSITY = 1.2;
export const SOUND_SPEED = 343;

/** Above the point (x, y) of the top. */
export type Microphone = readonly [x: Metres, y: Metres, height: Metres];

export interface Top {
  readonly plate: PlateDesign;
  /** Where strings may be attached, and where the top may be knocked. */
  readonly saddle: readonly Point[];
  readonly knockSpots: readonly Point[];
}

export interface BodyDesignInput extends Top {
  readonly modes: number;
  readonly microphones: readonly [left: Microphone, right: Microphone];
}

/** Pascals for each unit of a mode's acceleration: the part in step with it, and the part a quarter cycle ahead. */
export type Radiation = readonly [real: number, imaginary: number];

/** Shapes are for a modal mass of 1 kg. */
export interface BodyMode {
  readonly angularFrequency: number;
  readonly decay: DecayRate;
  /** The air that it displaces. */
  readonly volume: number;
  readonly saddle: readonly number[];
  readonly knocks: readonly number[];
  readonly radiation: readonly Radiation[];
}

export interface BodySolution {
  readonly modes: readonly BodyMode[];
  /** m² */
  readonly area: number;
  readonly centre: Point;
  readonly hole?: Hole;
}

export function distanceTo([x, y, height]: Microphone, point: Point): Metres {
  return Math.hypot(x - point[0], y - point[1], height);
}

/**
 * Rayleigh's integral over small sources. Each keeps its own distance and delay, so the two sides of an antisymmetric
 * mode do not cancel. Time is counted from the first arrival, straight up from the top.
 */
function radiationOf(
  volumes: readonly number[],
  distances: readonly Metres[],
  height: Metres,
  angularFrequency: number,
): Radiation {
  let real = 0;
  let imaginary = 0;
  for (let source = 0; source < volumes.length; source++) {
    const pressure = (AIR_DENSITY * volumes[source]) / (2 * Math.PI * distances[source]);
    const lag = (angularFrequency * (distances[source] - height)) / SOUND_SPEED;
    real += pressure * Math.cos(lag);
    imaginary -= pressure * Math.sin(lag);
  }
  return [real, imaginary];
}

export function solveBody(
  input: BodyDesignInput,
  plate = new Plate(input.plate),
  found = plate.modes(input.modes),
): BodySolution {
  const { tiles } = plate;
  const [tileProbes, saddleProbes, knockProbes] = [
    tiles.map(({ centre }) => centre),
    input.saddle,
    input.knockSpots,
  ].map((points) => points.map((point) => plate.probeAt(point)));
  const distances = input.microphones.map((microphone) => tiles.map(({ centre }) => distanceTo(microphone, centre)));
  const modes = found.map((mode): BodyMode => {
    const { angularFrequency, decay } = mode;
    const volumes = tileProbes.map((probe, tile) => probe(mode) * tiles[tile].area);
    return {
      angularFrequency,
      decay,
      volume: volumes.reduce((sum, volume) => sum + volume, 0),
      saddle: saddleProbes.map((probe) => probe(mode)),
      knocks: knockProbes.map((probe) => probe(mode)),
      radiation: input.microphones.map(([, , height], ear) =>
        radiationOf(volumes, distances[ear], height, angularFrequency),
      ),
    };
  });
  const area = tiles.reduce((sum, tile) => sum + tile.area, 0);
  const [x, y] = [0, 1].map((axis) => tiles.reduce((sum, tile) => sum + tile.centre[axis] * tile.area, 0) / area);
  return { modes, area, centre: [x, y], hole: soundHoleOf(input.plate.edges) };
}
