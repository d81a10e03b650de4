// Frets are rigid, and a string that hits one stops dead. The force then acts only on a node that ends the step on the
// fret and began the last at or above it, so its work is never positive.
import { ACROSS, NODE_PLACE, NODE_STEP } from './layout';
import { nudge, stepOf } from './nodes';

@unmanaged
export class Fret {
  node: usize;
  /** The lowest that the node can go. */
  crown: f32;
  /** The last step in which they touched, and how far the string slid in it. */
  touchedAt: i32;
  slide: f32;
}

/** Coulomb friction. Its work is the force times the mean of two slides, so it never turns one further than back. */
function rub(fret: Fret, limit: f32): void {
  const slide = stepOf(fret.node + ACROSS);
  const least: f32 = slide * fret.slide < 0 ? abs(fret.slide) : 0;
  nudge(fret.node + ACROSS, -copysign(min(limit, max<f32>(0, abs(slide) - least)), slide));
}

export function collide(frets: usize, count: i32, friction: f32, clock: i32): void {
  for (let at = frets, end = frets + count * offsetof<Fret>(); at < end; at += offsetof<Fret>()) {
    const fret = changetype<Fret>(at);
    const depth = fret.crown - load<f32>(fret.node, NODE_PLACE);
    if (depth <= 0) continue;
    store<f32>(fret.node, fret.crown, NODE_PLACE);
    store<f32>(fret.node, stepOf(fret.node) + depth, NODE_STEP);
    if (fret.touchedAt == clock - 1) rub(fret, friction * depth);
    fret.touchedAt = clock;
    fret.slide = stepOf(fret.node + ACROSS);
  }
}
