import { intervalRatio } from '../../../dsp/pitch';
import { glideShare } from '../../../dsp/scalar';
import type { Row } from '../../../kernels/kernels';
import { USABLE_SHARE_OF_RATE } from '../../../kernels/mode-terms';
import { gainOfDecibels, type Hertz, type MetresPerSecond, MILLISECOND, PERCENT } from '../../../units';
import type { ModelContext } from '../../context';
import type { DrumsKernels } from '../kernel/compiled';
import type { HeadMember } from '../kit';
import { type HeadValues, headView, type KitValues } from '../parameters';
import { Drum, floorFor, type Stroke } from './drum';
import { Head } from './head';
import { MembraneModes } from './membrane';
import { ModeBank } from './mode-bank';
import { Ring } from './ring';
import { Wires } from './wires';

const UPPER_MODES = 176;
const LOWER_MODES = 16;
const FLOOR: MetresPerSecond = 1.5e-4;
/** A ring is quiet and slow, so its end would be heard at the same floor. */
const RING_FLOOR: MetresPerSecond = 3e-5;
/** However hard the blow and deep the glide, the tension rises by at most this many times. */
const MOST_STRETCH = 3;
/** A tenth of a cent, as a share of the tension. */
const RETUNE_DRIFT = 1.2e-4;
const CLICK_CORNER: Hertz = 2500;
const CLICK_GAIN = 0.01;
/** Newtons on a lower head from a neighbour at full scale. */
const AIR_FORCE = 14;
/** The wires are strung from the shell, which takes this share of the upper head's motion to them at once. */
const THROUGH_SHELL = 0.25;
const MIDDLE = { position: 0 };

/** A drum with a head, and perhaps a lower head and wires. */
export class HeadDrum extends Drum {
  /** The drum whose lower head this one's sound reaches. It must be rendered after this one. */
  neighbour: HeadDrum | undefined;
  /** Whether such a sound may come before the next tick. */
  listening = false;
  private readonly airForces: Row;
  private readonly lower: ModeBank;
  private readonly ring: Ring;
  private readonly wires: Wires;
  private readonly output: readonly [Float32Array, Float32Array];
  private readonly values: HeadValues;
  private readonly upperHead: Head;
  private readonly lowerHead: Head;
  private readonly list = new MembraneModes(UPPER_MODES);
  private readonly lowerList = new MembraneModes(LOWER_MODES);
  private mostTension = Infinity;
  /** As a share of the tension at rest, when it was last worked out. */
  private tension = NaN;
  private slowForce = 0;
  private drive = 0;
  private readonly clickShare: number = NaN;
  /** The taps give the acceleration from the head's own spring. This gives the rest, which comes from the force on it. */
  private direct = 0;

  constructor(kernels: DrumsKernels, context: ModelContext<KitValues>, member: HeadMember) {
    const { rate, quality, settings } = context;
    const values = headView(settings.layout, settings.numbers, member.family);
    super(kernels, context, member, values, FLOOR);
    this.values = values;
    this.upperHead = new Head(member.interval, 'upper');
    this.lowerHead = new Head(member.interval, 'lower');
    this.lower = new ModeBank(kernels, rate, floorFor(FLOOR, quality));
    this.lower.tension = 1;
    this.airForces = kernels.newRow();
    this.ring = new Ring(kernels, rate, floorFor(RING_FLOOR, quality));
    this.wires = new Wires(kernels, rate, this.state.noiseGain);
    this.clickShare = glideShare(1 / rate, 1 / (2 * Math.PI * CLICK_CORNER));
    this.output = [this.modes.bank.outputs[0], this.modes.bank.outputs[0]];
    this.modes.stretch = 0;
  }

  override load(): void {
    super.load();
    this.wires.random.restart(this.context.random.nextSeed());
    this.wires.masses.seed(this.context.random.nextSeed());
  }

  override stop(): void {
    super.stop();
    this.lower.bank.stop();
    this.ring.stop();
    this.wires.still();
    this.modes.stretch = this.slowForce = 0;
    this.listening = false;
    this.airForces.values.fill(0);
  }

  /** Wakes it, if it has a lower head, for a neighbour that has been struck. */
  listen(): void {
    this.listening = this.isCoupled();
    if (this.listening && !this.sounding) this.takeUp(MIDDLE);
  }

  override measureEnergy(): number {
    this.lower.measure();
    return super.measureEnergy() + this.lower.energy;
  }

  protected override isCoupled(): boolean {
    return this.values.coupling > 0;
  }

  protected override configureOutput(): void {
    super.configureOutput();
    this.wires.configure(this.values);
    this.drive = gainOfDecibels(this.values.drive) - 1;
  }

  protected design(): void {
    const { values, list, lowerHead } = this;
    list.design(this.upperHead.follow(values));
    this.modes.load(list);
    lowerHead.follow(values);
    if (this.isCoupled()) {
      this.lowerList.design(lowerHead);
      this.lower.load(this.lowerList);
    } else {
      this.lower.bank.stop();
    }
    this.ring.design(lowerHead.bare(values), values);
    this.couple();
  }

  protected aim(stroke: Stroke): void {
    const { list } = this;
    const { width } = stroke.mallet;
    const taps = this.modes.bank.taps[0].values;
    this.followTension();
    list.aim(stroke);
    this.direct = 0;
    for (let mode = 0; mode < list.count; mode++) {
      // A wide tip cannot push ripples that are shorter than itself.
      const shape = list.shapes[mode] / (1 + ((list.zeros[mode] / this.upperHead.radius) * width) ** 2 / 8);
      const squared = this.tension * list.tensionParts[mode] + list.bendingParts[mode];
      this.shape.values[mode] = shape;
      this.direct += (taps[mode] * shape) / (4 * Math.PI ** 2 * list.masses[mode] * squared);
    }
    if (this.isCoupled()) this.lower.bank.wake();
  }

  protected tune(): void {
    const { modes, lower, ring } = this;
    this.followTension();
    modes.tension = this.tension;
    modes.damping = lower.damping = ring.modes.damping = this.state.damping;
    modes.tune();
    if (this.isCoupled()) lower.tune();
    ring.tune();
  }

  protected follow(): boolean {
    const { modes, lower } = this;
    this.wires.masses.ignoreNextStep();
    modes.cull();
    if (lower.moving) lower.cull();
    const moving = modes.moving || lower.moving || this.listening;
    // Either head can set the other going again.
    if (moving && this.isCoupled() && !modes.moving) modes.bank.wake();
    if (moving && this.isCoupled()) lower.bank.wake();
    // Tension moves in steps, which would jolt a head that the mallet still holds dented.
    this.followTension();
    const drifted = this.state.damping !== modes.damping || Math.abs(this.tension / modes.tension - 1) > RETUNE_DRIFT;
    if (drifted && !this.touched) this.tune();
    if (!this.driven) this.slowForce = 0;
    const ringing = this.ring.cull();
    return !this.wires.settle() || moving || ringing;
  }

  protected finish(frames: number): readonly [Float32Array, Float32Array] {
    const sound = this.output[0];
    const forces = this.forces.values;
    if (this.driven) this.addContact(sound, forces, frames);
    const coupled = this.isCoupled();
    const lowerSound = this.lower.bank.outputs[0];
    this.wires.listen(coupled ? lowerSound : sound, this.underWires(frames), frames);
    this.airForces.values.fill(0, 0, frames);
    for (let frame = 0; frame < frames && coupled; frame++) sound[frame] -= lowerSound[frame] / 2;
    this.ring.addTo(sound, frames, this.driven ? this.forces : undefined);
    if (this.neighbour?.listening) this.neighbour.hearAir(sound, frames);
    this.wires.addTo(sound, frames);
    const { drive } = this;
    for (let frame = 0; frame < frames && drive > 0; frame++) {
      // Quiet sound is raised, and a peak of one half stays where it is.
      sound[frame] *= (1 + drive) / Math.sqrt(1 + 4 * sound[frame] ** 2 * drive * (drive + 2));
    }
    return this.output;
  }

  private underWires(frames: number): Float32Array {
    const upper = this.modes.bank.outputs[1];
    if (!this.isCoupled()) return upper;
    const lower = this.lower.bank.outputs[1];
    for (let frame = 0; frame < frames; frame++) lower[frame] += THROUGH_SHELL * upper[frame];
    return lower;
  }

  private hearAir(sound: Float32Array, frames: number): void {
    const force = AIR_FORCE * this.context.values.sympathy * PERCENT;
    for (let frame = 0; frame < frames; frame++) this.airForces.values[frame] += force * sound[frame];
  }

  private couple(): void {
    const { list, lower } = this;
    const { rate } = this.context;
    // No stiffer than the rate can follow, since the air acts one frame late.
    const frequency = Math.min(list.frequencyOf(0), rate / 30);
    const airStiffness =
      this.values.coupling * PERCENT * list.masses[0] * ((2 * Math.PI * frequency) / list.secondTaps[0]) ** 2;
    this.kernels.call.coupleDrum(
      this.address,
      lower.bank.address,
      lower.gains.address,
      this.airForces.address,
      airStiffness,
    );
    // A mode that is bent up to half the rate has no room left for the air's spring.
    const top = USABLE_SHARE_OF_RATE * rate;
    this.mostTension = Infinity;
    for (let mode = 0; this.isCoupled() && list.secondTaps[mode] !== 0; mode++) {
      const pumping = list.frequencyOf(mode);
      if (pumping < top) this.mostTension = Math.min(this.mostTension, (top / pumping) ** 2);
    }
  }

  private addContact(sound: Float32Array, forces: Float32Array, frames: number): void {
    const click = this.values.click * PERCENT * CLICK_GAIN;
    for (let frame = 0; frame < frames; frame++) {
      this.slowForce += this.clickShare * (forces[frame] - this.slowForce);
      sound[frame] += click * (forces[frame] - this.slowForce) - this.direct * forces[frame];
    }
  }

  /** Driven by the head's energy and not its motion, and bounded, so that it cannot feed itself. */
  private followTension(): void {
    const { values } = this;
    const stretch = values.glide * PERCENT * this.modes.stretch;
    const sweep = values.sweep === 0 ? 0 : values.sweep * Math.exp(-this.state.age / (values.sweepTime * MILLISECOND));
    const bend = this.state.bend + sweep;
    const tension = (bend === 0 ? 1 : intervalRatio(2 * bend)) + stretch / (1 + stretch / MOST_STRETCH);
    this.tension = Math.min(tension, this.mostTension);
  }
}
