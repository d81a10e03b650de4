// The top, the air and the back in the kernels' memory.
import { lerp } from '../../../dsp/scalar';
import type { Address } from '../../../kernels/kernels';
import { FLOAT_BYTES, LANES } from '../../../kernels/layout';
import { type Hertz, MILLIMETRE, PERCENT } from '../../../units';
import type { ModelContext } from '../../legacy';
import type { Knock } from '../gestures';
import type { GuitarKernels } from '../kernel/compiled';
import {
  BODY_BYTES,
  BODY_DAMPING,
  BODY_DISPLACEMENT,
  BODY_KNOCK,
  BODY_PORTS,
  BODY_ROW_BYTES,
  BODY_STIFFNESS,
  BODY_VELOCITY,
  CAVITY_PORT,
  FIRST_STRING_PORT,
  LEFT_ACCELERATION_TAP,
  LEFT_VELOCITY_TAP,
  MAX_BODY_MODES,
  RIGHT_ACCELERATION_TAP,
  RIGHT_VELOCITY_TAP,
  ROCKING_PORT,
} from '../kernel/layout';
import type { GuitarValues } from '../parameters';
import { AIR_MODES, cavityOf, decayOf } from './air';
import type { BodyMode, BodyDesignInput, BodySolution } from './body-solution';
import { distanceBetween } from './plate/outline';

/** Modes above this share of the sample rate are left out. */
const HIGHEST_SHARE = 0.3;
/** Modes are stopped here, well before they turn denormal. */
const STILL = 1e-22;
/** Of the stability limit, for the spring of a tiny box on a light top. */
const CAVITY_ROOM = 0.25;

export class PlateBody {
  private readonly rows: Float32Array;
  private readonly values: GuitarValues;
  private readonly top: readonly BodyMode[];
  private modes: readonly BodyMode[] = [];
  private readonly decays = new Float64Array(MAX_BODY_MODES);
  private cavityStiffness = 0;

  /** With `spread`, the strings lie evenly along the saddle. Otherwise each has its own point of it. */
  constructor(
    private readonly kernels: GuitarKernels,
    private readonly guitar: Address,
    memory: Address,
    private readonly context: ModelContext,
    private readonly input: BodyDesignInput,
    private readonly solution: BodySolution,
    private readonly spread: boolean,
  ) {
    this.rows = new Float32Array(kernels.memory, memory, BODY_BYTES / FLOAT_BYTES);
    this.values = context.values as GuitarValues;
    const highest = 2 * Math.PI * HIGHEST_SHARE * context.rate;
    this.top = solution.modes.filter((mode) => mode.angularFrequency < highest).slice(0, MAX_BODY_MODES - AIR_MODES);
  }

  configure(strings: number): void {
    const { input, values, context } = this;
    const cavity = cavityOf(input, this.solution, values);
    this.modes = [...this.top, ...cavity.modes];
    this.rows.fill(0, BODY_DAMPING / FLOAT_BYTES, BODY_KNOCK / FLOAT_BYTES).fill(0, BODY_PORTS / FLOAT_BYTES);
    const span = this.spread ? distanceBetween(input.saddle[0], input.saddle[input.saddle.length - 1]) : Infinity;
    this.modes.forEach((mode, index) => {
      this.tune(mode, index);
      this.listen(mode, index);
      this.write(portRow(CAVITY_PORT), index, mode.volume);
      if (mode.saddle.length === 0) return;
      const tilt = (mode.saddle[mode.saddle.length - 1] - mode.saddle[0]) / span;
      this.write(portRow(ROCKING_PORT), index, tilt * values.saddleHeight * MILLIMETRE);
      for (let string = 0; string < strings; string++) {
        const along = this.spread ? (string / Math.max(1, strings - 1)) * (mode.saddle.length - 1) : string;
        const shape = lerp(mode.saddle[Math.floor(along)], mode.saddle[Math.ceil(along)], along % 1);
        this.write(portRow(FIRST_STRING_PORT + string), index, shape);
      }
    });
    this.cavityStiffness = Math.min(
      cavity.stiffness,
      (CAVITY_ROOM * context.rate ** 2) / this.inverseMassAt(CAVITY_PORT),
    );
    const count = LANES * Math.ceil(Math.max(1, this.modes.length) / LANES);
    this.kernels.call.setGuitarBody(this.guitar, count, this.cavityStiffness);
  }

  /** What a sudden force at a port meets, in 1/kg. */
  inverseMassAt(port: number): number {
    return this.modes.reduce((sum, _, index) => sum + this.read(portRow(port), index) ** 2, 0);
  }

  /** The part of a port's displacement that is in step with a force on it, in m/N, with the air's spring included. */
  complianceAt(port: number, frequency: Hertz): number {
    const angular = 2 * Math.PI * frequency;
    let [own, crossReal, crossImaginary, airReal, airImaginary] = [0, 0, 0, 1 / this.cavityStiffness, 0];
    for (let index = 0; index < this.modes.length; index++) {
      const { angularFrequency, volume } = this.modes[index];
      const elastic = angularFrequency ** 2 - angular ** 2;
      const viscous = 2 * this.decays[index] * angular;
      const real = elastic / (elastic ** 2 + viscous ** 2);
      const imaginary = -viscous / (elastic ** 2 + viscous ** 2);
      const shape = this.read(portRow(port), index);
      own += shape ** 2 * real;
      crossReal += shape * volume * real;
      crossImaginary += shape * volume * imaginary;
      airReal += volume ** 2 * real;
      airImaginary += volume ** 2 * imaginary;
    }
    if (this.cavityStiffness === 0) return own;
    const throughAir = (crossReal ** 2 - crossImaginary ** 2) * airReal + 2 * crossReal * crossImaginary * airImaginary;
    return own - throughAir / (airReal ** 2 + airImaginary ** 2);
  }

  knock({ x, y, force, time }: Knock): void {
    const distances = this.input.knockSpots.map((spot) => distanceBetween(spot, [x, y]));
    const nearest = distances.indexOf(Math.min(...distances));
    if (nearest < 0) return;
    this.top.forEach((mode, index) => this.write(BODY_KNOCK, index, mode.knocks[nearest]));
    this.kernels.call.knockGuitar(this.guitar, -force, Math.max(1, time * this.context.rate));
  }

  reset(): void {
    this.rows.fill(0, 0, BODY_DAMPING / FLOAT_BYTES);
    this.kernels.call.knockGuitar(this.guitar, 0, 1);
  }

  tick(): void {
    for (let index = 0; index < this.modes.length; index++) {
      if (Math.abs(this.read(BODY_VELOCITY, index)) > STILL) continue;
      this.write(BODY_VELOCITY, index, 0);
      if (Math.abs(this.read(BODY_DISPLACEMENT, index)) < STILL) this.write(BODY_DISPLACEMENT, index, 0);
    }
  }

  private tune(mode: BodyMode, index: number): void {
    const { rate } = this.context;
    const { angularFrequency } = mode;
    const decay = (this.decays[index] = decayOf(mode, this.solution, this.values));
    const radius = Math.exp(-decay / rate);
    this.write(BODY_DAMPING, index, radius ** 2);
    // The air in the hole has no spring of its own.
    const stiffness =
      angularFrequency === 0 ? 0 : (1 - radius) ** 2 + 4 * radius * Math.sin(angularFrequency / rate / 2) ** 2;
    this.write(BODY_STIFFNESS, index, stiffness);
  }

  private listen({ angularFrequency, radiation: [left, right] }: BodyMode, index: number): void {
    const { rate } = this.context;
    const other = (1 - this.values.stereoWidth * PERCENT) / 2;
    const ahead = -angularFrequency * rate;
    this.write(LEFT_ACCELERATION_TAP, index, lerp(left[0], right[0], other) * rate ** 2);
    this.write(RIGHT_ACCELERATION_TAP, index, lerp(right[0], left[0], other) * rate ** 2);
    this.write(LEFT_VELOCITY_TAP, index, lerp(left[1], right[1], other) * ahead);
    this.write(RIGHT_VELOCITY_TAP, index, lerp(right[1], left[1], other) * ahead);
  }

  private read(row: number, index: number): number {
    return this.rows[row / FLOAT_BYTES + index];
  }

  private write(row: number, index: number, value: number): void {
    this.rows[row / FLOAT_BYTES + index] = value;
  }
}

function portRow(port: number): number {
  return BODY_PORTS + port * BODY_ROW_BYTES;
}
