// How values are put into words, and read back.
import { keyName, keyOfName } from '../../engine/dsp/pitch';
import { type Parameter, type ParameterValue, parseValue } from '../../engine/patches/parameters';

/** The rack's controls whose values are MIDI keys, and those for which 0 is no number. */
const KEYS = ['lowestKey', 'highestKey', 'keySwitches'];
const ZEROS: Readonly<Partial<Record<string, string>>> = {
  channel: 'All',
  keySwitches: 'Off',
  techniqueController: 'Off',
  pressureInput: 'Off',
};

/** A track with no channel of its own hears no MIDI input. */
function zeroOf(key: string, ofTrack: boolean): string | undefined {
  return ofTrack && key === 'channel' ? 'None' : ZEROS[key];
}

export function capitalised(word: string): string {
  return word === 'mpe' ? 'MPE' : word.charAt(0).toUpperCase() + word.slice(1);
}

export function textOf(key: string, parameter: Parameter, value: ParameterValue, ofTrack = false): string {
  if (parameter.kind !== 'quantity' || typeof value !== 'number') return String(value);
  const word = (value === 0 ? zeroOf(key, ofTrack) : undefined) ?? (KEYS.includes(key) ? keyName(value) : undefined);
  return word ?? `${Number(value.toPrecision(5))} ${parameter.unit}`.trim();
}

export function valueOfText(key: string, parameter: Parameter, typed: string, ofTrack = false): ParameterValue {
  const text = typed.trim();
  const isZero = text.toLowerCase() === zeroOf(key, ofTrack)?.toLowerCase();
  const meant = isZero ? 0 : KEYS.includes(key) ? keyOfName(text) : undefined;
  return parseValue({ [key]: parameter }, key, String(meant ?? text));
}
