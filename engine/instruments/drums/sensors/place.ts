// Where a pad was struck, from the first moments of its piezo's signal. Strokes near the middle of a head are all alike, and
// strokes further out differ from them in ways that depend on where the piezo sits and on the side that is struck. So the place
// is how unlike a stroke is to those that the player has taught for the middle, whichever way it differs.
import { clamp, glideShare } from '../../../dsp/scalar';
import { type Hertz, PERCENT, type Seconds } from '../../../units';
import type { GateValues } from './parameters';

/** The wave from the far side of a head has arrived by then. */
const WINDOW: Seconds = 0.004;
const LOW_CORNER: Hertz = 250;
const HIGH_CORNER: Hertz = 1500;
/** A stroke rises this many times above what rang before it, and no sooner than this after the last. */
const RISE = 2.5;
const SHORTEST_GAP: Seconds = 0.025;
const RINGING_TIME: Seconds = 0.03;
const FAINTEST = 1e-20;
const LEAST_SHARE = -60;

/** The controls that hold each feature's usual value. Its spread is in the control of that name and "Spread". */
export const FEATURES = ['placeLow', 'placeHigh', 'placeLate', 'placePeak', 'placeTrough'] as const;
const FEATURE_COUNT = FEATURES.length;

export class PlaceSensor {
  /** What the next step takes: the sample, the one of a moment ago, and the level that a stroke must pass. */
  signal = NaN;
  earlier = NaN;
  threshold = NaN;
  /** Whether the latest frame completed a stroke's features. */
  justFound = false;
  /** In decibels: the shares of its energy that are low, that are high and that come late, and its crest each way. */
  readonly features = new Float64Array(FEATURE_COUNT);
  /** The stroke's mean square. */
  power = NaN;
  /** How unlike the taught middle it is: the logarithm of 1 plus its mean square distance, in spreads. `weigh` sets it. */
  unlikeness = NaN;
  /** From 0 in the middle to 1 on the rim. `weigh` sets it. */
  position = NaN;
  private readonly energies = new Float64Array(FEATURE_COUNT);
  private readonly windowFrames: number;
  private readonly gapFrames: number;
  private readonly lowShare: number = NaN;
  private readonly highShare: number = NaN;
  private readonly ringingShare: number = NaN;
  private low = NaN;
  private belowHigh = NaN;
  private ringing = NaN;
  private age = 0;

  constructor(rate: Hertz) {
    this.windowFrames = Math.round(WINDOW * rate);
    this.gapFrames = Math.round(SHORTEST_GAP * rate);
    this.lowShare = glideShare(1 / rate, 1 / (2 * Math.PI * LOW_CORNER));
    this.highShare = glideShare(1 / rate, 1 / (2 * Math.PI * HIGH_CORNER));
    this.ringingShare = glideShare(1 / rate, RINGING_TIME);
    this.clear();
  }

  clear(): void {
    this.low = this.belowHigh = this.ringing = 0;
    this.position = this.unlikeness = NaN;
    this.age = this.gapFrames;
    this.justFound = false;
  }

  settle(): void {
    if (this.ringing < FAINTEST && Math.abs(this.low) < FAINTEST) this.low = this.belowHigh = this.ringing = 0;
  }

  step(): void {
    const { signal, energies } = this;
    this.low += this.lowShare * (signal - this.low);
    this.belowHigh += this.highShare * (signal - this.belowHigh);
    this.ringing = Math.max(Math.abs(this.earlier), this.ringing * (1 - this.ringingShare));
    if (this.age >= this.gapFrames && Math.abs(signal) > Math.max(this.threshold, RISE * this.ringing)) {
      this.age = this.power = 0;
      energies.fill(FAINTEST);
    }
    if (this.age < this.windowFrames) {
      this.power += signal ** 2;
      energies[0] += this.low ** 2;
      energies[1] += (signal - this.belowHigh) ** 2;
      if (2 * this.age >= this.windowFrames) energies[2] += signal ** 2;
      const side = signal > 0 ? 3 : 4;
      energies[side] = Math.max(energies[side], signal ** 2 * this.windowFrames);
    }
    this.age = Math.min(this.gapFrames, this.age + 1);
    this.justFound = this.age === this.windowFrames;
    if (!this.justFound) return;
    for (let index = 0; index < FEATURE_COUNT; index++)
      this.features[index] = Math.max(LEAST_SHARE, 10 * Math.log10(energies[index] / this.power));
    this.power /= this.windowFrames;
  }

  weigh(values: GateValues): void {
    const { features } = this;
    const squares =
      ((features[0] - values.placeLow) / values.placeLowSpread) ** 2 +
      ((features[1] - values.placeHigh) / values.placeHighSpread) ** 2 +
      ((features[2] - values.placeLate) / values.placeLateSpread) ** 2 +
      ((features[3] - values.placePeak) / values.placePeakSpread) ** 2 +
      ((features[4] - values.placeTrough) / values.placeTroughSpread) ** 2;
    this.unlikeness = Math.log1p(squares / FEATURE_COUNT);
    this.position = clamp((values.placeOffset + values.placeSlope * this.unlikeness) * PERCENT, 0, 1);
  }
}
