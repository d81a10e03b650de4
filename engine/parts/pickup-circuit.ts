import { glide, glideShare } from '../dsp/scalar';
import type { Hertz, Seconds } from '../units';

const COIL_INDUCTANCE = 3;
const COIL_RESISTANCE = 7e3;
const TONE_CAPACITANCE = 47e-9;
const TONE_POT_RESISTANCE = 500e3;
/** What is left of the pot and wiring when it is turned right down. */
const TONE_END_RESISTANCE = 2e3;
const QUIET = 1e-7;
/** Knobs move in steps, one each tick. The two that act straight on the output are smoothed frame by frame. */
const KNOB_TIME: Seconds = 0.004;
const KNOB_ARRIVED = 1e-7;

/**
 * A pickup's coil, its cable and a passive tone control, stepped by the trapezoidal rule. The state is the circuit's
 * own current and voltages, so it stays passive while the knobs move.
 *
 *   emf --coil L, R--+-------+-------+-- out
 *                    C      load    pot
 *                    |       |       C tone
 */
export class PickupCircuit {
  /** Call `tune` after turning any. `peak` is the Q that the load alone would leave, and `tone` runs from 0, dark, to 1. */
  readonly knobs = { resonance: NaN, peak: NaN, tone: NaN, gain: NaN };
  private current = 0;
  private voltage = 0;
  private toneVoltage = 0;
  private halfStep = 0;
  private capacitance = 1;
  private loadConductance = 0;
  private toneResistance = 1;
  private toneTarget = 1;
  private gain = 0;
  private gainTarget = 0;
  private readonly knobShare: number;

  constructor(private readonly rate: Hertz) {
    this.knobShare = glideShare(1 / rate, KNOB_TIME);
  }

  tune(): void {
    const { resonance, peak, tone, gain } = this.knobs;
    const angularFrequency = 2 * Math.PI * Math.min(resonance, 0.4 * this.rate);
    // Warped, so that the resonance is at the same place at every sample rate.
    this.halfStep = Math.tan(angularFrequency / (2 * this.rate)) / angularFrequency;
    this.capacitance = 1 / (angularFrequency ** 2 * COIL_INDUCTANCE);
    this.loadConductance = 1 / (peak * angularFrequency * COIL_INDUCTANCE);
    this.toneTarget = TONE_END_RESISTANCE + TONE_POT_RESISTANCE * tone ** 3;
    this.gainTarget = gain;
  }

  /** Puts the knobs where they are going, for when nothing sounds. */
  arrive(): void {
    this.toneResistance = this.toneTarget;
    this.gain = this.gainTarget;
  }

  process(emf: Float64Array, output: Float32Array, frames: number): void {
    const coilInertia = COIL_INDUCTANCE / this.halfStep;
    const coil = 1 / (coilInertia + COIL_RESISTANCE);
    const cable = this.capacitance / this.halfStep;
    const toneCharge = this.halfStep / TONE_CAPACITANCE;
    let { current, voltage, toneVoltage, toneResistance, gain } = this;
    for (let frame = 0; frame < frames; frame++) {
      toneResistance = glide(toneResistance, this.toneTarget, this.knobShare, KNOB_ARRIVED);
      gain = glide(gain, this.gainTarget, this.knobShare, KNOB_ARRIVED);
      const tone = 1 / (toneResistance + toneCharge);
      const node = 1 / (coil + cable + tone + this.loadConductance);
      const drive = emf[frame] + coilInertia * current;
      const middle = (coil * drive + cable * voltage + tone * toneVoltage) * node;
      current = 2 * coil * (drive - middle) - current;
      toneVoltage += 2 * toneCharge * tone * (middle - toneVoltage);
      voltage = 2 * middle - voltage;
      output[frame] = gain * middle;
    }
    this.current = current;
    this.voltage = voltage;
    this.toneVoltage = toneVoltage;
    this.toneResistance = toneResistance;
    this.gain = gain;
  }

  /** Empties a circuit that has all but died away, and says whether it had. */
  settle(): boolean {
    const left = Math.abs(this.current) * TONE_POT_RESISTANCE + Math.abs(this.voltage) + Math.abs(this.toneVoltage);
    if (left > QUIET) return false;
    this.clear();
    return true;
  }

  clear(): void {
    this.current = this.voltage = this.toneVoltage = 0;
  }
}
