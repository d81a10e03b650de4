import { Biquad } from '../dsp/biquad';
import type { Hertz } from '../units';

/** The same filter sections in series on both sides. */
export class StereoFilter {
  private readonly sides: readonly (readonly [Biquad, Biquad])[];
  private readonly used: boolean[];

  constructor(rate: Hertz, sections: number) {
    this.sides = Array.from({ length: sections }, () => [new Biquad(rate), new Biquad(rate)]);
    this.used = this.sides.map(() => false);
  }

  /** Gives the filter to design, after which `match` must follow. A section that is not `used` is skipped. */
  section(section: number, used: boolean): Biquad | undefined {
    const pair = this.sides[section];
    this.used[section] = used;
    if (used) return pair[0];
    for (const filter of pair) filter.clear();
    return undefined;
  }

  /** Gives the right side the left's design. */
  match(): void {
    for (const pair of this.sides) pair[1].match(pair[0]);
  }

  process(left: Float32Array, right: Float32Array, frames: number): void {
    for (let section = 0; section < this.sides.length; section++) {
      const pair = this.sides[section];
      if (this.used[section]) pair[0].processWith(pair[1], left, right, frames);
    }
  }

  settle(): void {
    for (const pair of this.sides) for (const filter of pair) filter.settle();
  }

  clear(): void {
    for (const pair of this.sides) for (const filter of pair) filter.clear();
  }
}
