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

/** Past the end of a table the law goes on, scaled to meet the last partial that was measured. */
function rateInTable(table: DecayTable, partial: number, law: (partial: number) => DecayRate): DecayRate {
  const last = table.t60.length;
  if (partial <= last) return decayRateOf(table.t60[partial - 1]);
  return (decayRateOf(table.t60[last - 1]) * law(partial)) / law(last);
}

/**
 * The decay rate of each partial of a key. Between two measured keys it is interpolated on a logarithmic scale;
 * outside them the nearest table holds; with no table in reach it is the law's.
 */
export function decayRatesAt(
  tables: readonly DecayTable[],
  key: number,
  law: (partial: number) => DecayRate,
): (partial: number) => DecayRate {
  let below: DecayTable | undefined;
  let above: DecayTable | undefined;
  const weightOf = (table: DecayTable): number => 1 - Math.abs(key - table.key) / (table.reach ?? Infinity);
  for (const table of tables) {
    if (weightOf(table) <= 0) continue;
    if (table.key <= key && table.key > (below?.key ?? -Infinity)) below = table;
    if (table.key >= key && table.key < (above?.key ?? Infinity)) above = table;
  }
  const lower = below ?? above;
  const upper = above ?? below;
  if (!lower || !upper) return law;
  const share = lower === upper ? 0 : (key - lower.key) / (upper.key - lower.key);
  const weight = Math.max(weightOf(lower), weightOf(upper));
  return (partial) => {
    const measured = lerp(
      Math.log(rateInTable(lower, partial, law)),
      Math.log(rateInTable(upper, partial, law)),
      share,
    );
    return Math.exp(weight === 1 ? measured : lerp(Math.log(law(partial)), measured, weight));
  };
}
