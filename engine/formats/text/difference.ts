export interface Difference {
  readonly from: number;
  readonly to: number;
  readonly insert: string;
}

/** The one stretch in which two texts differ. */
export function differenceOf(before: string, after: string): Difference {
  const shorter = Math.min(before.length, after.length);
  let [from, tail] = [0, 0];
  while (from < shorter && before[from] === after[from]) from++;
  while (tail < shorter - from && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  return { from, to: before.length - tail, insert: after.slice(from, after.length - tail) };
}

/** Two edits of one text, both kept. Where they overlap, only the later is. */
export function merged(base: string, earlier: string, later: string): string {
  if (earlier === base) return later;
  const [first, second] = [earlier, later].map((text) => differenceOf(base, text)).sort((a, b) => a.from - b.from);
  if (first.to > second.from) return later;
  return (
    base.slice(0, first.from) + first.insert + base.slice(first.to, second.from) + second.insert + base.slice(second.to)
  );
}
