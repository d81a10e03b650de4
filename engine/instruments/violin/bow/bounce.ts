import type { Seconds } from '../../../units';

/** The hair and the stick are a spring with this damping ratio. */
const DAMPING = 0.05;
/** The hand leans on the bow with this share of the force that the throw alone would reach. */
const LEAN = 0.3;
const SUBSTEPS = 4;

/**
 * A bow that is thrown at the string: a mass that bounces on the spring of its own stick and hair. Each bounce is lower
 * than the last, so they come ever sooner. Time is counted in radians of that spring, and the throw has a speed of 1.
 */
export class Bounce {
  /** Of the spring's half period. The nearer the tip, the shorter. */
  contactTime: Seconds = 1;
  /** How often it has left the string. */
  rebounds = 0;
  private depth = 0;
  private velocity = 0;

  constructor(private readonly tickPeriod: Seconds) {}

  /** About 1 at the height of the first bounce. */
  get force(): number {
    return Math.max(0, this.depth) / (1 + LEAN);
  }

  throw(): void {
    this.depth = LEAN;
    this.velocity = 1;
    this.rebounds = 0;
  }

  tick(): void {
    const step = (Math.PI * this.tickPeriod) / (SUBSTEPS * this.contactTime);
    for (let substep = 0; substep < SUBSTEPS; substep++) {
      const touching = this.depth > 0;
      this.velocity += step * (touching ? LEAN - this.depth - 2 * DAMPING * this.velocity : LEAN);
      this.depth += step * this.velocity;
      if (touching && this.depth <= 0) this.rebounds++;
    }
  }
}
