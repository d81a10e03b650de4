import { InputError, quote } from '../errors';
import type { Instrument } from './instrument';

/** Each folder's index.ts exports its instrument, and nothing else. */
export const INSTRUMENTS: readonly Instrument[] = Object.values(
  import.meta.glob<Record<string, Instrument>>('./*/index.ts', { eager: true }),
).flatMap((folder) => Object.values(folder));

export function instrumentById(id: string): Instrument {
  const instrument = INSTRUMENTS.find((candidate) => candidate.id === id);
  if (instrument) return instrument;
  const known = INSTRUMENTS.map((candidate) => candidate.id).join(', ');
  throw new InputError(`there is no instrument ${quote(id)}. This version has: ${known}.`);
}
