// A string's losses: its own law, or a patch's measured decay times in place of that.
import { glideShare } from '../../../dsp/scalar';
import type { Address } from '../../../kernels/kernels';
import { VECTOR_BYTES } from '../../../kernels/layout';
import { MeasuredDecay, type PartialDecay } from '../../../patches/decay-tables';
import type { DecayRate, Metres } from '../../../units';
import type { ModelContext } from '../../context';
import type { GuitarFamilyKernels } from '../kernel/compiled';
import { MAX_DAMPED_PARTIALS } from '../kernel/layout';
import { couplingShareAt } from '../mode-bank';
import type { FamilyValues } from '../parameters';
import type { FdtdString } from './fdtd-string';
import { frictionAt, RELAXATIONS, RELAXED_SHARE } from './friction';
import { lossAtEnds } from './string-design';

/** A partial needs this many nodes in each of its half waves to be told from the others. */
const NODES_A_LOBE = 1.5;

/**
 * The grid can lose energy only by the law's terms. So with tables those are scaled down until no partial dies faster
 * than it was measured to, and each partial loses the rest by itself, once a tick.
 */
export class StringLosses implements PartialDecay {
  /** The law's, for the partial that was last found. */
  rate: DecayRate = 0;
  /** What idle fingers add. */
  resting: DecayRate = 0;
  /** The node at which the string is stopped. Call `follow` after a change of it, or of the key of `measured`. */
  stop = 0;
  readonly measured = new MeasuredDecay(this);
  /** The string's own, as far as it is in force. */
  lossFactor = 0;
  private sounding: Metres = 0;
  private lawShare = 1;
  private partials = 0;
  private readonly call: GuitarFamilyKernels['call'];
  private readonly shares: Float32Array;
  private readonly amplitudes: Address;
  private readonly slowShare: number = NaN;
  private readonly quickShare: number = NaN;
  private readonly frictionShare: number = NaN;

  constructor(
    kernels: GuitarFamilyKernels,
    private readonly context: ModelContext<FamilyValues>,
    private readonly fdtd: FdtdString,
  ) {
    this.call = kernels.call;
    this.shares = kernels.newFloats(MAX_DAMPED_PARTIALS);
    this.amplitudes = kernels.call.allocate(MAX_DAMPED_PARTIALS * VECTOR_BYTES);
    this.slowShare = glideShare(2 * Math.PI * RELAXATIONS.slow, context.rate);
    this.quickShare = glideShare(2 * Math.PI * RELAXATIONS.quick, context.rate);
    this.frictionShare = couplingShareAt(context.rate);
  }

  find(partial: number): void {
    const { design } = this.fdtd.grid;
    const { sounding } = this;
    const wavenumber = (partial * Math.PI) / sounding;
    const frequency = (wavenumber * Math.sqrt(design.tension / design.massPerLength)) / (2 * Math.PI);
    const friction = 2 * Math.PI * frequency * this.frictionShare * design.lossFactor * frictionAt(frequency);
    this.rate = (design.up.b1 + lossAtEnds(design, sounding) + design.up.b2 * wavenumber ** 2 + friction) / 2;
  }

  follow(): void {
    const { grid, address } = this.fdtd;
    const { design, period } = grid;
    this.sounding = grid.positions[this.stop];
    this.lawShare = 1;
    this.partials = 0;
    if (this.measured.tables.length > 0) this.followTables();
    const { lawShare } = this;
    const viscosity = (lawShare * design.massPerLength) / period;
    const ends = lossAtEnds(design, this.sounding);
    this.call.setStringLosses(
      address,
      Math.exp(-(lawShare * (design.up.b1 + ends) + 2 * this.resting) * period),
      Math.exp(-(lawShare * (design.across.b1 + ends) + 2 * this.resting) * period),
      design.up.b2 * viscosity,
      design.across.b2 * viscosity,
      this.context.values.fretFriction,
    );
    this.lossFactor = lawShare * this.frictionShare * design.lossFactor;
    const compliance = (RELAXED_SHARE * this.lossFactor * this.sounding) / design.tension;
    this.call.setStringRelaxation(address, compliance, this.slowShare, this.quickShare);
  }

  tick(): void {
    if (this.partials > 0)
      this.call.dampPartials(this.fdtd.address, this.stop, this.partials, this.shares.byteOffset, this.amplitudes);
  }

  private followTables(): void {
    const { measured, shares } = this;
    const partials = Math.min(MAX_DAMPED_PARTIALS, Math.floor(this.stop / NODES_A_LOBE));
    measured.chooseTables();
    for (let partial = 1; partial <= partials; partial++) {
      measured.find(partial);
      this.lawShare = Math.min(this.lawShare, measured.rate / this.rate);
    }
    for (let partial = 1; partial <= partials; partial++) {
      measured.find(partial);
      shares[partial - 1] = 1 - Math.exp((this.lawShare * this.rate - measured.rate) * this.context.tickPeriod);
      if (shares[partial - 1] > 0) this.partials = partial;
    }
  }
}
