import { keyFrequency } from '../../../dsp/pitch';
import { MeasuredDecay, type PartialDecay } from '../../../patches/decay-tables';
import { type DecayRate, decayRateOf, type Hertz } from '../../../units';
import type { ViolinValues } from '../parameters';
import { fitLossLaw, type LossLaw } from './loss-filter';

const TREBLE: Hertz = 4000;
const FITTED_PARTIALS = 12;

/** What the two sustain parameters ask of an open string. */
class SustainLaw implements PartialDecay {
  rate: DecayRate = 0;
  lowest: DecayRate = 0;
  growth: DecayRate = 0;

  find(partial: number): void {
    this.rate = this.lowest + this.growth * (partial ** 2 - 1);
  }
}

/** Fits a loss filter's law to the parameters, or to the patch's decay tables where they reach. */
export class StringLosses {
  private readonly sustain = new SustainLaw();
  private readonly measured = new MeasuredDecay(this.sustain);
  private readonly decays = Array.from({ length: FITTED_PARTIALS }, () => ({ frequency: 0, rate: 0 }));

  constructor(private readonly values: ViolinValues) {}

  load(decayTables: Float64Array): void {
    this.measured.tables = decayTables;
  }

  fit(openKey: number, law: LossLaw): void {
    const { values, sustain, measured, decays } = this;
    const open = keyFrequency(openKey);
    sustain.lowest = decayRateOf(values.sustain);
    sustain.growth =
      (Math.max(0, decayRateOf(values.trebleSustain) - sustain.lowest) / (TREBLE ** 2 - open ** 2)) * open ** 2;
    measured.key = openKey;
    measured.chooseTables();
    for (let partial = 1; partial <= FITTED_PARTIALS; partial++) {
      measured.find(partial);
      decays[partial - 1].frequency = partial * open;
      decays[partial - 1].rate = measured.rate;
    }
    fitLossLaw(decays, law);
  }
}
