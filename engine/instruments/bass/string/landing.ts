import { glide, glideShare } from '../../../dsp/scalar';
import type { Seconds } from '../../../units';

/** Flesh lands on a string gradually, which is why a release does not click. */
const LANDING_TIME: Seconds = 0.008;
const LANDED = 1e-3;

/** How firmly a hand lies on a string, from 0 to 1. */
export class Landing {
  target = 0;
  amount = 0;
  private readonly share: number;

  constructor(tickPeriod: Seconds, time = LANDING_TIME) {
    this.share = glideShare(tickPeriod, time);
  }

  clear(): void {
    this.amount = this.target = 0;
  }

  /** The hands are in place before a new note is struck. */
  arrive(): void {
    this.amount = this.target;
  }

  /** Says whether it has moved. */
  tick(): boolean {
    if (this.amount === this.target) return false;
    this.amount = glide(this.amount, this.target, this.share, LANDED);
    return true;
  }
}
