import { intervalRatio } from '../../../dsp/pitch';
import { type MetresPerSecond, MILLISECOND, PERCENT, type Seconds } from '../../../units';
import type { ModelContext } from '../../legacy';
import type { DrumsKernels } from '../kernel/compiled';
import type { PlateMember } from '../kit';
import type { Mallet } from '../mallets';
import { plateValues } from '../parameters';
import { Drum } from './drum';
import { type PlateMode, plateModes } from './plate';

const FLOOR: MetresPerSecond = 1.5e-5;
/** A plate's pitch does not follow its level, so its modes need looking at only now and then. */
const TICKS_BETWEEN_CULLS = 8;
const WASH_TIME: Seconds = 0.06;
/** Newtons for a stroke of 1 m/s. It grows faster than the speed, as the nonlinearity that it stands for does. */
const WASH_FORCE = 1.5;

/**
 * A cymbal, bell or block. A hard blow bends a real cymbal far enough to scatter energy among its modes for a while
 * after. Here a dying noise on the struck point does that.
 */
export class PlateDrum extends Drum {
  private list: readonly PlateMode[] = [];
  private wash = 0;
  private ticks = 0;
  private tunedDamping = 0;

  constructor(
    kernels: DrumsKernels,
    context: ModelContext,
    private readonly member: PlateMember,
  ) {
    super(kernels, context);
  }

  protected design(): void {
    const { family, interval, offset, modes, highest, mass } = this.member;
    const values = plateValues(this.context.values, family);
    const plate = {
      lowest: values.lowest * intervalRatio(interval),
      highest,
      mass,
      loss: 1 / (values.decay * MILLISECOND),
      trebleLoss: values.trebleLoss,
      coincidence: values.thinness,
    };
    this.list = plateModes(plate, modes, Math.round(modes + 1000 * mass));
    this.modes.load(this.list);
    this.wash = values.wash * PERCENT;
    this.setLevelAndPan(values, offset);
  }

  protected aim(position: number, _mallet: Mallet, speed: MetresPerSecond): void {
    this.list.forEach((mode, index) => (this.shape.values[index] = mode.shapeAt(position)));
    this.addScatter(WASH_FORCE * this.wash * position ** 2 * speed ** 1.5, WASH_TIME / (1 + this.damping * WASH_TIME));
  }

  protected tune(): void {
    this.tunedDamping = this.damping;
    this.modes.tune(0, this.damping);
  }

  protected follow(floorScale: number): boolean {
    if (++this.ticks % TICKS_BETWEEN_CULLS === 0) this.modes.cull(FLOOR * floorScale);
    if (this.damping !== this.tunedDamping) this.tune();
    return this.modes.moving;
  }

  protected finish(): readonly [Float32Array, Float32Array] {
    return this.modes.bank.outputs;
  }
}
