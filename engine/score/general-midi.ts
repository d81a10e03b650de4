import { INSTRUMENTS } from '../instruments/registry';
import type { Track } from './timeline';

export interface Casting {
  /** The factory patch that plays a track, if any can. */
  readonly patch: string | undefined;
  /** False when the track asks for an instrument that has no model. */
  readonly exact: boolean;
}

/** General MIDI keeps families together, so the nearest program number is a fair guess at the nearest sound. */
export function castTrack(track: Track): Casting {
  if (track.percussion) return { patch: undefined, exact: false };
  const wanted = track.program ?? 0;
  const [nearest] = INSTRUMENTS.flatMap((instrument) => Object.entries(instrument.programs))
    .map(([program, patch]) => ({ patch, distance: Math.abs(Number(program) - wanted) }))
    .sort((first, second) => first.distance - second.distance);
  return { patch: nearest.patch, exact: nearest.distance === 0 };
}
