// Colours a score as it is typed. It knows only the look of words; the workstation judges their sense.
import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from '@codemirror/language';
import { tags } from '@lezer/highlight';

interface LineState {
  inComment: boolean;
  inMusic: boolean;
}

const HEAD =
  /^(title|tempo|time|metre|meter|swing|key|pickup|track|pattern|section|movement|repeat|define|bpm|advance)\b|^mix(?=[^:]*\{)|^-{3,}/i;
const MUSIC: readonly (readonly [RegExp, string | null])[] = [
  [/^:?\|+:?(?:[x*]\d+)?(?:[1-9]\.?(?= ))?/, 'punctuation'],
  [/^![a-z.>]+=?[-\d./]*/i, 'modifier'],
  [/^:[\d/.]+t?/, 'number'],
  [/^(?:ppp|pp|p|mp|mf|fff|ff|f|cresc|dim|[<>])(?![^\s|])/, 'modifier'],
  [/^(?:mix\.|master\.)?\w+(?= *(?:=|->))/, 'propertyName'],
  [/^[rR%](?![^\s|:*])|^[-.]+/, 'punctuation'],
  [/^[^\s|:!"()[\]{}/.-]+/, null],
];

function token(stream: StringStream, state: LineState): string | null {
  if (stream.sol()) state.inMusic = false;
  if (state.inComment || stream.match('/*')) {
    state.inComment = !stream.match(/^.*?\*\//);
    if (state.inComment) stream.skipToEnd();
    return 'comment';
  }
  if (stream.eatSpace()) return null;
  if (stream.match(/^\/\/.*/)) return 'comment';
  if (stream.match(/^["“][^"”]*["”]?/)) return 'string';
  if (!state.inMusic) {
    if (stream.string.slice(0, stream.pos).trim() === '' && stream.match(HEAD)) return 'keyword';
    state.inMusic =
      stream.peek() === '|' || Boolean(stream.match(/^[^\s:|{}"=]+(?: +[^\s:|{}"=]+)?(?: *@\d+)? *:(?!\d)/));
    if (stream.current() !== '') return 'labelName';
  }
  if (state.inMusic) for (const [pattern, style] of MUSIC) if (stream.match(pattern)) return style;
  if (stream.match(/^[\w.]+(?= *=)/)) return 'propertyName';
  if (stream.match(/^-?[\d./]+(?!\w)/)) return 'number';
  if (!stream.match(/^\w[\w/-]*/)) stream.next();
  return null;
}

export const highlighting = [
  StreamLanguage.define<LineState>({
    startState: () => ({ inComment: false, inMusic: false }),
    token,
    languageData: { commentTokens: { line: '//' } },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.comment, color: 'var(--quiet)', fontStyle: 'italic' },
      { tag: [tags.keyword, tags.labelName], color: 'var(--accent)', fontWeight: '600' },
      { tag: [tags.punctuation, tags.number], color: 'var(--quiet)' },
      { tag: [tags.modifier, tags.string], color: 'var(--good)' },
      { tag: tags.propertyName, color: 'var(--accent)' },
    ]),
  ),
];
