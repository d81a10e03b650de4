import { clamp } from '../../../dsp/scalar';
import { partialFrequency, partialsBelow, type StiffString } from '../../../parts/stiff-string';
import type { DecayRate, Hertz, Radians } from '../../../units';
import { FLESH_CORNER, PALM_REACH } from '../../bass/string/handling';
import { SHELF_COUNT, VERTICAL } from '../kernel/layout';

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
  /** The trips in a second that it was fitted for. */
  pitch: Hertz = 1;
  /** How firmly the fingers mute, as the decay that they add to the lowest partials. */
  muting: DecayRate = 0;
  /** Tangents of half the corners' angles. */
  private readonly corners = new Float64Array(SHELF_COUNT).fill(1);
  private readonly depths = new Float64Array(SHELF_COUNT);
  private readonly rises = new Float64Array(PALM * FIT_POINTS);
  /** At each fitted partial: the share of the power that is wanted over what the shelves keep, and its weight. */
  private readonly shortfalls = new Float64Array(FIT_POINTS);
  private readonly weights = new Float64Array(FIT_POINTS);
  private sidewaysSustain = 1;

  constructor(private readonly rate: Hertz) {}

  /** `pitch` may differ from the string's own while it is bent. */
  fit(string: StiffString, pitch: Hertz, decayRate: (partial: number) => DecayRate, sidewaysSustain: number): void {
    const { corners, rises } = this;
    const fundamental = partialFrequency(string, 1);
    const frequencyOf = (partial: number): Hertz => (partialFrequency(string, partial) * pitch) / fundamental;
    const lossOf = (partial: number): number => {
      const spacing = frequencyOf(partial + 0.5) - frequencyOf(partial - 0.5);
      return decayRate(partial) * Math.max(1 / spacing, QUICKEST_TRIP / pitch);
    };
    let top = Math.max(2, partialsBelow(string, (HIGHEST_FITTED * fundamental) / pitch));
    while (top > 4 && lossOf(top) > MOST_FITTED_LOSS) top = Math.floor(0.85 * top);

    this.pitch = pitch;
    this.sidewaysSustain = sidewaysSustain;
    corners[BROAD] = this.tangentOf(BROAD_CORNER * pitch);
    corners[1] = this.tangentOf(frequencyOf(top ** 0.3));
    corners[2] = this.tangentOf(frequencyOf(top ** 0.65));
    corners[3] = corners[4] = this.tangentOf(frequencyOf(top));
    corners[FLESH] = this.tangentOf(FLESH_CORNER);
    for (let point = 0; point < FIT_POINTS; point++) {
      const partial = Math.round(top ** (point / (FIT_POINTS - 1)));
      const tangent = this.tangentOf(frequencyOf(partial));
      const loss = lossOf(partial);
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
  restPalm(string: StiffString, decay: DecayRate): void {
    const loss = decay / (2 * this.pitch);
    const depth = Math.min(DEEPEST_SHELF, -Math.expm1(-2 * loss));
    const corner = (Math.sqrt(1.5) * string.length * this.pitch) / (Math.PI * PALM_REACH);
    this.depths[PALM] = depth;
    // Once the shelf is as deep as it goes, a firmer palm moves it down.
    this.corners[PALM] = this.tangentOf(loss > 0 ? corner * Math.sqrt(depth / (2 * loss)) : corner);
  }

  poleOf(shelf: number): number {
    return (1 - this.corners[shelf]) / (1 + this.corners[shelf]);
  }

  /** The share of the wave's velocity by which a shelf gives way. */
  gainOf(shelf: number, polarisation: number): number {
    const muted = shelf === BROAD || shelf === FLESH ? Math.exp(-this.muting / this.pitch) : 1;
    return (1 - muted * this.highGainOf(shelf, polarisation)) / (1 + this.corners[shelf]);
  }

  /** It leaves out the muting fingers, which are not tuned for. */
  lag(polarisation: number, radiansPerFrame: Radians): Radians {
    const tangent = Math.tan(radiansPerFrame / 2);
    let lag = 0;
    for (let shelf = 0; shelf < FLESH; shelf++) {
      const ratio = tangent / this.corners[shelf];
      const highGain = this.highGainOf(shelf, polarisation);
      lag += Math.atan(((1 - highGain) * ratio) / (1 + highGain * ratio ** 2));
    }
    return lag;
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
