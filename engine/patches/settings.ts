import { glideShare } from '../dsp/scalar';
import type { Seconds } from '../units';
import { Changes } from './changes';
import type { ParameterLayout } from './parameter-layout';
import { type Invalidation, INVALIDATIONS, type ParameterValues } from './parameters';

const GLIDE_TIME: Seconds = 0.015;

/** Ticks from one step of a glide to the next. What costs more to follow moves less often, and further. */
const TICKS_IN_A_STEP: Record<Invalidation, number> = {
  nothing: 1,
  gain: 1,
  tone: 1,
  coefficients: 4,
  geometry: 16,
  design: 16,
};
const STEPS = INVALIDATIONS.map((what) => TICKS_IN_A_STEP[what]);
const LONGEST_STEP = Math.max(...STEPS);

/** A checked value for one parameter, as its layout has it. It comes in a record, since V8 may box a bare number. */
export interface Setting {
  readonly index: number;
  readonly value: number;
}

export interface SettingsOwner {
  /** Nothing sounds that could click, so a value may jump. */
  readonly atRest: boolean;
  /** A parameter has jumped, or has begun to glide. */
  moved?(index: number): void;
}

/**
 * Parameters as they are played. Each has the value that the document stores, a target that a score or a key switch may
 * put in its place for a while, and the present value, which glides to the target so that it makes no click.
 */
export class Settings {
  /** The present values by their names, and by their indices. */
  readonly values: ParameterValues;
  readonly numbers: Float64Array;
  readonly targets: Float64Array;
  readonly stored: Float64Array;
  /** Whoever follows them clears this. */
  readonly changes: Changes;
  private readonly gliding: Int16Array;
  private readonly isGliding: Uint8Array;
  private glidingCount = 0;
  private readonly shares: Float64Array;
  private ticks = 0;
  private automated = false;

  constructor(
    readonly layout: ParameterLayout,
    tickPeriod: Seconds,
    private readonly owner: SettingsOwner,
  ) {
    const { defaults } = layout;
    this.numbers = defaults.slice();
    this.targets = defaults.slice();
    this.stored = defaults.slice();
    this.values = layout.viewOf(this.numbers);
    this.changes = new Changes(layout);
    this.gliding = new Int16Array(defaults.length);
    this.isGliding = new Uint8Array(defaults.length);
    this.shares = Float64Array.from(STEPS, (ticks) => glideShare(ticks * tickPeriod, GLIDE_TIME));
  }

  /** Starts afresh from these, with everything stale. */
  load(numbers: Float64Array): void {
    this.numbers.set(numbers);
    this.targets.set(numbers);
    this.stored.set(numbers);
    this.isGliding.fill(0);
    this.glidingCount = this.ticks = 0;
    this.automated = false;
    this.changes.addAll();
  }

  /** It is heard at once, until the next automation of that parameter. */
  store({ index, value }: Setting): void {
    this.stored[index] = value;
    this.revert(index);
  }

  automate({ index, value }: Setting): void {
    this.automated = true;
    if (this.targets[index] === value) return;
    this.targets[index] = value;
    this.move(index);
  }

  /** Takes one parameter back to its stored value. */
  revert(index: number): void {
    if (this.targets[index] === this.stored[index]) return;
    this.targets[index] = this.stored[index];
    this.move(index);
  }

  /** Undoes all automation. */
  restore(): void {
    if (!this.automated) return;
    this.automated = false;
    for (let index = 0; index < this.stored.length; index++) this.revert(index);
  }

  /** Ends every glide. */
  arrive(): void {
    for (let place = 0; place < this.glidingCount; place++) this.jump(this.gliding[place]);
  }

  tick(): void {
    const { numbers, targets, gliding, layout } = this;
    this.ticks = (this.ticks + 1) % LONGEST_STEP;
    let kept = 0;
    for (let place = 0; place < this.glidingCount; place++) {
      const index = gliding[place];
      const what = layout.invalidations[index];
      const distance = targets[index] - numbers[index];
      if (distance !== 0 && this.ticks % STEPS[what] === 0) {
        const arrives = Math.abs(distance) <= layout.tolerances[index];
        numbers[index] = arrives ? targets[index] : numbers[index] + distance * this.shares[what];
        this.changes.add(index);
      }
      if (numbers[index] === targets[index]) this.isGliding[index] = 0;
      else gliding[kept++] = index;
    }
    this.glidingCount = kept;
  }

  private move(index: number): void {
    if (this.layout.tolerances[index] === 0 || this.owner.atRest) {
      this.jump(index);
    } else if (this.isGliding[index] === 0) {
      this.isGliding[index] = 1;
      this.gliding[this.glidingCount++] = index;
    }
    this.owner.moved?.(index);
  }

  private jump(index: number): void {
    this.numbers[index] = this.targets[index];
    this.changes.add(index);
  }
}
