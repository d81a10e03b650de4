import type { Kernels, Row } from '../../../kernels/kernels';
import { partialFrequency, type StiffString } from '../../../parts/stiff-string';
import { type DecayRate, decayRateOf, type Metres, MILLISECOND } from '../../../units';
import type { BassValues } from '../../bass/parameters';
import { FLESH_CORNER, PALM_REACH, palmDecay, TOUCH_DECAY } from '../../bass/string/handling';
import { Landing } from '../../bass/string/landing';
import type { ModelContext } from '../../legacy';
import { fillMeanSquares } from './mode-shapes';
import type { StringModes } from './string-modes';

const TOUCH_WIDTH: Metres = 0.01;

/** The hands as dampers on one string: the muting fingers, the palm at the bridge, and a finger on a node. */
export class Dampers {
  readonly fingers: Landing;
  /** The harmonic being touched, or 0. */
  touchedPartial = 0;
  private readonly touch: Landing;
  private stale = true;
  private readonly fingersShape: Row;
  private readonly palmShape: Row;
  private readonly touchShape: Row;

  constructor(
    private readonly kernels: Kernels,
    private readonly context: ModelContext,
    private readonly modes: StringModes,
  ) {
    this.fingersShape = kernels.newRow();
    this.palmShape = kernels.newRow();
    this.touchShape = kernels.newRow();
    this.fingers = new Landing(context.tickPeriod);
    this.touch = new Landing(context.tickPeriod);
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

  arrive(): void {
    this.touch.target = Number(this.touchedPartial > 0);
    this.fingers.arrive();
    this.touch.arrive();
    this.apply();
  }

  /** Says whether the damping has changed. */
  tick(): boolean {
    this.touch.target = Number(this.touchedPartial > 0);
    const fingersMoved = this.fingers.tick();
    const touchMoved = this.touch.tick();
    if (!this.stale && !fingersMoved && !touchMoved) return false;
    this.apply();
    return true;
  }

  private apply(): void {
    const values = this.context.values as BassValues;
    this.stale = false;
    this.modes.terms.dampers.values.fill(0, 0, this.modes.count);
    this.add(this.fingersShape, this.fingers.amount * decayRateOf(values.releaseTime * MILLISECOND));
    this.add(this.palmShape, palmDecay(values));
    this.add(this.touchShape, this.touch.amount * TOUCH_DECAY);
  }

  private add(shape: Row, decay: DecayRate): void {
    const { terms, count } = this.modes;
    if (decay > 0) this.kernels.call.addScaled(terms.dampers.address, shape.address, decay / this.context.rate, count);
  }
}
