import { glide, glideShare } from '../dsp/scalar';
import type { Seconds } from '../units';
import type { Declarations, ParameterValue, ParameterValues } from './parameters';

const GLIDE_TIME: Seconds = 0.015;
/** A glide ends within this share of the parameter's range. */
const CLOSE_ENOUGH = 1e-3;

/** An instrument's parameters as it plays. Quantities glide to new values, so that turning a knob makes no click. */
export class Settings {
  /** The one record that the model and the player read. */
  readonly values: ParameterValues;
  private readonly targets = new Map<string, number>();
  private readonly share: number;
  private changed = false;

  constructor(
    private readonly declarations: Declarations,
    initial: ParameterValues,
    tickPeriod: Seconds,
  ) {
    this.values = { ...initial };
    this.share = glideShare(tickPeriod, GLIDE_TIME);
  }

  /** Takes a value that has been checked. It applies `atOnce` when nothing sounds that could click. */
  set(key: string, value: ParameterValue, atOnce: boolean): void {
    const parameter = this.declarations[key];
    if (!atOnce && parameter.kind === 'quantity' && parameter.scale !== 'integer') {
      this.targets.set(key, Number(value));
      return;
    }
    this.targets.delete(key);
    this.values[key] = value;
    this.changed = true;
  }

  tick(): void {
    if (this.targets.size === 0) return;
    for (const [key, target] of this.targets) {
      const parameter = this.declarations[key];
      const range = parameter.kind === 'quantity' ? parameter.max - parameter.min : 0;
      this.values[key] = glide(Number(this.values[key]), target, this.share, CLOSE_ENOUGH * range);
      if (this.values[key] === target) this.targets.delete(key);
    }
    this.changed = true;
  }

  /** Whether any value has moved since this was last asked. */
  takeChange(): boolean {
    const changed = this.changed;
    this.changed = false;
    return changed;
  }
}
