// The air in the sound hole and the back, as two more modes. The air in the box is the spring that joins them to the top.
import { type DecayRate, type Metres, MILLIMETRE, PERCENT } from '../../../units';
import type { GuitarValues } from '../parameters';
import {
  AIR_DENSITY,
  type BodyMode,
  type BodyDesignInput,
  type BodySolution,
  distanceTo,
  radiationOf,
  SOUND_SPEED,
} from './body-solution';
import type { Point } from './plate/design';

/** The air that moves with a hole in a thin wall reaches this many radii, on both sides together. */
const END_CORRECTION = 1.7;
const HOLE_QUALITY = 22;
/** The back's first mode as a piston: its share of the area, and its mass in kg/m². */
const BACK = { areaShare: 0.35, mass: 1.6, quality: 25 };

export interface Cavity {
  /** Pascals for each cubic metre. */
  readonly stiffness: number;
  readonly modes: readonly BodyMode[];
}

export const AIR_MODES = 2;

/** A top with no hole is no box, and has none. */
export function cavityOf(
  { microphones }: BodyDesignInput,
  { area, centre, hole }: BodySolution,
  values: GuitarValues,
): Cavity {
  if (!hole || values.air === 'off') return { stiffness: 0, modes: [] };
  const depth = values.bodyDepth * MILLIMETRE;
  const stiffness = (AIR_DENSITY * SOUND_SPEED ** 2) / (area * depth);
  const piston = (
    volume: number,
    position: Point,
    detour: Metres,
    heardAt: number,
  ): Omit<BodyMode, 'angularFrequency' | 'decay'> => ({
    volume,
    saddle: [],
    knocks: [],
    radiation: microphones.map((microphone) =>
      radiationOf([volume], [distanceTo(microphone, position) + detour], microphone[2], heardAt),
    ),
  });
  const plugVolume = hole.area / Math.sqrt(AIR_DENSITY * hole.area * END_CORRECTION * Math.sqrt(hole.area / Math.PI));
  const helmholtz = plugVolume * Math.sqrt(stiffness);
  const back = 2 * Math.PI * values.backResonance;
  return {
    stiffness,
    modes: [
      { ...piston(plugVolume, hole.centre, 0, helmholtz), angularFrequency: 0, decay: helmholtz / (2 * HOLE_QUALITY) },
      {
        ...piston((BACK.areaShare * area) / Math.sqrt(BACK.mass * area), centre, depth, back),
        angularFrequency: back,
        decay: back / (2 * BACK.quality),
      },
    ],
  };
}

/** With the loss by radiation: a piston's, which grows with the square of frequency until the top is as large as a wavelength. */
export function decayOf(
  { angularFrequency, volume, decay }: BodyMode,
  { area }: BodySolution,
  values: GuitarValues,
): DecayRate {
  const added = (values.bodyDamping * PERCENT * angularFrequency) / 2;
  const wavenumber = angularFrequency / SOUND_SPEED;
  const resistance = (AIR_DENSITY * SOUND_SPEED * wavenumber ** 2) / (2 * Math.PI + wavenumber ** 2 * area);
  return decay + added + (values.air === 'off' ? 0 : (resistance * volume ** 2) / 2);
}
