// Slow motion, as a stroboscope gives it. Each snapshot is taken apart into partials and wound to the same point of
// its cycle, and that point then moves slowly on. Amplitudes, and the phases between partials, are the model's own.
import * as at from '../../engine/instruments/snapshot';

const PARTIALS = 20;
const SEGMENTS = at.STRING_POINTS - 1;
export const DRAWN_POINTS = 81;
/** A partial weaker than this share of the strongest is too unsteady to be followed. A harmonic has no first partial. */
const LEADING_SHARE = 0.25;

function sinesOver(points: number): Float32Array[] {
  return Array.from({ length: PARTIALS }, (_, partial) =>
    new Float32Array(points).map((_, point) => Math.sin((Math.PI * (partial + 1) * point) / (points - 1))),
  );
}

const GIVEN_SINES = sinesOver(at.STRING_POINTS);
const DRAWN_SINES = sinesOver(DRAWN_POINTS);

/** The ends are taken as the line of rest, since a finger holds a string down. */
function partialOf(record: Float32Array, row: number, partial: number): number {
  if (record[at.AS_POINTS] === 0) return record[row + partial];
  let sum = 0;
  for (let point = 1; point < SEGMENTS; point++) {
    const rest = record[row] + ((record[row + SEGMENTS] - record[row]) * point) / SEGMENTS;
    sum += (record[row + point] - rest) * GIVEN_SINES[partial][point];
  }
  return (2 * sum) / SEGMENTS;
}

export class Strobe {
  readonly record = new Float32Array(at.STRING_RECORD);
  readonly amplitudes = new Float32Array(PARTIALS);
  /** In metres: the root of the sum of the amplitudes' squares. */
  swing = 0;
  private readonly phases = new Float32Array(PARTIALS);
  private readonly shape = new Float32Array(DRAWN_POINTS);

  take(snapshot: Float32Array, string: number): void {
    const { record, amplitudes, phases } = this;
    record.set(snapshot.subarray(string * at.STRING_RECORD, (string + 1) * at.STRING_RECORD));
    for (let partial = 0; partial < PARTIALS; partial++) {
      const place = partialOf(record, at.DISPLACEMENTS, partial);
      const swing = partialOf(record, at.SWINGS, partial) / (partial + 1);
      amplitudes[partial] = Math.hypot(place, swing);
      phases[partial] = Math.atan2(-swing, place);
    }
    this.swing = Math.hypot(...amplitudes);
    const strongest = Math.max(...amplitudes);
    const leader = amplitudes.findIndex((amplitude) => amplitude >= LEADING_SHARE * strongest);
    const ahead = phases[leader] / (leader + 1);
    for (let partial = 0; partial < PARTIALS; partial++) phases[partial] -= (partial + 1) * ahead;
  }

  /** In metres, from the bridge to the stop, after so many cycles. The row is used again. */
  shapeAt(cycles: number): Float32Array {
    const { shape, amplitudes, phases } = this;
    shape.fill(0);
    for (let partial = 0; partial < PARTIALS; partial++) {
      const place = amplitudes[partial] * Math.cos(phases[partial] + 2 * Math.PI * (partial + 1) * cycles);
      const sines = DRAWN_SINES[partial];
      for (let point = 0; point < DRAWN_POINTS; point++) shape[point] += place * sines[point];
    }
    return shape;
  }
}
