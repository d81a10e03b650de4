import { clamp, glide, glideShare } from '../../../dsp/scalar';
import type { Address, Row } from '../../../kernels/kernels';
import { BANK_BYTES, MAX_KERNEL_FRAMES, ROW_BYTES } from '../../../kernels/layout';
import type { Changes } from '../../../patches/changes';
import { Random } from '../../../random';
import {
  type DecayRate,
  gainOfDecibels,
  type MetresPerSecond,
  type Newtons,
  PERCENT,
  type Seconds,
  type Semitones,
} from '../../../units';
import type { ModelContext, Quality } from '../../context';
import { AGE, AMPLITUDES, ANGLES, DRUM_MODES } from '../../snapshot';
import type { Hold, Strike } from '../gestures';
import type { DrumsKernels } from '../kernel/compiled';
import type { Member } from '../kit';
import { type Mallet, type MalletName, MALLETS } from '../mallets';
import type { KitValues, MixValues } from '../parameters';
import { ModeBank } from './mode-bank';
import type { Spot } from './modes';

/** Three banks at most, with their rows. */
export const DRUM_BYTES = 3 * BANK_BYTES + 28 * ROW_BYTES;
/** For whatever has one bank and nothing more. */
export const BANK_AND_ROWS_BYTES = BANK_BYTES + 10 * ROW_BYTES;

/** A mallet is taken away after this long, even from a head too slack to throw it back. */
const LONGEST_CONTACT: Seconds = 0.04;
const USUAL_SPEED: MetresPerSecond = 3;
const HOLD_TIME: Seconds = 0.004;
const FADER_TIME: Seconds = 0.004;
/** By then a scatter adds a quarter of a percent more energy. */
const SCATTER_ENDS = 0.05;
const REFERENCE_RATE = 48000;
const FINER: Record<Quality, number> = { live: 1, studio: 30 };

/** The speed below which a mode is stopped. Studio quality lowers the live value. */
export function floorFor(live: MetresPerSecond, quality: Quality): MetresPerSecond {
  return live * (1 / FINER[quality]);
}

/** The last stroke, as the modes need to know it. */
export class Stroke {
  position = NaN;
  mallet: Mallet = MALLETS.stick;
  speed: MetresPerSecond = NaN;
  /** Against the mallet's usual hardness. */
  hardness = NaN;
  /** A noisy force on the struck point, which dies away. */
  scatter: Newtons = NaN;
  scatterTime: Seconds = NaN;
}

/** A drum's floating-point state. There are too many kinds of drum for V8 to read them from the drum itself without boxing. */
class DrumState {
  /** Gives noise the same power in the audible band at any rate. */
  noiseGain = NaN;
  damping: DecayRate = NaN;
  bend: Semitones = NaN;
  age: Seconds = NaN;
  holdShare = NaN;
  faderShare = NaN;
  scatter: Newtons = NaN;
  scatterDecay = NaN;
  scatterFloor: Newtons = NaN;
  readonly random = new Random(0);

  constructor() {
    this.damping = this.bend = this.age = this.scatter = this.scatterDecay = this.scatterFloor = 0;
  }

  scatterInto(forces: Float32Array, frames: number): void {
    for (let frame = 0; frame < frames && this.scatter > 0; frame++)
      forces[frame] = (this.scatter *= this.scatterDecay) * this.noiseGain * this.random.signed();
  }
}

class Gains {
  left = NaN;
  right = NaN;
  leftTarget = NaN;
  rightTarget = NaN;
}

/** What all the pieces of a kit have in common: modes, a mallet, a hand that holds them, and a place in the mix. */
export abstract class Drum {
  sounding = false;
  /** Whether a sensor pushes it, and if so with what force in each of the frames that are about to be rendered. */
  sensed = false;
  readonly sensedForces = new Float32Array(MAX_KERNEL_FRAMES);
  protected readonly modes: ModeBank;
  protected readonly address: Address;
  protected readonly shape: Row;
  /** The force on the struck point in each of the frames just rendered. */
  protected readonly forces: Row;
  private readonly stroke = new Stroke();
  protected readonly state = new DrumState();
  private readonly held = { damping: 0, bend: 0 };
  /** A silent drum puts the work of a change off until it is struck. */
  private staleModes = true;
  private staleOutput = true;
  /** Whether it has been struck since it was loaded. */
  private used = false;
  /** Chooses the kernel. It changes only at a stroke or a tick, so that block size cannot change the arithmetic. */
  protected driven = false;
  private readonly gains = new Gains();

  constructor(
    protected readonly kernels: DrumsKernels,
    protected readonly context: ModelContext<KitValues>,
    private readonly member: Member,
    private readonly mix: MixValues,
    floor: MetresPerSecond,
  ) {
    this.modes = new ModeBank(kernels, context.rate, floorFor(floor, context.quality));
    this.shape = kernels.newRow();
    this.forces = kernels.newRow();
    this.address = kernels.call.createDrum(this.modes.bank.address, this.modes.gains.address, this.shape.address);
    this.state.holdShare = glideShare(context.tickPeriod, HOLD_TIME);
    this.state.faderShare = glideShare(1 / context.rate, FADER_TIME);
    this.state.noiseGain = Math.sqrt(context.rate / REFERENCE_RATE);
  }

  protected get touched(): boolean {
    return this.kernels.call.isMalletTouching(this.address) !== 0;
  }

  load(): void {
    if (this.used) this.reset();
    this.used = false;
    this.staleModes = this.staleOutput = true;
    this.held.damping = this.held.bend = 0;
    this.state.random.restart(this.context.random.nextSeed());
  }

  update(changes: Changes): void {
    const { family } = this.member;
    this.staleModes ||= changes.invalidate('coefficients', family) || changes.invalidate('geometry', family);
    this.staleOutput ||= changes.invalidate('gain', family) || changes.invalidate('tone', family);
    if (!this.sounding) return;
    const retunes = this.staleModes;
    this.refresh();
    if (retunes) this.tune();
  }

  hold({ damping, bend }: Hold): void {
    this.held.damping = damping;
    this.held.bend = bend;
  }

  strike(strike: Strike): void {
    const { speed } = strike;
    const mallet = this.malletOf(strike.mallet);
    const { rate } = this.context;
    this.begin(strike, mallet);
    this.stroke.speed = speed;
    this.stroke.scatter = mallet.scatter * speed;
    this.state.scatter = 0;
    this.land();
    this.kernels.call.throwMallet(
      this.address,
      1 / (mallet.mass * rate ** 2),
      this.stroke.hardness * mallet.hardness * (speed / USUAL_SPEED) ** mallet.tensing,
      speed / rate,
    );
    this.sounding = this.driven = true;
  }

  /** Makes ready for a force from outside, which already has the tone of whatever made it. */
  sense(spot: Spot): void {
    this.sensed = true;
    if (!this.touched) this.takeUp(spot);
  }

  /** Joules in its modes. */
  measureEnergy(): number {
    this.modes.measure();
    return this.modes.energy;
  }

  stop(): void {
    this.kernels.call.throwMallet(this.address, 0, 0, 0);
    this.modes.bank.stop();
    this.state.scatter = 0;
    this.sounding = this.sensed = false;
  }

  tick(): void {
    if (!this.sounding) return;
    const share = this.state.holdShare;
    this.state.age += this.context.tickPeriod;
    this.state.damping = glide(this.state.damping, this.held.damping, share, 1e-3);
    this.state.bend = glide(this.state.bend, this.held.bend, share, 1e-4);
    if (this.state.age > LONGEST_CONTACT && this.touched) this.kernels.call.throwMallet(this.address, 0, 0, 0);
    if (this.state.scatter < this.state.scatterFloor) this.state.scatter = 0;
    this.driven = this.state.scatter > 0 || this.touched || this.sensed || this.isExcited();
    this.sounding = this.follow() || this.driven;
  }

  /** Adds the next frames to the mix. */
  render(left: Float32Array, right: Float32Array, frames: number): void {
    if (!this.sounding) return;
    const forces = this.forces.values;
    forces.fill(0, 0, frames);
    this.state.scatterInto(forces, frames);
    for (let frame = 0; frame < frames && this.sensed; frame++) forces[frame] += this.sensedForces[frame];
    if (this.driven) this.excite?.(forces, frames);
    if (this.driven) this.kernels.call.driveDrum(this.address, this.forces.address, frames);
    else if (this.isCoupled()) this.kernels.call.ringCoupledHeads(this.address, frames);
    else this.kernels.call.ringResonators(this.modes.bank.address, frames);
    const sides = this.finish(frames);
    const toLeft = sides[0];
    const toRight = sides[1];
    const { gains } = this;
    const share = this.state.faderShare;
    const { leftTarget, rightTarget } = gains;
    let { left: leftGain, right: rightGain } = gains;
    for (let frame = 0; frame < frames; frame++) {
      leftGain += share * (leftTarget - leftGain);
      rightGain += share * (rightTarget - rightGain);
      left[frame] += leftGain * toLeft[frame];
      right[frame] += rightGain * toRight[frame];
    }
    gains.left = leftGain;
    gains.right = rightGain;
  }

  show(snapshot: Float32Array, at: number): void {
    if (!this.sounding) return;
    const { amplitude, stiffness, active } = this.modes.bank;
    snapshot[at + AGE] = this.state.age;
    for (let mode = 0; mode < DRUM_MODES && mode < active; mode++) {
      snapshot[at + AMPLITUDES + mode] = this.shape.values[mode] < 0 ? -amplitude.values[mode] : amplitude.values[mode];
      snapshot[at + ANGLES + mode] = Math.sqrt(stiffness.values[mode]);
    }
  }

  /** Makes ready for forces at a place, with no mallet. */
  protected takeUp(spot: Spot): void {
    this.begin(spot, MALLETS.stick);
    this.stroke.speed = 0;
    this.land();
    this.kernels.call.throwMallet(this.address, 0, 0, 0);
    this.sounding = this.driven = true;
  }

  protected malletOf(name: MalletName): Mallet {
    return MALLETS[name];
  }

  /** Whether something other than a mallet or a sensor is pushing it. */
  protected isExcited(): boolean {
    return false;
  }

  protected isCoupled(): boolean {
    return false;
  }

  /** Clears what `stop` leaves, for a new patch. */
  protected reset(): void {
    this.stop();
    this.driven = false;
    this.sensedForces.fill(0);
  }

  /** Follows the controls that act on the sound after the modes. */
  protected configureOutput(): void {
    const { level, pan } = this.mix;
    const side = clamp(pan * PERCENT + this.member.offset, -0.999, 0.999);
    this.gains.leftTarget = gainOfDecibels(level) * Math.sqrt(1 - side);
    this.gains.rightTarget = gainOfDecibels(level) * Math.sqrt(1 + side);
  }

  private refresh(): void {
    if (this.staleModes) this.design();
    if (this.staleOutput) this.configureOutput();
    this.staleModes = this.staleOutput = false;
  }

  private begin({ position }: Spot, mallet: Mallet): void {
    const { gains, stroke } = this;
    this.refresh();
    this.used = true;
    if (!this.sounding) {
      gains.left = gains.leftTarget;
      gains.right = gains.rightTarget;
    }
    // The hands are in place before the stroke.
    this.state.damping = this.held.damping;
    this.state.bend = this.held.bend;
    this.state.age = 0;
    stroke.position = clamp(position, 0, 1);
    stroke.mallet = mallet;
    stroke.hardness = 1;
    stroke.scatter = 0;
    stroke.scatterTime = mallet.scatterTime;
  }

  private land(): void {
    const { stroke } = this;
    this.aim(stroke);
    this.tune();
    if (stroke.scatter <= this.state.scatter) return;
    this.state.scatter = stroke.scatter;
    this.state.scatterFloor = SCATTER_ENDS * stroke.scatter;
    this.state.scatterDecay = Math.exp(-1 / (stroke.scatterTime * this.context.rate));
  }

  /** Adds its own forces for the next frames. */
  protected excite?(forces: Float32Array, frames: number): void;

  /** Loads the modes for the present parameters. */
  protected abstract design(): void;
  /** Fills `shape` for a stroke, and may raise its scatter. */
  protected abstract aim(stroke: Stroke): void;
  protected abstract tune(): void;
  /** Drops quiet modes, and keeps the rest in tune. Says whether anything is left. */
  protected abstract follow(): boolean;
  /** Turns the frames that the kernel has left in its taps into a left and a right channel. */
  protected abstract finish(frames: number): readonly [Float32Array, Float32Array];
}
