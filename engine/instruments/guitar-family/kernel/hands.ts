// The noise of a hand as a force on one node. parts/hand-noise.ts has its physics. In each time step,
//
//   velocity += force * mobility * (the share in each polarisation)
import { ACROSS } from './layout';
import { addVelocity, mobilityOf } from './nodes';

/** A hand comes from above the strings and from one side. */
const DOWNWARD: f32 = 0.8;
const SIDEWAYS: f32 = 0.6;

@unmanaged
export class Hand {
  /** 0 while it makes no noise. */
  node: usize;
  /** A float32 of newtons for each frame. */
  forces: usize;

  forceAt(at: usize): f32 {
    return this.node == 0 ? 0 : load<f32>(this.forces + at);
  }

  push(force: f32): void {
    if (force == 0) return;
    const change = force * mobilityOf(this.node);
    addVelocity(this.node, -DOWNWARD * change);
    addVelocity(this.node + ACROSS, SIDEWAYS * change);
  }
}

export function placeHand(hand: Hand, node: usize, forces: usize): void {
  hand.node = node;
  hand.forces = forces;
}
