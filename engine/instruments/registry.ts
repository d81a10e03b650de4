import { InputError, quote } from '../errors';
import { drums } from './drums';
import { electricGuitar } from './electric-guitar';
import { guitar } from './guitar';
import type { Instrument } from './instrument';
import { modalBass } from './modal-bass';
import { violin } from './violin';
import { waveguideBass } from './waveguide-bass';

export const INSTRUMENTS: readonly Instrument[] = [modalBass, waveguideBass, guitar, electricGuitar, violin, drums];

export function instrumentById(id: string): Instrument {
  const instrument = INSTRUMENTS.find((candidate) => candidate.id === id);
  if (instrument) return instrument;
  const known = INSTRUMENTS.map((candidate) => candidate.id).join(', ');
  throw new InputError(`there is no instrument ${quote(id)}. This version has: ${known}.`);
}
