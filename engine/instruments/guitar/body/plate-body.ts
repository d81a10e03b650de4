// The top, the air and the back in the kernels' memory.
import { lerp } from '../../../dsp/scalar';
import type { Address } from '../../../kernels/kernels';
import { LANES } from '../../../kernels/layout';
import { type Hertz, type Metres, MILLIMETRE, PERCENT } from '../../../units';
import type { ModelContext } from '../../context';
import type { Knock } from '../../guitar-family/gestures';
import type { GuitarFamilyKernels } from '../../guitar-family/kernel/compiled';
import * as at from '../../guitar-family/kernel/layout';
import { HIGHEST_SHARE, type ModeBank, portRow } from '../../guitar-family/mode-bank';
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
import { designDenseModes, DenseModes, type DenseModesDesign } from './dense-modes';
import { distanceBetween } from './plate/outline';
import { StrengthTable } from '../../../parts/mode-strengths';

/** Of the stability limit, for the spring of a tiny box on a light top. */
const CAVITY_ROOM = 0.25;

export interface PlateBodyDesign extends ModesDesign {
  readonly saddlePoints: number;
  /** The strings lie evenly along a saddle this long. With Infinity each has its own point, and there is no bridge to rock. */
  readonly saddleSpan: Metres;
  /** x and y in turn. */
  readonly knockSpots: Float64Array;
  /** A top that a score describes is only what the score says, and has none. */
  readonly dense?: DenseModesDesign;
  readonly modeStrengths: Float64Array;
}

export function designPlateBody(
  input: BodyDesignInput,
  solution: BodySolution,
  rate: Hertz,
  hasBridge: boolean,
  modeStrengths: Float64Array,
): PlateBodyDesign {
  const { saddle, knockSpots } = input;
  return {
    ...designModes(input, solution, 2 * Math.PI * HIGHEST_SHARE * rate),
    modeStrengths,
    saddlePoints: saddle.length,
    saddleSpan: hasBridge ? distanceBetween(saddle[0], saddle[saddle.length - 1]) : Infinity,
    knockSpots: Float64Array.from(knockSpots.flat()),
    dense: hasBridge ? designDenseModes(solution) : undefined,
  };
}

const NO_SPOTS = new Float64Array(0);

export class PlateBody {
  /** Whether this guitar has one. */
  loaded = false;
  readonly modes = new BodyModes();
  /** Pascals for each cubic metre, as the kernel has it. */
  cavityStiffness = 0;
  private readonly strengths = new StrengthTable();
  private readonly dense: DenseModes;
  private saddlePoints = 0;
  private saddleSpan: Metres = 0;
  private knockSpots: Float64Array = NO_SPOTS;

  constructor(
    private readonly kernels: GuitarFamilyKernels,
    private readonly guitar: Address,
    private readonly bank: ModeBank,
    private readonly context: ModelContext<GuitarValues>,
  ) {
    this.dense = new DenseModes(kernels, guitar, context, this.strengths);
  }

  /** `attach` must follow. */
  load(design: PlateBodyDesign | undefined): void {
    this.loaded = design !== undefined;
    this.bank.inverseMasses.fill(0);
    this.dense.load(design?.dense);
    this.kernels.call.setGuitarBody(this.guitar, 0, 0);
    if (!design) return;
    this.modes.load(design);
    this.strengths.load(design.modeStrengths);
    this.saddlePoints = design.saddlePoints;
    this.saddleSpan = design.saddleSpan;
    this.knockSpots = design.knockSpots;
  }

  /** Writes every row afresh, for so many strings. */
  attach(strings: number): void {
    this.bank.empty();
    for (let string = 0; string < strings; string++) this.attachString(string, strings);
    this.tune();
    this.rock();
  }

  /** Follows the air and the losses. */
  tune(): void {
    const { modes, bank } = this;
    const { rate, values } = this.context;
    modes.follow(values);
    this.dense.tune();
    // The air's modes may have gone.
    for (let row = at.BODY_DAMPING; row <= at.BODY_PORTS; row += at.BODY_ROW_BYTES)
      for (let mode = modes.count; mode < at.MAX_BODY_MODES && mode < modes.count + LANES; mode++)
        this.bank.write(row, mode, 0);
    for (let mode = 0; mode < modes.count; mode++) {
      bank.angularFrequency = modes.get(mode, ANGULAR_FREQUENCY);
      bank.decay = modes.decays[mode];
      bank.tune(mode);
      this.bank.write(portRow(at.CAVITY_PORT), mode, modes.get(mode, VOLUME));
    }
    this.listen();
    bank.weigh(at.CAVITY_PORT, modes.count);
    this.cavityStiffness = Math.min(
      modes.cavityStiffness,
      (CAVITY_ROOM * rate ** 2) / bank.inverseMasses[at.CAVITY_PORT],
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
    this.dense.listen();
    for (let mode = 0; mode < modes.count; mode++) {
      const ahead = -modes.get(mode, ANGULAR_FREQUENCY) * rate;
      this.findStrengths(mode);
      // A mode that the strings move further is no louder for that.
      const gain = this.strengths.radiation / Math.sqrt(this.strengths.mobility);
      const left = gain * modes.get(mode, LEFT);
      const right = gain * modes.get(mode, RIGHT);
      const leftAhead = gain * modes.get(mode, LEFT + IMAGINARY);
      const rightAhead = gain * modes.get(mode, RIGHT + IMAGINARY);
      this.bank.write(at.LEFT_ACCELERATION_TAP, mode, lerp(left, right, other) * rate ** 2);
      this.bank.write(at.RIGHT_ACCELERATION_TAP, mode, lerp(right, left, other) * rate ** 2);
      this.bank.write(at.LEFT_VELOCITY_TAP, mode, lerp(leftAhead, rightAhead, other) * ahead);
      this.bank.write(at.RIGHT_VELOCITY_TAP, mode, lerp(rightAhead, leftAhead, other) * ahead);
    }
  }

  /** Follows the saddle's height. */
  rock(): void {
    const { modes, saddlePoints } = this;
    for (let mode = 0; saddlePoints > 0 && mode < modes.topCount; mode++) {
      const tilt = (modes.get(mode, SADDLE + saddlePoints - 1) - modes.get(mode, SADDLE)) / this.saddleSpan;
      this.bank.write(portRow(at.ROCKING_PORT), mode, tilt * this.context.values.saddleHeight * MILLIMETRE);
    }
    this.bank.weigh(at.ROCKING_PORT, modes.topCount);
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
      this.bank.write(at.BODY_KNOCK, mode, modes.get(mode, SADDLE + this.saddlePoints + nearest));
    this.kernels.call.knockGuitar(this.guitar, -force, Math.max(1, time * this.context.rate));
  }

  still(): void {
    this.dense.bank.still();
  }

  tick(): void {
    this.bank.tick(this.modes.count);
    this.dense.tick();
  }

  /** The air in the hole has no spring of its own, and takes those of the top's first mode, against which it moves. */
  private findStrengths(mode: number): void {
    const { modes, strengths } = this;
    const own = modes.get(mode, ANGULAR_FREQUENCY);
    strengths.frequency = (own > 0 ? own : modes.get(0, ANGULAR_FREQUENCY)) / (2 * Math.PI);
    strengths.find();
  }

  private attachString(string: number, strings: number): void {
    const { modes } = this;
    const port = at.FIRST_STRING_PORT + string;
    const along = this.saddleSpan < Infinity ? (string / Math.max(1, strings - 1)) * (this.saddlePoints - 1) : string;
    const below = SADDLE + Math.floor(along);
    const above = SADDLE + Math.ceil(along);
    for (let mode = 0; mode < modes.topCount; mode++) {
      this.findStrengths(mode);
      const shape = lerp(modes.get(mode, below), modes.get(mode, above), along - Math.floor(along));
      this.bank.write(portRow(port), mode, shape * Math.sqrt(this.strengths.mobility));
    }
    this.bank.weigh(port, modes.topCount);
  }
}
