import type { Hertz } from '../../../units';

/** The modes of a head or a plate, with an array for each of their properties. It is filled again in place. */
export class Modes {
  /** A mode's squared frequency is the sum of these two, and the first goes with the tension. */
  readonly tensionParts: Float64Array;
  readonly bendingParts: Float64Array;
  /** kg, and 1/s */
  readonly masses: Float64Array;
  readonly decays: Float64Array;
  /** What a mode's displacement adds to each of the bank's two taps. */
  readonly firstTaps: Float64Array;
  readonly secondTaps: Float64Array;
  /** The share by which the tension rises for each square metre of a mode's amplitude. */
  readonly stretches: Float64Array;
  /** At the place that was last aimed at. */
  readonly shapes: Float64Array;

  constructor(readonly count: number) {
    const all = new Float64Array(8 * count);
    const row = (index: number): Float64Array => all.subarray(index * count, (index + 1) * count);
    this.tensionParts = row(0);
    this.bendingParts = row(1);
    this.masses = row(2);
    this.decays = row(3);
    this.firstTaps = row(4);
    this.secondTaps = row(5);
    this.stretches = row(6);
    this.shapes = row(7);
  }

  frequencyOf(mode: number): Hertz {
    return Math.sqrt(this.tensionParts[mode] + this.bendingParts[mode]);
  }
}

/** A share of the radius: from 0 in the middle to 1 at the rim. */
export interface Spot {
  readonly position: number;
}
