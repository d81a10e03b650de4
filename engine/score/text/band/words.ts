// Cuts a line of music into words.
import type { Range } from '../../model/range';

const PLAIN = String.raw`(?:[^\s|[\](){}":]|:(?!\|))`;

/** In the order in which they are tried. */
const SHAPES = {
  barLine: String.raw`(?::\|+(?: ?[x*]\d+(?![^\s|:]))?:?|\|+[:\]]?)(?:[1-9]\.?(?= ))?`,
  setting: String.raw`(?:mix\.|master\.)?[A-Za-z]\w* *(?:=|->|→) *(?:"[^"]*"?|${PLAIN}*)`,
  gesture: String.raw`\{(?:[^{}]|\{[^{}]*\})*\}?`,
  tuplet: String.raw`\d+(?::\d+)?\(`,
  open: String.raw`[([]`,
  close: String.raw`\)|\]${PLAIN}*`,
  quoted: String.raw`"[^"]*"?${PLAIN}*`,
  plain: String.raw`${PLAIN}+|\S`,
} as const;

export interface Word extends Range {
  readonly kind: keyof typeof SHAPES;
  readonly text: string;
}

const KINDS = Object.keys(SHAPES) as Word['kind'][];
const WORD = new RegExp(
  Object.values(SHAPES)
    .map((shape) => `(${shape})`)
    .join('|'),
  'g',
);
/** No word is longer, and the patterns that read words may then be simple. */
export const LONGEST_WORD = 2000;

export function wordsOf(text: string, { from, to }: Range): Word[] {
  const words: Word[] = [];
  for (const match of text.slice(from, to).matchAll(WORD)) {
    const kind = KINDS[match.indexOf(match[0], 1) - 1];
    // A comma after a note means nothing.
    const kept = kind === 'gesture' ? match[0] : match[0].replace(/,$/, '');
    if (kept !== '') words.push({ kind, text: kept, from: from + match.index, to: from + match.index + kept.length });
  }
  return words;
}
