import { InputError, quote } from '../errors';
import type { Instrument } from './instrument';
import { modalBass } from './modal-bass';

export const INSTRUMENTS: readonly Instrument[] = [modalBass];

export function instrumentById(id: string): Instrument {
  const instrument = INSTRUMENTS.find((candidate) => candidate.id === id);
  if (instrument) return instrument;
  const known = INSTRUMENTS.map((candidate) => candidate.id).join(', ');
  throw new InputError(`there is no instrument ${quote(id)}. This version has: ${known}.`);
}
