import { lerp } from '../../../dsp/scalar';
import type { Random } from '../../../random';
import type { Hertz, Seconds } from '../../../units';

/** A smooth, aimless drift between -1 and 1, such as no hand is free of. */
export class Wander {
  value = 0;
  private from = 0;
  private to = 0;
  private progress = 1;

  constructor(
    private readonly random: Random,
    private readonly rate: Hertz,
  ) {}

  reset(): void {
    this.value = this.from = this.to = 0;
    this.progress = 1;
  }

  advance(step: Seconds): void {
    this.progress += step * this.rate;
    if (this.progress >= 1) {
      this.progress = 0;
      this.from = this.to;
      this.to = this.random.signed();
    }
    this.value = lerp(this.from, this.to, smoothStep(this.progress));
  }
}

/** From 0 to 1, starting and ending at rest. */
export function smoothStep(share: number): number {
  return share <= 0 ? 0 : share >= 1 ? 1 : share * share * (3 - 2 * share);
}
