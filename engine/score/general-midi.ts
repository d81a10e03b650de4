import { INSTRUMENTS } from '../instruments/registry';
import type { Track } from './timeline';

export interface Casting {
  /** The factory patch that plays a track. */
  readonly patch: string;
  /** False when the track asks for an instrument that has no model. */
  readonly exact: boolean;
}

const PROGRAMS = 128;
const FAMILY_SIZE = 8;

function distanceBetween(first: number, second: number): number {
  const related = Math.floor(first / FAMILY_SIZE) === Math.floor(second / FAMILY_SIZE);
  return Math.abs(first - second) + (related ? 0 : PROGRAMS);
}

/** General MIDI keeps families together, so the nearest program, of the same family if possible, is a fair guess. */
export function castTrack(track: Track): Casting {
  const kit = INSTRUMENTS.find(({ percussion }) => percussion)?.percussion;
  if (track.percussion && kit) return { patch: kit, exact: true };
  const wanted = track.program ?? 0;
  const [nearest] = INSTRUMENTS.flatMap(({ programs, percussion }) =>
    Object.entries(programs)
      .map(([program, patch]) => ({ patch, distance: distanceBetween(Number(program), wanted) }))
      // Drums stand in for nothing.
      .filter(({ distance }) => distance === 0 || !percussion),
  ).sort((first, second) => first.distance - second.distance);
  return { patch: nearest.patch, exact: nearest.distance === 0 };
}
