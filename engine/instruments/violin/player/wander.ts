import { lerp } from '../../../dsp/scalar';
import type { Random } from '../../../random';
import type { Hertz, Seconds } from '../../../units';

/** A smooth, aimless drift between -1 and 1, such as no hand is free of. */
export class Wander {
  value = 0;
  private from = 0;
  private to = 0;
  private lastDraw = 0;
  private progress = 1;
  private readonly stride: number = 0;

  /** A tremor takes back each of its moves with the next, so it stays centred even over a short time. */
  constructor(
    private readonly random: Random,
    rate: Hertz,
    tickPeriod: Seconds,
    private readonly kind: 'drift' | 'tremor' = 'drift',
  ) {
    this.stride = rate * tickPeriod;
  }

  reset(): void {
    this.value = this.from = this.to = this.lastDraw = 0;
    this.progress = 1;
  }

  tick(): void {
    this.progress += this.stride;
    if (this.progress >= 1) {
      const draw = this.random.signed();
      this.progress = 0;
      this.from = this.to;
      this.to = this.kind === 'tremor' ? (draw - this.lastDraw) / 2 : draw;
      this.lastDraw = draw;
    }
    this.value = lerp(this.from, this.to, smoothStep(this.progress));
  }
}

/** From 0 to 1, starting and ending at rest. */
export function smoothStep(share: number): number {
  return share <= 0 ? 0 : share >= 1 ? 1 : share * share * (3 - 2 * share);
}
