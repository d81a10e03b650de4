// A line of music as it has been read, before it is given its place in time.
import type { ParameterValue } from '../../../patches/parameters';
import type { Beats } from '../../../units';
import type { Chord } from '../../model/chords';
import type { Metre, Swing } from '../../model/grid';
import type { LoudnessSign } from '../../model/hairpins';
import type { Marks } from '../../model/marks';
import { MAX_ITEMS } from '../../model/piece';
import type { Range } from '../../model/range';
import type { Diagnostics } from '../syntax/diagnostics';

export interface LineNote {
  readonly key: number;
  readonly string?: number;
  readonly marks: Marks;
  readonly tied: boolean;
  readonly range: Range;
}

/** Notes that start together. With no notes and no chord it is a rest. */
export interface Sound {
  readonly kind: 'sound';
  /** In a line that is spread over its bar, the number of cells. */
  length: Beats;
  readonly notes: readonly LineNote[];
  /** A rest with no length of its own, which fills a bar if it is alone there. */
  readonly fillsBar?: boolean;
  /** The numbers of its mark, which a rest may have too. */
  readonly fermata?: readonly number[];
  readonly chord?: Omit<LineNote, 'key'> & { readonly symbol: Chord };
  /** Its words, and the length that they give it before any tuplet. A grid's cells have neither. */
  readonly text?: Range & { readonly length: Beats };
  /** The name of the pattern that it comes from, where that stands within a bar. */
  readonly use?: Range;
}

/** What holds for the whole band, from the start of a bar. */
export interface BarSetting {
  readonly kind: 'bar';
  readonly metre?: Metre;
  readonly pickup?: Beats;
  readonly fifths?: number;
  readonly swing?: Swing | null;
}

/** Of the tempo, a control or a parameter. */
export interface Change {
  readonly kind: 'change';
  readonly target: string;
  /** Left out unless it is of the mix. */
  readonly scope?: 'strip' | 'master';
  readonly value: ParameterValue;
  /** How long it takes, if it is gradual. */
  readonly ramp?: Beats | 'bar';
  readonly range: Range;
}

export type Item =
  | Sound
  | BarSetting
  | Change
  | { readonly kind: 'loudness'; readonly sign: LoudnessSign['sign'] }
  /** With `afresh`, those in force end first. */
  | { readonly kind: 'marks'; readonly marks: Marks; readonly afresh: boolean }
  | { readonly kind: 'strum'; readonly cells: string }
  /** Its statements lie in the range. */
  | { readonly kind: 'gesture'; readonly range: Range };

/** What one line has in one bar. */
export interface Layer {
  readonly items: readonly Item[];
  readonly length: Beats;
  /** Notes have lengths of their own, while the cells of a grid or of a line of chords share the bar. */
  readonly kind: 'notes' | 'grid' | 'chords';
  /** Its length need not be that of a bar: it has no bar lines, or a fault that has been told. */
  readonly unchecked: boolean;
  readonly range: Range;
  /** The word that stands for it in its lane, if it is not written out there: a pattern's name, % or R. */
  readonly use?: Range;
}

/** A pattern of several lines gives several layers. */
export type WrittenBar = readonly Layer[];

export type RepeatSign =
  | { readonly sign: 'open' }
  | { readonly sign: 'close'; readonly times: number; readonly range: Range }
  | { readonly sign: 'ending' }
  /** Signs with no notes, which belong to the start of the next bar. */
  | { readonly sign: 'carry'; readonly layer: Layer }
  | { readonly sign: 'again'; readonly range: Range };

export type Entry = WrittenBar | RepeatSign;

/** Ends the reading of a score that has passed a limit, which has been told. */
export class PastLimit extends Error {}

/** Bounds the work that a short text can ask for through patterns and repeats. */
export class Budget {
  private spent = 0;

  constructor(private readonly diagnostics: Diagnostics) {}

  spend(items: number, range: Range): void {
    this.spent += items;
    if (this.spent > MAX_ITEMS)
      this.refuse(
        range,
        `a score may have at most ${MAX_ITEMS} notes, rests and changes, with its repeats written out. Split it.`,
      );
  }

  spendOn(entries: readonly Entry[], times: number, range: Range): void {
    const weightOf = (entry: Entry): number =>
      'sign' in entry ? 1 : entry.reduce((sum, { items }) => sum + items.length, 1);
    this.spend(times * entries.reduce((sum, entry) => sum + weightOf(entry), 0), range);
  }

  refuse(range: Range, message: string): never {
    this.diagnostics.error('limit', range, message);
    throw new PastLimit();
  }
}
