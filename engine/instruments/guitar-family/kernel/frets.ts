// Frets are rigid, and a string that hits one stops dead. Where depth = crown - displacement is positive,
//
//   displacement += depth;  velocity += depth
//
// and Coulomb friction takes up to friction * depth from the sideways velocity. This is the inelastic collision of
// Herman, section 2.9. The limits that keep it passive are derived here: the force acts only on a node that ends the
// time step on the fret and began the last at or above it, so its work is never positive.
import { ACROSS, NODE_DISPLACEMENT, NODE_VELOCITY } from './layout';
import { addVelocity, velocityOf } from './nodes';

@unmanaged
export class Fret {
  node: usize;
  /** The lowest that the node can go. Its sign is negative, even at 0. */
  crown: f32;
  /** The last step in which they touched, and how far the string slid in it. */
  touchedAt: i32;
  slide: f32;
}

/** Coulomb friction. Its work is the force times the mean of two slides, so it never turns one further than back. */
function rub(fret: Fret, limit: f32): void {
  const slide = velocityOf(fret.node + ACROSS);
  const least: f32 = slide * fret.slide < 0 ? abs(fret.slide) : 0;
  addVelocity(fret.node + ACROSS, -copysign(min(limit, max<f32>(0, abs(slide) - least)), slide));
}

export function collide(frets: usize, count: i32, friction: f32, clock: i32): void {
  for (let at = frets, end = frets + count * offsetof<Fret>(); at < end; at += offsetof<Fret>()) {
    const fret = changetype<Fret>(at);
    // The bits of negative floats grow as they fall, and comparing those leaves the vector units to the string.
    if (load<u32>(fret.node, NODE_DISPLACEMENT) <= load<u32>(at, offsetof<Fret>('crown'))) continue;
    const depth = fret.crown - load<f32>(fret.node, NODE_DISPLACEMENT);
    store<f32>(fret.node, fret.crown, NODE_DISPLACEMENT);
    store<f32>(fret.node, velocityOf(fret.node) + depth, NODE_VELOCITY);
    if (fret.touchedAt == clock - 1) rub(fret, friction * depth);
    fret.touchedAt = clock;
    fret.slide = velocityOf(fret.node + ACROSS);
  }
}
