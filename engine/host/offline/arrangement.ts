// A piece of music with its patches chosen.
import { RecordedInput } from '../../dsp/audio-input';
import { quote } from '../../errors';
import type { Recording } from '../../formats/audio/recording';
import type { Temperament } from '../../midi/keyboard';
import type { Patch } from '../../patches/patch';
import type { Seconds } from '../../units';
import type { TimedEvent } from '../events';
import { type InstanceOptions, InstrumentInstance } from '../instrument-instance';

export interface Part {
  /** Its track's place in the file, from 1. */
  readonly number: number;
  readonly name: string;
  readonly patch: Patch;
  readonly events: readonly TimedEvent[];
  /** Its own, so that it plays the same alone as in the band. */
  readonly seed: number;
  readonly gain?: number;
  /** The sensors' signals, for an instrument that they play. */
  readonly recording?: Recording;
  readonly temperament?: Temperament;
}

export interface Arrangement {
  readonly parts: readonly Part[];
  /** The time of the last event. */
  readonly seconds: Seconds;
}

export function titleOf({ number, name }: Pick<Part, 'number' | 'name'>): string {
  return `Track ${number} ${quote(name)}`;
}

export function slotFor(part: Part, options: Omit<InstanceOptions, 'seed'>): InstrumentInstance {
  const warn = (message: string): void => {
    options.warn(`${titleOf(part)}: ${message}`);
  };
  const input = part.recording && new RecordedInput(part.recording, options.rate);
  const slot = new InstrumentInstance(part.patch, {
    ...options,
    seed: part.seed,
    gain: part.gain,
    temperament: part.temperament,
    input,
    warn,
  });
  for (const { time, event } of part.events) slot.schedule(Math.round(time * options.rate), event);
  return slot;
}
