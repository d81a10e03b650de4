import { clamp } from '../../../dsp/scalar';
import { partialFrequency, partialsBelow, type StiffString, wavenumberAt } from '../../../parts/stiff-string';
import type { PartialDecay } from '../../../patches/decay-tables';
import type { DecayRate, Hertz } from '../../../units';
import { FLESH_CORNER, PALM_REACH } from '../../bass/string/handling';
import { HORIZONTAL, SHELF_COUNT, VERTICAL } from '../kernel/layout';
import type { Probe } from './probe';

// The string's own loss is fitted with the shelves below PALM. The muting fingers add to BROAD, and have FLESH.
const BROAD = 0;
const PALM = 5;
const FLESH = 6;
/** As a share of the note. Any higher, and muting would flatten the pitch. */
const BROAD_CORNER = 0.05;
const HIGHEST_FITTED: Hertz = 10000;
/** Nepers in one trip. Partials that lose more are gone too soon to be worth fitting. */
const MOST_FITTED_LOSS = 1;
const FIT_POINTS = 14;
const FIT_SWEEPS = 25;
const FUNDAMENTAL_WEIGHT = 6;
const DEEPEST_SHELF = 0.999;
/** The cells speed up the highest partials by no more than this. */
const QUICKEST_TRIP = 0.8;

/**
 * What a wave loses in one trip along a string and back, as a cascade of shelves. Each keeps 1 - depth s of the power,
 * where s rises from 0 to 1 around its corner, so none can have a gain above 1.
 */
export class LossFilter {
  /** The trips in a second that it is fitted for. That differs from the string's own pitch while it is bent. */
  pitch: Hertz = 1;
  /** How firmly the fingers mute, as the decay that they add to the lowest partials. */
  muting: DecayRate = 0;
  /** The same for the palm, on a partial that has its full swing there. */
  palm: DecayRate = NaN;
  sidewaysSustain = NaN;
  /** From `findCoefficients`. A gain is the share of the wave's velocity by which the shelf gives way. */
  readonly shelves = Array.from({ length: SHELF_COUNT }, () => ({ pole: 0, verticalGain: 0, horizontalGain: 0 }));
  /** Tangents of half the corners' angles. */
  private readonly corners = new Float64Array(SHELF_COUNT).fill(1);
  private readonly depths = new Float64Array(SHELF_COUNT);
  private readonly rises = new Float64Array(PALM * FIT_POINTS);
  /** At each fitted partial: the share of the power that is wanted over what the shelves keep, and its weight. */
  private readonly shortfalls = new Float64Array(FIT_POINTS);
  private readonly weights = new Float64Array(FIT_POINTS);
  private fundamental: Hertz = 1;
  /** From `findLoss`, in nepers. */
  private loss = 0;

  constructor(
    private readonly rate: Hertz,
    private readonly string: StiffString,
    private readonly decay: PartialDecay,
  ) {}

  fit(): void {
    const { corners, rises, string, pitch } = this;
    this.fundamental = partialFrequency(string, 1);
    const top = this.highestFitted();
    corners[BROAD] = this.tangentOf(BROAD_CORNER * pitch);
    corners[1] = this.tangentOf(this.bent(partialFrequency(string, top ** 0.3)));
    corners[2] = this.tangentOf(this.bent(partialFrequency(string, top ** 0.65)));
    corners[3] = corners[4] = this.tangentOf(this.bent(partialFrequency(string, top)));
    corners[FLESH] = this.tangentOf(FLESH_CORNER);
    for (let point = 0; point < FIT_POINTS; point++) {
      const partial = Math.round(top ** (point / (FIT_POINTS - 1)));
      const tangent = this.tangentOf(this.bent(partialFrequency(string, partial)));
      this.findLoss(partial);
      const { loss } = this;
      this.shortfalls[point] = Math.exp(-2 * Math.min(loss, 2 * MOST_FITTED_LOSS));
      this.weights[point] = (partial === 1 ? FUNDAMENTAL_WEIGHT : 1) / loss ** 2;
      for (let shelf = 0; shelf < PALM; shelf++)
        rises[shelf * FIT_POINTS + point] = 1 / (1 + (corners[shelf] / tangent) ** 2);
    }
    this.depths.fill(0, 0, PALM);
    for (let sweep = 0; sweep < FIT_SWEEPS; sweep++) {
      for (let shelf = 0; shelf < PALM; shelf++) this.improve(shelf);
    }
  }

  /** The palm covers the string near the bridge, where only the upper partials move much. Follows `fit`. */
  restPalm(): void {
    const loss = this.palm / (2 * this.pitch);
    const depth = Math.min(DEEPEST_SHELF, -Math.expm1(-2 * loss));
    const corner = (Math.sqrt(1.5) * this.string.length * this.pitch) / (Math.PI * PALM_REACH);
    this.depths[PALM] = depth;
    // Once the shelf is as deep as it goes, a firmer palm moves it down.
    this.corners[PALM] = this.tangentOf(loss > 0 ? corner * Math.sqrt(depth / (2 * loss)) : corner);
  }

  findCoefficients(): void {
    for (let index = 0; index < SHELF_COUNT; index++) {
      const shelf = this.shelves[index];
      const corner = this.corners[index];
      const muted = index === BROAD || index === FLESH ? Math.exp(-this.muting / this.pitch) : 1;
      shelf.pole = (1 - corner) / (1 + corner);
      shelf.verticalGain = (1 - muted * this.highGainOf(index, VERTICAL)) / (1 + corner);
      shelf.horizontalGain = (1 - muted * this.highGainOf(index, HORIZONTAL)) / (1 + corner);
    }
  }

  /** It leaves out the muting fingers, which are not tuned for. */
  findLag(polarisation: number, probe: Probe): void {
    const tangent = Math.tan(probe.radiansPerFrame / 2);
    let lag = 0;
    for (let shelf = 0; shelf < FLESH; shelf++) {
      const ratio = tangent / this.corners[shelf];
      const highGain = this.highGainOf(shelf, polarisation);
      lag += Math.atan(((1 - highGain) * ratio) / (1 + highGain * ratio ** 2));
    }
    probe.lossLag = lag;
  }

  private highestFitted(): number {
    const highest = wavenumberAt(this.string, (HIGHEST_FITTED * this.fundamental) / this.pitch);
    let top = Math.max(2, partialsBelow(this.string, highest));
    for (; top > 4; top = Math.floor(0.85 * top)) {
      this.findLoss(top);
      if (this.loss <= MOST_FITTED_LOSS) break;
    }
    return top;
  }

  /** What a partial is to lose in one trip. */
  private findLoss(partial: number): void {
    const { string, decay } = this;
    const spacing =
      this.bent(partialFrequency(string, partial + 0.5)) - this.bent(partialFrequency(string, partial - 0.5));
    decay.find(partial);
    this.loss = decay.rate * Math.max(1 / spacing, QUICKEST_TRIP / this.pitch);
  }

  private bent(frequency: Hertz): Hertz {
    return (frequency * this.pitch) / this.fundamental;
  }

  /** A shelf's gain far above its corner. */
  private highGainOf(shelf: number, polarisation: number): number {
    const highGain = Math.sqrt(1 - this.depths[shelf]);
    return polarisation === VERTICAL || shelf >= PALM ? highGain : highGain ** (1 / this.sidewaysSustain);
  }

  private tangentOf(frequency: Hertz): number {
    return Math.tan(Math.PI * Math.min(frequency / this.rate, 0.4));
  }

  /** One least-squares step on one shelf's depth, on the relative errors of the decay rates. */
  private improve(shelf: number): void {
    const { rises, shortfalls, weights } = this;
    const row = shelf * FIT_POINTS;
    const before = this.depths[shelf];
    let gradient = 0;
    let curvature = 0;
    for (let point = 0; point < FIT_POINTS; point++) {
      const slope = rises[row + point] / (1 - before * rises[row + point]);
      const excess = (2 * (1 - shortfalls[point])) / (1 + shortfalls[point]);
      gradient += weights[point] * slope * excess;
      curvature += weights[point] * slope ** 2;
    }
    const depth = clamp(before + gradient / curvature, 0, (before + DEEPEST_SHELF) / 2);
    this.depths[shelf] = depth;
    for (let point = 0; point < FIT_POINTS; point++) {
      shortfalls[point] *= (1 - before * rises[row + point]) / (1 - depth * rises[row + point]);
    }
  }
}
