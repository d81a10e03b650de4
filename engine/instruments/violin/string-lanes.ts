import { glideShare } from '../../dsp/scalar';
import type { Address } from '../../kernels/kernels';
import { FLOAT_BYTES, MAX_KERNEL_FRAMES } from '../../kernels/layout';
import type { Hertz, Seconds } from '../../units';
import type { Stage } from '../instrument';
import type { ViolinKernels } from './kernels';
import * as at from './layout';

/** A slip lasts a tenth of a period, and at the top of the violin that must still be several steps. */
const LEAST_STEP_RATE = { live: 170000, studio: 340000 };
/** Smooths the steps in which the controls move. */
const GLIDE_TIME: Seconds = 7e-4;
const HAIR_CORNER: Hertz = 6000;
export const TOP_CORNER: Hertz = 15000;

/** TypeScript's view of the four strings in the kernel. layout.ts says what each field holds. */
export class StringLanes {
  readonly stepRate: Hertz;
  readonly forceAddress: Address;
  readonly force: Float32Array;
  readonly hairShare: number;
  private readonly address: Address;
  private readonly floats: Float32Array;
  private readonly steps: number;
  private readonly glide: number;
  private readonly topCorner: Hertz;

  constructor(
    private readonly kernels: ViolinKernels,
    { rate, quality, random }: Stage,
  ) {
    this.steps = Math.ceil(LEAST_STEP_RATE[quality] / rate);
    this.stepRate = this.steps * rate;
    this.glide = glideShare(1 / this.stepRate, GLIDE_TIME);
    this.hairShare = glideShare(1 / this.stepRate, 1 / (2 * Math.PI * HAIR_CORNER));
    this.topCorner = Math.min(TOP_CORNER, 0.35 * rate);
    this.address = kernels.call.allocate(at.STRINGS_BYTES);
    this.floats = new Float32Array(kernels.memory, this.address, at.STRINGS_BYTES / FLOAT_BYTES);
    this.forceAddress = this.address + at.FORCE_OUT;
    this.force = new Float32Array(kernels.memory, this.forceAddress, MAX_KERNEL_FRAMES);
    const seeds = Array.from({ length: at.STRING_COUNT }, () => (random.signed() * 2 ** 31) | 1);
    for (const field of [at.NOISE, at.NOISE_SEED]) new Int32Array(kernels.memory, this.address + field).set(seeds);
  }

  get(field: number, string: number): number {
    return this.floats[field / FLOAT_BYTES + string];
  }

  set(field: number, string: number, value: number): void {
    this.floats[field / FLOAT_BYTES + string] = value;
  }

  /** Sets the target of a field that glides. It lands once it is close, so that it never creeps into denormals. */
  aim(field: number, string: number, value: number, atOnce: boolean): void {
    this.set(field + at.SPEED_TARGET - at.SPEED, string, value);
    if (atOnce || Math.abs(this.get(field, string) - value) < 1e-6) this.set(field, string, value);
  }

  /** Leaves the force on the bridge in `force`. */
  run(frames: number, law: number, bridgeYield: number, muteCorner: Hertz): void {
    const radians = (2 * Math.PI) / this.stepRate;
    const { address, steps, glide, hairShare, topCorner } = this;
    this.kernels.call.runStrings(
      address,
      frames,
      steps,
      law,
      bridgeYield,
      glide,
      hairShare,
      radians * Math.min(muteCorner, topCorner),
      radians * topCorner,
    );
  }

  still(): void {
    this.floats.fill(0, at.BRIDGE_WAVE / FLOAT_BYTES);
    this.floats.fill(0, at.PUSH / FLOAT_BYTES, at.PUSH_KEEP / FLOAT_BYTES);
  }
}
