// Snare wires as masses on springs, which the strainer presses against a head. The head throws them off once it pulls away
// faster than they can follow, and each landing is a small blow. They are too light to act back on its low modes.
import type { Address } from '../../../kernels/kernels';
import { MAX_KERNEL_FRAMES } from '../../../kernels/layout';
import { type Hertz, type Metres, type MetresPerSecond, MILLISECOND, PERCENT } from '../../../units';
import type { DrumsKernels } from '../kernel/compiled';
import type { HeadValues } from '../parameters';

/** With the strainer at 100: how fast a free wire swings, and how far into the head it would lie, were that not there. */
const FREQUENCY: Hertz = 520;
const PRELOAD: Metres = 4e-7;
/** A wire that lands more slowly stays. */
const STICKING: MetresPerSecond = 5e-4;

export class WireMasses {
  /** For each frame, the speeds of its landings in metres a frame, with the sign of the place where each fell. */
  readonly blows: Float32Array;
  private readonly call: DrumsKernels['call'];
  private readonly address: Address;
  private mayJump = false;
  private framesSinceBlow = 0;

  constructor(
    kernels: DrumsKernels,
    private readonly rate: Hertz,
  ) {
    this.call = kernels.call;
    this.blows = kernels.newFloats(MAX_KERNEL_FRAMES);
    this.address = this.call.createWires();
    this.still();
  }

  get rattling(): boolean {
    return this.framesSinceBlow < this.rate / 50;
  }

  seed(seed: number): void {
    this.call.seedWires(this.address, seed);
  }

  configure({ strainer, wireTime }: HeadValues): void {
    const { rate } = this;
    const tension = strainer * PERCENT;
    const frequency = Math.min(FREQUENCY * Math.sqrt(tension), rate / 10);
    // A wire lands twice in each of its periods, and a tight one loses more each time.
    const restitution = Math.exp(-tension / (2 * frequency * wireTime * MILLISECOND));
    const stiffness = ((2 * Math.PI * frequency) / rate) ** 2;
    this.call.setWires(this.address, stiffness, PRELOAD * tension, restitution, STICKING / rate);
  }

  still(): void {
    this.call.stillWires(this.address);
    this.mayJump = false;
    this.framesSinceBlow = this.rate;
  }

  /** Modes that are dropped or retuned leave a step in the head's displacement, which is no motion and must throw no wire. */
  ignoreNextStep(): void {
    this.mayJump = true;
  }

  /** `head` is in the kernels' memory, and holds its mean displacement in each frame. */
  step(head: Float32Array, frames: number): void {
    if (frames === 0) return;
    const last = this.call.stepWires(
      this.address,
      head.byteOffset,
      this.blows.byteOffset,
      frames,
      Number(this.mayJump),
    );
    this.mayJump = false;
    this.framesSinceBlow = last < 0 ? Math.min(this.rate, this.framesSinceBlow + frames) : frames - 1 - last;
  }
}
