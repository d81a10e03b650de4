import { lossFactorOf, partialFrequency, type StiffString, type StringLosses } from '../../../parts/stiff-string';
import type { PartialDecay } from '../../../patches/decay-tables';
import type { DecayRate, Hertz } from '../../../units';

/** A fingertip takes twice as much from a partial at this frequency as from the lowest. */
const FINGERTIP_CORNER: Hertz = 400;

/** The decay of a bass string's partials where none was measured. It follows the two records as they change. */
export class LossLaw implements PartialDecay {
  rate: DecayRate = 0;
  /** What a fingertip on bare wood adds to the decay of the lowest partials. */
  fingertip: DecayRate = 0;

  constructor(
    private readonly string: StiffString,
    readonly losses: StringLosses,
  ) {}

  find(partial: number): void {
    const { string, losses } = this;
    const frequency = partialFrequency(string, partial);
    const own = losses.drag + Math.PI * frequency * lossFactorOf(string, losses, partial);
    this.rate = own + this.fingertip * (1 + frequency / FINGERTIP_CORNER);
  }
}
