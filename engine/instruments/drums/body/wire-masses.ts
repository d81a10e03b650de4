// Snare wires as masses on springs, which the strainer presses against a head. The head throws them off once it pulls away
// faster than they can follow, and each landing is a small blow. They are too light to act back on its low modes.
import { MAX_KERNEL_FRAMES } from '../../../kernels/layout';
import { Random } from '../../../random';
import { type Hertz, type Metres, type MetresPerSecond, MILLISECOND, PERCENT } from '../../../units';
import type { HeadValues } from '../parameters';

const WIRES = 16;
/** With the strainer at 100: how fast a free wire swings, and how far into the head it would lie, were that not there. */
const FREQUENCY: Hertz = 520;
const PRELOAD: Metres = 4e-7;
/** A wire has many modes, so no two of its flights take the same time. This is how far its stiffness strays. */
const STRAY = 0.6;
/** A wire that lands more slowly stays. */
const STICKING: MetresPerSecond = 5e-4;
const REFERENCE_RATE: Hertz = 48000;

export class WireMasses {
  readonly random = new Random(0);
  /** For each frame, the speeds of its landings, with the sign of the place where each fell. */
  readonly blows = new Float32Array(MAX_KERNEL_FRAMES);
  private readonly heights = new Float64Array(WIRES);
  /** In metres a frame. */
  private readonly velocities = new Float64Array(WIRES);
  private readonly stiffnesses = new Float64Array(WIRES);
  private stiffness = NaN;
  private preload: Metres = NaN;
  private restitution = NaN;
  private lastHead: Metres = NaN;
  private lastHeadVelocity = NaN;
  private mayJump = false;
  private framesSinceBlow = 0;

  constructor(private readonly rate: Hertz) {
    this.still();
  }

  get rattling(): boolean {
    return this.framesSinceBlow < this.rate / 50;
  }

  configure({ strainer, wireTime }: HeadValues): void {
    const tension = strainer * PERCENT;
    const frequency = Math.min(FREQUENCY * Math.sqrt(tension), this.rate / 10);
    this.stiffness = ((2 * Math.PI * frequency) / this.rate) ** 2;
    this.preload = PRELOAD * tension;
    // A wire lands twice in each of its periods, and a tight one loses more each time.
    this.restitution = Math.exp(-tension / (2 * frequency * wireTime * MILLISECOND));
  }

  still(): void {
    this.heights.fill(0);
    this.velocities.fill(0);
    this.stiffnesses.fill(1);
    this.lastHead = this.lastHeadVelocity = 0;
    this.mayJump = false;
    this.framesSinceBlow = this.rate;
  }

  /** Modes that are dropped or retuned leave a step in the head's displacement, which is no motion and must throw no wire. */
  ignoreNextStep(): void {
    this.mayJump = true;
  }

  /** `head` holds its mean displacement in each frame. */
  step(head: Float32Array, frames: number): void {
    const { heights, velocities, stiffnesses, blows, stiffness, preload, restitution, rate, random } = this;
    const sticking = STICKING / rate;
    let { lastHead, lastHeadVelocity } = this;
    if (this.mayJump && frames > 0) {
      const jump = head[0] - lastHead - lastHeadVelocity;
      for (let wire = 0; wire < WIRES; wire++) heights[wire] += jump;
      lastHead += jump;
      this.mayJump = false;
    }
    for (let frame = 0; frame < frames; frame++) {
      const height = head[frame];
      const headVelocity = height - lastHead;
      let blow = 0;
      for (let wire = 0; wire < WIRES; wire++) {
        const gap = heights[wire] - lastHead;
        const spring = stiffness * stiffnesses[wire];
        const pull = spring * (gap + preload);
        velocities[wire] -= pull;
        heights[wire] += velocities[wire];
        if (heights[wire] >= height) continue;
        // Velocities lie half a frame behind heights. Taking the speed at the head itself keeps a bounce the same at any rate.
        const fall = spring * (1 - spring / 4) * Math.max(0, gap) * (gap + 2 * preload);
        const landing = Math.sqrt((headVelocity - velocities[wire] - pull / 2) ** 2 + fall);
        heights[wire] = height;
        velocities[wire] = headVelocity + (spring * preload) / 2;
        if (landing < sticking) continue;
        const chance = random.signed();
        velocities[wire] += restitution * landing;
        stiffnesses[wire] = 1 + STRAY * chance;
        blow += Math.sign(random.signed()) * landing;
      }
      lastHead = height;
      lastHeadVelocity = headVelocity;
      this.framesSinceBlow = blow === 0 ? Math.min(rate, this.framesSinceBlow + 1) : 0;
      blows[frame] = (blow * rate * rate) / REFERENCE_RATE;
    }
    this.lastHead = lastHead;
    this.lastHeadVelocity = lastHeadVelocity;
  }
}
