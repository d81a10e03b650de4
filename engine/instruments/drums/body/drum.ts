import { clamp, glide, glideShare } from '../../../dsp/scalar';
import type { Address, Row } from '../../../kernels/kernels';
import { BANK_BYTES, MAX_KERNEL_FRAMES, ROW_BYTES } from '../../../kernels/layout';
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
import type { ModelContext } from '../../legacy';
import type { Quality } from '../../context';
import { AGE, AMPLITUDES, ANGLES, DRUM_MODES } from '../../snapshot';
import type { Hold, Strike } from '../gestures';
import type { DrumsKernels } from '../kernel/compiled';
import { type Mallet, MALLETS } from '../mallets';
import { ModeBank } from './mode-bank';

/** Three banks at most, with their rows. */
export const DRUM_BYTES = 3 * BANK_BYTES + 26 * ROW_BYTES;

/** A mallet is taken away after this long, even from a head too slack to throw it back. */
const LONGEST_CONTACT: Seconds = 0.04;
const USUAL_SPEED: MetresPerSecond = 3;
const HOLD_TIME: Seconds = 0.004;
const FADER_TIME: Seconds = 0.004;
/** By then a scatter adds a quarter of a percent more energy. */
const SCATTER_ENDS = 0.05;
const REFERENCE_RATE = 48000;
const FINER: Record<Quality, number> = { live: 1, studio: 30 };

/** What heads and plates have in common: modes, a mallet, a hand that holds them, and a place in the mix. */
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
  private readonly random: Random;
  /** Gives noise the same power in the audible band at any rate. */
  protected readonly noiseGain: number;
  protected damping: DecayRate = 0;
  protected bend: Semitones = 0;
  protected age: Seconds = 0;
  private readonly held = { damping: 0, bend: 0 };
  private readonly holdShare: number;
  private readonly faderShare: number;
  private designed = false;
  /** Chooses the kernel. It changes only at a stroke or a tick, so that block size cannot change the arithmetic. */
  protected driven = false;
  private scatter: Newtons = 0;
  private scatterDecay = 0;
  private scatterFloor: Newtons = 0;
  private readonly gains = { left: 0, right: 0, leftTarget: 0, rightTarget: 0 };

  constructor(
    protected readonly kernels: DrumsKernels,
    protected readonly context: ModelContext,
  ) {
    this.modes = new ModeBank(kernels, context.rate);
    this.shape = kernels.newRow();
    this.forces = kernels.newRow();
    this.address = kernels.call.createDrum(this.modes.bank.address, this.modes.gains.address, this.shape.address);
    this.random = new Random(context.random.signed() * 2 ** 31);
    this.holdShare = glideShare(context.tickPeriod, HOLD_TIME);
    this.faderShare = glideShare(1 / context.rate, FADER_TIME);
    this.noiseGain = Math.sqrt(context.rate / REFERENCE_RATE);
  }

  protected get touched(): boolean {
    return this.kernels.call.isMalletTouching(this.address) !== 0;
  }

  /** A silent drum puts the work off until it is struck. */
  reconfigure(): void {
    this.designed = this.sounding;
    if (!this.sounding) return;
    this.design();
    this.tune();
  }

  hold({ damping, bend }: Hold): void {
    this.held.damping = damping;
    this.held.bend = bend;
  }

  strike({ mallet: name, position, speed }: Strike): void {
    const mallet = MALLETS[name];
    const { rate } = this.context;
    this.wake();
    this.scatter = 0;
    this.addScatter(mallet.scatter * speed, mallet.scatterTime);
    this.aim(clamp(position, 0, 1), mallet, speed);
    this.tune();
    this.kernels.call.throwMallet(
      this.address,
      1 / (mallet.mass * rate ** 2),
      mallet.hardness * (speed / USUAL_SPEED) ** mallet.tensing,
      speed / rate,
    );
    this.sounding = this.driven = true;
  }

  /** Makes ready for a force from outside, which already has the tone of whatever made it. */
  sense(position: number): void {
    this.sensed = true;
    if (this.touched) return;
    this.wake();
    this.aim(position, MALLETS.stick, 0);
    this.tune();
    this.kernels.call.throwMallet(this.address, 0, 0, 0);
    this.sounding = this.driven = true;
  }

  stop(): void {
    this.kernels.call.throwMallet(this.address, 0, 0, 0);
    this.modes.bank.stop();
    this.scatter = 0;
    this.sounding = this.sensed = false;
  }

  tick(): void {
    if (!this.sounding) return;
    const share = this.holdShare;
    this.age += this.context.tickPeriod;
    this.damping = glide(this.damping, this.held.damping, share, 1e-3);
    this.bend = glide(this.bend, this.held.bend, share, 1e-4);
    if (this.age > LONGEST_CONTACT && this.touched) this.kernels.call.throwMallet(this.address, 0, 0, 0);
    if (this.scatter < this.scatterFloor) this.scatter = 0;
    this.driven = this.scatter > 0 || this.touched || this.sensed;
    this.sounding = this.follow(1 / FINER[this.context.quality]) || this.driven;
  }

  /** Adds the next frames to the mix. */
  render(left: Float32Array, right: Float32Array, frames: number): void {
    if (!this.sounding) return;
    const forces = this.forces.values;
    forces.fill(0, 0, frames);
    for (let frame = 0; frame < frames && this.scatter > 0; frame++) {
      forces[frame] = (this.scatter *= this.scatterDecay) * this.noiseGain * this.random.signed();
    }
    for (let frame = 0; frame < frames && this.sensed; frame++) forces[frame] += this.sensedForces[frame];
    if (this.driven || this.isCoupled()) this.kernels.call.driveDrum(this.address, this.forces.address, frames);
    else this.kernels.call.ringResonators(this.modes.bank.address, frames);
    const [toLeft, toRight] = this.finish(frames);
    const { gains, faderShare: share } = this;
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
    snapshot[at + AGE] = this.age;
    for (let mode = 0; mode < DRUM_MODES && mode < active; mode++) {
      snapshot[at + AMPLITUDES + mode] = this.shape.values[mode] < 0 ? -amplitude.values[mode] : amplitude.values[mode];
      snapshot[at + ANGLES + mode] = Math.sqrt(stiffness.values[mode]);
    }
  }

  /** A noisy force on the struck point, which dies away. */
  protected addScatter(force: Newtons, time: Seconds): void {
    if (force <= this.scatter) return;
    this.scatter = force;
    this.scatterFloor = SCATTER_ENDS * force;
    this.scatterDecay = Math.exp(-1 / (time * this.context.rate));
  }

  protected setLevelAndPan({ level, pan }: { level: number; pan: number }, offset: number): void {
    const side = clamp(pan * PERCENT + offset, -0.999, 0.999);
    this.gains.leftTarget = gainOfDecibels(level) * Math.sqrt(1 - side);
    this.gains.rightTarget = gainOfDecibels(level) * Math.sqrt(1 + side);
  }

  protected isCoupled(): boolean {
    return false;
  }

  private wake(): void {
    if (!this.designed) this.design();
    this.designed = true;
    if (!this.sounding) Object.assign(this.gains, { left: this.gains.leftTarget, right: this.gains.rightTarget });
    // The hands are in place before the stroke.
    this.damping = this.held.damping;
    this.bend = this.held.bend;
    this.age = 0;
  }

  /** Loads the modes for the present parameters. */
  protected abstract design(): void;
  /** Fills `shape` for a stroke. */
  protected abstract aim(position: number, mallet: Mallet, speed: MetresPerSecond): void;
  protected abstract tune(): void;
  /** Drops quiet modes, with the floor scaled, and keeps the rest in tune. Says whether anything is left. */
  protected abstract follow(floorScale: number): boolean;
  /** Turns the frames that the kernel has left in its taps into a left and a right channel. */
  protected abstract finish(frames: number): readonly [Float32Array, Float32Array];
}
