// Explains the lines of a band's score that are neither the band's nor guitar commands, in the band's own terms.
import { quote } from '../../errors';
import { MASTER_PARAMETERS, STRIP_PARAMETERS } from '../../host/parameters';
import { INSTRUMENTS } from '../../instruments/registry';
import { DRUM_KEYS } from '../model/names';
import { type BandLine, KEYWORDS } from './band/lines';
import { isNoteName } from './band/pitches';
import { simpleName, usualPatchFor } from './band/tracks';
import { type Diagnostics, remedyFor } from './syntax/diagnostics';

const SETTING = /^(\w+) *[= ] *([^\s=]+)$/;
const KINDS_OF_LINE = 'A line is music, such as bass: | E1 A1 |, or a setting, such as tempo 100.';

/** The track that was last named above a place, or else the first. */
function trackNear(plain: string, lines: readonly BandLine[], at: number): string | undefined {
  const named = lines.flatMap((line) => {
    const name = line.kind === 'music' ? line.track : /^\S+/.exec(plain.slice(line.body.from, line.body.to))?.[0];
    const isTrack = line.kind === 'music' || line.kind === 'track';
    return isTrack && name ? [{ name: DRUM_KEYS.has(name) ? 'drums' : name === 'chords' ? 'guitar' : name, line }] : [];
  });
  return (named.findLast(({ line }) => line.range.from < at) ?? named.at(0))?.name;
}

function explanation(line: string, track: string | undefined, isTrack: (name: string) => boolean): [string, number] {
  const [word] = line.split(/[\s=|{]/);
  const [, key = '', value = ''] = SETTING.exec(line) ?? [];
  const whole = (message: string): [string, number] => [message, line.length];
  if (isTrack(word) && value === '') {
    const head = /^\S+( +chords\b)?/.exec(line)?.[0] ?? word;
    return [`a colon goes between a track's name and its music. Did you mean ${head}:?`, head.length];
  }
  if (Object.hasOwn(STRIP_PARAMETERS, key) && !isTrack(key))
    return whole(`${key} is set in a track's mix. Did you mean mix ${track ?? 'TRACK'} { ${key} = ${value} }?`);
  if (Object.hasOwn(MASTER_PARAMETERS, key))
    return whole(`${key} is set in the mix of the whole song. Did you mean mix { ${key} = ${value} }?`);
  if (isTrack(word)) return [`a colon goes between a track's name and its music. Did you mean ${word}:?`, word.length];
  if (INSTRUMENTS.some(({ parameters }) => Object.hasOwn(parameters, key)))
    return whole(`${key} is a knob of an instrument. Turn it in the Play view, or write ${key}=${value} in a bar.`);
  if (isNoteName(word.split(/[:!]/)[0]))
    return whole(`these notes need a track to play them. Did you mean ${track ?? 'guitar'}: ${line}?`);
  return [
    `${quote(word)} starts no line that a score can have. ${remedyFor(word, [...KEYWORDS, 'mix'], KINDS_OF_LINE)}`,
    word.length,
  ];
}

/**
 * `rest` is the text without the band's lines. A score that uses guitar commands gets their parser's messages, and any
 * other is given back blank, with each stray line told of.
 */
export function withoutStrays(
  plain: string,
  rest: string,
  lines: readonly BandLine[],
  commands: readonly string[],
  diagnostics: Diagnostics,
): string {
  const strays = [...rest.matchAll(/[^\s;][^\r\n;]*/g)];
  const isCommand = (word: string): boolean => word === 'define' || word === '/*' || commands.includes(word);
  if (lines.length === 0 || strays.some(([text]) => text.split(/[\s{]+/, 2).some(isCommand))) return rest;
  const declared = lines.flatMap(({ kind, body }) =>
    kind === 'track' ? simpleName(plain.slice(body.from, body.to).split(/\s/)[0]) : [],
  );
  const isTrack = (name: string): boolean =>
    declared.includes(simpleName(name)) ||
    usualPatchFor(name) !== undefined ||
    DRUM_KEYS.has(name) ||
    name === 'chords';
  for (const { 0: text, index: from } of strays) {
    if (diagnostics.hopeless) break;
    const [message, length] = explanation(text.trimEnd().slice(0, 200), trackNear(plain, lines, from), isTrack);
    diagnostics.error('command', { from, to: from + length }, message);
  }
  return '';
}
