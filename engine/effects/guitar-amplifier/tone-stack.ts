import { type Hertz, PERCENT } from '../../units';
import type { GuitarAmplifierValues } from './parameters';

/** In ohms and farads. */
export interface StackParts {
  readonly slope: number;
  readonly treblePot: number;
  readonly bassPot: number;
  readonly middlePot: number;
  readonly trebleCapacitor: number;
  readonly bassCapacitor: number;
  readonly middleCapacitor: number;
}

/** What is left of a pot that is turned right down. */
const END_RESISTANCE = 500;
const SETTLED = 1e-15;

/**
 * The passive network of most guitar amplifiers, stepped by the trapezoidal rule. The state is its three capacitors'
 * voltages, so it stays passive while the knobs move.
 *
 *   in --+-- treble C --[ treble pot ]-- wiper: out
 *        |                    |
 *      slope --+-- bass C ----+
 *              |          bass pot
 *              +-- middle C --+
 *                        middle pot
 *                             |
 */
export class ToneStack {
  private trebleVoltage = 0;
  private bassVoltage = 0;
  private middleVoltage = 0;
  /** For each capacitor, and then for the output, what a volt across the rest of each of the three branches adds. */
  private readonly weights = new Float64Array(12);
  /** The branches' resistances to each other's currents, and their inverse. */
  private readonly resistances = new Float64Array(9);
  private readonly conductances = new Float64Array(9);

  constructor(private readonly rate: Hertz) {}

  tune(parts: StackParts, { guitarBass, guitarMiddle, guitarTreble }: GuitarAmplifierValues): void {
    const { resistances, weights, conductances } = this;
    const middle = END_RESISTANCE + parts.middlePot * guitarMiddle * PERCENT;
    // The bass pot has an audio taper.
    const both = middle + END_RESISTANCE + parts.bassPot * (guitarBass * PERCENT) ** 3;
    const trebleStep = 1 / (this.rate * parts.trebleCapacitor);
    const bassStep = 1 / (this.rate * parts.bassCapacitor);
    const middleStep = 1 / (this.rate * parts.middleCapacitor);
    resistances[0] = parts.treblePot + both + trebleStep / 2;
    resistances[4] = parts.slope + both + bassStep / 2;
    resistances[8] = parts.slope + middle + middleStep / 2;
    resistances[1] = resistances[3] = both;
    resistances[2] = resistances[6] = middle;
    resistances[5] = resistances[7] = parts.slope + middle;
    this.invert();
    const wiper = both + parts.treblePot * guitarTreble * PERCENT;
    for (let branch = 0; branch < 3; branch++) {
      weights[branch] = trebleStep * conductances[branch];
      weights[3 + branch] = bassStep * conductances[3 + branch];
      weights[6 + branch] = middleStep * conductances[6 + branch];
      weights[9 + branch] =
        wiper * conductances[branch] + both * conductances[3 + branch] + middle * conductances[6 + branch];
    }
  }

  process(samples: Float32Array, frames: number): void {
    const { weights } = this;
    let { trebleVoltage, bassVoltage, middleVoltage } = this;
    for (let frame = 0; frame < frames; frame++) {
      const treble = samples[frame] - trebleVoltage;
      const bass = samples[frame] - bassVoltage;
      const middle = samples[frame] - middleVoltage;
      trebleVoltage += weights[0] * treble + weights[1] * bass + weights[2] * middle;
      bassVoltage += weights[3] * treble + weights[4] * bass + weights[5] * middle;
      middleVoltage += weights[6] * treble + weights[7] * bass + weights[8] * middle;
      samples[frame] = weights[9] * treble + weights[10] * bass + weights[11] * middle;
    }
    this.trebleVoltage = trebleVoltage;
    this.bassVoltage = bassVoltage;
    this.middleVoltage = middleVoltage;
  }

  settle(): void {
    if (Math.abs(this.trebleVoltage) + Math.abs(this.bassVoltage) + Math.abs(this.middleVoltage) < SETTLED)
      this.clear();
  }

  clear(): void {
    this.trebleVoltage = this.bassVoltage = this.middleVoltage = 0;
  }

  /** By cofactors. */
  private invert(): void {
    const { resistances, conductances } = this;
    for (let row = 0; row < 3; row++) {
      const below = 3 * ((row + 1) % 3);
      const above = 3 * ((row + 2) % 3);
      for (let column = 0; column < 3; column++) {
        const right = (column + 1) % 3;
        const left = (column + 2) % 3;
        conductances[3 * row + column] =
          resistances[below + right] * resistances[above + left] -
          resistances[below + left] * resistances[above + right];
      }
    }
    const determinant =
      resistances[0] * conductances[0] + resistances[1] * conductances[1] + resistances[2] * conductances[2];
    for (let entry = 0; entry < conductances.length; entry++) conductances[entry] /= determinant;
  }
}
