import { lerp } from '../../../dsp/scalar';
import type { Random } from '../../../random';
import type { Hertz, Seconds } from '../../../units';

/** A smooth, aimless drift between -1 and 1, such as no hand is free of. */
export class Wander {
  private from = 0;
  private to = 0;
  private progress = 1;

  constructor(
    private readonly random: Random,
    private readonly rate: Hertz,
  ) {}

  next(step: Seconds): number {
    this.progress += step * this.rate;
    if (this.progress >= 1) {
      this.progress = 0;
      this.from = this.to;
      this.to = this.random.signed();
    }
    return lerp(this.from, this.to, smoothStep(this.progress));
  }
}

/** From 0 to 1, starting and ending at rest. */
export function smoothStep(share: number): number {
  return share <= 0 ? 0 : share >= 1 ? 1 : share * share * (3 - 2 * share);
}
