// Faults in a score, each with its place. Reading goes on after one, so that an editor can show them all.
import { InputError } from '../../../errors';
import type { Range } from '../../model/range';

export interface Diagnostic {
  readonly code: 'syntax' | 'command' | 'parameter' | 'value' | 'instrument' | 'playing' | 'bar' | 'limit';
  /** A hint is for an editor alone, since playing says the same. */
  readonly severity: 'error' | 'warning' | 'hint';
  readonly range: Range;
  /** The cause, and then what to do about it. */
  readonly message: string;
}

const MOST_OF_A_SEVERITY = 100;

export class Diagnostics {
  readonly all: Diagnostic[] = [];
  private readonly counts = { error: 0, warning: 0, hint: 0 };

  get failed(): boolean {
    return this.counts.error > 0;
  }

  /** So many errors that the text is hardly a score, and reading may stop. */
  get hopeless(): boolean {
    return this.counts.error >= MOST_OF_A_SEVERITY;
  }

  error(code: Diagnostic['code'], range: Range, message: string): void {
    this.add({ code, severity: 'error', range, message });
  }

  warn(code: Diagnostic['code'], range: Range, message: string): void {
    this.add({ code, severity: 'warning', range, message });
  }

  hint(code: Diagnostic['code'], range: Range, message: string): void {
    this.add({ code, severity: 'hint', range, message });
  }

  /** Runs `work`. An input error from it becomes an error at `range`, and gives undefined. */
  attempt<Result>(code: Diagnostic['code'], range: Range, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.error(code, range, error.message);
      return undefined;
    }
  }

  /** A fault inside a define is met at each use, and told once. */
  private add(diagnostic: Diagnostic): void {
    const { severity, range, message } = diagnostic;
    if (this.counts[severity] >= MOST_OF_A_SEVERITY) return;
    if (this.all.some((known) => known.range.from === range.from && known.message === message)) return;
    this.counts[severity]++;
    this.all.push({ ...diagnostic, range: { from: range.from, to: range.to } });
  }
}

/** As compilers write it: FILE:LINE:COLUMN: message. Both count from 1. */
export function formatDiagnostic(file: string, text: string, { range, message }: Diagnostic): string {
  const lines = text.slice(0, range.from).split(/\r\n|\r|\n/);
  return `${file}:${lines.length}:${Array.from(lines[lines.length - 1]).length + 1}: ${message}`;
}

const LONGEST_COMPARED = 40;

export function editDistance(first: string, second: string): number {
  let row = Array.from({ length: second.length + 1 }, (_, index) => index);
  for (let line = 0; line < first.length; line++) {
    const next = [line + 1];
    for (let at = 0; at < second.length; at++) {
      next.push(Math.min(next[at] + 1, row[at + 1] + 1, row[at] + (first[line] === second[at] ? 0 : 1)));
    }
    row = next;
  }
  return row[second.length];
}

/** The nearest name if the word looks like a slip for it, or else `otherwise`. */
export function remedyFor(word: string, names: readonly string[], otherwise: string): string {
  const simple = (name: string): string => name.slice(0, LONGEST_COMPARED).toLowerCase();
  const distances = names.map((name) => editDistance(simple(word), simple(name)));
  const least = distances.reduce((lowest, distance) => Math.min(lowest, distance), Infinity);
  return least <= Math.min(2, word.length / 2) ? `Did you mean ${names[distances.indexOf(least)]}?` : otherwise;
}
