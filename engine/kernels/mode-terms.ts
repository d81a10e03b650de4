import type { Kernels, Row } from './kernels';
import type { ResonatorBank } from './resonator-bank';

/** Modes above this share of the sample rate are left out, since they cannot be tuned well. */
export const USABLE_SHARE_OF_RATE = 0.45;

/** What the modes of a string or a head are tuned from: a term that goes with the tension, and one that does not. */
export class ModeTerms {
  readonly tension: Row;
  readonly bending: Row;
  /** Decay per frame from the hands, on top of each mode's own. */
  readonly dampers: Row;

  constructor(private readonly kernels: Kernels) {
    this.tension = kernels.newRow();
    this.bending = kernels.newRow();
    this.dampers = kernels.newRow();
  }

  /** Comes straight before `tune`. */
  at(tension: number): this {
    this.kernels.fractions[0] = tension;
    return this;
  }

  tune(bank: ResonatorBank, losses: Row): void {
    const { tension: tensionTerms, bending, dampers } = this;
    this.kernels.call.tuneStringModes(
      bank.address,
      this.kernels.fractions.byteOffset,
      tensionTerms.address,
      bending.address,
      losses.address,
      dampers.address,
    );
  }
}
