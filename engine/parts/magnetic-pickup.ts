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

function fluxAt(point: number): number {
  const wanted = (point - 0.5) / CELLS_PER_METRE;
  const gap = wanted < NEAREST ? (NEAREST + wanted ** 2 / NEAREST) / 2 : wanted;
  return endAt(gap + MAGNET.length) - endAt(gap);
}

/**
 * Two cube roots for each sample would cost more than the string. So each cell has the three terms of a quadratic spline,
 * which is smooth in its slope, the coil's voltage.
 */
const SPLINE = Float64Array.from(
  Array.from({ length: LAST_CELL + 1 }, (_, cell) => {
    const [before, here, after] = [cell, cell + 1, cell + 2].map(fluxAt);
    return [(before + here) / 2, here - before, (before + after) / 2 - here];
  }).flat(),
);

const ONE_FRAME = { up: new Float32Array(1), across: new Float32Array(1), flux: new Float64Array(1) };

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
  /** What `add` multiplies the flux by. */
  gain = NaN;
  private scale = NaN;
  private restingFlux = NaN;

  /** `stride` is how many values lie from one frame to the next, in the arrays that `add` is given. */
  constructor(private readonly stride = 1) {}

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

  read(): void {
    ONE_FRAME.up[0] = this.up;
    ONE_FRAME.across[0] = this.across;
    ONE_FRAME.flux[0] = 0;
    this.gain = 1;
    this.add(ONE_FRAME.up, ONE_FRAME.across, ONE_FRAME.flux, 1);
    this.flux = ONE_FRAME.flux[0];
  }

  /** Adds the flux in each frame of a string's motion to `fluxes`. */
  add(up: Float32Array, across: Float32Array, fluxes: Float64Array, frames: number): void {
    const { distance, restingFlux, stride } = this;
    const scale = this.gain * this.scale;
    for (let frame = 0; frame < frames; frame++) {
      const height = distance + up[stride * frame];
      const aside = across[stride * frame] - OFF_CENTRE;
      const cells = CELLS_PER_METRE * Math.sqrt(height * height + aside * aside);
      // A conditional would box the number. `Math.min` also passes on a NaN, so that the host sees an unstable string.
      const place = Math.min(LAST_CELL, cells);
      const cell = place | 0;
      const share = place - cell;
      const at = 3 * cell;
      fluxes[frame] += scale * (SPLINE[at] - restingFlux + share * (SPLINE[at + 1] + share * SPLINE[at + 2]));
    }
  }
}
