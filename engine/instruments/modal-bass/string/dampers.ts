import type { Kernels, Row } from '../../../kernels/kernels';
import { partialFrequency } from '../../../parts/stiff-string';
import { type DecayRate, decayRateOf, type Metres, MILLISECOND } from '../../../units';
import type { BassValues } from '../../bass/parameters';
import { FLESH_CORNER, PALM_REACH, palmDecay, TOUCH_DECAY } from '../../bass/string/handling';
import { Landing } from '../../bass/string/landing';
import type { ModelContext } from '../../context';
import { Stretch } from './mode-shapes';
import type { StringModes } from './string-modes';

const TOUCH_WIDTH: Metres = 0.01;

/** The hands as dampers on one string: the muting fingers, the palm at the bridge, and a finger on a node. */
export class Dampers {
  readonly fingers: Landing;
  /** The harmonic being touched, or 0. */
  touchedPartial = 0;
  /** Whether the next tick is to work out the damping again, even if no hand has moved. */
  stale = true;
  private readonly touch: Landing;
  private readonly stretch: Stretch;
  private readonly fingersShape: Row;
  private readonly palmShape: Row;
  private readonly touchShape: Row;

  constructor(
    private readonly kernels: Kernels,
    private readonly context: ModelContext<BassValues>,
    private readonly modes: StringModes,
  ) {
    this.stretch = new Stretch(modes.string);
    this.fingersShape = kernels.newRow();
    this.palmShape = kernels.newRow();
    this.touchShape = kernels.newRow();
    this.fingers = new Landing(context.tickPeriod);
    this.touch = new Landing(context.tickPeriod);
  }

  /** Takes the hands away. It comes before the modes are cleared. */
  clear(): void {
    this.fingers.clear();
    this.touch.clear();
    this.touchedPartial = 0;
    if (this.modes.count === 0) return;
    this.touchShape.values.fill(0);
    this.modes.terms.dampers.values.fill(0);
  }

  /** Follows each change of the string's design, or of the touched partial. */
  place(): void {
    const { stretch } = this;
    const { count, string } = this.modes;
    this.stale = true;
    for (let mode = 0; mode < count; mode++) {
      this.fingersShape.values[mode] = 1 + partialFrequency(string, mode + 1) / FLESH_CORNER;
    }
    stretch.position = PALM_REACH / 2;
    stretch.width = PALM_REACH;
    stretch.fillMeanSquares(this.palmShape.values, count);
    if (this.touchedPartial === 0) return;
    stretch.position = string.length / this.touchedPartial;
    stretch.width = TOUCH_WIDTH;
    stretch.fillMeanSquares(this.touchShape.values, count);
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
    const { values } = this.context;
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
