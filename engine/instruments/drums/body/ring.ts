import type { Address, Row } from '../../../kernels/kernels';
import type { DecayRate, Hertz, MetresPerSecond } from '../../../units';
import type { DrumsKernels } from '../kernel/compiled';
import { type Membrane, membraneModes } from './membrane';
import { ModeBank } from './mode-bank';

const MODES = 32;
/** The share of the radius at which the shell's shaking is taken to push the head. */
const NEAR_RIM = 0.82;

/**
 * The ring of a lower head. The shell passes it a little of each blow, and it takes no part in the damping of the upper
 * head. So a drum dies away in two stages: a thud, and then a quiet tone.
 */
export class Ring {
  private readonly modes: ModeBank;
  private readonly shape: Row;
  private readonly address: Address;
  private share = 0;

  constructor(
    private readonly kernels: DrumsKernels,
    rate: Hertz,
  ) {
    this.modes = new ModeBank(kernels, rate);
    this.shape = kernels.newRow();
    this.address = kernels.call.createDrum(this.modes.bank.address, this.modes.gains.address, this.shape.address);
  }

  /** `share` is how much of the blow reaches it. Call `tune` before the next frame. */
  design(head: Membrane, share: number): void {
    this.share = share;
    if (share === 0) {
      this.stop();
      return;
    }
    const list = membraneModes(head, MODES);
    this.modes.load(list);
    list.forEach((mode, index) => (this.shape.values[index] = share * mode.shapeAt(NEAR_RIM)));
    this.kernels.call.throwMallet(this.address, 0, 0, 0);
  }

  tune(damping: DecayRate): void {
    if (this.share > 0) this.modes.tune(1, damping);
  }

  /** Stops the modes slower than `floor`, and says whether any is left. */
  cull(floor: MetresPerSecond): boolean {
    if (this.modes.moving) this.modes.cull(floor);
    return this.modes.moving;
  }

  /** `forces` are those on the upper head, while there are any. */
  addTo(sound: Float32Array, frames: number, forces: Row | undefined): void {
    const { bank, moving } = this.modes;
    if (forces && this.share > 0) this.kernels.call.driveDrum(this.address, forces.address, frames);
    else if (moving) this.kernels.call.ringResonators(bank.address, frames);
    else return;
    const [own] = bank.outputs;
    for (let frame = 0; frame < frames; frame++) sound[frame] += own[frame];
  }

  stop(): void {
    this.modes.bank.stop();
  }
}
