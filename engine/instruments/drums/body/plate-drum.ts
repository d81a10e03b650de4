import { type MetresPerSecond, PERCENT, type Seconds } from '../../../units';
import type { ModelContext } from '../../context';
import type { DrumsKernels } from '../kernel/compiled';
import type { PlateMember } from '../kit';
import { type KitValues, type PlateValues, plateView } from '../parameters';
import { Drum, type Stroke } from './drum';
import { PlateModes } from './plate';

const FLOOR: MetresPerSecond = 1.5e-5;
/** A plate's pitch does not follow its level, so its modes need looking at only now and then. */
const TICKS_BETWEEN_CULLS = 8;
const WASH_TIME: Seconds = 0.06;
/** Newtons for a stroke of 1 m/s. It grows faster than the speed, as the nonlinearity that it stands for does. */
const WASH_FORCE = 1.5;

/**
 * A cowbell or a hoop, which is too stiff for its modes to trade energy. Its `wash` is a dying noise on the struck point,
 * as of something loose.
 */
export class PlateDrum extends Drum {
  private readonly values: PlateValues;
  private readonly list: PlateModes;
  private ticks = 0;

  constructor(kernels: DrumsKernels, context: ModelContext<KitValues>, member: PlateMember) {
    const values = plateView(context.settings.layout, context.settings.numbers, member.family);
    super(kernels, context, member, values, FLOOR);
    this.values = values;
    this.list = new PlateModes(member);
    this.modes.tension = 0;
  }

  protected override reset(): void {
    super.reset();
    this.ticks = 0;
  }

  protected design(): void {
    this.list.design(this.values);
    this.modes.load(this.list);
  }

  protected aim(stroke: Stroke): void {
    const wash = WASH_FORCE * (this.values.wash * PERCENT) * stroke.position ** 2 * stroke.speed ** 1.5;
    this.list.aim(stroke);
    this.shape.values.set(this.list.shapes);
    if (wash <= stroke.scatter) return;
    stroke.scatter = wash;
    stroke.scatterTime = WASH_TIME / (1 + this.state.damping * WASH_TIME);
  }

  protected tune(): void {
    this.modes.damping = this.state.damping;
    this.modes.tune();
  }

  protected follow(): boolean {
    this.ticks = (this.ticks + 1) % TICKS_BETWEEN_CULLS;
    if (this.ticks === 0) this.modes.cull();
    if (this.state.damping !== this.modes.damping) this.tune();
    return this.modes.moving;
  }

  protected finish(): readonly [Float32Array, Float32Array] {
    return this.modes.bank.outputs;
  }
}
