// A force-sensing resistor in a voltage divider, as in Varjasi, section 4.2.
import type { AudioInput } from '../../../dsp/audio-input';
import { clamp, glideShare } from '../../../dsp/scalar';
import { MAX_KERNEL_FRAMES } from '../../../kernels/layout';
import { type Hertz, PERCENT, type Seconds } from '../../../units';
import type { PressureValues } from './parameters';

/** Smooths away the hum and noise that a divider takes from its supply. */
const PRESSURE_TIME: Seconds = 0.01;
/** Far past full scale. A floating-point file can hold anything. */
export const LARGEST_SAMPLE = 16;

function conductance(share: number): number {
  return share / (1 - share);
}

/**
 * The divider gives Rm / (Rm + R) of its supply, which flattens as the force grows. The sensor's conductance 1 / R
 * is what goes with the force, so that is worked back out. Both arguments are shares of the supply; `full` is in percent.
 */
export function pressureOfDivider(output: number, full: number): number {
  return conductance(clamp(output, 0, full * PERCENT)) / conductance(full * PERCENT);
}

export class PressureSensor {
  /** From 1, or 0 for none. */
  input = 0;
  /** From 0 to 1, as of the last tick. */
  pressure = NaN;
  private divider = NaN;
  private readonly signal = new Float32Array(MAX_KERNEL_FRAMES);
  private readonly share: number = NaN;

  constructor(rate: Hertz) {
    this.share = glideShare(1 / rate, PRESSURE_TIME);
    this.clear();
  }

  clear(): void {
    this.pressure = this.divider = 0;
  }

  tick({ pressureSupply, pressureFull }: PressureValues): void {
    if (this.input === 0 || Math.abs(this.divider) < 1e-9) this.divider = 0;
    this.pressure = this.divider === 0 ? 0 : pressureOfDivider(this.divider / (pressureSupply * PERCENT), pressureFull);
  }

  hear(input: AudioInput, frame: number, index: number, frames: number): void {
    if (this.input === 0 || this.input > input.channels) {
      this.divider = 0;
      return;
    }
    input.read(this.input - 1, frame, index, this.signal, frames);
    for (let step = 0; step < frames; step++) {
      const sample = this.signal[step];
      if (Math.abs(sample) < LARGEST_SAMPLE) this.divider += this.share * (sample - this.divider);
    }
  }
}
