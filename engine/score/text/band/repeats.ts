// Writes out the repeats of one lane, which may run over several lines.
import type { Diagnostics } from '../syntax/diagnostics';
import type { Budget, Entry, Layer, WrittenBar } from './model';

export class Repeats {
  /** Since the repeat opened: the bars of every pass, and those of the ending that is being read. */
  private common: WrittenBar[] = [];
  private ending: WrittenBar[] | undefined;
  /** The last entry closed a repeat, so an ending may follow. */
  private closed = false;
  private previous: WrittenBar | undefined;
  private asides: Layer[] = [];

  constructor(
    private readonly budget: Budget,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** A repeat with no opening sign goes back to here. */
  open(): void {
    this.common = [];
    this.ending = undefined;
    this.closed = false;
  }

  /** The bars in the order in which they are played. */
  unfold(entries: readonly Entry[]): WrittenBar[] {
    const played: WrittenBar[] = [];
    const add = (bar: WrittenBar): void => {
      if (this.closed) this.open();
      const whole = [...this.asides.splice(0), ...bar];
      (this.ending ?? this.common).push(whole);
      played.push(whole);
      this.previous = bar;
    };
    for (const entry of entries) {
      if (!('sign' in entry)) {
        add(entry);
      } else if (entry.sign === 'carry') {
        this.asides.push(entry.layer);
      } else if (entry.sign === 'again') {
        if (!this.previous)
          this.diagnostics.error('bar', entry.range, '% repeats the bar before it, and there is none.');
        this.budget.spendOn([this.previous ?? []], 1, entry.range);
        add((this.previous ?? []).map((layer) => ({ ...layer, use: entry.range })));
      } else if (entry.sign === 'open') {
        this.open();
      } else if (entry.sign === 'ending') {
        this.ending = [];
        this.closed = false;
      } else {
        const pass = [...this.common, ...(this.ending ?? [])];
        this.budget.spendOn(pass, entry.times - 1, entry.range);
        for (let turn = 2; turn <= entry.times && pass.length > 0; turn++) {
          for (const bar of turn < entry.times ? pass : this.common) played.push(bar);
        }
        this.closed = true;
      }
    }
    return played;
  }
}
