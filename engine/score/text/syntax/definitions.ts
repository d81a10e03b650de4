// Expands defines. Each is worked out when it is read, from commands that exist already, so none can loop.
import { quote } from '../../../errors';
import type { Range } from '../../model/range';
import { type Diagnostics, remedyFor } from './diagnostics';
import type { Assignment, Statement, Value } from './parser';
import type { Token } from './tokens';

/** What the expansion needs to know of a built-in command. */
export interface Signature {
  readonly fields: Readonly<Record<string, unknown>>;
  /** The field that a value straight after the command goes to. */
  readonly positional?: string;
}

/** A built-in command, with every $n filled in. */
export interface Call {
  readonly command: string;
  /** The name as it was written. */
  readonly range: Range;
  readonly offset: Token | undefined;
  readonly named: ReadonlyMap<string, Assignment>;
}

interface Template {
  readonly command: string;
  readonly named: ReadonlyMap<string, Assignment>;
  readonly damaged: boolean;
}

const MOST_DEFINES = 10000;
/** A define is copied at each use, so this bounds the work that a short text can ask for. */
const MOST_LISTED_PLACEHOLDERS = 256;

function placeOf(value: Value): number | undefined {
  return value.kind === 'word' && /^\$\d+$/.test(value.text) ? Number(value.text.slice(1)) : undefined;
}

export class Definitions {
  private readonly templates = new Map<string, Template>();
  /** The highest $n in each list, which is looked for once. */
  private readonly listArities = new WeakMap<Value, number>();

  constructor(
    private readonly signatures: Readonly<Record<string, Signature>>,
    private readonly diagnostics: Diagnostics,
  ) {
    for (const [command, { positional }] of Object.entries(signatures)) {
      const word = (text: string): Token => ({ kind: 'word', text, from: 0, to: 0, leads: false });
      const named = new Map(positional ? [[positional, { name: word(positional), value: word('$1') }]] : []);
      this.templates.set(command, { command, named, damaged: false });
    }
  }

  /** Gives nothing for a define, or for a statement with a fault. */
  expand(statement: Statement): Call | undefined {
    const { defines, command, offset } = statement;
    if (defines?.text === command.text) {
      const remedy = 'Give it a new name, and base it on a command that exists.';
      this.diagnostics.error('command', command, `define ${quote(command.text)} refers to itself. ${remedy}`);
    }
    const template = defines?.text === command.text ? undefined : this.fill(statement);
    if (defines) {
      this.define(defines, template);
      return undefined;
    }
    if (!template || template.damaged) return undefined;
    for (const { name, value } of template.named.values()) {
      if (this.arityOf(value) === 0) continue;
      const remedy = `Write it after ${command.text}, or as { ${name.text} = ... }.`;
      this.diagnostics.error('parameter', command, `${quote(command.text)} needs a value for ${name.text}. ${remedy}`);
      return undefined;
    }
    return { command: template.command, range: command, offset, named: template.named };
  }

  private define(name: Token, template: Template | undefined): void {
    if (this.templates.size > MOST_DEFINES) {
      this.diagnostics.error('limit', name, `a score may have at most ${MOST_DEFINES} defines. Use fewer.`);
    } else if (template ?? !this.templates.has(name.text)) {
      // A faulty one is kept too, so that its uses are not faults as well.
      this.templates.set(name.text, template ?? { command: '', named: new Map(), damaged: true });
    }
  }

  /** A $n that is given no value stays, so a define of a define passes its values on. */
  private fill({ command, positional, named: own, damaged, defines }: Statement): Template | undefined {
    const base = this.templates.get(command.text);
    if (!base) {
      const otherwise = defines
        ? 'A define must follow the command that it is based on, and two cannot refer to each other.'
        : `Define it first, or use one of ${Object.keys(this.signatures).join(', ')}.`;
      const remedy = remedyFor(command.text, [...this.templates.keys()], otherwise);
      this.diagnostics.error('command', command, `there is no command ${quote(command.text)}. ${remedy}`);
      return undefined;
    }
    if (base.damaged) return base;
    const named = new Map<string, Assignment>();
    let arity = 0;
    for (const [key, { name, value }] of base.named) {
      arity = Math.max(arity, this.arityOf(value));
      named.set(key, { name, value: this.substitute(value, positional) });
    }
    const faults = own.filter((assignment) => !this.allows(base.command, assignment, defines !== undefined));
    for (const assignment of own) named.set(assignment.name.text, assignment);
    if (positional.length > arity) {
      const takes = arity === 0 ? 'takes its parameters by name, between { and }' : `takes ${arity} after its name`;
      this.diagnostics.error(
        'parameter',
        positional[arity],
        `this is one value too many: ${quote(command.text)} ${takes}. Is a ";" missing?`,
      );
    }
    return { command: base.command, named, damaged: damaged || faults.length > 0 || positional.length > arity };
  }

  private allows(command: string, { name, value }: Assignment, inDefine: boolean): boolean {
    const { fields } = this.signatures[command];
    if (!Object.hasOwn(fields, name.text)) {
      const remedy = remedyFor(name.text, Object.keys(fields), `It has ${Object.keys(fields).join(', ')}.`);
      this.diagnostics.error('parameter', name, `${command} has no parameter ${quote(name.text)}. ${remedy}`);
    } else if (placeOf(value) === 0 || (!inDefine && this.arityOf(value) > 0)) {
      this.diagnostics.error(
        'value',
        value,
        'only a define can use $1, $2 and so on, counting from 1. Write the value itself.',
      );
    } else if (value.kind === 'list' && this.arityOf(value) > 0 && value.items.length > MOST_LISTED_PLACEHOLDERS) {
      this.diagnostics.error(
        'limit',
        value,
        `a list with $n may hold at most ${MOST_LISTED_PLACEHOLDERS} numbers. Shorten it.`,
      );
    } else {
      return true;
    }
    return false;
  }

  private arityOf(value: Value): number {
    if (value.kind !== 'list') return placeOf(value) ?? 0;
    const arity =
      this.listArities.get(value) ?? value.items.reduce((most, item) => Math.max(most, placeOf(item) ?? 0), 0);
    this.listArities.set(value, arity);
    return arity;
  }

  private substitute(value: Value, positional: readonly Value[]): Value {
    if (this.arityOf(value) === 0) return value;
    if (value.kind !== 'list') return positional.at(this.arityOf(value) - 1) ?? value;
    const items = value.items.map((item) => {
      const given = this.substitute(item, positional);
      return given.kind === 'list' ? item : given;
    });
    return { ...value, items };
  }
}
