// The flux that a string draws through a pickup's coil, by the law that Novak, Lihoreau, Lotton, Brasseur and Simon (2018)
// fitted to their measurements of a single coil:
//
//   flux(gap) = (gap + L) / cbrt(r² + (gap + L)²) - gap / cbrt(r² + gap²)
//
// It is steeper near the pole than far from it, which adds even harmonics to a wide swing.
import { type Metres, MILLIMETRE } from '../units';

/** L and r: the length and the radius that the magnet seems to have. */
const MAGNET = { length: 12.98 * MILLIMETRE, radius: 2.77 * MILLIMETRE };
/**
 * A string never sits dead centre, which is why a pickup hears a little of the sideways motion at its own pitch. It is
 * plucked towards the pole, or the two directions of a slanting stroke would partly cancel.
 */
const OFF_CENTRE: Metres = 0.0012;
const REFERENCE_DISTANCE: Metres = 0.006;
/** How the level falls with the pickup's distance is fixed by stored patches, as if the field spread over this radius. */
const LEVEL_RADIUS: Metres = 0.004;

/** A real string would strike the pickup's cover, so from this gap inwards the flux levels off. */
const NEAREST: Metres = 0.0028;

const CELLS_PER_METRE = 1e4;
const LAST_CELL = 600;

function endAt(gap: Metres): number {
  return gap / Math.cbrt(MAGNET.radius ** 2 + gap ** 2);
}

/** Two cube roots for each sample would cost more than the string. */
const TABLE = Float64Array.from({ length: LAST_CELL + 3 }, (_, cell) => {
  const wanted = (cell - 0.5) / CELLS_PER_METRE;
  const gap = wanted < NEAREST ? (NEAREST + wanted ** 2 / NEAREST) / 2 : wanted;
  return endAt(gap + MAGNET.length) - endAt(gap);
});

function levelAt(distance: Metres): number {
  return distance / (LEVEL_RADIUS ** 2 + distance ** 2 + OFF_CENTRE ** 2) ** 2;
}

/** One pole piece under a string. A small upward movement at the reference distance reads as that movement. */
export class PolePiece {
  /** Call `place` after changing it. */
  distance: Metres = NaN;
  /** How far the string has moved from rest. Set these, call `read`, and take `flux`. */
  up: Metres = NaN;
  across: Metres = NaN;
  flux: Metres = NaN;
  private scale = NaN;
  private restingFlux = NaN;

  place(): void {
    const step = 0.1 / CELLS_PER_METRE;
    this.scale = 1;
    this.restingFlux = this.across = 0;
    this.up = -step;
    this.read();
    const nearer = this.flux;
    this.up = step;
    this.read();
    const slope = (this.flux - nearer) / (2 * step);
    this.up = 0;
    this.read();
    this.restingFlux = this.flux;
    this.scale = levelAt(this.distance) / (levelAt(REFERENCE_DISTANCE) * slope);
  }

  /** The table is read as a quadratic spline, since the coil's voltage is its slope. */
  read(): void {
    const gap = Math.sqrt((this.distance + this.up) ** 2 + (this.across - OFF_CENTRE) ** 2);
    const place = Math.min(LAST_CELL, CELLS_PER_METRE * gap);
    const cell = place | 0;
    const share = place - cell;
    const rise = TABLE[cell + 1] - TABLE[cell];
    const bend = TABLE[cell + 2] - TABLE[cell + 1] - rise;
    this.flux = this.scale * (TABLE[cell] + rise * (0.5 + share) + 0.5 * share * share * bend - this.restingFlux);
  }
}
