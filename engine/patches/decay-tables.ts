// Measured decay times, note by note, which take the place of a string's loss law.
import { lerp } from '../dsp/scalar';
import { type DecayRate, decayRateOf, type Seconds } from '../units';

export interface DecayTable {
  readonly key: number;
  /** Semitones over which it gives way to the law. Without that it holds as far as the next table, or for all keys. */
  readonly reach?: number;
  /** For partials 1, 2, 3 and so on, the time to fall by 60 dB. */
  readonly t60: readonly Seconds[];
}

/** How fast each partial of a string decays. The answer is left in `rate`, since V8 would box one that is returned. */
export interface PartialDecay {
  readonly rate: DecayRate;
  find(partial: number): void;
}

// Packed tables follow one another:  | KEY REACH COUNT | a decay rate for each partial ... |
const KEY = 0;
const REACH = 1;
const COUNT = 2;
const HEADER = 3;
const NO_TABLE = -1;
const NO_TABLES = new Float64Array(0);

interface ChosenTable {
  start: number;
  /** The law's rate for its last partial. */
  lawAtEnd: DecayRate;
  /** Of the partial that was last read. */
  logRate: number;
}

export function packDecayTables(tables: readonly DecayTable[] = []): Float64Array {
  return Float64Array.from(
    tables.flatMap(({ key, reach = Infinity, t60 }) => [key, reach, t60.length, ...t60.map(decayRateOf)]),
  );
}

/**
 * The decay of each partial of a key. Between two measured keys it is interpolated on a logarithmic scale; outside them
 * the nearest table holds; with no table in reach it is the law's.
 */
export class MeasuredDecay implements PartialDecay {
  rate: DecayRate = 0;
  /** From `packDecayTables`. Call `chooseTables` after a change of these, of the key or of the law. */
  tables: Float64Array = NO_TABLES;
  key = 0;
  private readonly lower: ChosenTable = { start: NO_TABLE, lawAtEnd: 1, logRate: 0 };
  private readonly upper: ChosenTable = { start: NO_TABLE, lawAtEnd: 1, logRate: 0 };
  /** Of the upper table against the lower, and of both against the law. */
  private share = 0;
  private weight = 0;

  constructor(private readonly law: PartialDecay) {}

  /** Whether any table has a say in the key's decay. */
  get isMeasured(): boolean {
    return this.lower.start !== NO_TABLE;
  }

  chooseTables(): void {
    const { tables, key, lower, upper } = this;
    let below = NO_TABLE;
    let above = NO_TABLE;
    for (let start = 0; start < tables.length; start += HEADER + tables[start + COUNT]) {
      if (this.weightOf(start) <= 0) continue;
      const measured = tables[start + KEY];
      if (measured <= key && (below === NO_TABLE || measured > tables[below + KEY])) below = start;
      if (measured >= key && (above === NO_TABLE || measured < tables[above + KEY])) above = start;
    }
    lower.start = below === NO_TABLE ? above : below;
    upper.start = above === NO_TABLE ? below : above;
    if (lower.start === NO_TABLE) return;
    const span = tables[upper.start + KEY] - tables[lower.start + KEY];
    this.share = span === 0 ? 0 : (key - tables[lower.start + KEY]) / span;
    this.weight = Math.max(this.weightOf(lower.start), this.weightOf(upper.start));
    this.meetLaw(lower);
    this.meetLaw(upper);
  }

  find(partial: number): void {
    const { law, lower, upper, weight } = this;
    law.find(partial);
    this.rate = law.rate;
    if (lower.start === NO_TABLE) return;
    this.read(lower, partial);
    this.read(upper, partial);
    const measured = lerp(lower.logRate, upper.logRate, this.share);
    this.rate = Math.exp(weight === 1 ? measured : lerp(Math.log(law.rate), measured, weight));
  }

  private weightOf(start: number): number {
    return 1 - Math.abs(this.key - this.tables[start + KEY]) / this.tables[start + REACH];
  }

  private meetLaw(table: ChosenTable): void {
    this.law.find(this.tables[table.start + COUNT]);
    table.lawAtEnd = this.law.rate;
  }

  /** Past the end of a table the law goes on, scaled to meet the last partial that was measured. */
  private read(table: ChosenTable, partial: number): void {
    const last = this.tables[table.start + COUNT];
    const rate = this.tables[table.start + HEADER + Math.min(partial, last) - 1];
    table.logRate = Math.log(partial <= last ? rate : (rate * this.law.rate) / table.lawAtEnd);
  }
}
