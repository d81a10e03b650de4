// Where a string's nodes lie, and how often it must be stepped for them. Positions are measured from the bridge.
import { fretPosition } from '../../../parts/fretboard';
import type { Hertz, Metres, Seconds } from '../../../units';
import type { Quality } from '../../context';
import { MAX_FRETS, MAX_NODES } from '../kernel/layout';
import { blankString, copyString, type StringDesign } from './string-design';

/** A grid is oversampled until it can have `coarsest` segments. It has at most `finest`, or fewer once oversampled. */
const SEGMENTS = {
  live: { coarsest: 78, finest: 126, oversampled: 98 },
  studio: { coarsest: 200, finest: 300, oversampled: 300 },
};
/** Grids are laid out for multiples of this rate whatever the real one, so that a patch sounds the same at all. */
const DESIGN_RATE: Hertz = 44100;
/** Shares of the stability limit: the first stays unused, and the second is for the correction of dispersion. */
const SAFETY = 0.02;
const CORRECTION_ROOM = 0.06;

/** Two rows of float64: the nodes' positions, and their bending stiffnesses. */
export const GRID_LENGTH = 2 * MAX_NODES;

export class StringGrid {
  /** Its own copy of the design that it was laid out for. */
  readonly design = blankString();
  nodes = 0;
  readonly positions: Float64Array;
  /** The node on each fret. Fret 0 is the nut. */
  readonly fretNodes = new Int32Array(MAX_FRETS + 1);
  /** Time steps in one frame, and their length. */
  substeps = 1;
  period: Seconds = 0;
  private readonly bendings: Float64Array;
  /** The stretches between the bridge, each fret from the highest down, and the nut; and the segments in each. */
  private readonly spans = new Float64Array(MAX_FRETS + 1);
  private readonly counts = new Int32Array(MAX_FRETS + 1);
  /** The shortest segment that is wanted, and the shortest that is stable at `period`. */
  private shortest: Metres = 0;
  private stableSpacing: Metres = 0;
  /** Of the two polarisations. */
  private readonly worstLosses = { b1: 0, b2: 0 };

  constructor(
    private readonly quality: Quality,
    private readonly rate: Hertz,
    rows: Float64Array = new Float64Array(GRID_LENGTH),
  ) {
    this.positions = rows.subarray(0, MAX_NODES);
    this.bendings = rows.subarray(MAX_NODES);
  }

  layOut(design: StringDesign): this {
    const { spans, counts } = this;
    const { length, frets, up, across } = design;
    copyString(design, this.design);
    this.worstLosses.b1 = Math.max(up.b1, across.b1);
    this.worstLosses.b2 = Math.max(up.b2, across.b2);
    for (let span = 0; span <= frets; span++)
      spans[span] = fretPosition(length, frets - span) - (span === 0 ? 0 : fretPosition(length, frets - span + 1));
    if (design.nodes === 0) this.countSegments();
    else this.shareNodes();
    this.shortest = Infinity;
    for (let span = 0; span <= frets; span++) this.shortest = Math.min(this.shortest, spans[span] / counts[span]);
    // The frets' setbacks rest on the time step, and move the nodes a little, so it is found before and after.
    this.oversample(this.rate);
    this.placeNodes();
    this.oversample(this.rate);
    this.findBendings();
    return this;
  }

  positionOfFret(fret: number): Metres {
    return this.positions[this.fretNodes[fret]];
  }

  /** The last node that is no further from the bridge than this. The node after it is never an end either. */
  nodeBefore(position: Metres): number {
    let node = 1;
    while (node < this.nodes - 3 && this.positions[node + 1] <= position) node++;
    return node;
  }

  /** The length of string that an inner node stands for. */
  widthAt(node: number): Metres {
    return (this.positions[node + 1] - this.positions[node - 1]) / 2;
  }

  /** The bending stiffness that an inner node is stepped with. */
  bendingAt(node: number): number {
    return this.bendings[node];
  }

  /** The stability condition, solved for the shortest segment: c²k²/h² + 4κ²k²/h⁴ + 2 b2 k/h² + b1 k/2 ≤ 1. */
  private findStableSpacing(): void {
    const { design, period } = this;
    const { b1, b2 } = this.worstLosses;
    const room = 1 - SAFETY - CORRECTION_ROOM - (b1 * period) / 2;
    const second = (design.headroom * design.tension * period ** 2) / design.massPerLength + 2 * b2 * period;
    const fourth = (4 * design.bendingStiffness * period ** 2) / design.massPerLength;
    const spacing = Math.sqrt((second + Math.sqrt(second ** 2 + 4 * room * fourth)) / (2 * room));
    this.stableSpacing = room > 0 ? spacing : Infinity;
  }

  /** Finds the fewest steps in each frame that keep the shortest segment stable. */
  private oversample(rate: Hertz): void {
    const { tension, massPerLength } = this.design;
    const fewest = Math.max(1, Math.floor(((1 / rate) * Math.sqrt(tension / massPerLength)) / this.shortest));
    for (this.substeps = fewest; ; this.substeps += Math.ceil(this.substeps / 64)) {
      this.period = 1 / rate / this.substeps;
      this.findStableSpacing();
      if (!(this.stableSpacing > this.shortest)) return;
    }
  }

  private countSegments(): void {
    const { spans, counts } = this;
    const { length, frets, detail } = this.design;
    const { coarsest, finest, oversampled } = SEGMENTS[this.quality];
    this.shortest = length / (detail ** 2 * coarsest);
    for (let span = 0; span <= frets; span++) this.shortest = Math.min(this.shortest, spans[span]);
    this.oversample(DESIGN_RATE);
    // The extra room lets the frets move by their compensation.
    const spacing = Math.max(1.02 * this.stableSpacing, length / (detail * (this.substeps > 1 ? oversampled : finest)));
    for (let span = 0; span <= frets; span++) counts[span] = Math.max(1, Math.floor(spans[span] / spacing));
  }

  /** Each further node goes where the segments would then be longest, since the shortest sets the time step. */
  private shareNodes(): void {
    const { spans, counts } = this;
    const { length, frets, nodes } = this.design;
    // Every span gets one segment, and the rest are shared by length.
    const spacing = length / (nodes - frets - 2);
    let placed = 1;
    for (let span = 0; span <= frets; span++) placed += counts[span] = Math.max(1, Math.floor(spans[span] / spacing));
    for (; placed < nodes; placed++) {
      let best = 0;
      for (let span = 1; span <= frets; span++) {
        if (spans[span] / (counts[span] + 1) > spans[best] / (counts[best] + 1)) best = span;
      }
      counts[best]++;
    }
  }

  /**
   * A stiff string cannot kink over a fret, so it sounds as if it were shorter. Moving the saddle back and the nut forward
   * by as much, the setback, puts every fret in tune.
   */
  private placeNodes(): void {
    const { design, spans, counts, positions } = this;
    let node = 0;
    this.shortest = Infinity;
    for (let span = 0, fret = design.frets; fret >= 0; span++, fret--) {
      let setback = 0;
      if (fret > 0) {
        const around = (spans[span] / counts[span] + spans[span + 1] / counts[span + 1]) / 2;
        const bendLengthSquared = this.correctedBending(around) / design.tension;
        setback = Math.min(bendLengthSquared / Math.sqrt(4 * bendLengthSquared + around ** 2), spans[1] / 4);
      }
      const spacing = (fretPosition(design.length, fret) + setback - positions[node]) / counts[span];
      for (let segment = 0; segment < counts[span]; segment++, node++) positions[node + 1] = positions[node] + spacing;
      this.fretNodes[fret] = node;
      this.shortest = Math.min(this.shortest, spacing);
    }
    this.nodes = node + 1;
  }

  /** Each node is corrected as far as its stability allows. */
  private findBendings(): void {
    const { design, positions, period } = this;
    const { b1, b2 } = this.worstLosses;
    const viscousTension = (2 * b2 * design.massPerLength) / period;
    for (let node = 1; node < this.nodes - 1; node++) {
      const below = positions[node] - positions[node - 1];
      const above = positions[node + 1] - positions[node];
      const limit = (1 - SAFETY - (b1 * period) / 2) * design.massPerLength * (Math.min(below, above) / period) ** 2;
      const spare = limit - viscousTension - design.headroom * design.tension;
      this.bendings[node] = Math.min(this.correctedBending(Math.sqrt(below * above)), (spare * below * above) / 4);
    }
  }

  /**
   * A grid flattens the upper partials just as a negative stiffness would. Adding that much makes the scheme accurate to
   * the fourth order, at no cost.
   */
  private correctedBending(spacing: Metres): number {
    const { tension, massPerLength, bendingStiffness } = this.design;
    return bendingStiffness + (tension * Math.max(0, spacing ** 2 - (tension / massPerLength) * this.period ** 2)) / 12;
  }
}
