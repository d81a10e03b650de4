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

  /** A section that is not `used` is skipped. */
  design(section: number, used: boolean, design: (filter: Biquad) => void): void {
    this.used[section] = used;
    for (const filter of this.sides[section]) {
      if (used) design(filter);
      else filter.clear();
    }
  }

  process(left: Float32Array, right: Float32Array, frames: number): void {
    for (let section = 0; section < this.sides.length; section++) {
      if (!this.used[section]) continue;
      this.sides[section][0].process(left, frames);
      this.sides[section][1].process(right, frames);
    }
  }

  settle(): void {
    for (const pair of this.sides) for (const filter of pair) filter.settle();
  }

  clear(): void {
    for (const pair of this.sides) for (const filter of pair) filter.clear();
  }
}
