// One hand's noise on one string, as a force on the node under it.
import type { Address } from '../../../kernels/kernels';
import { HandNoise } from '../../../parts/hand-noise';
import type { ModelContext } from '../../context';
import type { Contact } from '../gestures';
import type { GuitarFamilyKernels } from '../kernel/compiled';
import { MAX_KERNEL_FRAMES } from '../../../kernels/layout';
import type { FamilyValues } from '../parameters';
import type { FdtdString } from './fdtd-string';

export class HandForce {
  readonly noise: HandNoise;
  private readonly call: GuitarFamilyKernels['call'];
  private readonly address: Address;
  private readonly forces: Float32Array;
  private position = 0;
  private node: Address = 0;

  constructor(
    kernels: GuitarFamilyKernels,
    { rate, values }: ModelContext<FamilyValues>,
    private readonly fdtd: FdtdString,
    which: 'fretting' | 'plucking',
  ) {
    this.call = kernels.call;
    this.noise = new HandNoise(rate, values);
    this.address = kernels.call.handOf(fdtd.address, which === 'plucking' ? 1 : 0);
    this.forces = kernels.newFloats(MAX_KERNEL_FRAMES);
  }

  play(contact: Contact): void {
    this.position = contact.position;
    this.findNode();
    this.noise.play(contact);
  }

  followGrid(): void {
    const { design } = this.fdtd.grid;
    this.noise.fit(design, design.winding);
    this.findNode();
  }

  /** Comes before the string is stepped through the same frames. */
  render(frames: number): void {
    const { noise, forces } = this;
    this.call.placeHand(this.address, noise.active ? this.node : 0, forces.byteOffset);
    if (noise.active) noise.render(forces, frames);
  }

  private findNode(): void {
    const { grid } = this.fdtd;
    let node = 1;
    while (node < grid.nodes - 2 && grid.positions[node + 1] <= this.position * grid.design.length) node++;
    this.node = this.fdtd.addressOf(node);
  }
}
