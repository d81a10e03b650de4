// Cuts a score into words and signs. Names, numbers and file names are all words; their command says which it wants.
// The text has been through `plainScore`.
import type { Range } from '../../model/range';
import type { Diagnostics } from './diagnostics';

export interface Token extends Range {
  readonly kind: 'word' | 'quoted' | '{' | '}' | '[' | ']' | '=' | ';' | ',' | 'end';
  readonly text: string;
  /** Whether it is the first on its line. */
  readonly leads: boolean;
}

const SPACE = /\s+/y;
const LINE_COMMENT = /\/\/[^\r\n]*/y;
const QUOTED = /"[^"\r\n]*"?/y;
const WORD_END = /[\s{}[\]=;"]|\/[/*]|(?<!\d),|,(?![\d.])/g;
const SIGNS = ['{', '}', '[', ']', '=', ';', ','] as const;

export class Tokens {
  private readonly ahead: Token[] = [];
  /** Where the last token that was taken ends. */
  taken = 0;

  constructor(
    private readonly text: string,
    private readonly diagnostics: Diagnostics,
    private at = 0,
  ) {}

  peek(distance = 0): Token {
    while (this.ahead.length <= distance) this.ahead.push(this.read());
    return this.ahead[distance];
  }

  take(): Token {
    const token = this.ahead.shift() ?? this.read();
    this.taken = token.to;
    return token;
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  private blockComment(): string | undefined {
    const { text, at: from } = this;
    if (!text.startsWith('/*', from)) return undefined;
    const close = text.indexOf('*/', from + 2);
    if (close < 0)
      this.diagnostics.error('syntax', { from, to: from + 2 }, 'this comment never ends. Close it with */.');
    this.at = close < 0 ? text.length : close + 2;
    return text.slice(from, this.at);
  }

  private read(): Token {
    const { text } = this;
    let leads = this.at === 0;
    for (let gap; (gap = this.match(SPACE) ?? this.match(LINE_COMMENT) ?? this.blockComment());)
      leads ||= /[\r\n]/.test(gap);
    const from = this.at;
    if (from >= text.length) return { kind: 'end', text: '', from, to: from, leads: true };
    const sign = SIGNS.find((each) => each === text[from]);
    if (sign) return { kind: sign, text: sign, from, to: ++this.at, leads };
    const quoted = this.match(QUOTED);
    if (quoted !== undefined) {
      const closed = /."$/.test(quoted);
      if (!closed)
        this.diagnostics.error('syntax', { from, to: this.at }, 'this quotation never ends. Close it on its line.');
      return { kind: 'quoted', text: quoted.slice(1, closed ? -1 : undefined), from, to: this.at, leads };
    }
    WORD_END.lastIndex = from + 1;
    this.at = WORD_END.exec(text)?.index ?? text.length;
    return { kind: 'word', text: text.slice(from, this.at), from, to: this.at, leads };
  }
}
