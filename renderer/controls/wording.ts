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

export function capitalised(word: string): string {
  return word === 'mpe' ? 'MPE' : word.charAt(0).toUpperCase() + word.slice(1);
}

export function textOf(key: string, parameter: Parameter, value: ParameterValue): string {
  if (parameter.kind !== 'quantity' || typeof value !== 'number') return String(value);
  const word = (value === 0 ? ZEROS[key] : undefined) ?? (KEYS.includes(key) ? keyName(value) : undefined);
  return word ?? `${Number(value.toPrecision(5))} ${parameter.unit}`.trim();
}

export function valueOfText(key: string, parameter: Parameter, typed: string): ParameterValue {
  const text = typed.trim();
  const meant = text.toLowerCase() === ZEROS[key]?.toLowerCase() ? 0 : KEYS.includes(key) ? keyOfName(text) : undefined;
  return parseValue({ [key]: parameter }, key, String(meant ?? text));
}
