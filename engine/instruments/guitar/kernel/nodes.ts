// A node is the address of its upward place. Adding ACROSS gives the other polarisation.
import { NODE_MOBILITY, NODE_PLACE, NODE_STEP } from './layout';

export function stepOf(node: usize): f32 {
  return load<f32>(node, NODE_STEP);
}

export function mobilityOf(node: usize): f32 {
  return load<f32>(node, NODE_MOBILITY);
}

/** Corrects the step that has just been taken. */
export function nudge(node: usize, change: f32): void {
  store<f32>(node, load<f32>(node, NODE_PLACE) + change, NODE_PLACE);
  store<f32>(node, stepOf(node) + change, NODE_STEP);
}
