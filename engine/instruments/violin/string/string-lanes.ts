import { keyFrequency } from '../../../dsp/pitch';
import { clamp, glideShare } from '../../../dsp/scalar';
import type { Address } from '../../../kernels/kernels';
import { FLOAT_BYTES, MAX_KERNEL_FRAMES } from '../../../kernels/layout';
import type { Hertz, Seconds } from '../../../units';
import type { ModelContext } from '../../context';
import type { ViolinKernels } from '../kernel/compiled';
import * as at from '../kernel/layout';
import type { ViolinValues } from '../parameters';

/** A slip lasts a tenth of a period, and on the highest note that must still be several steps. */
const STEPS_IN_SHORTEST_PERIOD = 54;
const LEAST_STEP_RATE: Hertz = 88000;
const MOST_STEP_RATE: Hertz = 170000;
const STUDIO_FINENESS = 2;
/** Smooths the steps in which the controls move. */
const GLIDE_TIME: Seconds = 7e-4;
const HAIR_TIME: Seconds = 2.6e-5;
export const BOW_LAWS = { friction: at.FRICTION_BOW, periodic: at.PERIODIC_BOW, limited: at.LIMITED_BOW };
export const TOP_CORNER: Hertz = 15000;
/** Well inside the range in which the kernel's low-pass sections are stable. */
const WIDEST_CORNER = 0.11;
const TO_TARGET = at.TO_TARGET / FLOAT_BYTES;

/** TypeScript's view of the four strings in the kernel. layout.ts says what each field holds. */
export class StringLanes {
  stepRate: Hertz = 0;
  bridgeMobility = 0;
  muteCorner: Hertz = TOP_CORNER;
  readonly forceAddress: Address;
  readonly force: Float32Array;
  private readonly address: Address;
  private readonly floats: Float32Array;
  private readonly integers: Int32Array;
  private steps = 1;
  private readonly glide: number = 0;
  private readonly frameHairShare: number = 0;
  private stepHairShare = 0;
  private topCorner: Hertz = 0;

  constructor(
    private readonly kernels: ViolinKernels,
    private readonly context: ModelContext<ViolinValues>,
  ) {
    this.stepRate = context.rate;
    this.glide = glideShare(1 / context.rate, GLIDE_TIME);
    this.frameHairShare = glideShare(1 / context.rate, HAIR_TIME);
    this.address = kernels.call.allocate(at.STRINGS_BYTES);
    this.floats = new Float32Array(kernels.memory, this.address, at.STRINGS_BYTES / FLOAT_BYTES);
    this.integers = new Int32Array(kernels.memory, this.address, at.FORCE_OUT / FLOAT_BYTES);
    this.forceAddress = this.address + at.FORCE_OUT;
    this.force = new Float32Array(kernels.memory, this.forceAddress, MAX_KERNEL_FRAMES);
  }

  load(): void {
    const { integers } = this;
    integers.fill(0);
    for (let string = 0; string < at.STRING_COUNT; string++) {
      const seed = this.context.random.nextSeed() | 1;
      integers[at.NOISE / FLOAT_BYTES + string] = integers[at.NOISE_SEED / FLOAT_BYTES + string] = seed;
    }
  }

  /** Only while the strings are still, since their lines hold steps. */
  oversampleFor(highestKey: number): void {
    const { rate, quality } = this.context;
    const needed = clamp(STEPS_IN_SHORTEST_PERIOD * keyFrequency(highestKey), LEAST_STEP_RATE, MOST_STEP_RATE);
    this.steps = Math.ceil((quality === 'studio' ? STUDIO_FINENESS * needed : needed) / rate);
    this.stepRate = this.steps * rate;
    this.stepHairShare = glideShare(1 / this.stepRate, HAIR_TIME);
    this.topCorner = Math.min(TOP_CORNER, 0.35 * rate, WIDEST_CORNER * this.stepRate);
  }

  get(field: number, string: number): number {
    return this.floats[field / FLOAT_BYTES + string];
  }

  /** What went into a line so many steps ago. */
  pastWave(line: number, string: number, age: number): number {
    const { integers } = this;
    if (age >= integers[at.VALID_STEPS / FLOAT_BYTES]) return 0;
    return this.get(line, ((integers[at.HEAD / FLOAT_BYTES] - age) & (at.LINE_STEPS - 1)) * at.STRING_COUNT + string);
  }

  set(field: number, string: number, value: number): void {
    this.floats[field / FLOAT_BYTES + string] = value;
  }

  /** Sets the target of a field that glides. It lands once it is close, so that it never creeps into denormals. */
  aim(field: number, string: number, value: number, atOnce: boolean): void {
    const { floats } = this;
    const index = field / FLOAT_BYTES + string;
    floats[index + TO_TARGET] = value;
    if (atOnce || Math.abs(floats[index] - value) < 1e-6) floats[index] = value;
  }

  /** What the hair's noise is multiplied by, so that its power is the same at any rate. */
  hairGain(law: number): number {
    const share = this.hairShare(law);
    return Math.sqrt((2 - share) / (2 * share));
  }

  /** Leaves the force on the bridge in `force`. */
  run(frames: number, law: number): void {
    const radians = (2 * Math.PI) / this.stepRate;
    const { address, steps, glide, topCorner, bridgeMobility, muteCorner } = this;
    const hairShare = this.hairShare(law);
    this.kernels.call.runStrings(
      address,
      frames,
      steps,
      law,
      bridgeMobility,
      glide,
      hairShare,
      radians * Math.min(muteCorner, topCorner),
      radians * topCorner,
    );
  }

  /** The kernel clears the lines as it comes to need them. */
  still(): void {
    this.floats.fill(0, at.BRIDGE_WAVE / FLOAT_BYTES, at.BRIDGE_LINE / FLOAT_BYTES);
    this.floats.fill(0, at.PUSH / FLOAT_BYTES, at.PUSH_DECAY / FLOAT_BYTES);
  }

  private hairShare(law: number): number {
    return law === at.PERIODIC_BOW ? this.stepHairShare : this.frameHairShare;
  }
}
