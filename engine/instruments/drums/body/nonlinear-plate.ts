import type { Row } from '../../../kernels/kernels';
import { Random } from '../../../random';
import { PERCENT } from '../../../units';
import type { ModelContext } from '../../context';
import type { DrumsKernels } from '../kernel/compiled';
import type { CymbalValues } from '../parameters';
import type { CymbalBuild } from './cymbal-builds';
import type { CymbalModes } from './cymbal-modes';
import type { ModeBank } from './mode-bank';

/** The energy changes slowly, so the modes need looking at only now and then. */
const TICKS_BETWEEN_CULLS = 6;
const WIDEST_ANGLE = 0.5;
/** Modes that trade more slowly than this, in 1/s, are left alone. */
const SLOWEST_TRADE = 0.02;
const MOST_STIFFENING = 0.03;

/** A plate that is bent by more than its thickness: its modes trade energy, and are sharp while it is loud. */
export class NonlinearPlate {
  readonly scales: Row;
  readonly inverses: Row;
  readonly random = new Random(0);
  private ticks = 0;
  private angle = NaN;

  constructor(
    private readonly kernels: DrumsKernels,
    private readonly context: ModelContext<unknown>,
    readonly modes: ModeBank,
    readonly list: CymbalModes,
    private readonly build: CymbalBuild,
    private readonly values: CymbalValues,
  ) {
    this.scales = kernels.newRow();
    this.inverses = kernels.newRow();
    this.stop();
  }

  design(): void {
    this.list.design(this.values);
    this.modes.load(this.list);
  }

  stop(): void {
    this.modes.bank.stop();
    this.modes.tension = 1;
    this.ticks = this.angle = 0;
  }

  tune(): void {
    const { modes, scales, inverses } = this;
    modes.tune();
    this.kernels.call.scaleModes(modes.bank.address, modes.gains.address, scales.address, inverses.address);
  }

  /** `touched` says that a mallet dents it, which a change of tuning would jolt. */
  tick(touched: boolean): void {
    const { modes, kernels } = this;
    if (!modes.moving || touched) return;
    if (this.ticks++ % TICKS_BETWEEN_CULLS === 0) this.follow();
    if (this.angle === 0) return;
    kernels.fractions[0] = this.angle;
    kernels.fractions[1] = this.build.reach;
    const seed = this.random.nextSeed() >> 2;
    kernels.call.cascade(
      modes.bank.address,
      this.scales.address,
      this.inverses.address,
      kernels.fractions.byteOffset,
      seed,
    );
  }

  /** Has the next tick measure the energy that a stroke has brought. */
  expectStroke(): void {
    this.ticks = 0;
  }

  private follow(): void {
    const { modes, build, values } = this;
    modes.cull();
    modes.measure();
    const bending = ((0.5 + values.taper * PERCENT) * Math.sqrt(modes.energy)) / this.list.thickness ** 1.5;
    const rate = build.cascade * values.wash * PERCENT * bending;
    this.angle = rate < SLOWEST_TRADE ? 0 : Math.min(WIDEST_ANGLE, Math.sqrt(rate * this.context.tickPeriod));
    modes.tension = 1 + Math.min(MOST_STIFFENING, build.stiffening * bending);
    this.tune();
  }
}
