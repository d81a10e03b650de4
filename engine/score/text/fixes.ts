// Turns a message's "Did you mean X?" into a change that an editor can make with one click.
import type { Difference } from '../../formats/text/difference';
import { type Diagnostic, editDistance } from './syntax/diagnostics';

export interface Problem extends Diagnostic {
  readonly fix?: Difference;
}

const SUGGESTION = /Did you mean (.+)\?$/;
/** Names, marks and lengths, whichever of them was mistyped. */
const PARTS = [/[^\s=]+/gu, /[\p{L}\p{N}#/_-]+/gu, /!\p{L}+/gu, /:[^\s!~*>]*/gu, /^[^\s:!~*>]+/gu];
const LONGEST_LOOKED_INTO = 200;

function fixOf(text: string, { message, range }: Diagnostic): Difference | undefined {
  const insert = SUGGESTION.exec(message)?.[1];
  if (insert === undefined) return undefined;
  const written = text.slice(range.from, Math.min(range.to, range.from + LONGEST_LOOKED_INTO));
  const parts = insert.includes(' ') ? [] : PARTS.flatMap((shape) => [...written.matchAll(shape)]);
  const distance = (part: string): number =>
    part === insert ? Infinity : editDistance(part.toLowerCase(), insert.toLowerCase());
  const [nearest] = [...parts, { 0: written, index: 0 }].sort(
    (first, second) => distance(first[0]) - distance(second[0]),
  );
  const from = range.from + nearest.index;
  return { from, to: from + nearest[0].length, insert };
}

/** In the order of the text. */
export function withFixes(text: string, diagnostics: readonly Diagnostic[]): Problem[] {
  return diagnostics
    .map((diagnostic) => ({ ...diagnostic, fix: fixOf(text, diagnostic) }))
    .sort((first, second) => first.range.from - second.range.from);
}
