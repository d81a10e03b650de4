// Reads NAME=VALUE and NAME->VALUE, for the band and for one track. Faults are thrown as input errors.
import { InputError, quote } from '../../../errors';
import { MASTER_PARAMETERS, STRIP_PARAMETERS } from '../../../host/parameters';
import { MAX_DATA } from '../../../midi/messages';
import { parseValue } from '../../../patches/parameters';
import { PERCENT } from '../../../units';
import { isMetre, LONGEST_BAR } from '../../model/grid';
import { CIRCLE_OF_FIFTHS } from '../../model/names';
import type { Range } from '../../model/range';
import { remedyFor } from '../syntax/diagnostics';
import { controlNamed, CONTROLS } from './controls';
import { readLength, refuseComma } from './endings';
import type { BarSetting, Change, Item } from './model';
import type { BandTrack } from './tracks';

const BAND_SETTINGS = ['tempo', 'time', 'swing', 'key', 'pickup'] as const;
export type BandSetting = (typeof BAND_SETTINGS)[number];

export const TEMPO_RANGE = { min: 1, max: 10000 };
const STRUM = /^[DUduXxB1-9.-]+$/;
const MOST_STRUM_CELLS = 96;
const TRIPLET_SWING = 200 / 3;
const SWITCHES: Readonly<Partial<Record<string, string>>> = { on: '127', off: '0' };

function numberIn(name: string, text: string, min: number, max: number): number {
  const value = /^\d+(\.\d*)?$/.test(text) ? Number(text) : NaN;
  if (value >= min && value <= max) return value;
  throw new InputError(`${name} must be a number from ${min} to ${max}, not ${quote(text)}.`);
}

function splitLength(text: string): [value: string, length: string | undefined] {
  const at = text.indexOf(':');
  return at < 0 ? [text.trim(), undefined] : [text.slice(0, at).trim(), text.slice(at + 1)];
}

export function readBandSetting(name: BandSetting, text: string, range: Range, gradual = false): BarSetting | Change {
  refuseComma(text);
  const [value, length] = splitLength(text);
  switch (name) {
    case 'tempo': {
      const bpm = numberIn(name, value.replace(/ *bpm$/i, ''), TEMPO_RANGE.min, TEMPO_RANGE.max);
      const beats = length === undefined ? undefined : readLength(length);
      if (gradual) return { kind: 'change', target: name, value: bpm, ramp: beats ?? 'bar', range };
      return { kind: 'change', target: name, value: bpm * (beats ?? 1), range };
    }
    case 'time': {
      const [count, unit] = text.split('/').map(Number);
      if (isMetre({ count, unit })) return { kind: 'bar', metre: { count, unit } };
      throw new InputError(`${quote(text)} is not a metre. Write one such as 3/4 or 7/8.`);
    }
    case 'swing': {
      const percent =
        value === 'off'
          ? 50
          : ['', 'on'].includes(value)
            ? TRIPLET_SWING
            : numberIn(name, value.replace(/ *%$/, ''), 25, 80);
      return {
        kind: 'bar',
        swing: percent === 50 ? null : { share: percent * PERCENT, length: readLength(length ?? '8') },
      };
    }
    case 'key': {
      const [, tonic = '', minor] = (/^([A-G][#b]?) *(?:(m|min|minor)|maj|major|)$/.exec(text) ?? []) as (
        string | undefined
      )[];
      const fifths = CIRCLE_OF_FIFTHS.indexOf(tonic) - (minor ? 10 : 7);
      if (Math.abs(fifths) <= 7) return { kind: 'bar', fifths };
      throw new InputError(`${quote(text)} is not a key. Write one such as G, Bb or F#m.`);
    }
    case 'pickup': {
      const pickup = readLength(length ?? value);
      if (pickup <= LONGEST_BAR) return { kind: 'bar', pickup };
      throw new InputError('this is too long for a bar.');
    }
  }
}

const MIX_SCOPES = [
  { scope: 'strip', prefix: 'mix.', parameters: STRIP_PARAMETERS },
  { scope: 'master', prefix: 'master.', parameters: MASTER_PARAMETERS },
] as const;

/** Without its prefix, a name is the mix's only if it means nothing to the instrument. */
function readMixChange(track: BandTrack, name: string, text: string, range: Range): Change | undefined {
  const prefixed = MIX_SCOPES.find(({ prefix }) => name.startsWith(prefix));
  const owner = prefixed ?? MIX_SCOPES.find(({ parameters }) => Object.hasOwn(parameters, name));
  const target = name.slice(prefixed?.prefix.length);
  if (prefixed && !Object.hasOwn(prefixed.parameters, target)) {
    const scopes = [{ prefix: '', parameters: track.instrument.parameters }, ...MIX_SCOPES];
    const right = scopes.find(({ parameters }) => Object.hasOwn(parameters, target));
    if (right) throw new InputError(`there is no ${name}. Write ${right.prefix}${target}.`);
  }
  if (target === 'effectsLock') throw new InputError(`${target} cannot change in a bar. Write it in the track's mix.`);
  return (
    owner && { kind: 'change', scope: owner.scope, target, value: parseValue(owner.parameters, target, text), range }
  );
}

/** A control, or a parameter of the track's instrument, of its strip or of the master. */
export function readChange(track: BandTrack, target: string, text: string, range: Range): Change {
  const control = controlNamed(target);
  const { parameters } = track.instrument;
  if (!control && !Object.hasOwn(parameters, target)) {
    const ofMix = readMixChange(track, target, text, range);
    if (ofMix) return ofMix;
    const names = [parameters, CONTROLS, STRIP_PARAMETERS, MASTER_PARAMETERS].flatMap((each) => Object.keys(each));
    const remedy = remedyFor(
      target,
      [...names, ...BAND_SETTINGS],
      `It has ${Object.keys(parameters).slice(0, 8).join(', ')} and more, which the editor's Help lists.`,
    );
    throw new InputError(`${quote(track.name)} has no parameter ${quote(target)}. ${remedy}`);
  }
  const typed = control && Object.hasOwn(SWITCHES, text) ? (SWITCHES[text] ?? text) : text;
  return {
    kind: 'change',
    target,
    value: parseValue(control ? { [target]: control } : parameters, target, typed),
    range,
  };
}

export function readSetting(track: BandTrack, word: string, range: Range): Item {
  const [, name, sign, written] = /^([\w.]+) *(=|->|→) *(.*)$/s.exec(word) ?? ['', '', '', ''];
  const gradual = sign !== '=';
  const text = written.replaceAll('"', '');
  const band = BAND_SETTINGS.find((setting) => setting === name);
  if (band && (!gradual || band === 'tempo')) return readBandSetting(band, text, range, gradual);
  if (name === 'dyn' && !gradual) return { kind: 'loudness', sign: numberIn(name, text, 1, MAX_DATA) };
  if (name === 'strum' && !['down', 'up', 'alternate'].includes(text)) {
    const cells = text.replaceAll(' ', '').replaceAll('…', '...');
    if (cells === 'off' || (STRUM.test(cells) && cells.length <= MOST_STRUM_CELLS))
      return { kind: 'strum', cells: cells === 'off' ? '' : cells };
    throw new InputError(
      `${quote(text)} is not a strum. Write up to ${MOST_STRUM_CELLS} of D, U, d, u, x, B, a string's number and -, as in strum=D-DU-UDU.`,
    );
  }
  if (!gradual) return readChange(track, name, text, range);
  const [value, length] = splitLength(text);
  const change = band ? undefined : readChange(track, name, value, range);
  if (typeof change?.value !== 'number')
    throw new InputError(`${name} cannot change gradually. Write ${name}=${value}.`);
  return { ...change, ramp: length === undefined ? 'bar' : readLength(length) };
}
