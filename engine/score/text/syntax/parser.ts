// The grammar of a score. It knows no command but define, and after a fault it goes on with the next statement.
//
//   statement  = ["define" name "="] [time] name {value} ["{" {name "=" value} "}"] (";" | new line)
//   value      = word | "quoted" | "[" {word} "]"
import { quote } from '../../../errors';
import type { ParameterValue } from '../../../patches/parameters';
import type { Range } from '../../model/range';
import type { Diagnostics } from './diagnostics';
import { type Token, Tokens } from './tokens';

export interface List extends Range {
  readonly kind: 'list';
  readonly items: readonly Token[];
}

export type Value = Token | List;

export interface Assignment {
  readonly name: Token;
  readonly value: Value;
}

export interface Statement extends Range {
  /** The new name, if this is a define. */
  readonly defines?: Token;
  /** The time prefix. */
  readonly offset?: Token;
  readonly command: Token;
  readonly positional: readonly Value[];
  readonly named: readonly Assignment[];
  /** It had a fault that has been told, so what it lacks need not be. */
  readonly damaged: boolean;
}

export function textOfValue(value: Value): string {
  return value.kind === 'list' ? value.items.map(({ text }) => text).join(' ') : value.text;
}

export function valueText(value: ParameterValue): string {
  return typeof value === 'number' ? String(Number(value.toFixed(6))) : /[ ,]/.test(value) ? `"${value}"` : value;
}

const STARTS_LIKE_A_NUMBER = /^[-+]?\.?\d/;

function describe(token: Token): string {
  return token.kind === 'end' ? 'the end of the file' : quote(token.text);
}

class Parser {
  private readonly tokens: Tokens;
  private damaged = false;

  constructor(
    text: string,
    private readonly diagnostics: Diagnostics,
    from: number,
  ) {
    this.tokens = new Tokens(text, diagnostics, from);
  }

  *statements(): Generator<Statement, void> {
    const { tokens } = this;
    while (tokens.peek().kind !== 'end' && !this.diagnostics.hopeless) {
      if (this.accept(';')) continue;
      const first = tokens.peek();
      const statement = this.statement();
      if (statement) yield statement;
      else this.skipStatement(first);
    }
  }

  private statement(): Statement | undefined {
    const { tokens } = this;
    const { from } = tokens.peek();
    this.damaged = false;
    let defines: Token | undefined;
    if (tokens.peek().text === 'define') {
      tokens.take();
      const form = 'Write define NAME = COMMAND { ... }.';
      defines = this.expect('word', 'the new name', form);
      if (!defines || !this.expect('=', '"="', form)) return undefined;
    }
    const offset = !defines && STARTS_LIKE_A_NUMBER.test(tokens.peek().text) ? tokens.take() : undefined;
    const command = this.expect('word', 'a command', 'A statement starts with one, such as pluck { string = E }.');
    if (!command) return undefined;
    const positional: Value[] = [];
    for (let value; !tokens.peek().leads && (value = this.value());) positional.push(value);
    const brace = this.accept('{');
    const named = brace ? this.assignments(brace) : [];
    const next = tokens.peek();
    if (!brace && !next.leads && next.kind !== ';') {
      const remedy = next.kind === '=' ? 'Named parameters go between { and }.' : 'End the statement with ";".';
      this.fault(next, `${describe(next)} does not belong here. ${remedy}`);
      return undefined;
    }
    return { defines, offset, command, positional, named, damaged: this.damaged, from, to: tokens.taken };
  }

  private assignments(brace: Token): Assignment[] {
    const { tokens } = this;
    const named: Assignment[] = [];
    while (!this.accept('}') && !this.diagnostics.hopeless) {
      if (this.accept(';') ?? this.accept(',')) continue;
      const name = tokens.peek();
      if (name.kind === 'end' || this.startsStatement()) {
        this.fault(brace, 'this "{" is never closed. Add "}" after its last parameter.');
        break;
      }
      tokens.take();
      if (name.kind !== 'word' || !this.accept('=')) {
        this.fault(name, `expected NAME = VALUE, but found ${describe(name)}. Give it a value, or take it out.`);
        while (!tokens.peek().leads && tokens.peek().kind !== '}' && tokens.peek(1).kind !== '=') tokens.take();
        continue;
      }
      const value = tokens.peek(1).kind === '=' ? undefined : this.value();
      if (value) named.push({ name, value });
      else this.fault(name, `${quote(name.text)} has no value. Write one after the "=".`);
    }
    return named;
  }

  /** Inside braces: whether what comes can only be the next statement, which means that a "}" was forgotten. */
  private startsStatement(): boolean {
    const { tokens } = this;
    if (!tokens.peek().leads || tokens.peek().kind !== 'word' || tokens.peek(1).kind === '=') return false;
    if (tokens.peek().text === 'define') return true;
    for (let distance = 1; !tokens.peek(distance).leads; distance++) {
      const { kind } = tokens.peek(distance);
      if (kind !== 'word' || distance > 8) return kind === '{' || kind === ';';
    }
    return false;
  }

  private value(): Value | undefined {
    const { tokens } = this;
    const bracket = this.accept('[');
    if (!bracket) return this.accept('word') ?? this.accept('quoted');
    const items: Token[] = [];
    while (!this.accept(']')) {
      if (this.accept(',') ?? this.accept(';')) continue;
      if (tokens.peek().kind !== 'word' || tokens.peek(1).kind === '=') {
        this.fault(bracket, 'this "[" is never closed. Add "]" after its last number.');
        break;
      }
      items.push(tokens.take());
    }
    return { kind: 'list', items, from: bracket.from, to: tokens.taken };
  }

  private skipStatement(first: Token): void {
    const { tokens } = this;
    for (let inBraces = false; tokens.peek().kind !== 'end';) {
      if (!inBraces && tokens.peek().leads && tokens.peek() !== first) return;
      const { kind } = tokens.take();
      if (kind === '{') inBraces = true;
      if (kind === '}' || (kind === ';' && !inBraces)) return;
    }
  }

  private accept(kind: Token['kind']): Token | undefined {
    return this.tokens.peek().kind === kind ? this.tokens.take() : undefined;
  }

  private expect(kind: Token['kind'], what: string, remedy: string): Token | undefined {
    const token = this.accept(kind);
    if (!token)
      this.fault(this.tokens.peek(), `expected ${what}, but found ${describe(this.tokens.peek())}. ${remedy}`);
    return token;
  }

  private fault(range: Range, message: string): void {
    this.damaged = true;
    this.diagnostics.error('syntax', range, message);
  }
}

export function parseScore(text: string, diagnostics: Diagnostics, from = 0): Generator<Statement, void> {
  return new Parser(text, diagnostics, from).statements();
}
