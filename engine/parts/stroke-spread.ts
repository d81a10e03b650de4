// How one stroke of a player differs from the next.
import type { Random } from '../random';
import { DEGREE, gainOfDecibels, PERCENT, type Radians } from '../units';

/** The most that each strays, with `variation` at its top. Most strokes stray a third as far. */
const MOST = { decibels: 4, position: 0.35, angle: 18 * DEGREE, release: 0.8, time: 0.6 };

export class StrokeSpread {
  /** Factors on the force, on the distance from the bridge, on the time to slip off, and on the time that the stroke takes. */
  force = NaN;
  position = NaN;
  release = NaN;
  time = NaN;
  /** To be added. */
  angle: Radians = NaN;
  /** From -1 to 1. An arm drifts, so each stroke lands near the last. */
  private drift = 0;
  private stray = NaN;

  constructor(private readonly random: Random) {}

  reset(): void {
    this.drift = 0;
  }

  /** Finds the next stroke's. */
  draw({ variation }: { readonly variation: number }): void {
    const amount = variation * PERCENT;
    this.drawStray();
    this.force = gainOfDecibels(MOST.decibels * amount * this.stray);
    this.drawStray();
    this.drift = 0.25 * this.drift + 0.75 * this.stray;
    this.position = 1 + MOST.position * amount * this.drift;
    this.drawStray();
    this.angle = MOST.angle * amount * this.stray;
    this.drawStray();
    this.release = 1 + MOST.release * amount * this.stray;
    this.drawStray();
    this.time = 1 + MOST.time * amount * this.stray;
  }

  /** From -1 to 1, and most often near the middle. */
  private drawStray(): void {
    this.stray = (this.random.signed() + this.random.signed()) / 2;
  }
}
