// Reads and writes one node. This is only bookkeeping: string.ts has the update equation.
// A node is the address of its upward displacement. Adding ACROSS gives the other polarisation.
import { NODE_DISPLACEMENT, NODE_MOBILITY, NODE_VELOCITY } from './layout';

export function velocityOf(node: usize): f32 {
  return load<f32>(node, NODE_VELOCITY);
}

export function mobilityOf(node: usize): f32 {
  return load<f32>(node, NODE_MOBILITY);
}

/** Corrects the time step that has just been taken. */
export function addVelocity(node: usize, change: f32): void {
  store<f32>(node, load<f32>(node, NODE_DISPLACEMENT) + change, NODE_DISPLACEMENT);
  store<f32>(node, velocityOf(node) + change, NODE_VELOCITY);
}
