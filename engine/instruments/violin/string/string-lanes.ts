import type { Address } from '../../../kernels/kernels';
import { FLOAT_BYTES, VECTOR_BYTES } from '../../../kernels/layout';
import type { Random } from '../../../random';
import type { ViolinKernels } from '../kernel/compiled';
import * as at from '../kernel/layout';
import type { StepClock } from './step-clock';

const TO_TARGET = at.TO_TARGET / FLOAT_BYTES;

function lineBytesFor(lineSteps: number): number {
  return lineSteps * VECTOR_BYTES + at.LINE_SPARE_BYTES;
}

/** `lineSteps` is a power of two. */
export function laneBytesFor(lineSteps: number): number {
  return at.LONG_LINES + at.LONG_LINE_COUNT * lineBytesFor(lineSteps);
}

/** TypeScript's view of a set of four waveguides in the kernel. layout.ts says what each field holds. */
export class StringLanes {
  readonly address: Address;
  private readonly floats: Float32Array;
  private readonly integers: Int32Array;
  /** Since it was last at rest. */
  private used = false;

  constructor(
    kernels: ViolinKernels,
    readonly clock: StepClock,
    readonly lineSteps: number,
  ) {
    this.floats = kernels.newFloats(laneBytesFor(lineSteps) / FLOAT_BYTES);
    this.address = this.floats.byteOffset;
    this.integers = new Int32Array(kernels.memory, this.address, at.ARRIVING / FLOAT_BYTES);
  }

  load(random: Random): void {
    const { integers } = this;
    this.still();
    integers.fill(0);
    integers[at.LINE_MASK / FLOAT_BYTES] = this.lineSteps - 1;
    for (let lane = 0; lane < at.STRING_COUNT; lane++)
      integers[at.NOISE / FLOAT_BYTES + lane] = integers[at.NOISE_SEED / FLOAT_BYTES + lane] = random.nextSeed() | 1;
  }

  /** Comes before each run of the kernel. */
  runWith(law: number): Address {
    this.integers[at.LAW / FLOAT_BYTES] = law;
    this.used = true;
    return this.address;
  }

  get(field: number, lane: number): number {
    return this.floats[field / FLOAT_BYTES + lane];
  }

  set(field: number, lane: number, value: number): void {
    this.floats[field / FLOAT_BYTES + lane] = value;
  }

  /** Sets the target of a field that glides. It is never quite 0, so that the field cannot creep into denormals. */
  aim(field: number, lane: number, value: number): void {
    this.floats[field / FLOAT_BYTES + lane + TO_TARGET] = value + 1e-12;
  }

  /** Puts the fields that glide at their targets. */
  land(lane: number): void {
    const { floats } = this;
    for (let field = at.SPEED; field <= at.NECK_DELAY; field += 2 * at.TO_TARGET)
      floats[field / FLOAT_BYTES + lane] = floats[field / FLOAT_BYTES + lane + TO_TARGET];
  }

  /** What went into a long line so many steps ago. */
  pastWave(line: number, lane: number, age: number): number {
    const { integers, lineSteps } = this;
    const step = (integers[at.HEAD / FLOAT_BYTES] - age) & (lineSteps - 1);
    const field = at.LONG_LINES + line * lineBytesFor(lineSteps) + step * VECTOR_BYTES;
    return age < integers[at.VALID_STEPS / FLOAT_BYTES] ? this.get(field, lane) : 0;
  }

  /** The kernel clears the long lines as it comes to need them. */
  still(): void {
    this.floats.fill(0, at.PUSH / FLOAT_BYTES, (this.used ? at.LONG_LINES : at.ARRIVING) / FLOAT_BYTES);
    this.used = false;
  }
}
