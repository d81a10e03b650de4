// From the coils to the jack: the resonance with the cable, and the tone, bass and volume knobs.
import { glide, glideShare } from '../../dsp/scalar';
import { PickupCircuit } from '../../parts/pickup-circuit';
import { type Hertz, PERCENT, type Seconds } from '../../units';
import type { ElectricValues } from './parameters';
import type { Selector } from './selector';

/** A 250 kΩ pot into 400 pF of cable. Part way down, its two halves in parallel lie in series with that. */
const POT_TIME: Seconds = 250e3 * 400e-12;
const KNOB_TIME: Seconds = 0.004;
const KNOB_ARRIVED = 1e-7;
const QUIET = 1e-15;

export class GuitarControls {
  private readonly circuit: PickupCircuit;
  private lag = 0;
  private lagTarget = 0;
  private voltage = 0;
  /** Of the capacitor in series. */
  private charge = 0;
  private chargeShare = NaN;
  private readonly knobShare: number = NaN;

  constructor(private readonly rate: Hertz) {
    this.circuit = new PickupCircuit(rate);
    this.knobShare = glideShare(1 / rate, KNOB_TIME);
  }

  tune(values: ElectricValues, { inductance }: Selector): void {
    const { knobs } = this.circuit;
    const wiper = (values.volumeKnob * PERCENT) ** 2;
    knobs.resonance = values.pickupResonance / Math.sqrt(inductance);
    knobs.peak = values.pickupPeak / Math.sqrt(inductance);
    knobs.tone = values.tone * PERCENT;
    knobs.gain = wiper;
    this.circuit.tune();
    this.chargeShare = glideShare(2 * Math.PI * values.bassCut, this.rate);
    this.lagTarget = Math.exp(-1 / (POT_TIME * wiper * (1 - wiper) * this.rate));
  }

  /** Empties it and puts the knobs where they are going, for when nothing sounds. */
  rest(): void {
    this.circuit.clear();
    this.circuit.arrive();
    this.lag = this.lagTarget;
    this.voltage = this.charge = 0;
  }

  process(emf: Float64Array, output: Float32Array, frames: number): void {
    this.circuit.process(emf, output, frames);
    let { lag, voltage, charge } = this;
    for (let frame = 0; frame < frames; frame++) {
      lag = glide(lag, this.lagTarget, this.knobShare, KNOB_ARRIVED);
      voltage = output[frame] + lag * (voltage - output[frame]);
      charge += this.chargeShare * (voltage - charge);
      output[frame] = voltage - charge;
    }
    this.lag = lag;
    this.voltage = voltage;
    this.charge = charge;
  }

  /** Comes at each tick, and keeps silence out of denormal numbers. */
  settle(): void {
    if (Math.abs(this.voltage) + Math.abs(this.charge) > QUIET) return;
    this.circuit.settle();
    this.voltage = this.charge = 0;
  }
}
