import type { Address, Row } from '../../../kernels/kernels';
import { type Hertz, type MetresPerSecond, PERCENT } from '../../../units';
import type { DrumsKernels } from '../kernel/compiled';
import type { HeadValues } from '../parameters';
import { type Membrane, MembraneModes } from './membrane';
import { ModeBank } from './mode-bank';

const MODES = 32;
/** Where the shell's shaking is taken to push the head. */
const NEAR_RIM = { position: 0.82 };

/**
 * The ring of a lower head. The shell passes it a little of each blow, and it takes no part in the damping of the upper
 * head. So a drum dies away in two stages: a thud, and then a quiet tone.
 */
export class Ring {
  readonly modes: ModeBank;
  private readonly list = new MembraneModes(MODES);
  private readonly shape: Row;
  private readonly address: Address;
  private share = 0;

  constructor(
    private readonly kernels: DrumsKernels,
    rate: Hertz,
    floor: MetresPerSecond,
  ) {
    this.modes = new ModeBank(kernels, rate, floor);
    this.modes.tension = 1;
    this.shape = kernels.newRow();
    this.address = kernels.call.createDrum(this.modes.bank.address, this.modes.gains.address, this.shape.address);
  }

  /** Call `tune` before the next frame. */
  design(head: Membrane, values: HeadValues): void {
    const { list } = this;
    this.share = values.ring * PERCENT;
    if (this.share === 0) return this.stop();
    list.design(head);
    list.aim(NEAR_RIM);
    this.modes.load(list);
    for (let mode = 0; mode < MODES; mode++) this.shape.values[mode] = this.share * list.shapes[mode];
    this.kernels.call.throwMallet(this.address, 0, 0, 0);
  }

  tune(): void {
    if (this.share > 0) this.modes.tune();
  }

  /** Stops the modes that are too slow to hear, and says whether any is left. */
  cull(): boolean {
    if (this.modes.moving) this.modes.cull();
    return this.modes.moving;
  }

  /** `forces` are those on the upper head, while there are any. */
  addTo(sound: Float32Array, frames: number, forces: Row | undefined): void {
    const { bank, moving } = this.modes;
    if (forces && this.share > 0) this.kernels.call.driveDrum(this.address, forces.address, frames);
    else if (moving) this.kernels.call.ringResonators(bank.address, frames);
    else return;
    const own = bank.outputs[0];
    for (let frame = 0; frame < frames; frame++) sound[frame] += own[frame];
  }

  stop(): void {
    this.modes.bank.stop();
  }
}
