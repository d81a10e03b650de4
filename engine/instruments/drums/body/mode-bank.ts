import { sinc } from '../../../dsp/scalar';
import type { Row } from '../../../kernels/kernels';
import { ModeTerms, USABLE_SHARE_OF_RATE } from '../../../kernels/mode-terms';
import { ResonatorBank } from '../../../kernels/resonator-bank';
import type { DecayRate, Hertz, MetresPerSecond } from '../../../units';
import type { DrumsKernels } from '../kernel/compiled';
import { frequencyOf, type Mode } from './modes';

/** Higher than any mode's stiffness, so that the floor is the same for all. */
const NO_CORNER = 8;

/** A list of modes, running in the kernel. */
export class ModeBank {
  readonly bank: ResonatorBank;
  /** The velocity that one newton gives each mode in one frame. */
  readonly gains: Row;
  private readonly terms: ModeTerms;
  private readonly losses: Row;
  private readonly stretches: Row;

  constructor(
    private readonly kernels: DrumsKernels,
    private readonly rate: Hertz,
  ) {
    this.bank = new ResonatorBank(kernels);
    this.gains = kernels.newRow();
    this.terms = new ModeTerms(kernels);
    this.losses = kernels.newRow();
    this.stretches = kernels.newRow();
  }

  get moving(): boolean {
    return this.bank.active > 0;
  }

  /** Takes whole groups of modes. Each keeps its motion; call `tune` before the next frame. */
  load(modes: readonly Mode[]): void {
    const { rate, bank } = this;
    const perHertzSquared = (Math.PI / rate) ** 2;
    bank.resize(modes.length);
    modes.forEach((mode, index) => {
      const frequency = frequencyOf(mode);
      const audible = frequency < USABLE_SHARE_OF_RATE * rate ? 1 : 0;
      this.terms.tension.values[index] = mode.tensionPart * perHertzSquared;
      this.terms.bending.values[index] = mode.bendingPart * perHertzSquared;
      this.losses.values[index] = mode.decay / rate;
      this.stretches.values[index] = mode.stretch;
      // Warped, so that an impulse gives each mode the same amplitude at any rate.
      this.gains.values[index] = (audible * sinc((2 * Math.PI * frequency) / rate)) / (mode.mass * rate ** 2);
      bank.taps[0].values[index] = audible * mode.taps[0];
      bank.taps[1].values[index] = audible * mode.taps[1];
    });
  }

  /** `tension` is a share of the one that the modes were worked out for. */
  tune(tension: number, damping: DecayRate): void {
    this.terms.dampers.values.fill(damping / this.rate, 0, this.bank.count);
    this.terms.tune(this.bank, tension, this.losses);
  }

  /** Stops the modes slower than `floor`, and returns the share by which the rest stretch the head. */
  cull(floor: MetresPerSecond): number {
    const { bank, kernels } = this;
    kernels.call.cullResonators(bank.address, floor / this.rate, NO_CORNER);
    return kernels.call.weightedDot(
      bank.amplitude.address,
      bank.amplitude.address,
      this.stretches.address,
      bank.active,
    );
  }
}
