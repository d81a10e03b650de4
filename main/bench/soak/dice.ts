import { Random } from '../../../engine/random';
import type { Seconds } from '../../../engine/units';

/** A soak acts, and listens, this often. */
export const STEP: Seconds = 0.04;

export class Dice {
  private readonly random: Random;

  constructor(seed: number) {
    this.random = new Random(seed);
  }

  share(): number {
    return (1 + this.random.signed()) / 2;
  }

  below(count: number): number {
    return Math.floor(this.share() * count);
  }

  oneOf<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  /** Whether this is a step for something that happens so many times a second. */
  happens(eachSecond: number): boolean {
    return this.share() < eachSecond * STEP;
  }
}
