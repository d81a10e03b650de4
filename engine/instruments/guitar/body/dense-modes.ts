// The modes that are too many to solve: the top's above its last solved one, and those of the back and the sides that
// move no air in the box. They are drawn once from the statistics of a plate, and each stands for several. The strings
// drive them and do not feel them, since the back and the sides are heavy, and the strings' own loss rules the top octave.
import { lerp } from '../../../dsp/scalar';
import type { Address } from '../../../kernels/kernels';
import { LANES } from '../../../kernels/layout';
import { Random } from '../../../random';
import { type Hertz, PERCENT } from '../../../units';
import type { ModelContext } from '../../context';
import type { GuitarFamilyKernels } from '../../guitar-family/kernel/compiled';
import * as at from '../../guitar-family/kernel/layout';
import { ModeBank, portRow } from '../../guitar-family/mode-bank';
import type { GuitarValues } from '../parameters';
import type { BodySolution } from './body-solution';
import type { StrengthTable } from '../../../parts/mode-strengths';

/** The back's and sides' reach from this many times the back's first mode. They are not damped by bridge and braces. */
const SIDES = { count: 52, fromRatio: 1.9, to: 11000, lossFactor: 0.009, dampingShare: 0.15 };
const HIGH = { count: 28, to: 18000, lossFactor: 0.03 };
const COUNT = LANES * Math.ceil((SIDES.count + HIGH.count) / LANES);
/** Against a force towards the top: one across the saddle, and one along the string, which both act by its lever. */
const LEVERS = { across: 0.4, along: 0.35 };
const HIGHEST_SHARE = 0.42;
/** The top's strength is listed by octaves from here. */
const LOWEST_OCTAVE: Hertz = 250;
const OCTAVES = 8;

const SEED = 1843;
/** For each mode: where it lies in its own stretch of the spectrum, and its shape at each port and each ear, of variance 1. */
const DRAWN = ((random) => {
  const shape = (): number => {
    const drawn = random.signed();
    return Math.sign(drawn) * (0.5 + 0.93 * Math.abs(drawn));
  };
  return Array.from({ length: COUNT }, () => ({
    offset: 0.5 + 0.4 * random.signed(),
    up: shape(),
    across: shape(),
    along: shape(),
    click: shape(),
    left: shape(),
    right: shape(),
  }));
})(new Random(SEED));

export interface DenseModesDesign {
  readonly lastMode: Hertz;
  /** For each octave, the top's squared pascals for a newton, summed over its modes, for each hertz. */
  readonly strengths: Float64Array;
}

export function designDenseModes({ modes }: BodySolution): DenseModesDesign {
  const meanSquare = (values: readonly number[]): number =>
    values.reduce((sum, value) => sum + value ** 2, 0) / values.length;
  const frequencies = modes.map(({ angularFrequency }) => angularFrequency / (2 * Math.PI));
  const lastMode = Math.max(...frequencies);
  const strengths = Float64Array.from({ length: OCTAVES }, (_, octave) => {
    const to = Math.min(lastMode, 2 * LOWEST_OCTAVE * 2 ** octave);
    const from = to / 4;
    const within = modes.filter((_, mode) => frequencies[mode] > from && frequencies[mode] <= to);
    const sum = within.reduce((all, mode) => all + meanSquare(mode.saddle) * 2 * meanSquare(mode.radiation.flat()), 0);
    return sum / (to - from);
  });
  return { lastMode, strengths };
}

const NO_STRENGTHS = new Float64Array(0);

export class DenseModes {
  readonly bank: ModeBank;
  private lastMode: Hertz = 0;
  private strengths: Float64Array = NO_STRENGTHS;
  /** Pascals for each newton, before the drawn shapes. */
  private readonly gains = new Float64Array(COUNT);

  constructor(
    private readonly kernels: GuitarFamilyKernels,
    private readonly guitar: Address,
    private readonly context: ModelContext<GuitarValues>,
    private readonly table: StrengthTable,
  ) {
    const bank = (this.bank = new ModeBank(kernels, context.rate));
    DRAWN.forEach(({ up, across, along, click }, mode) => {
      bank.write(portRow(at.UP_PORT), mode, up);
      bank.write(portRow(at.ACROSS_PORT), mode, LEVERS.across * across);
      bank.write(portRow(at.ALONG_PORT), mode, LEVERS.along * along);
      bank.write(portRow(at.CLICK_PORT), mode, click);
    });
  }

  private get count(): number {
    return this.strengths === NO_STRENGTHS ? 0 : COUNT;
  }

  load(design: DenseModesDesign | undefined): void {
    this.lastMode = design?.lastMode ?? 0;
    this.strengths = design?.strengths ?? NO_STRENGTHS;
    this.kernels.call.setGuitarDrivenModes(this.guitar, this.bank.address, this.count);
  }

  /** A mode's mean power goes as its gain squared over its loss and its spacing, which is matched to the top's. */
  tune(): void {
    const { bank, strengths } = this;
    const { values, rate } = this.context;
    const topLoss = HIGH.lossFactor + values.bodyDamping * PERCENT;
    const sidesLoss = SIDES.lossFactor + SIDES.dampingShare * values.bodyDamping * PERCENT;
    for (let mode = 0; mode < this.count; mode++) {
      const high = mode >= SIDES.count;
      const from = high ? Math.min(this.lastMode, HIGH.to / 2) : SIDES.fromRatio * values.backResonance;
      const step = high ? Math.log(HIGH.to / from) / HIGH.count : Math.log(SIDES.to / from) / SIDES.count;
      const frequency = from * Math.exp(step * ((high ? mode - SIDES.count : mode) + DRAWN[mode].offset));
      const loss = high ? topLoss : sidesLoss;
      const octave = Math.log2(frequency / LOWEST_OCTAVE);
      const below = Math.max(0, Math.min(OCTAVES - 2, Math.floor(octave)));
      const strength = lerp(strengths[below], strengths[below + 1], octave - below);
      const level = frequency > HIGHEST_SHARE * rate ? 0 : high ? 1 : values.backAndSides * PERCENT;
      this.table.frequency = frequency;
      this.table.find();
      this.gains[mode] = level * this.table.radiation * Math.sqrt((strength * step * frequency * loss) / topLoss);
      bank.angularFrequency = 2 * Math.PI * Math.min(frequency, HIGHEST_SHARE * rate);
      bank.decay = (loss * bank.angularFrequency) / 2;
      bank.tune(mode);
      // The kernel's second difference reads a high mode's acceleration too strongly, by this much.
      const angle = bank.angularFrequency / rate;
      this.gains[mode] *= Math.sin(angle) / angle / (Math.sin(angle / 2) / (angle / 2)) ** 2;
    }
  }

  listen(): void {
    const { values, rate } = this.context;
    const other = (1 - values.stereoWidth * PERCENT) / 2;
    for (let mode = 0; mode < this.count; mode++) {
      const { left, right } = DRAWN[mode];
      const gain = this.gains[mode] * rate ** 2;
      this.bank.write(at.LEFT_ACCELERATION_TAP, mode, gain * lerp(left, right, other));
      this.bank.write(at.RIGHT_ACCELERATION_TAP, mode, gain * lerp(right, left, other));
    }
  }

  tick(): void {
    this.bank.tick(this.count);
  }
}
