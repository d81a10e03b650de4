import { lerp } from '../../../dsp/scalar';
import type { Address } from '../../../kernels/kernels';
import { FLOAT_BYTES, MAX_KERNEL_FRAMES } from '../../../kernels/layout';
import { USABLE_SHARE_OF_RATE } from '../../../kernels/mode-terms';
import { type Hertz, PERCENT, type Seconds } from '../../../units';
import type { Build } from '../build';
import type { Knock, Pluck } from '../gestures';
import type { ViolinKernels } from '../kernel/compiled';
import * as at from '../kernel/layout';
import { BodyModes } from './body-modes';
import { StrengthTable } from '../../../parts/mode-strengths';

const DECLICK_TIME: Seconds = 0.002;
const TOP_CORNER: Hertz = 15000;
/** A full mute brings the bridge's resonance down to this share of the bridge hill. */
const MUTED_HILL = 0.2;
const MUTED_DAMPING = 0.765;
/** A heavy bridge moves less: by this share under a full mute. */
const MUTED_MOBILITY = 0.3;

/** The bridge's admittance at one frequency, in s/kg. */
export class Admittance {
  frequency: Hertz = 0;
  conductance = 0;
  susceptance = 0;
  uprightSusceptance = 0;
}

/** The body's modes in the kernel, where they move the bridge and radiate. The bow's stick has a few more. */
export class ModalBody {
  readonly address: Address;
  readonly left: Float32Array;
  readonly right: Float32Array;
  /** Sideways on the bridge, for each frame. */
  readonly force: Float32Array;
  /** Whether the body's own modes are heard. A measured response may take their place. */
  radiates = true;
  /** The sum of the strings' impedances. `couple` follows a change. */
  load = 0;
  usualConductance = 0;
  /** `tune` follows a change. */
  readonly strengths = new StrengthTable();
  readonly header: Float32Array;
  readonly integers: Int32Array;
  private readonly displacements: Float32Array;
  private readonly velocities: Float32Array;
  private readonly dampings: Float32Array;
  private readonly stiffnesses: Float32Array;
  private readonly tilts: Float32Array;
  private readonly mobilities: Float32Array;
  private readonly taps: readonly Float32Array[];
  private readonly modes: BodyModes;
  /** What makes each mode's response at resonance its own, at any rate. */
  private readonly scales = new Float64Array(at.MODES);
  /** Each mode's admittance at resonance. */
  private readonly peaks = new Float64Array(at.BODY_MODES);

  /** The players of a section share a body to be heard through, so it must not couple their strings. */
  constructor(
    kernels: ViolinKernels,
    private readonly rate: Hertz,
    private readonly build: Build,
    private readonly actsBack: boolean,
  ) {
    const floats = (this.header = kernels.newFloats(at.BODY_BYTES / FLOAT_BYTES));
    const row = (offset: number, length = at.MODES): Float32Array =>
      floats.subarray(offset / FLOAT_BYTES, offset / FLOAT_BYTES + length);
    this.address = floats.byteOffset;
    this.integers = new Int32Array(kernels.memory, this.address, at.GLIDE / FLOAT_BYTES);
    this.displacements = row(at.MODE_DISPLACEMENT);
    this.velocities = row(at.MODE_VELOCITY);
    this.dampings = row(at.MODE_DAMPING);
    this.stiffnesses = row(at.MODE_STIFFNESS);
    this.tilts = row(at.MODE_TILT);
    this.mobilities = row(at.MODE_MOBILITY);
    this.taps = [row(at.MODE_LEFT), row(at.MODE_RIGHT)];
    this.left = row(at.LEFT_OUT, MAX_KERNEL_FRAMES);
    this.right = row(at.RIGHT_OUT, MAX_KERNEL_FRAMES);
    this.force = row(at.FORCE_OUT, MAX_KERNEL_FRAMES);
    this.modes = new BodyModes(build.values);
    floats[at.DECLICK_DECAY / FLOAT_BYTES] = Math.exp(-1 / (rate * DECLICK_TIME));
  }

  /** Follows the modes' frequencies and losses. `weigh` must follow. */
  tune(): void {
    const { modes, rate, dampings, stiffnesses, displacements } = this;
    modes.place(this.strengths);
    for (let mode = 0; mode < at.MODES; mode++) {
      const frequency = modes.frequencies[mode];
      const angle = (2 * Math.PI * Math.min(frequency, USABLE_SHARE_OF_RATE * rate)) / rate;
      const damping = Math.exp(-modes.lossFactors[mode] * angle);
      const stiffness = (1 + damping) * (1 - Math.cos(angle));
      const velocity = this.lastVelocityOf(mode);
      // Moved in step with the spring, a mode neither gains energy nor jumps under a steady force.
      displacements[mode] *= Math.min(1, stiffnesses[mode] / stiffness);
      this.velocities[mode] = damping * velocity - stiffness * displacements[mode];
      dampings[mode] = damping;
      stiffnesses[mode] = stiffness;
      this.scales[mode] = frequency < USABLE_SHARE_OF_RATE * rate ? (1 - damping) * Math.cos(angle / 2) : 0;
    }
    this.tilts.set(modes.tilts);
  }

  /** Follows how strongly they reach each ear. `couple` must follow. */
  weigh(): void {
    this.modes.weigh();
    this.retap(0, this.modes.left);
    this.retap(1, this.modes.right);
  }

  /** Mounts the strings and the mute. */
  couple(): void {
    const { header, modes, load, rate } = this;
    const { values, impedances } = this.build;
    const mute = values.mute * PERCENT;
    const corner = TOP_CORNER * ((MUTED_HILL * values.bridgeHill) / TOP_CORNER) ** Math.sqrt(mute);
    header[at.MUTE_CORNER / FLOAT_BYTES] = Math.tan(Math.PI * Math.min(corner / rate, 0.4));
    header[at.MUTE_DAMPING / FLOAT_BYTES] = lerp(Math.SQRT2, MUTED_DAMPING, Math.min(1, 4 * mute));

    const scale = this.actsBack ? MUTED_MOBILITY ** mute / Math.sqrt(impedances[1] * impedances[2]) : 0;
    let sideways = 0;
    let crossed = 0;
    let upright = 0;
    for (let mode = 0; mode < at.BODY_MODES; mode++) {
      this.peaks[mode] = this.scales[mode] > 0 ? scale * modes.couplings[mode] : 0;
      const mobility = (this.mobilities[mode] = (this.peaks[mode] * (1 - this.dampings[mode])) / 2);
      sideways += mobility;
      crossed += mobility * modes.tilts[mode];
      upright += mobility * modes.tilts[mode] ** 2;
    }
    this.usualConductance = scale * modes.usualCoupling;
    const determinant = (1 + load * sideways) * (1 + load * upright) - (load * crossed) ** 2;
    header[at.LOAD / FLOAT_BYTES] = load;
    header[at.INSTANT_MOBILITY / FLOAT_BYTES] = sideways;
    header[at.INSTANT_MOBILITY / FLOAT_BYTES + 1] = crossed;
    header[at.INSTANT_MOBILITY / FLOAT_BYTES + 2] = upright;
    header[at.SOLVER / FLOAT_BYTES] = (1 + load * upright) / determinant;
    header[at.SOLVER / FLOAT_BYTES + 1] = (-load * crossed) / determinant;
    header[at.SOLVER / FLOAT_BYTES + 2] = (1 + load * sideways) / determinant;
  }

  findAdmittance(admittance: Admittance): void {
    const { frequencies, lossFactors, tilts } = this.modes;
    let conductance = 0;
    let susceptance = 0;
    let upright = 0;
    for (let mode = 0; this.actsBack && mode < at.BODY_MODES; mode++) {
      const ratio = admittance.frequency / frequencies[mode];
      const detuning = (ratio - 1 / ratio) / lossFactors[mode];
      const real = this.peaks[mode] / (1 + detuning ** 2);
      conductance += real;
      susceptance -= real * detuning;
      upright -= real * detuning * tilts[mode] ** 2;
    }
    admittance.conductance = conductance;
    admittance.susceptance = susceptance;
    admittance.uprightSusceptance = upright;
  }

  /** A force that had bent the body lets go within a time, and leaves each mode to ring. */
  knock({ force, time }: Knock): void {
    const { frequencies, knocks } = this.modes;
    knocks[at.ROCKING_MODE] = this.build.values.thump * PERCENT;
    this.integers[at.MOVING_MODES / FLOAT_BYTES] = at.MODES;
    for (let mode = 0; mode <= at.ROCKING_MODE; mode++) {
      const share = (force * knocks[mode]) / (1 + (2 * Math.PI * frequencies[mode] * time) ** 2);
      this.displacements[mode] += share / this.stiffnesses[mode];
      this.velocities[mode] -= share;
    }
  }

  ringStick({ force }: Pluck): void {
    this.integers[at.MOVING_MODES / FLOAT_BYTES] = at.MODES;
    for (let mode = at.FIRST_STICK_MODE; mode < at.MODES; mode++) {
      this.displacements[mode] += force / this.stiffnesses[mode];
      this.velocities[mode] -= force;
    }
  }

  still(): void {
    this.header.fill(0, at.FREE_VELOCITIES / FLOAT_BYTES, at.MODE_DAMPING / FLOAT_BYTES);
    this.integers[at.MOVING_MODES / FLOAT_BYTES] = at.BODY_MODES;
  }

  /** The kernel stores the next frame's velocity, so this steps back from it. */
  private lastVelocityOf(mode: number): number {
    return (this.velocities[mode] + this.stiffnesses[mode] * this.displacements[mode]) / (this.dampings[mode] || 1);
  }

  private retap(ear: number, strengths: Float64Array): void {
    const { scales } = this;
    const taps = this.taps[ear];
    let step = 0;
    for (let mode = 0; mode < at.MODES; mode++) {
      const tap = this.radiates || mode >= at.FIRST_STICK_MODE ? Math.fround(scales[mode] * strengths[mode]) : 0;
      step += (taps[mode] - tap) * this.lastVelocityOf(mode);
      taps[mode] = tap;
    }
    this.header[at.DECLICKS / FLOAT_BYTES + ear] += step;
  }
}
