// The top, the air and the back in the kernels' memory.
import { lerp } from '../../../dsp/scalar';
import type { Address } from '../../../kernels/kernels';
import { FLOAT_BYTES, LANES } from '../../../kernels/layout';
import { type Hertz, type Metres, MILLIMETRE, PERCENT } from '../../../units';
import type { ModelContext } from '../../context';
import type { Knock } from '../gestures';
import type { GuitarKernels } from '../kernel/compiled';
import * as at from '../kernel/layout';
import type { GuitarValues } from '../parameters';
import {
  ANGULAR_FREQUENCY,
  BodyModes,
  designModes,
  IMAGINARY,
  LEFT,
  type ModesDesign,
  RIGHT,
  SADDLE,
  VOLUME,
} from './body-modes';
import type { BodyDesignInput, BodySolution } from './body-solution';
import { distanceBetween } from './plate/outline';

/** Modes above this share of the sample rate are left out. */
const HIGHEST_SHARE = 0.3;
/** Modes are stopped here, well before they turn denormal. */
const STILL = 1e-22;
/** Of the stability limit, for the spring of a tiny box on a light top. */
const CAVITY_ROOM = 0.25;

export interface PlateBodyDesign extends ModesDesign {
  readonly saddlePoints: number;
  /** The strings lie evenly along a saddle this long. With Infinity each has its own point, and there is no bridge to rock. */
  readonly saddleSpan: Metres;
  /** x and y in turn. */
  readonly knockSpots: Float64Array;
}

/** Where a string meets the body. */
export interface BridgePoint {
  readonly port: number;
  frequency: Hertz;
  /** The part of its displacement that is in step with a force of that frequency, in m/N. */
  compliance: number;
}

export function designPlateBody(
  input: BodyDesignInput,
  solution: BodySolution,
  rate: Hertz,
  hasBridge: boolean,
): PlateBodyDesign {
  const { saddle, knockSpots } = input;
  return {
    ...designModes(input, solution, 2 * Math.PI * HIGHEST_SHARE * rate),
    saddlePoints: saddle.length,
    saddleSpan: hasBridge ? distanceBetween(saddle[0], saddle[saddle.length - 1]) : Infinity,
    knockSpots: Float64Array.from(knockSpots.flat()),
  };
}

const NO_SPOTS = new Float64Array(0);

export class PlateBody {
  /** Whether this guitar has one. */
  loaded = false;
  /** What a sudden force at each port meets, in 1/kg. */
  readonly inverseMasses = new Float64Array(at.MAX_PORTS);
  private readonly rows: Float32Array;
  private readonly modes = new BodyModes();
  private saddlePoints = 0;
  private saddleSpan: Metres = 0;
  private knockSpots: Float64Array = NO_SPOTS;
  private cavityStiffness = 0;

  constructor(
    private readonly kernels: GuitarKernels,
    private readonly guitar: Address,
    memory: Address,
    private readonly context: ModelContext<GuitarValues>,
  ) {
    this.rows = new Float32Array(kernels.memory, memory, at.BODY_BYTES / FLOAT_BYTES);
  }

  /** `attach` must follow. */
  load(design: PlateBodyDesign | undefined): void {
    this.loaded = design !== undefined;
    this.inverseMasses.fill(0);
    this.kernels.call.setGuitarBody(this.guitar, 0, 0);
    if (!design) return;
    this.modes.load(design);
    this.saddlePoints = design.saddlePoints;
    this.saddleSpan = design.saddleSpan;
    this.knockSpots = design.knockSpots;
  }

  /** Writes every row afresh, for so many strings. */
  attach(strings: number): void {
    this.rows.fill(0);
    for (let string = 0; string < strings; string++) this.attachString(string, strings);
    this.tune();
    this.rock();
  }

  /** Follows the air and the losses. */
  tune(): void {
    const { modes } = this;
    const { rate, values } = this.context;
    modes.follow(values);
    // The air's modes may have gone.
    for (let row = at.BODY_DAMPING; row <= at.BODY_PORTS; row += at.BODY_ROW_BYTES)
      for (let mode = modes.count; mode < at.MAX_BODY_MODES && mode < modes.count + LANES; mode++)
        this.write(row, mode, 0);
    for (let mode = 0; mode < modes.count; mode++) {
      const angularFrequency = modes.get(mode, ANGULAR_FREQUENCY);
      const radius = Math.exp(-modes.decays[mode] / rate);
      const stiffness = (1 - radius) ** 2 + 4 * radius * Math.sin(angularFrequency / rate / 2) ** 2;
      this.write(at.BODY_DAMPING, mode, radius ** 2);
      this.write(at.BODY_STIFFNESS, mode, angularFrequency === 0 ? 0 : stiffness);
      this.write(portRow(at.CAVITY_PORT), mode, modes.get(mode, VOLUME));
    }
    this.listen();
    this.weigh(at.CAVITY_PORT);
    this.cavityStiffness = Math.min(
      modes.cavityStiffness,
      (CAVITY_ROOM * rate ** 2) / this.inverseMasses[at.CAVITY_PORT],
    );
    this.kernels.call.setGuitarBody(
      this.guitar,
      LANES * Math.ceil(Math.max(1, modes.count) / LANES),
      this.cavityStiffness,
    );
  }

  /** Follows the stereo width. */
  listen(): void {
    const { modes } = this;
    const { rate, values } = this.context;
    const other = (1 - values.stereoWidth * PERCENT) / 2;
    for (let mode = 0; mode < modes.count; mode++) {
      const ahead = -modes.get(mode, ANGULAR_FREQUENCY) * rate;
      const left = modes.get(mode, LEFT);
      const right = modes.get(mode, RIGHT);
      const leftAhead = modes.get(mode, LEFT + IMAGINARY);
      const rightAhead = modes.get(mode, RIGHT + IMAGINARY);
      this.write(at.LEFT_ACCELERATION_TAP, mode, lerp(left, right, other) * rate ** 2);
      this.write(at.RIGHT_ACCELERATION_TAP, mode, lerp(right, left, other) * rate ** 2);
      this.write(at.LEFT_VELOCITY_TAP, mode, lerp(leftAhead, rightAhead, other) * ahead);
      this.write(at.RIGHT_VELOCITY_TAP, mode, lerp(rightAhead, leftAhead, other) * ahead);
    }
  }

  /** Follows the saddle's height. */
  rock(): void {
    const { modes, saddlePoints } = this;
    for (let mode = 0; saddlePoints > 0 && mode < modes.topCount; mode++) {
      const tilt = (modes.get(mode, SADDLE + saddlePoints - 1) - modes.get(mode, SADDLE)) / this.saddleSpan;
      this.write(portRow(at.ROCKING_PORT), mode, tilt * this.context.values.saddleHeight * MILLIMETRE);
    }
    this.weigh(at.ROCKING_PORT);
  }

  /** With the air's spring included. */
  measureCompliance(point: BridgePoint): void {
    const { modes } = this;
    const angular = 2 * Math.PI * point.frequency;
    let own = 0;
    let crossReal = 0;
    let crossImaginary = 0;
    let airReal = 1 / this.cavityStiffness;
    let airImaginary = 0;
    for (let mode = 0; mode < modes.count; mode++) {
      const volume = modes.get(mode, VOLUME);
      const elastic = modes.get(mode, ANGULAR_FREQUENCY) ** 2 - angular ** 2;
      const viscous = 2 * modes.decays[mode] * angular;
      const real = elastic / (elastic ** 2 + viscous ** 2);
      const imaginary = -viscous / (elastic ** 2 + viscous ** 2);
      const shape = this.read(portRow(point.port), mode);
      own += shape ** 2 * real;
      crossReal += shape * volume * real;
      crossImaginary += shape * volume * imaginary;
      airReal += volume ** 2 * real;
      airImaginary += volume ** 2 * imaginary;
    }
    const throughAir = (crossReal ** 2 - crossImaginary ** 2) * airReal + 2 * crossReal * crossImaginary * airImaginary;
    point.compliance = this.cavityStiffness === 0 ? own : own - throughAir / (airReal ** 2 + airImaginary ** 2);
  }

  knock({ x, y, force, time }: Knock): void {
    const { modes, knockSpots } = this;
    let nearest = -1;
    for (let spot = 0, least = Infinity; 2 * spot < knockSpots.length; spot++) {
      const square = (knockSpots[2 * spot] - x) ** 2 + (knockSpots[2 * spot + 1] - y) ** 2;
      if (square < least) nearest = spot;
      least = Math.min(least, square);
    }
    if (nearest < 0) return;
    for (let mode = 0; mode < modes.topCount; mode++)
      this.write(at.BODY_KNOCK, mode, modes.get(mode, SADDLE + this.saddlePoints + nearest));
    this.kernels.call.knockGuitar(this.guitar, -force, Math.max(1, time * this.context.rate));
  }

  reset(): void {
    this.rows.fill(0, 0, at.BODY_DAMPING / FLOAT_BYTES);
  }

  tick(): void {
    for (let mode = 0; mode < this.modes.count; mode++) {
      if (Math.abs(this.read(at.BODY_VELOCITY, mode)) > STILL) continue;
      this.write(at.BODY_VELOCITY, mode, 0);
      if (Math.abs(this.read(at.BODY_DISPLACEMENT, mode)) < STILL) this.write(at.BODY_DISPLACEMENT, mode, 0);
    }
  }

  private attachString(string: number, strings: number): void {
    const { modes } = this;
    const port = at.FIRST_STRING_PORT + string;
    const along = this.saddleSpan < Infinity ? (string / Math.max(1, strings - 1)) * (this.saddlePoints - 1) : string;
    const below = SADDLE + Math.floor(along);
    const above = SADDLE + Math.ceil(along);
    for (let mode = 0; mode < modes.topCount; mode++)
      this.write(portRow(port), mode, lerp(modes.get(mode, below), modes.get(mode, above), along - Math.floor(along)));
    this.weigh(port);
  }

  /** Only the cavity's port meets the air's modes. */
  private weigh(port: number): void {
    const count = port === at.CAVITY_PORT ? this.modes.count : this.modes.topCount;
    let sum = 0;
    for (let mode = 0; mode < count; mode++) sum += this.read(portRow(port), mode) ** 2;
    this.inverseMasses[port] = sum;
  }

  private read(row: number, mode: number): number {
    return this.rows[row / FLOAT_BYTES + mode];
  }

  private write(row: number, mode: number, value: number): void {
    this.rows[row / FLOAT_BYTES + mode] = value;
  }
}

function portRow(port: number): number {
  return at.BODY_PORTS + port * at.BODY_ROW_BYTES;
}
