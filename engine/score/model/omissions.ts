// What is not played as a file has it.

/**
 * Notes that are `dropped`, `silent` or `merged` make no sound of their own. Those that are `moved`, `shortened`,
 * `limited` or on a `stand-in` do. The count of a `mark` is one of marks.
 */
export type OmissionKind = 'dropped' | 'silent' | 'merged' | 'moved' | 'shortened' | 'limited' | 'stand-in' | 'mark';

export interface Omission {
  /** Its name. */
  readonly track: string;
  /** Its number from 1, where that is known, since names may repeat. */
  readonly number?: number;
  readonly kind: OmissionKind;
  readonly count: number;
  /** Reads on from the track's name. */
  readonly text: string;
}

const MOST_NAMED = 6;

/** The first few of a list. */
export function someOf(names: readonly string[]): string {
  const more = names.length - MOST_NAMED;
  return more > 1 ? `${names.slice(0, MOST_NAMED).join(', ')} and ${more} more` : names.join(', ');
}

/** Nothing if the count is 0. `fate` reads on from "3 notes are". */
export function notesOmitted(track: string, kind: OmissionKind, count: number, fate: string): Omission[] {
  return count > 0 ? [{ track, kind, count, text: `${count} ${count === 1 ? 'note is' : 'notes are'} ${fate}` }] : [];
}

/** Counts the marks that are passed over, by their names. */
export class IgnoredMarks {
  private readonly counts = new Map<string, number>();

  add(name: string): void {
    this.counts.set(name, (this.counts.get(name) ?? 0) + 1);
  }

  omissions(track: string): Omission[] {
    const counts = [...this.counts].sort((first, second) => second[1] - first[1]);
    const count = counts.reduce((sum, [, each]) => sum + each, 0);
    const names = someOf(counts.map(([name, each]) => (each > 1 ? `${name} ×${each}` : name)));
    const text = `${count} ${count === 1 ? 'mark is' : 'marks are'} ignored (${names})`;
    return count > 0 ? [{ track, kind: 'mark', count, text }] : [];
  }
}
