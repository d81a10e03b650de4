// Reads mix TRACK { ... } and mix { ... }, which give the values that the strips and the master start from.
import { quote } from '../../errors';
import { MASTER_PARAMETERS, STRIP_PARAMETERS } from '../../host/parameters';
import { INSTRUMENTS } from '../../instruments/registry';
import { type Declarations, type ParameterValues, parseValue } from '../../patches/parameters';
import type { BandLine } from './band/lines';
import { simpleName, usualPatchFor } from './band/tracks';
import { type Diagnostics, remedyFor } from './syntax/diagnostics';
import { type Assignment, parseScore, type Statement, textOfValue } from './syntax/parser';

export interface MixValues {
  readonly master: ParameterValues;
  /** By the tracks' simple names. */
  readonly tracks: ReadonlyMap<string, ParameterValues>;
}

/** The statement of a track or mix line, and the simple name of the track that it is about. */
export function statementOf(
  text: string,
  { range }: BandLine,
  diagnostics: Diagnostics,
): { statement: Statement; track: string | undefined } | undefined {
  const statement = parseScore(text.slice(0, range.to), diagnostics, range.from).next().value;
  const name = statement?.positional.at(0);
  return statement ? { statement, track: name && simpleName(textOfValue(name).replace(/:$/, '')) } : undefined;
}

function remedyForKey(key: string, declarations: Declarations): string {
  const ofMaster = declarations === MASTER_PARAMETERS;
  if (Object.hasOwn(ofMaster ? STRIP_PARAMETERS : MASTER_PARAMETERS, key))
    return ofMaster
      ? `It is a track's: write mix TRACK { ${key} = ... }.`
      : `It is the master's: write mix { ${key} = ... }.`;
  if (INSTRUMENTS.some(({ parameters }) => Object.hasOwn(parameters, key)))
    return `It is an instrument's: write track NAME PATCH { ${key} = ... }.`;
  const keys = Object.keys(declarations);
  return remedyFor(key, keys, `It has ${keys.join(', ')}.`);
}

function assign(
  values: ParameterValues,
  declarations: Declarations,
  { name, value }: Assignment,
  diagnostics: Diagnostics,
): void {
  const key = name.text;
  if (!Object.hasOwn(declarations, key)) {
    const owner = declarations === MASTER_PARAMETERS ? 'the master' : "a track's mix";
    return diagnostics.error(
      'parameter',
      name,
      `${owner} has no parameter ${quote(key)}. ${remedyForKey(key, declarations)}`,
    );
  }
  if (Object.hasOwn(values, key)) {
    const inBar = `${declarations === MASTER_PARAMETERS ? 'master' : 'mix'}.${key}=${textOfValue(value)}`;
    diagnostics.warn(
      'value',
      name,
      `${key} is set above too, and this value holds from the start. To change it on the way, write ${inBar} in a bar.`,
    );
  }
  diagnostics.attempt('value', value, () => (values[key] = parseValue(declarations, key, textOfValue(value))));
}

/** `names` are the simple names of the score's tracks. */
export function readMix(
  text: string,
  lines: readonly BandLine[],
  names: readonly string[],
  diagnostics: Diagnostics,
): MixValues {
  const master: ParameterValues = {};
  const tracks = new Map(names.map((name): [string, ParameterValues] => [name, {}]));
  // A track whose own line has a fault is not among them, and need not be faulted again.
  const faulty = diagnostics.failed;
  for (const line of lines) {
    const found = diagnostics.hopeless ? undefined : statementOf(text, line, diagnostics);
    if (!found) continue;
    const { statement, track } = found;
    const [name] = statement.positional;
    const values = track === undefined ? master : tracks.get(track);
    if (statement.positional.length > 1) {
      diagnostics.error(
        'syntax',
        statement.positional[1],
        'write mix TRACK { PARAMETER = VALUE }, with one track, as in mix bass { level = -3 }.',
      );
    } else if (values) {
      for (const assignment of statement.named)
        assign(values, values === master ? MASTER_PARAMETERS : STRIP_PARAMETERS, assignment, diagnostics);
    } else if (track !== undefined && usualPatchFor(track) !== undefined) {
      diagnostics.warn('playing', name, `${quote(textOfValue(name))} has nothing to play, so this mixes nothing.`);
    } else if (!faulty) {
      const otherwise =
        track === 'master' ? 'For the master, write mix { ... }.' : `The tracks are ${names.join(', ') || 'none'}.`;
      diagnostics.error(
        'value',
        name,
        `there is no track ${quote(textOfValue(name))}. ${remedyFor(track ?? '', names, otherwise)}`,
      );
    }
  }
  return { master, tracks };
}
