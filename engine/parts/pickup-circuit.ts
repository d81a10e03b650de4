import { glide, glideShare } from '../dsp/scalar';
import type { Hertz, Seconds } from '../units';

/** In henries and ohms. The knobs give the resonance that this coil would have. */
export const COIL_INDUCTANCE = 3;
const COIL_RESISTANCE = 7e3;
const TONE_CAPACITANCE = 47e-9;
const TONE_POT_RESISTANCE = 500e3;
/** What is left of the pot and wiring when it is turned right down. */
const TONE_END_RESISTANCE = 2e3;
const QUIET = 1e-7;
/** Knobs move in steps, one each tick. Those that act straight on the output are smoothed frame by frame. */
const KNOB_TIME: Seconds = 0.004;
const KNOB_ARRIVED = 1e-7;
const CONDUCTANCE_ARRIVED = 1e-12;

/** Both go with the turns of wire, the inductance as their square. */
export function resistanceOf(inductance: number): number {
  return COIL_RESISTANCE * Math.sqrt(inductance / COIL_INDUCTANCE);
}

/** One branch from an emf to the output, with any pot that lies in series. */
class Coil {
  inductance = NaN;
  resistance = NaN;
  current = NaN;
  /** It glides to the inverse of the resistance, which a blend pot changes in steps. */
  conductance = NaN;
}

/**
 * One or two coils, their cable and a passive tone control, stepped by the trapezoidal rule. The state is the circuit's
 * own currents and voltages, so it stays passive while the knobs move.
 *
 *   emf ---------coil L, R--+-------+-------+-- out
 *   second emf --coil L, R--+      load    pot
 *                           C       |       C tone
 */
export class PickupCircuit {
  /** Call `tune` after turning any. `peak` is the Q that the load alone would leave, and `tone` runs from 0, dark, to 1. */
  readonly knobs = { resonance: NaN, peak: NaN, tone: NaN, gain: NaN };
  /** The second is not connected while its resistance is infinite, as it is at first. */
  readonly coils = [new Coil(), new Coil()] as const;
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
    for (const coil of this.coils) coil.inductance = COIL_INDUCTANCE;
    this.coils[0].resistance = COIL_RESISTANCE;
    this.coils[1].resistance = Infinity;
    for (const coil of this.coils) coil.conductance = 1 / coil.resistance;
    this.clear();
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
    for (const coil of this.coils) coil.conductance = 1 / coil.resistance;
  }

  process(emf: Float64Array, output: Float32Array, frames: number, secondEmf = emf): void {
    const first = this.coils[0];
    const second = this.coils[1];
    const coilInertia = first.inductance / this.halfStep;
    const secondInertia = second.inductance / this.halfStep;
    const target = 1 / first.resistance;
    const secondTarget = 1 / second.resistance;
    const cable = this.capacitance / this.halfStep;
    const toneCharge = this.halfStep / TONE_CAPACITANCE;
    let { current, conductance } = first;
    let secondConductance = second.conductance;
    let secondCurrent = second.current;
    let { voltage, toneVoltage, toneResistance, gain } = this;
    let coil = 0;
    let secondCoil = 0;
    let tone = 0;
    let node = 0;
    for (let frame = 0, gliding = true; frame < frames; frame++) {
      if (gliding) {
        toneResistance = glide(toneResistance, this.toneTarget, this.knobShare, KNOB_ARRIVED);
        gain = glide(gain, this.gainTarget, this.knobShare, KNOB_ARRIVED);
        conductance = glide(conductance, target, this.knobShare, CONDUCTANCE_ARRIVED);
        secondConductance = glide(secondConductance, secondTarget, this.knobShare, CONDUCTANCE_ARRIVED);
        if (secondConductance === 0) secondCurrent = 0;
        coil = conductance / (1 + coilInertia * conductance);
        secondCoil = secondConductance / (1 + secondInertia * secondConductance);
        tone = 1 / (toneResistance + toneCharge);
        node = 1 / (coil + secondCoil + cable + tone + this.loadConductance);
        gliding =
          toneResistance !== this.toneTarget ||
          gain !== this.gainTarget ||
          conductance !== target ||
          secondConductance !== secondTarget;
      }
      const drive = emf[frame] + coilInertia * current;
      const secondDrive = secondEmf[frame] + secondInertia * secondCurrent;
      const middle = (coil * drive + secondCoil * secondDrive + cable * voltage + tone * toneVoltage) * node;
      current = 2 * coil * (drive - middle) - current;
      secondCurrent = 2 * secondCoil * (secondDrive - middle) - secondCurrent;
      toneVoltage += 2 * toneCharge * tone * (middle - toneVoltage);
      voltage = 2 * middle - voltage;
      output[frame] = gain * middle;
    }
    first.current = current;
    first.conductance = conductance;
    second.conductance = secondConductance;
    second.current = secondCurrent;
    this.voltage = voltage;
    this.toneVoltage = toneVoltage;
    this.toneResistance = toneResistance;
    this.gain = gain;
  }

  /** Empties a circuit that has all but died away, and says whether it had. */
  settle(): boolean {
    const currents = Math.abs(this.coils[0].current) + Math.abs(this.coils[1].current);
    const left = currents * TONE_POT_RESISTANCE + Math.abs(this.voltage) + Math.abs(this.toneVoltage);
    if (left > QUIET) return false;
    this.clear();
    return true;
  }

  clear(): void {
    this.coils[0].current = this.coils[1].current = this.voltage = this.toneVoltage = 0;
  }
}
