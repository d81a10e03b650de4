import { type Audition, spectrogramOf } from '../../engine/lab/fitting/audition';
import type { BandSpectrogram } from '../../engine/lab/fitting/band-spectrogram';

export type Played = readonly (readonly [index: number, spectrogram: BandSpectrogram])[];

/** Plays whichever no other thread has taken. `next` is the index of the first of those, in shared memory. */
export function playShare(auditions: readonly Audition[], next: Int32Array): Played {
  const played: Played[number][] = [];
  for (let index = Atomics.add(next, 0, 1); index < auditions.length; index = Atomics.add(next, 0, 1))
    played.push([index, spectrogramOf(auditions[index])]);
  return played;
}
