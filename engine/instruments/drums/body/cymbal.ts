import { GROUP_MODES } from '../../../kernels/layout';
import { GRAM, type Kilograms, type MetresPerSecond, PERCENT, type Radians } from '../../../units';
import type { ModelContext, Quality } from '../../context';
import type { DrumsKernels } from '../kernel/compiled';
import type { CymbalMember } from '../kit';
import { type Mallet, type MalletName, MALLETS } from '../mallets';
import { type CymbalValues, cymbalView, type KitValues } from '../parameters';
import { CymbalModes } from './cymbal-modes';
import { Drum, type Stroke } from './drum';
import { NonlinearPlate } from './nonlinear-plate';

export const CYMBAL_FLOOR: MetresPerSecond = 1e-5;
const MODE_SHARES: Record<Quality, number> = { live: 1, studio: 4 / 3 };
/** How it rocks on its felts, and how far a blow at the edge turns it for each m/s that it gives the whole cymbal. */
const SWING = { frequency: 2.6, time: 1.2, radians: 3 };
/** Only a stick's tip is stopped at once, but the rest of it follows. */
const LEAST_PUSH: Kilograms = 25 * GRAM;
const WIDEST_SWING: Radians = 0.7;
/** How much louder it is for each radian that it faces the listener. */
const FACING = 0.9;
/** A stick that comes down flatter gives more. At full variation its stiffness strays by this many octaves. */
const STICK_ANGLE = 1.5;

export function modeCountOf({ build }: CymbalMember, quality: Quality): number {
  return GROUP_MODES * Math.floor((build.modes * MODE_SHARES[quality]) / GROUP_MODES);
}

/** A bronze plate on a stand. A stroke adds to whatever motion it has. */
export class Cymbal extends Drum {
  protected readonly values: CymbalValues;
  protected readonly plate: NonlinearPlate;
  /** Its tilt, and what that will be a quarter of a swing later. */
  protected tilt: Radians = NaN;
  protected readonly tunedFor = { damping: NaN, openness: NaN };
  private comingTilt: Radians = NaN;

  constructor(
    kernels: DrumsKernels,
    context: ModelContext<KitValues>,
    protected readonly cymbal: CymbalMember,
  ) {
    const values = cymbalView(context.settings.layout, context.settings.numbers, cymbal.family);
    super(kernels, context, cymbal, values, CYMBAL_FLOOR);
    this.values = values;
    const list = new CymbalModes(modeCountOf(cymbal, context.quality), cymbal.seed, cymbal.build);
    this.plate = new NonlinearPlate(kernels, context, this.modes, list, cymbal.build, values);
    this.tilt = this.comingTilt = 0;
  }

  protected get outOfTune(): boolean {
    return this.state.damping !== this.tunedFor.damping;
  }

  override load(): void {
    super.load();
    this.plate.random.restart(this.context.random.nextSeed());
  }

  override stop(): void {
    super.stop();
    this.plate.stop();
    this.tilt = this.comingTilt = 0;
  }

  protected override malletOf(name: MalletName): Mallet {
    return MALLETS[name === 'stick' ? 'tip' : name];
  }

  protected design(): void {
    this.plate.design();
  }

  protected aim(stroke: Stroke): void {
    const { plate, values } = this;
    const variation = this.context.values.variation * PERCENT;
    stroke.hardness = 2 ** (STICK_ANGLE * variation * plate.random.signed());
    plate.list.aim(stroke);
    plate.expectStroke();
    // It turns on its stand, so the stick falls between other nodal lines each time.
    const fresh = Math.min(1, this.cymbal.build.turning * variation);
    const kept = Math.sqrt(1 - fresh ** 2);
    for (let mode = 0; mode < plate.list.count; mode++)
      this.shape.values[mode] =
        plate.list.shapes[mode] * (kept + fresh * Math.SQRT2 * Math.cos(Math.PI * plate.random.signed()));
    const speed =
      (Math.max(LEAST_PUSH, stroke.mallet.mass) * stroke.speed) / (values.weight * this.cymbal.build.weight * GRAM);
    const turn = SWING.radians * values.swing * PERCENT * stroke.position * speed;
    this.comingTilt = Math.min(WIDEST_SWING, this.comingTilt + turn);
  }

  protected tune(): void {
    this.modes.damping = this.tunedFor.damping = this.state.damping;
    this.plate.tune();
  }

  protected follow(): boolean {
    const { tickPeriod } = this.context;
    if (this.outOfTune) this.tune();
    this.plate.tick(this.touched);
    const turn = 2 * Math.PI * SWING.frequency * tickPeriod;
    const left = 1 / (1 + (1 / SWING.time + this.state.damping) * tickPeriod);
    this.tilt = left * (this.tilt + turn * this.comingTilt);
    this.comingTilt = left * (this.comingTilt - turn * this.tilt);
    if (!this.modes.moving && !this.driven) this.tilt = this.comingTilt = 0;
    return this.modes.moving;
  }

  /** As it swings, each ear hears the modes in other strengths. */
  protected finish(frames: number): readonly [Float32Array, Float32Array] {
    const { outputs } = this.modes.bank;
    const left = outputs[0];
    const right = outputs[1];
    const kept = Math.cos(this.tilt) * (1 + FACING * this.tilt);
    const turned = Math.sin(this.tilt);
    for (let frame = 0; frame < frames; frame++) {
      const fromLeft = left[frame];
      left[frame] = kept * fromLeft - turned * right[frame];
      right[frame] = kept * right[frame] + turned * fromLeft;
    }
    return outputs;
  }
}
