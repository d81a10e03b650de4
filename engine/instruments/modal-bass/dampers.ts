import { glide, glideShare } from '../../dsp/scalar';
import type { Kernels, Row } from '../../kernels/kernels';
import { partialFrequency, type StiffString } from '../../parts/stiff-string';
import { type DecayRate, decayRateOf, type Hertz, type Metres, MILLISECOND, PERCENT, type Seconds } from '../../units';
import type { BassValues } from '../bass/parameters';
import type { Stage } from '../instrument';
import { fillMeanSquares } from './mode-shapes';
import type { StringModes } from './string-modes';

/** Flesh lands on a string gradually, which is why a release does not click. */
const LANDING_TIME: Seconds = 0.008;
const LANDED = 1e-3;
/** Soft flesh takes twice as much from a partial at this frequency as from the lowest. */
const FLESH_CORNER: Hertz = 1000;
const PALM_REACH: Metres = 0.06;
const PALM_DECAY: DecayRate = 500;
const TOUCH_WIDTH: Metres = 0.01;
const TOUCH_DECAY: DecayRate = 130;

/** The hands as dampers on one string: the muting fingers, the palm at the bridge, and a finger on a node. */
export class Dampers {
  /** From 0 to 1. */
  fingersTarget = 0;
  /** The harmonic being touched, or 0. */
  touchedPartial = 0;
  private fingers = 0;
  private touch = 0;
  private stale = true;
  private readonly fingersShape: Row;
  private readonly palmShape: Row;
  private readonly touchShape: Row;
  private readonly share: number;

  constructor(
    private readonly kernels: Kernels,
    private readonly stage: Stage,
    private readonly modes: StringModes,
  ) {
    this.fingersShape = kernels.newRow();
    this.palmShape = kernels.newRow();
    this.touchShape = kernels.newRow();
    this.share = glideShare(stage.tickPeriod, LANDING_TIME);
  }

  /** Follows each change of the string's design, or of the touched partial. */
  place(string: StiffString): void {
    const { count } = this.modes;
    this.stale = true;
    for (let mode = 0; mode < count; mode++) {
      this.fingersShape.values[mode] = 1 + partialFrequency(string, mode + 1) / FLESH_CORNER;
    }
    fillMeanSquares(this.palmShape.values, count, string.length, PALM_REACH / 2, PALM_REACH);
    if (this.touchedPartial === 0) return;
    fillMeanSquares(this.touchShape.values, count, string.length, string.length / this.touchedPartial, TOUCH_WIDTH);
  }

  /** The hands are in place before a new note is struck. */
  arrive(): void {
    this.move(1);
  }

  /** Says whether the damping has changed. */
  tick(): boolean {
    if (!this.stale && this.fingers === this.fingersTarget && this.touch === Number(this.touchedPartial > 0))
      return false;
    this.move(this.share);
    return true;
  }

  private move(share: number): void {
    const values = this.stage.values as BassValues;
    this.stale = false;
    this.fingers = glide(this.fingers, this.fingersTarget, share, LANDED);
    this.touch = glide(this.touch, Number(this.touchedPartial > 0), share, LANDED);
    this.modes.dampers.values.fill(0, 0, this.modes.count);
    this.add(this.fingersShape, this.fingers * decayRateOf(values.releaseTime * MILLISECOND));
    this.add(this.palmShape, (values.palmMute * PERCENT) ** 2 * PALM_DECAY);
    this.add(this.touchShape, this.touch * TOUCH_DECAY);
  }

  private add(shape: Row, decay: DecayRate): void {
    const { dampers, count } = this.modes;
    if (decay > 0) this.kernels.call.addScaled(dampers.address, shape.address, decay / this.stage.rate, count);
  }
}
