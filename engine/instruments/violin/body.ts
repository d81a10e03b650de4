import { USABLE_SHARE_OF_RATE } from '../../kernels/mode-terms';
import { ResonatorBank } from '../../kernels/resonator-bank';
import type { Hertz } from '../../units';
import { BODY_MODES, bodyModes } from './body-modes';
import type { ViolinKernels } from './kernels';
import type { ViolinValues } from './parameters';
import type { StringLanes } from './string-lanes';

/** Turns the force on the bridge into sound at two ears. */
export interface Body {
  render(lanes: StringLanes, left: Float32Array, right: Float32Array, frames: number): void;
  still(): void;
}

export class ModalBody implements Body {
  private readonly bank: ResonatorBank;

  constructor(
    private readonly kernels: ViolinKernels,
    private readonly rate: Hertz,
  ) {
    this.bank = new ResonatorBank(kernels);
    this.bank.resize(BODY_MODES);
  }

  reconfigure(values: ViolinValues): void {
    const { keep, pull, taps, place } = this.bank;
    bodyModes(values).forEach(({ frequency, lossFactor, left, right }, mode) => {
      const audible = frequency < USABLE_SHARE_OF_RATE * this.rate;
      const angle = (2 * Math.PI * Math.min(frequency, USABLE_SHARE_OF_RATE * this.rate)) / this.rate;
      const kept = Math.exp(-lossFactor * angle);
      const newPull = (1 + kept) * (1 - Math.cos(angle));
      // Moved in step with the spring, a mode neither gains energy nor jumps under a steady force.
      place.values[mode] *= Math.min(1, pull.values[mode] / newPull);
      keep.values[mode] = kept;
      pull.values[mode] = newPull;
      // Scaled so that the response at resonance is the mode's own, at any rate.
      const scale = audible ? (1 - kept) * Math.cos(angle / 2) : 0;
      taps[0].values[mode] = scale * left;
      taps[1].values[mode] = scale * right;
    });
  }

  render(lanes: StringLanes, left: Float32Array, right: Float32Array, frames: number): void {
    const [toLeft, toRight] = this.bank.outputs;
    this.kernels.call.driveResonators(this.bank.address, lanes.forceAddress, frames);
    for (let frame = 0; frame < frames; frame++) {
      left[frame] = toLeft[frame];
      right[frame] = toRight[frame];
    }
  }

  still(): void {
    this.bank.stop();
  }
}
