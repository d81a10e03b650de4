// A piece of music with its patches chosen.
import { quote } from '../errors';
import type { Patch } from '../patches/patch';
import type { TimedEvent } from '../score/timeline';
import type { Seconds } from '../units';
import { Slot, type SlotOptions } from './slot';

export interface Part {
  /** Its track's place in the file, from 1. */
  readonly number: number;
  readonly name: string;
  readonly patch: Patch;
  readonly events: readonly TimedEvent[];
  /** Its own, so that it plays the same alone as in the band. */
  readonly seed: number;
  readonly gain?: number;
}

export interface Arrangement {
  readonly parts: readonly Part[];
  /** The time of the last event. */
  readonly seconds: Seconds;
}

export function titleOf({ number, name }: Pick<Part, 'number' | 'name'>): string {
  return `Track ${number} ${quote(name)}`;
}

export function slotFor(part: Part, options: Omit<SlotOptions, 'seed'>): Slot {
  const warn = (message: string): void => {
    options.warn(`${titleOf(part)}: ${message}`);
  };
  const slot = new Slot(part.patch, { ...options, seed: part.seed, gain: part.gain, warn });
  for (const { time, event } of part.events) slot.schedule(Math.round(time * options.rate), event);
  return slot;
}
