// A modal string in two polarisations, advanced frame by frame against a plectrum and the neck. Each frame takes the
// free update of kernels/assembly/resonators.ts, and then, for contacts i and j and modes k,
//
//   C[i][j]          = sum over k of shape[i][k] * gain[k] * shape[j][k]
//   velocity[k]     += gain[k] * sum over i of shape[i][k] * F[i]
//   displacement[k] += the same
//
// where parts/kernel/contact-solver.ts finds the forces F from the compliances C and each contact's own. This is the
// fret force of Nika 2014, section 3.4, (3.4.1c) to (3.4.5b), with contacts that yield and are solved together.
import {
  displacementAt,
  lastHighModeBound,
  lastTravel,
  modeCount,
  pushResonators,
  retapResonators,
  ringResonators,
  stepResonators,
} from '../../../kernels/assembly/resonators';
import { allocate, bytesOf, sum, weightedDot } from '../../../kernels/assembly/rows';
import { finalDepth, forceOf, setCompliance, setFreeDepth, solveContacts } from '../../../parts/kernel/contact-solver';
import { MAX_OBSTACLES } from '../../../parts/kernel/layout';
import { Plectrum } from '../../../parts/kernel/plectrum';
import { Obstacle, Obstacles } from './obstacles';

@unmanaged
export class CollidingString {
  /** At right angles to the body, positive away from it. Only this one meets the neck. */
  vertical: usize;
  horizontal: usize;
  gains: usize;
  obstacles: Obstacles;

  plectrum: Plectrum;
  strokeShape: usize;
  /** The stroke's direction, a unit vector. */
  strokeUp: f64;
  strokeAcross: f64;
  strokeCompliance: f64;

  /** Where a hand lies on the string, and its force towards the neck in each frame. */
  handShape: usize;
  handForces: usize;

  /** The furthest that one newton, anywhere, moves any point in one frame. */
  forceReach: f64;
  /** Newton-frames that the neck has pushed with since this was last read. */
  neckImpulse: f64;
  /** A bit for each fret, with the wood before it, that has pushed since this was last read. */
  contacts: i32;
}

// The contacts of the frame in hand. A touching plectrum is contact 0, and obstacles follow from `firstObstacle`.
const POINTER_BYTES = 4;
/** The due of an obstacle that is already among them. */
const ENTERED: f32 = Infinity;
const entries = memory.data((MAX_OBSTACLES + 1) * POINTER_BYTES, POINTER_BYTES);
let entryCount = 0;
let firstObstacle = 0;

function obstacleOf(entry: i32): Obstacle {
  return changetype<Obstacle>(load<usize>(entries + <usize>(entry * POINTER_BYTES)));
}

export function createCollidingString(
  vertical: usize,
  horizontal: usize,
  obstacles: Obstacles,
  plectrum: Plectrum,
  strokeShape: usize,
  handShape: usize,
  handForces: usize,
): CollidingString {
  const string = changetype<CollidingString>(allocate(<i32>offsetof<CollidingString>()));
  string.vertical = vertical;
  string.horizontal = horizontal;
  string.gains = obstacles.gains;
  string.obstacles = obstacles;
  string.plectrum = plectrum;
  string.strokeShape = strokeShape;
  string.handShape = handShape;
  string.handForces = handForces;
  return string;
}

/** Call after the gains or the stroke's shape have changed. */
export function refreshCollidingString(string: CollidingString): void {
  const count = modeCount(string.vertical);
  string.strokeCompliance = weightedDot(string.strokeShape, string.strokeShape, string.gains, count);
  string.forceReach = sum(string.gains, count);
}

export function aimCollidingString(string: CollidingString, up: f64, across: f64): void {
  string.strokeUp = up;
  string.strokeAcross = across;
}

/** The string's displacement along the stroke, under the plectrum. */
export function displacementUnderPlectrum(string: CollidingString): f64 {
  return (
    string.strokeUp * displacementAt(string.vertical, string.strokeShape) +
    string.strokeAcross * displacementAt(string.horizontal, string.strokeShape)
  );
}

export function takeNeckImpulse(string: CollidingString): f64 {
  const impulse = string.neckImpulse;
  string.neckImpulse = 0;
  return impulse;
}

export function takeContacts(string: CollidingString): i32 {
  const contacts = string.contacts;
  string.contacts = 0;
  return contacts;
}

function enterPlectrum(string: CollidingString): void {
  const plectrum = string.plectrum;
  setFreeDepth(0, plectrum.advance() - displacementUnderPlectrum(string) - plectrum.contact.threshold());
  setCompliance(0, 0, string.strokeCompliance + plectrum.compliance() + 1 / plectrum.contact.stiffness);
  entryCount = firstObstacle = 1;
}

function enterObstacle(string: CollidingString, obstacle: Obstacle, depth: f64): void {
  const entry = entryCount++;
  const obstacles = string.obstacles;
  obstacles.setDue(obstacle.index, ENTERED);
  store<usize>(entries + <usize>(entry * POINTER_BYTES), changetype<usize>(obstacle));
  setFreeDepth(entry, depth - obstacle.contact.threshold());
  setCompliance(entry, entry, obstacles.complianceBetween(obstacle, obstacle) + 1 / obstacle.contact.stiffness);
  for (let other = firstObstacle; other < entry; other++) {
    setCompliance(entry, other, obstacles.complianceBetween(obstacle, obstacleOf(other)));
  }
  if (firstObstacle > 0) {
    const overlap = weightedDot(string.strokeShape, obstacle.shape, string.gains, modeCount(string.vertical));
    setCompliance(entry, 0, string.strokeUp * overlap);
  }
}

/** Measures the obstacles that are due, and enters those that the string is in, or within `margin` of. */
function enterNearObstacles(string: CollidingString, margin: f32): void {
  const obstacles = string.obstacles;
  for (let due = obstacles.dueBy(obstacles.travel + margin); due != 0; due &= due - 1) {
    const obstacle = obstacles.at(<i32>ctz(due));
    const depth = obstacles.depthIn(obstacle, lastHighModeBound, margin);
    if (depth > -margin || obstacle.contact.isPressed()) enterObstacle(string, obstacle, depth);
    else obstacles.setDue(obstacle.index, obstacles.travel - depth);
  }
}

/** Solves the entered contacts, with any other that their forces could push the string into. Returns that push. */
function solveWithNeighbours(string: CollidingString): f64 {
  let push: f64 = 0;
  let solved = 0;
  while (solved < entryCount) {
    solved = entryCount;
    solveContacts(entryCount);
    push = 0;
    for (let entry = 0; entry < entryCount; entry++) push += forceOf(entry) * string.forceReach;
    if (push == 0) break;
    string.obstacles.wakeAll();
    enterNearObstacles(string, <f32>push);
  }
  return push;
}

function applyPlectrum(string: CollidingString, frame: i32): void {
  const force = forceOf(0);
  pushResonators(string.vertical, string.strokeShape, string.gains, <f32>(force * string.strokeUp));
  pushResonators(string.horizontal, string.strokeShape, string.gains, <f32>(force * string.strokeAcross));
  retapResonators(string.horizontal, frame);
  string.plectrum.react(force, finalDepth(0, entryCount, string.plectrum.contact));
}

function applyObstacle(string: CollidingString, entry: i32): void {
  const obstacles = string.obstacles;
  const obstacle = obstacleOf(entry);
  const force = forceOf(entry);
  const depth = finalDepth(entry, entryCount, obstacle.contact);
  if (force > 0) pushResonators(string.vertical, obstacle.shape, string.gains, <f32>force);
  string.neckImpulse += force;
  if (force > 0) string.contacts |= 1 << (obstacle.index >> 1);
  obstacle.contact.record(depth);
  obstacles.setDue(obstacle.index, obstacle.contact.isPressed() ? 0 : obstacles.travel - <f32>depth);
}

/** Its force is too small to bring a sleeping obstacle within reach before the next cull. */
function applyHand(string: CollidingString, frame: i32): void {
  const force = load<f32>(string.handForces + bytesOf(frame));
  if (force == 0) return;
  pushResonators(string.vertical, string.handShape, string.gains, -force);
  retapResonators(string.vertical, frame);
  string.obstacles.travel += <f32>(abs(force) * string.forceReach);
}

/**
 * Steps the string. With no `stroke` in progress nothing couples the polarisations, and the horizontal one rings
 * freely.
 */
export function collideString(string: CollidingString, frames: i32, stroke: bool, handled: bool): void {
  const obstacles = string.obstacles;
  if (!stroke) ringResonators(string.horizontal, frames);
  for (let frame = 0; frame < frames; frame++) {
    if (stroke) stepResonators(string.horizontal, frame);
    stepResonators(string.vertical, frame);
    obstacles.travel += lastTravel;
    if (handled) applyHand(string, frame);

    entryCount = firstObstacle = 0;
    if (string.plectrum.touching) enterPlectrum(string);
    enterNearObstacles(string, 0);
    if (entryCount == 0) continue;

    const push = solveWithNeighbours(string);
    obstacles.travel += <f32>push;
    if (firstObstacle > 0) applyPlectrum(string, frame);
    for (let entry = firstObstacle; entry < entryCount; entry++) applyObstacle(string, entry);
    if (push > 0) retapResonators(string.vertical, frame);
  }
}
