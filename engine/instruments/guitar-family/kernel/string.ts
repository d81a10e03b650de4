// The stiff, lossy string by finite differences in space and time (FDTD), on an uneven grid. With displacements y,
// velocities v in metres a time step, and segment i of length h[i] from node i to node i + 1,
//
//   slope[i]  = (y[i + 1] - y[i]) / h[i]
//   moment[i] = bending[i] * (slope[i] - slope[i - 1]) - viscosity * v[i]
//   force[i]  = tension * slope[i] + (moment[i] - moment[i + 1]) / h[i]
//   v[i]      = damping * v[i] + mobility[i] * (force[i] - force[i - 1])
//   y[i]     += v[i]
//
// This solves Herman's (2.5), section 2.2, on his grid with a node on each fret, section 2.5. His (2.9) has a
// five-point fourth derivative, which is not symmetric on such a grid. Here the three-point second derivative is taken
// twice, which is symmetric and so has a conserved energy.
//
// Friction inside a string takes about the same share from every cycle, which those two losses cannot do. It is lumped
// at the bridge, where the end gives by the sum of two relaxations. In each frame,
//
//   give += share * (compliance * force - give)
import { addProduct, allocate } from '../../../kernels/assembly/rows';
import { Bottleneck, holdAtBottleneck } from './bottleneck';
import { collide, Fret } from './frets';
import { Hand } from './hands';
import {
  CELL_BYTES,
  MAX_FRETS,
  NODE_BENDING,
  NODE_DISPLACEMENT,
  NODE_FRET,
  NODE_INVERSE_SPACING,
  NODE_MOBILITY,
  NODE_VELOCITY,
} from './layout';
import { Longitudinal } from './longitudinal';
import { Pulse } from './pulse';
import { applyTouches } from './touches';

@unmanaged
export class FdtdString {
  /**
   * For each lane: the share of the velocity that a time step leaves, and newtons for each unit of slope that it
   * adds.
   */
  damping: v128;
  viscosity: v128;
  tension: v128;
  /** Lanes 0 and 2 relax slowly, and lanes 1 and 3 quickly. */
  give: v128;
  giveShares: v128;
  compliance: f32;
  friction: f32;
  cells: usize;
  cellCount: i32;
  /** float64: each node's distance from the bridge. */
  positions: usize;
  nodeCount: i32;
  substeps: i32;
  clock: i32;
  frets: usize;
  fretCount: i32;
  touches: usize;
  touchCount: i32;
  awake: bool;
  frettingHand: Hand;
  pluckingHand: Hand;
  bottleneck: Bottleneck;
  longitudinal: Longitudinal;
  click: Pulse;
  /** The taps of the coils under it, and where their readings go. */
  coilTaps: usize;
  coilCount: i32;
  readings: usize;

  /** How the bridge force meets the body, and the share of the body's motion that comes back. */
  perpendicular: f32;
  parallel: f32;
  feedback: f32;
  volume: f32;

  /** Newtons on the bridge in the last frame, and the part of them that does not move, in each lane. */
  force: v128;
  steadyForce: v128;
  /** Newtons with which it pulled the bridge along, as far as they are heard. */
  pull: f32;
  /** The force at the last restart dies away in place of a click: its moving part quickly, and the rest slowly. */
  leftover: v128;
  bias: v128;
  /** The last frame's share of the next sample of the sound. */
  carried: v128;
  /** The moving part of the bridge force, filtered for hearing, and the sum of its squares. */
  sound: v128;
  squares: v128;
  steadyShare: f32;
  leftoverDecay: f32;
  biasDecay: f32;
}

export function createString(
  cells: usize,
  positions: usize,
  touches: usize,
  steadyShare: f32,
  leftoverDecay: f32,
  biasDecay: f32,
): FdtdString {
  const string = changetype<FdtdString>(allocate(<i32>offsetof<FdtdString>()));
  string.cells = cells;
  string.positions = positions;
  string.touches = touches;
  string.frets = allocate(MAX_FRETS * <i32>offsetof<Fret>());
  string.frettingHand = changetype<Hand>(allocate(<i32>offsetof<Hand>()));
  string.pluckingHand = changetype<Hand>(allocate(<i32>offsetof<Hand>()));
  string.bottleneck = changetype<Bottleneck>(allocate(<i32>offsetof<Bottleneck>()));
  string.longitudinal = changetype<Longitudinal>(allocate(<i32>offsetof<Longitudinal>()));
  string.click = changetype<Pulse>(allocate(<i32>offsetof<Pulse>()));
  string.steadyShare = steadyShare;
  string.leftoverDecay = leftoverDecay;
  string.biasDecay = biasDecay;
  return string;
}

export function setStringGrid(string: FdtdString, nodeCount: i32, cellCount: i32, substeps: i32, fretCount: i32): void {
  string.nodeCount = nodeCount;
  string.cellCount = cellCount;
  string.substeps = substeps;
  string.fretCount = fretCount;
}

export function setStringFret(string: FdtdString, index: i32, node: usize, crown: f32): void {
  const fret = changetype<Fret>(string.frets + index * offsetof<Fret>());
  fret.node = node;
  fret.crown = -abs(crown);
  fret.touchedAt = string.clock - 1;
  store<usize>(node, changetype<usize>(fret), NODE_FRET);
}

export function setStringLosses(
  string: FdtdString,
  dampingUp: f32,
  dampingAcross: f32,
  up: f32,
  across: f32,
  friction: f32,
): void {
  string.damping = f32x4(dampingUp, dampingUp, dampingAcross, dampingAcross);
  string.viscosity = f32x4(up, up, across, across);
  string.friction = friction;
}

export function setStringRelaxation(string: FdtdString, compliance: f32, slowShare: f32, quickShare: f32): void {
  string.compliance = compliance;
  string.giveShares = f32x4(slowShare, quickShare, slowShare, quickShare);
}

export function setStringTension(string: FdtdString, up: f32, across: f32): void {
  string.tension = f32x4(up, up, across, across);
}

export function handOf(string: FdtdString, plucking: bool): Hand {
  return plucking ? string.pluckingHand : string.frettingHand;
}

export function bottleneckOf(string: FdtdString): Bottleneck {
  return string.bottleneck;
}

export function longitudinalOf(string: FdtdString): Longitudinal {
  return string.longitudinal;
}

/** Times are in frames. */
export function clickString(string: FdtdString, force: f32, wait: f32, length: f32): void {
  string.click.start(force, wait, length);
}

export function setStringCoils(string: FdtdString, taps: usize, count: i32, readings: usize): void {
  string.coilTaps = taps;
  string.coilCount = count;
  string.readings = readings;
}

export function setStringCoupling(
  string: FdtdString,
  perpendicular: f32,
  parallel: f32,
  feedback: f32,
  volume: f32,
): void {
  string.perpendicular = perpendicular;
  string.parallel = parallel;
  string.feedback = feedback;
  string.volume = volume;
}

export function setStringTouchCount(string: FdtdString, count: i32): void {
  string.touchCount = count;
}

export function setStringAwake(string: FdtdString, awake: bool): void {
  string.awake = awake;
}

/** Follows a restart of the string's state. With `softly`, the force that it had on the bridge dies away. */
export function restartString(string: FdtdString, softly: bool): void {
  const zero = f32x4.splat(0);
  string.bias = softly ? f32x4.add(string.bias, string.steadyForce) : zero;
  string.leftover = softly ? f32x4.sub(string.force, string.bias) : zero;
  string.carried = f32x4.mul(string.leftover, f32x4.splat(0.5 - 0.5 / <f32>string.substeps));
  string.steadyForce = zero;
  if (softly) return;
  string.force = zero;
  string.squares = zero;
  string.give = zero;
  string.longitudinal.force = string.longitudinal.velocity = zero;
  string.pull = 0;
  string.click.start(0, 0, 0);
}

/** Stops what is dying away before it turns denormal. */
function unlessTiny(forces: v128): v128 {
  return v128.and(forces, f32x4.gt(f32x4.abs(forces), f32x4.splat(1e-12)));
}

/** The sum over the frames since the last call, in N². */
export function takeSquaredForce(string: FdtdString): f32 {
  const squares = f32x4.extract_lane(string.squares, 0) + f32x4.extract_lane(string.squares, 2);
  string.squares = f32x4.splat(0);
  string.leftover = unlessTiny(string.leftover);
  string.bias = unlessTiny(string.bias);
  string.steadyForce = unlessTiny(string.steadyForce);
  string.give = v128.and(string.give, f32x4.gt(f32x4.abs(string.give), f32x4.splat(1e-20)));
  string.longitudinal.force = unlessTiny(string.longitudinal.force);
  string.longitudinal.velocity = unlessTiny(string.longitudinal.velocity);
  return squares;
}

function otherHalf(lanes: v128): v128 {
  return f32x4.shuffle(lanes, lanes, 1, 0, 3, 2);
}

/** One time step of the free string. Lanes 0 and 2 of the result are the force on the bridge before it. */
function stepCells(string: FdtdString): v128 {
  const first = string.cells;
  const end = first + string.cellCount * CELL_BYTES;
  v128.store(end, otherHalf(v128.load(end - CELL_BYTES, NODE_DISPLACEMENT)), NODE_DISPLACEMENT);
  v128.store(end, otherHalf(v128.load(end - CELL_BYTES, NODE_VELOCITY)), NODE_VELOCITY);
  v128.store(end, otherHalf(v128.load(end - 2 * CELL_BYTES, NODE_DISPLACEMENT)), CELL_BYTES + NODE_DISPLACEMENT);
  const tension = string.tension;
  const viscosity = string.viscosity;
  const damping = string.damping;

  // The ends are hinges, which bear no moment.
  let displacement = v128.load(first, CELL_BYTES + NODE_DISPLACEMENT);
  let nextDisplacement = v128.load(first, 2 * CELL_BYTES + NODE_DISPLACEMENT);
  let velocity = v128.load(first, CELL_BYTES + NODE_VELOCITY);
  let inverseSpacing = v128.load64_splat(first, CELL_BYTES + NODE_INVERSE_SPACING);
  const endInverseSpacing = v128.load64_splat(first, NODE_INVERSE_SPACING);
  const endSlope = f32x4.mul(f32x4.sub(displacement, v128.load(first, NODE_DISPLACEMENT)), endInverseSpacing);
  let slope = f32x4.mul(f32x4.sub(nextDisplacement, displacement), inverseSpacing);
  let moment = f32x4.sub(
    f32x4.mul(f32x4.sub(slope, endSlope), v128.load64_splat(first, CELL_BYTES + NODE_BENDING)),
    f32x4.mul(viscosity, velocity),
  );
  const endShear = addProduct(moment, viscosity, v128.load(first, NODE_VELOCITY));
  const endForce = f32x4.sub(f32x4.mul(tension, endSlope), f32x4.mul(endShear, endInverseSpacing));
  let force = endForce;

  // Each value is loaded once and handed on, since loads would otherwise set the pace.
  for (let cell = first + CELL_BYTES; cell < end; cell += CELL_BYTES) {
    const furtherDisplacement = v128.load(cell, 2 * CELL_BYTES + NODE_DISPLACEMENT);
    const nextVelocity = v128.load(cell, CELL_BYTES + NODE_VELOCITY);
    const nextInverseSpacing = v128.load64_splat(cell, CELL_BYTES + NODE_INVERSE_SPACING);
    const nextSlope = f32x4.mul(f32x4.sub(furtherDisplacement, nextDisplacement), nextInverseSpacing);
    const nextMoment = f32x4.sub(
      f32x4.mul(f32x4.sub(nextSlope, slope), v128.load64_splat(cell, CELL_BYTES + NODE_BENDING)),
      f32x4.mul(viscosity, nextVelocity),
    );
    const nextForce = addProduct(f32x4.mul(tension, slope), f32x4.sub(moment, nextMoment), inverseSpacing);
    const stepped = addProduct(
      f32x4.mul(damping, velocity),
      f32x4.sub(nextForce, force),
      v128.load64_splat(cell, NODE_MOBILITY),
    );
    v128.store(cell, stepped, NODE_VELOCITY);
    v128.store(cell, f32x4.add(displacement, stepped), NODE_DISPLACEMENT);
    displacement = nextDisplacement;
    nextDisplacement = furtherDisplacement;
    velocity = nextVelocity;
    inverseSpacing = nextInverseSpacing;
    slope = nextSlope;
    moment = nextMoment;
    force = nextForce;
  }
  return endForce;
}

/** A hand drags a string along by this many times the force that it puts across it. */
const HAND_DRAG: f32 = 2;

/**
 * One frame, with the bridge held still. The body gets the mean force, which makes the coupling symplectic. `at` is the
 * frame's offset in a row.
 */
export function advanceString(string: FdtdString, bridgeUp: f32, bridgeAcross: f32, at: usize): void {
  const fretting = string.frettingHand.forceAt(at);
  const plucking = string.pluckingHand.forceAt(at);
  const cells = string.cells;
  const share = <f32>1 / <f32>string.substeps;
  const shares = f32x4.splat(share);
  const pulled = f32x4.mul(f32x4.shuffle(string.force, string.force, 0, 0, 2, 2), f32x4.splat(string.compliance));
  const give = (string.give = addProduct(string.give, string.giveShares, f32x4.sub(pulled, string.give)));
  const given = f32x4.mul(f32x4.add(give, otherHalf(give)), f32x4(1, 0, 1, 0));
  const bridge = f32x4.add(f32x4(bridgeUp, 0, bridgeAcross, 0), given);
  v128.store(cells, f32x4.mul(f32x4.sub(bridge, v128.load(cells, NODE_DISPLACEMENT)), shares), NODE_VELOCITY);
  v128.store(cells, bridge, NODE_DISPLACEMENT);
  let mean = string.leftover;
  let early = f32x4.splat(0);
  for (let substep = 0; substep < string.substeps; substep++) {
    mean = addProduct(mean, stepCells(string), shares);
    early = addProduct(early, mean, shares);
    string.clock++;
    string.frettingHand.push(fretting);
    string.pluckingHand.push(plucking);
    if (string.touchCount > 0) applyTouches(string.touches, string.touchCount, string.clock);
    if (string.bottleneck.stiffness > 0) holdAtBottleneck(string.bottleneck);
    collide(string.frets, string.fretCount, string.friction, string.clock);
  }
  string.force = f32x4.add(mean, string.bias);
  string.bias = f32x4.mul(string.bias, f32x4.splat(string.biasDecay));
  string.leftover = f32x4.mul(string.leftover, f32x4.splat(string.leftoverDecay));
  // A triangle over two frames, which lets through far less of what lies above the audio band than the mean does.
  const sound = f32x4.sub(f32x4.add(string.carried, early), string.steadyForce);
  string.carried = f32x4.sub(mean, early);
  string.steadyForce = addProduct(string.steadyForce, sound, f32x4.splat(string.steadyShare));
  string.sound = sound;
  const squares = f32x4.mul(sound, sound);
  string.squares = f32x4.add(string.squares, squares);
  const squaredForce = f32x4.extract_lane(squares, 0) + f32x4.extract_lane(squares, 2);
  const modes = string.longitudinal;
  string.pull = modes.stretch > 0 ? modes.step(squaredForce, HAND_DRAG * (fretting + plucking)) : 0;
}
