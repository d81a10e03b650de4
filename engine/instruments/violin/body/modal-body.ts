import { glide, glideShare } from '../../../dsp/scalar';
import { USABLE_SHARE_OF_RATE } from '../../../kernels/mode-terms';
import { ResonatorBank } from '../../../kernels/resonator-bank';
import type { Hertz, Seconds } from '../../../units';
import type { ViolinKernels } from '../kernel/compiled';
import type { ViolinValues } from '../parameters';
import type { StringLanes } from '../string/string-lanes';
import { BODY_MODES, bodyModes } from './body-modes';

const DECLICK_TIME: Seconds = 0.002;
const DECLICK_FLOOR = 1e-9;

/** Turns the force on the bridge into sound at two ears. */
export interface Body {
  render(lanes: StringLanes, left: Float32Array, right: Float32Array, frames: number): void;
  still(): void;
}

export class ModalBody implements Body {
  private readonly bank: ResonatorBank;
  /** For each ear, the step that a change of the modes would have left in the sound, dying away. */
  private readonly declicks = new Float64Array(2);
  private readonly declickShare: number;

  constructor(
    private readonly kernels: ViolinKernels,
    private readonly rate: Hertz,
  ) {
    this.bank = new ResonatorBank(kernels);
    this.bank.resize(BODY_MODES);
    this.declickShare = glideShare(1 / rate, DECLICK_TIME);
  }

  reconfigure(values: ViolinValues): void {
    const { damping, stiffness, displacement } = this.bank;
    bodyModes(values).forEach(({ frequency, lossFactor, left, right }, mode) => {
      const audible = frequency < USABLE_SHARE_OF_RATE * this.rate;
      const angle = (2 * Math.PI * Math.min(frequency, USABLE_SHARE_OF_RATE * this.rate)) / this.rate;
      const newDamping = Math.exp(-lossFactor * angle);
      const newStiffness = (1 + newDamping) * (1 - Math.cos(angle));
      // Moved in step with the spring, a mode neither gains energy nor jumps under a steady force.
      displacement.values[mode] *= Math.min(1, stiffness.values[mode] / newStiffness);
      damping.values[mode] = newDamping;
      stiffness.values[mode] = newStiffness;
      // Scaled so that the response at resonance is the mode's own, at any rate.
      const scale = audible ? (1 - newDamping) * Math.cos(angle / 2) : 0;
      this.retap(0, mode, scale * left);
      this.retap(1, mode, scale * right);
    });
  }

  render(lanes: StringLanes, left: Float32Array, right: Float32Array, frames: number): void {
    this.kernels.call.driveResonators(this.bank.address, lanes.forceAddress, frames);
    this.hear(0, left, frames);
    this.hear(1, right, frames);
  }

  still(): void {
    this.bank.stop();
    this.declicks.fill(0);
  }

  private retap(ear: number, mode: number, weight: number): void {
    const { values } = this.bank.taps[ear];
    this.declicks[ear] += (values[mode] - Math.fround(weight)) * this.bank.velocity.values[mode];
    values[mode] = weight;
  }

  private hear(ear: number, samples: Float32Array, frames: number): void {
    const output = this.bank.outputs[ear];
    let declick = this.declicks[ear];
    for (let frame = 0; frame < frames; frame++) {
      if (declick !== 0) declick = glide(declick, 0, this.declickShare, DECLICK_FLOOR);
      samples[frame] = output[frame] + declick;
    }
    this.declicks[ear] = declick;
  }
}
