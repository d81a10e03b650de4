import { lerp } from '../../dsp/scalar';
import { MAX_KERNEL_FRAMES } from '../../kernels/layout';
import { PickupCircuit, resistanceOf } from '../../parts/pickup-circuit';
import { gainOfDecibels, type Hertz, PERCENT } from '../../units';
import type { Thump } from './body/thump';
import type { BassValues } from './parameters';

/** Full scale for each m/s of string under the pickups. A hard chord then just fits. */
const OUTPUT_GAIN = 0.4;
const HIGHEST_RESONANCE_SHARE = 0.4;
/** A coil that is blended right out still has this share, which keeps its pot's resistance finite. */
const LEAST_SHARE = 1e-4;

export function outputGain(values: BassValues): number {
  return OUTPUT_GAIN * gainOfDecibels(values.level);
}

/** The two pickups' coils, wired to one cable and tone control. */
export class Electronics {
  /** What is left for the magnetic pickups by any other. */
  share = 1;
  readonly circuit: PickupCircuit;
  /** Where each pickup adds its emf. Unless they are in parallel, both add to the same. */
  readonly neckEmf = new Float64Array(MAX_KERNEL_FRAMES);
  bridgeEmf = this.neckEmf;
  private readonly secondEmf = new Float64Array(MAX_KERNEL_FRAMES);

  /** `outputRate` is lower than `rate` where the model is oversampled. */
  constructor(
    rate: Hertz,
    private readonly outputRate: Hertz,
    private readonly values: BassValues,
  ) {
    this.circuit = new PickupCircuit(rate);
  }

  tune(): void {
    const { values, circuit } = this;
    const { knobs } = circuit;
    knobs.resonance = Math.min(values.coilResonance, HIGHEST_RESONANCE_SHARE * this.outputRate);
    knobs.peak = values.coilPeak;
    knobs.tone = values.tone * PERCENT;
    knobs.gain = this.share * outputGain(values);
    this.wire();
    circuit.tune();
  }

  /** Starts a block with the thump, which moves both pickups alike. */
  begin(thump: Thump, frames: number): void {
    const { neckEmf, bridgeEmf } = this;
    neckEmf.fill(0, 0, frames);
    thump.addTo(neckEmf, frames);
    if (bridgeEmf !== neckEmf) for (let frame = 0; frame < frames; frame++) bridgeEmf[frame] = neckEmf[frame];
  }

  process(output: Float32Array, frames: number): void {
    this.circuit.process(this.neckEmf, output, frames, this.bridgeEmf);
  }

  private wire(): void {
    const { wiring, neckInductance, bridgeInductance } = this.values;
    const first = this.circuit.coils[0];
    const second = this.circuit.coils[1];
    const blend = this.values.blend * PERCENT;
    this.bridgeEmf = wiring === 'parallel' ? this.secondEmf : this.neckEmf;
    second.inductance = bridgeInductance;
    second.resistance = Infinity;
    if (wiring === 'parallel') {
      // The pot lies in series with the coil that is turned down, and is tapered so that low notes blend evenly.
      const ratio = Math.max(LEAST_SHARE, blend) / Math.max(LEAST_SHARE, 1 - blend);
      first.inductance = neckInductance;
      first.resistance = resistanceOf(neckInductance) * Math.max(1, ratio);
      second.resistance = resistanceOf(bridgeInductance) * Math.max(1, 1 / ratio);
    } else if (wiring === 'series') {
      // The coil that is turned down is bridged, which takes its impedance out of the loop along with its signal.
      const neckShare = Math.min(1, 2 - 2 * blend);
      const bridgeShare = Math.min(1, 2 * blend);
      first.inductance = neckShare * neckInductance + bridgeShare * bridgeInductance;
      first.resistance = neckShare * resistanceOf(neckInductance) + bridgeShare * resistanceOf(bridgeInductance);
    } else {
      first.inductance = lerp(neckInductance, bridgeInductance, blend);
      first.resistance = resistanceOf(first.inductance);
    }
  }
}
