import { sinc } from '../../../dsp/scalar';
import type { Row } from '../../../kernels/kernels';
import { ModeTerms, USABLE_SHARE_OF_RATE } from '../../../kernels/mode-terms';
import { ResonatorBank } from '../../../kernels/resonator-bank';
import type { DecayRate, Hertz, MetresPerSecond } from '../../../units';
import type { DrumsKernels } from '../kernel/compiled';
import type { Modes } from './modes';

/** Higher than any mode's stiffness, so that the floor is the same for all. */
const NO_CORNER = 8;

/** A list of modes, running in the kernel. */
export class ModeBank {
  /** What `tune` goes by. The tension is a share of the one that the modes were worked out for. */
  tension = NaN;
  damping: DecayRate = NaN;
  /** From the last `cull`: the share by which the modes stretch the head. */
  stretch = NaN;
  /** From the last `measure`, in joules. */
  energy = NaN;
  readonly bank: ResonatorBank;
  /** The velocity that one newton gives each mode in one frame. */
  readonly gains: Row;
  private readonly terms: ModeTerms;
  private readonly losses: Row;
  private readonly stretches: Row;

  constructor(
    private readonly kernels: DrumsKernels,
    private readonly rate: Hertz,
    /** Slower modes are stopped. */
    private readonly floor: MetresPerSecond,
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
  load(modes: Modes): void {
    const { rate, bank } = this;
    const perHertzSquared = (Math.PI / rate) ** 2;
    if (modes.count !== bank.count) bank.resize(modes.count);
    for (let mode = 0; mode < modes.count; mode++) {
      const frequency = modes.frequencyOf(mode);
      const audible = frequency < USABLE_SHARE_OF_RATE * rate ? 1 : 0;
      this.terms.tension.values[mode] = modes.tensionParts[mode] * perHertzSquared;
      this.terms.bending.values[mode] = modes.bendingParts[mode] * perHertzSquared;
      this.losses.values[mode] = modes.decays[mode] / rate;
      this.stretches.values[mode] = modes.stretches[mode];
      // Warped, so that an impulse gives each mode the same amplitude at any rate.
      this.gains.values[mode] = (audible * sinc((2 * Math.PI * frequency) / rate)) / (modes.masses[mode] * rate ** 2);
      bank.taps[0].values[mode] = audible * modes.firstTaps[mode];
      bank.taps[1].values[mode] = audible * modes.secondTaps[mode];
    }
  }

  tune(): void {
    const { bank, terms } = this;
    const loss = this.damping / this.rate;
    for (let mode = 0, { count } = bank; mode < count; mode++) terms.dampers.values[mode] = loss;
    terms.at(this.tension).tune(bank, this.losses);
  }

  measure(): void {
    const { call, fractions } = this.kernels;
    call.measureEnergy(this.bank.address, this.gains.address, fractions.byteOffset);
    this.energy = fractions[0];
  }

  cull(): void {
    const { address, amplitude } = this.bank;
    const { call } = this.kernels;
    call.cullResonators(address, this.floor / this.rate, NO_CORNER);
    this.stretch = call.weightedDot(amplitude.address, amplitude.address, this.stretches.address, this.bank.active);
  }
}
