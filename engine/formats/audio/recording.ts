import type { Hertz, Seconds } from '../../units';

/** Sound in memory. Full scale is 1, and every channel has the same length. */
export interface Recording {
  readonly rate: Hertz;
  readonly channels: readonly Float32Array[];
}

export function durationOf({ rate, channels }: Recording): Seconds {
  return (channels.at(0)?.length ?? 0) / rate;
}
