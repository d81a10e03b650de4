// Tells the band's lines from the guitar commands, which may stand among them.
import { plainSigns } from '../../../formats/text/plain';
import type { Range } from '../../model/range';

export const KEYWORDS = [
  'title',
  'tempo',
  'time',
  'swing',
  'key',
  'pickup',
  'track',
  'pattern',
  'section',
  'repeat',
] as const;
export type Keyword = (typeof KEYWORDS)[number];

const SYNONYMS: Readonly<Partial<Record<string, Keyword>>> = { bpm: 'tempo', metre: 'time', meter: 'time' };

export const NAME = String.raw`[^\s:|{}[\]()"=;!*@<>~%+,/]+`;
const MUSIC = new RegExp(String.raw`^(${NAME})(?: +(${NAME}))? *(?:@ *(\d+) *)?:`, 'u');
const STATEMENT = /^([a-z]+)(?![^ :=]) *[:=]? */i;
const COMMENT_OR_QUOTE = /"[^"\r\n]*"?|\/\/[^\r\n]*|\/\*[^]*?(?:\*\/|$(?![^]))/g;

/** `body` is what follows the keyword or the colon. */
export type BandLine = { readonly range: Range; readonly body: Range } & (
  | { readonly kind: Keyword | 'mix' | 'movement' | 'continuation' }
  | {
      readonly kind: 'music';
      readonly track: string;
      readonly lane: string | undefined;
      readonly bar: number | undefined;
    }
);

function keywordOf(word: string): Keyword | undefined {
  return KEYWORDS.find((keyword) => keyword === word) ?? (Object.hasOwn(SYNONYMS, word) ? SYNONYMS[word] : undefined);
}

/** No track can have such a name. */
export function isKeyword(word: string): boolean {
  return word === 'define' || keywordOf(word) !== undefined;
}

const blank = (text: string): string => text.replace(/[^\r\n]/g, ' ');

/** The text with plain signs, and spaces for comments and for a line end after a backslash. What is quoted stays as it is, since it may name a file. */
export function plainScore(text: string): string {
  return plainSigns(text)
    .replace(COMMENT_OR_QUOTE, (found, at: number) => {
      if (found.startsWith('"')) return found.replace(/[^"]+/, (inside) => text.slice(at + 1, at + 1 + inside.length));
      // One that never ends is left for the parser to tell of.
      return found.startsWith('/*') && !found.endsWith('*/', Math.max(4, found.length))
        ? `/*${blank(found.slice(2))}`
        : blank(found);
    })
    .replace(/(?<= )\\ *(?:\r\n?|\n)/g, (found) => ' '.repeat(found.length));
}

function classify(text: string, from: number): BandLine | undefined {
  const range = { from, to: from + text.length };
  const after = (head: string): Range => ({ from: from + head.length, to: range.to });
  if (/^-{3,}$/.test(text)) return { kind: 'section', range, body: after(text) };
  if (text.startsWith('|')) return { kind: 'continuation', range, body: range };
  const statement = STATEMENT.exec(text);
  const word = statement?.[1].toLowerCase() ?? '';
  const kind = keywordOf(word);
  if (statement && kind) return { kind, range, body: after(statement[0]) };
  const music = word === 'define' ? null : (MUSIC.exec(text) as [string, string, string?, string?] | null);
  // These are no keywords, since a track may be called mix or movement.
  if (!music && word === 'movement') return { kind: 'movement', range, body: after(word) };
  if (!music) return /^mix(?![^\s{])/i.test(text) ? { kind: 'mix', range, body: after('mix') } : undefined;
  const [head, track, lane, bar] = music;
  return { kind: 'music', track, lane, bar: bar === undefined ? undefined : Number(bar), range, body: after(head) };
}

/** Each statement ends with its line or a ";", unless a brace is open. Braces in music end with their line. */
function* statementsOf(text: string): Generator<{ from: number; text: string }> {
  const signs = /"[^"\r\n]*"?|[{};\r\n]|$/g;
  let [from, depth] = [0, 0];
  for (const { 0: sign, index } of text.matchAll(signs)) {
    if (sign === '{') depth++;
    else if (sign === '}') depth = Math.max(0, depth - 1);
    if (sign !== '' && !';\r\n'.includes(sign)) continue;
    const piece = text.slice(from, index);
    if (depth > 0 && sign !== '') {
      const head = piece.slice(0, 200).trimStart();
      const musicFollows = MUSIC.test(text.slice(index + 1, index + 200).replace(/^ +/, ''));
      if (sign === ';' || !(musicFollows || MUSIC.test(head) || /^(\||pattern )/.test(head))) continue;
    }
    const trimmed = piece.trim();
    if (trimmed !== '') yield { from: from + piece.length - piece.trimStart().length, text: trimmed };
    [from, depth] = [index + 1, 0];
  }
}

/** A score with no track and no line of music is all guitar commands, whatever its defines are called. */
export function splitScore(plain: string): { lines: BandLine[]; mix: BandLine[]; rest: string } {
  const found: BandLine[] = [];
  const defined = new Set<string>();
  for (const { from, text } of statementsOf(plain)) {
    const name = /^define +([^ =]+)/.exec(text)?.[1];
    if (name !== undefined) defined.add(name);
    const line = defined.has(/^[^ {]*/.exec(text)?.[0] ?? '') ? undefined : classify(text, from);
    if (line) found.push(line);
  }
  // The guitar commands' clock has its own bpm.
  const isBpm = ({ range }: BandLine): boolean => /^bpm +[\d.]+$/.test(plain.slice(range.from, range.to));
  const mix = found.filter(({ kind }) => kind === 'mix');
  const lines = found.filter(({ kind }) => kind !== 'mix');
  const isBand = lines.some((line) => line.kind !== 'continuation' && !plain.startsWith('bpm', line.range.from));
  const pieces: string[] = [];
  let at = 0;
  for (const { range } of isBand ? found.filter((line) => !isBpm(line)) : mix) {
    pieces.push(plain.slice(at, range.from), blank(plain.slice(range.from, range.to)));
    at = range.to;
  }
  return { lines: isBand ? lines : [], mix, rest: pieces.join('') + plain.slice(at) };
}
