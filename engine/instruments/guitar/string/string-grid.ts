// Where a string's nodes lie, and how often it must be stepped for them. Positions are measured from the bridge.
import { fretPosition } from '../../../parts/fretboard';
import type { Hertz, Metres, Newtons, Seconds } from '../../../units';
import type { Quality } from '../../context';
import { MAX_FRETS } from '../kernel/layout';
import type { StringDesign } from './string-design';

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

export function mostNodes(design: Pick<StringDesign, 'nodes'>, quality: Quality): number {
  return design.nodes ?? SEGMENTS[quality].finest + 1;
}

function worstLosses({ up, across }: StringDesign): { b1: number; b2: number } {
  return { b1: Math.max(up.b1, across.b1), b2: Math.max(up.b2, across.b2) };
}

/** The stability condition, solved for the shortest segment: c²k²/h² + 4κ²k²/h⁴ + 2 b2 k/h² + b1 k/2 ≤ 1. */
function stableSpacing(design: StringDesign, period: Seconds): Metres {
  const { b1, b2 } = worstLosses(design);
  const room = 1 - SAFETY - CORRECTION_ROOM - (b1 * period) / 2;
  if (room <= 0) return Infinity;
  const second = (design.headroom * design.tension * period ** 2) / design.massPerLength + 2 * b2 * period;
  const fourth = (4 * design.bendingStiffness * period ** 2) / design.massPerLength;
  return Math.sqrt((second + Math.sqrt(second ** 2 + 4 * room * fourth)) / (2 * room));
}

/** The fewest steps in each period that keep a spacing stable. */
function stepsFor(design: StringDesign, spacing: Metres, period: Seconds): number {
  let steps = Math.max(1, Math.floor((period * Math.sqrt(design.tension / design.massPerLength)) / spacing));
  while (stableSpacing(design, period / steps) > spacing) steps += Math.ceil(steps / 64);
  return steps;
}

/** The stretches between the bridge, each fret from the highest down, and the nut. */
function spansOf({ length, frets }: StringDesign): Metres[] {
  return Array.from({ length: frets + 1 }, (_, index) => {
    const fret = frets - index;
    return fretPosition(length, fret) - (index === 0 ? 0 : fretPosition(length, fret + 1));
  });
}

/** Each further node goes where the segments would then be longest, since the shortest sets the time step. */
function shareNodes(spans: readonly Metres[], nodes: number): number[] {
  const counts = spans.map(() => 1);
  for (let placed = spans.length + 1; placed < nodes; placed++) {
    let best = 0;
    for (let span = 1; span < spans.length; span++) {
      if (spans[span] / (counts[span] + 1) > spans[best] / (counts[best] + 1)) best = span;
    }
    counts[best]++;
  }
  return counts;
}

function segmentCounts(design: StringDesign, spans: readonly Metres[], quality: Quality): number[] {
  if (design.nodes !== undefined) return shareNodes(spans, design.nodes);
  const { coarsest, finest, oversampled } = SEGMENTS[quality];
  const steps = stepsFor(design, Math.min(design.length / coarsest, ...spans), 1 / DESIGN_RATE);
  // The extra room lets the frets move by their compensation.
  const spacing = Math.max(
    1.02 * stableSpacing(design, 1 / DESIGN_RATE / steps),
    design.length / (steps > 1 ? oversampled : finest),
  );
  return spans.map((span) => Math.max(1, Math.floor(span / spacing)));
}

export class StringGrid {
  readonly positions: Float64Array;
  /** The node on each fret. Fret 0 is the nut. */
  readonly fretNodes = new Int32Array(MAX_FRETS + 1);
  /** Time steps in one frame, and their length. */
  readonly substeps: number;
  readonly period: Seconds;

  constructor(
    readonly design: StringDesign,
    quality: Quality,
    rate: Hertz,
  ) {
    const spans = spansOf(design);
    const counts = segmentCounts(design, spans, quality);
    const spacings = spans.map((span, index) => span / counts[index]);
    const roughPeriod = 1 / rate / stepsFor(design, Math.min(...spacings), 1 / rate);
    this.positions = new Float64Array(counts.reduce((sum, count) => sum + count, 1));
    let node = 0;
    let shortest = Infinity;
    counts.forEach((count, index) => {
      const fret = design.frets - index;
      const setback = fret === 0 ? 0 : this.setback((spacings[index] + spacings[index + 1]) / 2, roughPeriod);
      const spacing =
        (fretPosition(design.length, fret) + Math.min(setback, spans[1] / 4) - this.positions[node]) / count;
      for (let segment = 0; segment < count; segment++, node++)
        this.positions[node + 1] = this.positions[node] + spacing;
      this.fretNodes[fret] = node;
      shortest = Math.min(shortest, spacing);
    });
    this.substeps = stepsFor(design, shortest, 1 / rate);
    this.period = 1 / rate / this.substeps;
  }

  get nodes(): number {
    return this.positions.length;
  }

  positionOfFret(fret: number): Metres {
    return this.positions[this.fretNodes[fret]];
  }

  /** The length of string that an inner node stands for. */
  widthAt(node: number): Metres {
    return (this.positions[node + 1] - this.positions[node - 1]) / 2;
  }

  /** The bending stiffness that an inner node is stepped with. */
  bendingAt(node: number): number {
    const { design, positions, period } = this;
    const below = positions[node] - positions[node - 1];
    const above = positions[node + 1] - positions[node];
    const spare = this.tensionLimit(Math.min(below, above)) - this.viscousTension();
    return Math.min(
      this.correctedBending(Math.sqrt(below * above), period),
      ((spare - design.headroom * design.tension) * below * above) / 4,
    );
  }

  private tensionLimit(spacing: Metres): Newtons {
    const { design, period } = this;
    return (1 - SAFETY - (worstLosses(design).b1 * period) / 2) * design.massPerLength * (spacing / period) ** 2;
  }

  private viscousTension(): Newtons {
    return (2 * worstLosses(this.design).b2 * this.design.massPerLength) / this.period;
  }

  /**
   * A grid flattens the upper partials just as a negative stiffness would. Adding that much makes the scheme accurate to
   * the fourth order, at no cost.
   */
  private correctedBending(spacing: Metres, period: Seconds): number {
    const { tension, massPerLength, bendingStiffness } = this.design;
    return bendingStiffness + (tension * Math.max(0, spacing ** 2 - (tension / massPerLength) * period ** 2)) / 12;
  }

  /**
   * A stiff string cannot kink over a fret, so it sounds as if it were this much shorter. Moving the saddle back and the
   * nut forward by as much puts every fret in tune.
   */
  private setback(spacing: Metres, period: Seconds): Metres {
    const bendLengthSquared = this.correctedBending(spacing, period) / this.design.tension;
    return bendLengthSquared / Math.sqrt(4 * bendLengthSquared + spacing ** 2);
  }
}
