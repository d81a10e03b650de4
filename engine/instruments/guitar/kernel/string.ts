// The stiff, lossy string by finite differences on an uneven grid. The fourth derivative is the three-point second
// derivative taken twice, which is symmetric and so has a conserved energy.
import { addProduct, allocate } from '../../../kernels/assembly/rows';
import { collide, Fret } from './frets';
import {
  CELL_BYTES,
  MAX_FRETS,
  NODE_BENDING,
  NODE_FRET,
  NODE_MOBILITY,
  NODE_PLACE,
  NODE_REACH,
  NODE_STEP,
} from './layout';
import { applyTouches } from './touches';

@unmanaged
export class Wire {
  /** For each lane: the share of a step that is kept, and newtons for each unit of slope that a step adds. */
  keep: v128;
  viscosity: v128;
  tension: f32;
  friction: f32;
  cells: usize;
  cellCount: i32;
  substeps: i32;
  clock: i32;
  frets: usize;
  fretCount: i32;
  touches: usize;
  touchCount: i32;
  awake: bool;

  /** How the bridge force meets the body, and the share of the body's motion that comes back. */
  perpendicular: f32;
  parallel: f32;
  feedback: f32;
  volume: f32;

  /** Newtons on the bridge in the last frame, and the part of them that does not move, in each lane. */
  force: v128;
  steadyForce: v128;
  /** The force at the last restart dies away in place of a click: its moving part quickly, and the rest slowly. */
  leftover: v128;
  bias: v128;
  /** The last frame's share of the next sample of the sound. */
  carried: v128;
  /** The moving part of the bridge force, filtered for hearing, and the sum of its squares. */
  sound: v128;
  squares: v128;
  steadyShare: f32;
  leftoverKeep: f32;
  biasKeep: f32;
}

export function createWire(cells: usize, touches: usize, steadyShare: f32, leftoverKeep: f32, biasKeep: f32): Wire {
  const wire = changetype<Wire>(allocate(<i32>offsetof<Wire>()));
  wire.cells = cells;
  wire.touches = touches;
  wire.frets = allocate(MAX_FRETS * <i32>offsetof<Fret>());
  wire.steadyShare = steadyShare;
  wire.leftoverKeep = leftoverKeep;
  wire.biasKeep = biasKeep;
  return wire;
}

export function setWireGrid(wire: Wire, cellCount: i32, substeps: i32, fretCount: i32): void {
  wire.cellCount = cellCount;
  wire.substeps = substeps;
  wire.fretCount = fretCount;
}

export function setWireFret(wire: Wire, index: i32, node: usize, crown: f32): void {
  const fret = changetype<Fret>(wire.frets + index * offsetof<Fret>());
  fret.node = node;
  fret.crown = crown;
  fret.touchedAt = wire.clock - 1;
  store<usize>(node, changetype<usize>(fret), NODE_FRET);
}

export function setWireLosses(wire: Wire, keepUp: f32, keepAcross: f32, up: f32, across: f32, friction: f32): void {
  wire.keep = f32x4(keepUp, keepUp, keepAcross, keepAcross);
  wire.viscosity = f32x4(up, up, across, across);
  wire.friction = friction;
}

export function setWireTension(wire: Wire, tension: f32): void {
  wire.tension = tension;
}

export function setWireCoupling(wire: Wire, perpendicular: f32, parallel: f32, feedback: f32, volume: f32): void {
  wire.perpendicular = perpendicular;
  wire.parallel = parallel;
  wire.feedback = feedback;
  wire.volume = volume;
}

export function setWireTouchCount(wire: Wire, count: i32): void {
  wire.touchCount = count;
}

export function setWireAwake(wire: Wire, awake: bool): void {
  wire.awake = awake;
}

/** Follows a restart of the string's state. With `softly`, the force that it had on the bridge dies away. */
export function restartWire(wire: Wire, softly: bool): void {
  const zero = f32x4.splat(0);
  wire.bias = softly ? f32x4.add(wire.bias, wire.steadyForce) : zero;
  wire.leftover = softly ? f32x4.sub(wire.force, wire.bias) : zero;
  wire.carried = f32x4.mul(wire.leftover, f32x4.splat(0.5 - 0.5 / <f32>wire.substeps));
  wire.steadyForce = zero;
  if (softly) return;
  wire.force = zero;
  wire.squares = zero;
}

/** Stops what is dying away before it turns denormal. */
function unlessTiny(forces: v128): v128 {
  return v128.and(forces, f32x4.gt(f32x4.abs(forces), f32x4.splat(1e-12)));
}

/** The sum over the frames since the last call, in N². */
export function takeWireSquares(wire: Wire): f32 {
  const squares = f32x4.extract_lane(wire.squares, 0) + f32x4.extract_lane(wire.squares, 2);
  wire.squares = f32x4.splat(0);
  wire.leftover = unlessTiny(wire.leftover);
  wire.bias = unlessTiny(wire.bias);
  wire.steadyForce = unlessTiny(wire.steadyForce);
  return squares;
}

function otherHalf(lanes: v128): v128 {
  return f32x4.shuffle(lanes, lanes, 1, 0, 3, 2);
}

/** One time step of the free string. Lanes 0 and 2 of the result are the force on the bridge before it. */
function stepCells(wire: Wire): v128 {
  const first = wire.cells;
  const end = first + wire.cellCount * CELL_BYTES;
  v128.store(end, otherHalf(v128.load(end - CELL_BYTES, NODE_PLACE)), NODE_PLACE);
  v128.store(end, otherHalf(v128.load(end - CELL_BYTES, NODE_STEP)), NODE_STEP);
  v128.store(end, otherHalf(v128.load(end - 2 * CELL_BYTES, NODE_PLACE)), CELL_BYTES + NODE_PLACE);
  const tension = f32x4.splat(wire.tension);
  const viscosity = wire.viscosity;
  const keep = wire.keep;

  // The ends are hinges, which bear no moment.
  const place = v128.load(first, CELL_BYTES + NODE_PLACE);
  const endReach = v128.load64_splat(first, NODE_REACH);
  const endSlope = f32x4.mul(f32x4.sub(place, v128.load(first, NODE_PLACE)), endReach);
  let slope = f32x4.mul(
    f32x4.sub(v128.load(first, 2 * CELL_BYTES + NODE_PLACE), place),
    v128.load64_splat(first, CELL_BYTES + NODE_REACH),
  );
  let moment = f32x4.mul(f32x4.sub(slope, endSlope), v128.load64_splat(first, CELL_BYTES + NODE_BENDING));
  const endShear = f32x4.mul(
    viscosity,
    f32x4.sub(v128.load(first, CELL_BYTES + NODE_STEP), v128.load(first, NODE_STEP)),
  );
  const endForce = addProduct(f32x4.mul(tension, endSlope), f32x4.sub(endShear, moment), endReach);
  let force = endForce;

  for (let cell = first + CELL_BYTES; cell < end; cell += CELL_BYTES) {
    const rise = f32x4.sub(v128.load(cell, 2 * CELL_BYTES + NODE_PLACE), v128.load(cell, CELL_BYTES + NODE_PLACE));
    const nextSlope = f32x4.mul(rise, v128.load64_splat(cell, CELL_BYTES + NODE_REACH));
    const nextMoment = f32x4.mul(f32x4.sub(nextSlope, slope), v128.load64_splat(cell, CELL_BYTES + NODE_BENDING));
    const step = v128.load(cell, NODE_STEP);
    const shear = addProduct(
      f32x4.sub(moment, nextMoment),
      viscosity,
      f32x4.sub(v128.load(cell, CELL_BYTES + NODE_STEP), step),
    );
    const nextForce = addProduct(f32x4.mul(tension, slope), shear, v128.load64_splat(cell, NODE_REACH));
    const nextStep = addProduct(
      f32x4.mul(keep, step),
      f32x4.sub(nextForce, force),
      v128.load64_splat(cell, NODE_MOBILITY),
    );
    v128.store(cell, nextStep, NODE_STEP);
    v128.store(cell, f32x4.add(v128.load(cell, NODE_PLACE), nextStep), NODE_PLACE);
    slope = nextSlope;
    moment = nextMoment;
    force = nextForce;
  }
  return endForce;
}

/** One frame, with the bridge held at a place. The body gets the mean force, which makes the coupling symplectic. */
export function advanceWire(wire: Wire, bridgeUp: f32, bridgeAcross: f32): void {
  const cells = wire.cells;
  const share = <f32>1 / <f32>wire.substeps;
  const shares = f32x4.splat(share);
  const bridge = f32x4(bridgeUp, 0, bridgeAcross, 0);
  v128.store(cells, f32x4.mul(f32x4.sub(bridge, v128.load(cells, NODE_PLACE)), shares), NODE_STEP);
  v128.store(cells, bridge, NODE_PLACE);
  let mean = wire.leftover;
  let early = f32x4.splat(0);
  for (let substep = 0; substep < wire.substeps; substep++) {
    mean = addProduct(mean, stepCells(wire), shares);
    early = addProduct(early, mean, shares);
    wire.clock++;
    if (wire.touchCount > 0) applyTouches(wire.touches, wire.touchCount, wire.clock);
    collide(wire.frets, wire.fretCount, wire.friction, wire.clock);
  }
  wire.force = f32x4.add(mean, wire.bias);
  wire.bias = f32x4.mul(wire.bias, f32x4.splat(wire.biasKeep));
  wire.leftover = f32x4.mul(wire.leftover, f32x4.splat(wire.leftoverKeep));
  // A triangle over two frames, which lets through far less of what lies above the audio band than the mean does.
  const sound = f32x4.sub(f32x4.add(wire.carried, early), wire.steadyForce);
  wire.carried = f32x4.sub(mean, early);
  wire.steadyForce = addProduct(wire.steadyForce, sound, f32x4.splat(wire.steadyShare));
  wire.sound = sound;
  wire.squares = addProduct(wire.squares, sound, sound);
}
