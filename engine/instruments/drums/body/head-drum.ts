import { intervalRatio } from '../../../dsp/pitch';
import { glideShare } from '../../../dsp/scalar';
import { USABLE_SHARE_OF_RATE } from '../../../kernels/mode-terms';
import { Random } from '../../../random';
import {
  gainOfDecibels,
  GRAM,
  type Hertz,
  type MetresPerSecond,
  MILLIMETRE,
  MILLISECOND,
  PERCENT,
  type Semitones,
} from '../../../units';
import type { ModelContext } from '../../legacy';
import type { DrumsKernels } from '../kernel/compiled';
import type { HeadMember } from '../kit';
import type { Mallet } from '../mallets';
import { type HeadValues, headValues } from '../parameters';
import { besselModes } from './bessel';
import { Drum } from './drum';
import { type Membrane, type MembraneMode, membraneModes, tensionFor } from './membrane';
import { ModeBank } from './mode-bank';
import { frequencyOf } from './modes';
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
const LOWER_DENSITY = 0.5;
/** A head that nothing muffles. */
const BARE_FILM = { trebleLoss: 4, radiationLoss: 0, overtones: 1 };
const CLICK_CORNER: Hertz = 2500;
const CLICK_GAIN = 0.01;
/** A smaller drum of a family is tuned higher partly by its size, and partly by its tension. */
const SIZE_EXPONENT = 0.55;

function membraneOf(values: HeadValues, interval: Semitones, pitchShare = 1, densityShare = 1): Membrane {
  const untuned = {
    radius: (values.diameter * MILLIMETRE) / 2 / intervalRatio(interval) ** SIZE_EXPONENT,
    density: values.density * GRAM * densityShare,
    bendingStiffness: values.stiffness * MILLIMETRE * densityShare ** 3,
    airLoad: values.airLoad * PERCENT,
    loss: 1 / (values.decay * MILLISECOND),
    trebleLoss: values.trebleLoss,
    radiationLoss: values.radiationLoss,
    overtones: gainOfDecibels(values.overtones),
  };
  return {
    ...untuned,
    tension: tensionFor(untuned, besselModes()[0].zero, values.pitch * intervalRatio(interval) * pitchShare),
  };
}

/** The frequency that is heard as a kettledrum's note: that of the first mode with a nodal diameter. */
export function principalOf(values: HeadValues, interval: Semitones): Hertz {
  return frequencyOf(membraneModes(membraneOf(values, interval), 2)[1]);
}

/** A drum with a head, and perhaps a lower head and wires. */
export class HeadDrum extends Drum {
  private readonly lower: ModeBank;
  private readonly ring: Ring;
  private readonly wires: Wires;
  private readonly output: readonly [Float32Array, Float32Array];
  private values: HeadValues;
  private list: readonly MembraneMode[] = [];
  private stretch = 0;
  private mostTension = Infinity;
  private readonly tuned = { tension: 1, damping: 0 };
  private slowForce = 0;
  private drive = 0;
  private readonly clickShare: number;
  /** The taps give the acceleration from the head's own spring. This gives the rest, which comes from the force on it. */
  private direct = 0;

  constructor(
    kernels: DrumsKernels,
    context: ModelContext,
    private readonly member: HeadMember,
  ) {
    super(kernels, context);
    this.lower = new ModeBank(kernels, context.rate);
    this.ring = new Ring(kernels, context.rate);
    this.wires = new Wires(context.rate, new Random(context.random.signed() * 2 ** 31), this.noiseGain);
    this.clickShare = glideShare(1 / context.rate, 1 / (2 * Math.PI * CLICK_CORNER));
    this.output = [this.modes.bank.outputs[0], this.modes.bank.outputs[0]];
    this.values = headValues(context.values, member.family);
  }

  override stop(): void {
    super.stop();
    this.lower.bank.stop();
    this.ring.stop();
    this.wires.still();
    this.stretch = this.slowForce = 0;
  }

  protected override isCoupled(): boolean {
    return this.values.coupling > 0;
  }

  protected design(): void {
    const { family, interval, offset } = this.member;
    const values = (this.values = headValues(this.context.values, family));
    this.list = membraneModes(membraneOf(values, interval), UPPER_MODES);
    this.modes.load(this.list);
    const lowerHead = membraneOf(values, interval, values.lowerPitch * PERCENT, LOWER_DENSITY);
    this.lower.load(membraneModes(lowerHead, LOWER_MODES));
    this.ring.design({ ...lowerHead, ...BARE_FILM, loss: 1 / (values.ringTime * MILLISECOND) }, values.ring * PERCENT);
    if (!this.isCoupled()) this.lower.bank.stop();
    const [first] = this.list;
    // No stiffer than the rate can follow, since the air acts one frame late.
    const frequency = Math.min(frequencyOf(first), this.context.rate / 30);
    const airStiffness = values.coupling * PERCENT * first.mass * ((2 * Math.PI * frequency) / first.taps[1]) ** 2;
    this.kernels.call.coupleDrum(this.address, this.lower.bank.address, this.lower.gains.address, airStiffness);
    // A mode that is bent up to half the rate has no room left for the air's spring.
    const top = USABLE_SHARE_OF_RATE * this.context.rate;
    const pumping = this.isCoupled() ? this.list.filter(({ taps }) => taps[1] !== 0).map(frequencyOf) : [];
    this.mostTension = Math.min(...pumping.filter((each) => each < top).map((each) => (top / each) ** 2));
    this.wires.set(values.wires * PERCENT, values.wireTime * MILLISECOND, values.wireTone);
    this.drive = gainOfDecibels(values.drive) - 1;
    this.setLevelAndPan(values, offset);
  }

  protected aim(position: number, { width }: Mallet): void {
    const tension = this.presentTension();
    this.direct = 0;
    this.list.forEach((mode, index) => {
      // A wide tip cannot push ripples that are shorter than itself.
      const shape = mode.shapeAt(position) / (1 + (mode.wavenumber * width) ** 2 / 8);
      this.shape.values[index] = shape;
      this.direct +=
        (this.modes.bank.taps[0].values[index] * shape) /
        (4 * Math.PI ** 2 * mode.mass * (tension * mode.tensionPart + mode.bendingPart));
    });
    if (this.isCoupled()) this.lower.bank.wake();
  }

  protected tune(): void {
    this.tuned.tension = this.presentTension();
    this.tuned.damping = this.damping;
    this.modes.tune(this.tuned.tension, this.damping);
    if (this.isCoupled()) this.lower.tune(1, this.damping);
    this.ring.tune(this.damping);
  }

  protected follow(floorScale: number): boolean {
    this.stretch = this.modes.cull(FLOOR * floorScale);
    this.lower.cull(FLOOR * floorScale);
    const moving = this.modes.moving || this.lower.moving;
    // Either head can set the other going again.
    if (moving && this.isCoupled() && !this.modes.moving) this.modes.bank.wake();
    if (moving && this.isCoupled()) this.lower.bank.wake();
    // Tension moves in steps, which would jolt a head that the mallet still holds dented.
    const drifted =
      this.damping !== this.tuned.damping || Math.abs(this.presentTension() / this.tuned.tension - 1) > RETUNE_DRIFT;
    if (drifted && !this.touched) this.tune();
    if (!this.driven) this.slowForce = 0;
    const ringing = this.ring.cull(RING_FLOOR * floorScale);
    return !this.wires.settle() || moving || ringing;
  }

  protected finish(frames: number): readonly [Float32Array, Float32Array] {
    const [sound] = this.output;
    const forces = this.forces.values;
    if (this.driven) this.addContact(sound, forces, frames);
    const coupled = this.isCoupled();
    const [lowerSound] = this.lower.bank.outputs;
    this.wires.listen(coupled ? lowerSound : sound, frames);
    for (let frame = 0; frame < frames && coupled; frame++) sound[frame] -= lowerSound[frame] / 2;
    this.ring.addTo(sound, frames, this.driven ? this.forces : undefined);
    this.wires.addTo(sound, frames);
    const { drive } = this;
    for (let frame = 0; frame < frames && drive > 0; frame++) {
      // Quiet sound is raised, and a peak of one half stays where it is.
      sound[frame] *= (1 + drive) / Math.sqrt(1 + 4 * sound[frame] ** 2 * drive * (drive + 2));
    }
    return this.output;
  }

  private addContact(sound: Float32Array, forces: Float32Array, frames: number): void {
    const click = this.values.click * PERCENT * CLICK_GAIN;
    for (let frame = 0; frame < frames; frame++) {
      this.slowForce += this.clickShare * (forces[frame] - this.slowForce);
      sound[frame] += click * (forces[frame] - this.slowForce) - this.direct * forces[frame];
    }
  }

  /** Driven by the head's energy and not its motion, and bounded, so that it cannot feed itself. */
  private presentTension(): number {
    const { values } = this;
    const stretch = values.glide * PERCENT * this.stretch;
    const sweep = values.sweep === 0 ? 0 : values.sweep * Math.exp(-this.age / (values.sweepTime * MILLISECOND));
    const bend = this.bend + sweep;
    const tension = (bend === 0 ? 1 : intervalRatio(2 * bend)) + stretch / (1 + stretch / MOST_STRETCH);
    return Math.min(tension, this.mostTension);
  }
}
