// The effects of one strip, which a patch can carry with it.
import { quantity, type Section, type ValuesOf } from '../patches/parameters';
import type { Hertz } from '../units';
import { Amplifier, amplifierParameters } from './amplifier';
import { Compressor, compressorParameters } from './compressor';
import { Drive, driveParameters } from './drive';
import type { Effect } from './effect';
import { Equaliser, equaliserParameters } from './equaliser';
import { GuitarAmplifier } from './guitar-amplifier';
import { guitarAmplifierParameters } from './guitar-amplifier/parameters';

export const roomSend = quantity({
  label: 'Room',
  unit: '%',
  min: 0,
  max: 100,
  default: 0,
  help: 'How much of it goes into the room.',
  invalidates: 'gain',
});

/** In the order in which the sound passes them. */
export const EFFECT_SECTIONS: readonly Section[] = [
  { title: 'Compressor', parameters: compressorParameters },
  { title: 'Drive', parameters: driveParameters },
  { title: 'Bass amplifier', parameters: amplifierParameters },
  { title: 'Guitar amplifier', parameters: guitarAmplifierParameters },
  { title: 'Equaliser', parameters: equaliserParameters },
];

/** What a patch's `effects` may hold. */
export const EFFECT_PARAMETERS = {
  ...compressorParameters,
  ...driveParameters,
  ...amplifierParameters,
  ...guitarAmplifierParameters,
  ...equaliserParameters,
  room: roomSend,
};

export type EffectValues = ValuesOf<typeof EFFECT_PARAMETERS>;

export function isEffect(key: string): boolean {
  return Object.hasOwn(EFFECT_PARAMETERS, key);
}

export function newEffects(rate: Hertz): Effect<EffectValues>[] {
  return [new Compressor(rate), new Drive(rate), new Amplifier(rate), new GuitarAmplifier(rate), new Equaliser(rate)];
}
