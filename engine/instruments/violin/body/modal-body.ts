import { glide, glideShare } from '../../../dsp/scalar';
import { USABLE_SHARE_OF_RATE } from '../../../kernels/mode-terms';
import { ResonatorBank } from '../../../kernels/resonator-bank';
import type { Hertz, Seconds } from '../../../units';
import type { ViolinKernels } from '../kernel/compiled';
import type { ViolinValues } from '../parameters';
import type { StringLanes } from '../string/string-lanes';
import { BODY_MODES, BodyModes } from './body-modes';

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
  private readonly declickShare: number = 0;
  private readonly modes: BodyModes;
  /** What makes each mode's response at resonance its own, at any rate. */
  private readonly scales = new Float64Array(BODY_MODES);

  constructor(
    private readonly kernels: ViolinKernels,
    private readonly rate: Hertz,
    values: ViolinValues,
  ) {
    this.modes = new BodyModes(values);
    this.bank = new ResonatorBank(kernels);
    this.bank.resize(BODY_MODES);
    this.declickShare = glideShare(1 / rate, DECLICK_TIME);
  }

  /** Follows the modes' frequencies and losses. */
  tune(): void {
    const { modes, rate } = this;
    const { damping, stiffness, displacement } = this.bank;
    modes.place();
    for (let mode = 0; mode < BODY_MODES; mode++) {
      const frequency = modes.frequencies[mode];
      const angle = (2 * Math.PI * Math.min(frequency, USABLE_SHARE_OF_RATE * rate)) / rate;
      const newDamping = Math.exp(-modes.lossFactors[mode] * angle);
      const newStiffness = (1 + newDamping) * (1 - Math.cos(angle));
      // Moved in step with the spring, a mode neither gains energy nor jumps under a steady force.
      displacement.values[mode] *= Math.min(1, stiffness.values[mode] / newStiffness);
      damping.values[mode] = newDamping;
      stiffness.values[mode] = newStiffness;
      this.scales[mode] = frequency < USABLE_SHARE_OF_RATE * rate ? (1 - newDamping) * Math.cos(angle / 2) : 0;
    }
    this.weigh();
  }

  /** Follows how strongly they reach each ear. */
  weigh(): void {
    this.modes.weigh();
    this.retap(0, this.modes.left);
    this.retap(1, this.modes.right);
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

  private retap(ear: number, strengths: Float64Array): void {
    const { scales } = this;
    const taps = this.bank.taps[ear].values;
    const velocities = this.bank.velocity.values;
    let step = 0;
    for (let mode = 0; mode < BODY_MODES; mode++) {
      const tap = Math.fround(scales[mode] * strengths[mode]);
      step += (taps[mode] - tap) * velocities[mode];
      taps[mode] = tap;
    }
    this.declicks[ear] += step;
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
