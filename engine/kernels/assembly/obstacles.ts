// The frets and fingerboard under a modal string, and the bookkeeping that keeps most of them unchecked.
//
// Two bounds do that, and neither can miss a contact. An obstacle further off than the modes' summed amplitudes is
// out of reach. For the rest, an odometer adds up how far any point of the string can have moved, and an obstacle is
// not looked at again until the odometer has run through its clearance.
import { AMPLITUDE, FLOAT_BYTES, MAX_OBSTACLES, ROW_BYTES, STEP } from '../layout';
import { Contact } from './contact';
import { activeCount, displacementAt, modeCount } from './resonators';
import { absoluteDot, allocate, bytesOf, dot, weightedDot } from './rows';
import { fillSines } from './string-modes';

const UNKNOWN: f32 = f32.MAX_VALUE;
const ALL_PAIRS = MAX_OBSTACLES * MAX_OBSTACLES;

@unmanaged
export class Obstacle {
  contact: Contact;
  index: i32;
  shape: usize;
  /** Below the string at rest, so negative. */
  restingTop: f64;
  /** Lower than `restingTop` only while it makes way for a string that a gesture left inside it. */
  top: f64;
  /** The odometer reading at which the string could first have arrived. */
  due: f64;
  inReach: bool;
  /** Whether it is among the contacts being solved in this frame. */
  entered: bool;
}

@unmanaged
export class Obstacles {
  bank: usize;
  /** Each mode's step for one newton over one frame. */
  gains: usize;
  count: i32;
  records: usize;
  /** The give at one obstacle under a force at another, worked out when first needed. */
  compliances: usize;
  odometer: f64;
  /** The earliest `due` of those in reach. */
  nextDue: f64;
  /** A force has acted since the last survey, so its verdicts on reach no longer hold. */
  disturbed: bool;

  at(index: i32): Obstacle {
    return changetype<Obstacle>(this.records + <usize>index * offsetof<Obstacle>());
  }

  complianceBetween(first: Obstacle, second: Obstacle): f32 {
    const cell = this.compliances + bytesOf(first.index * MAX_OBSTACLES + second.index);
    if (load<f32>(cell) == UNKNOWN) {
      store<f32>(cell, weightedDot(first.shape, second.shape, this.gains, modeCount(this.bank)));
    }
    return load<f32>(cell);
  }
}

export function createObstacles(bank: usize, gains: usize): Obstacles {
  const obstacles = changetype<Obstacles>(allocate(<i32>offsetof<Obstacles>()));
  obstacles.bank = bank;
  obstacles.gains = gains;
  obstacles.records = allocate(MAX_OBSTACLES * <i32>offsetof<Obstacle>());
  obstacles.compliances = allocate(ALL_PAIRS * FLOAT_BYTES);
  for (let index = 0; index < MAX_OBSTACLES; index++) {
    const obstacle = obstacles.at(index);
    obstacle.index = index;
    obstacle.shape = allocate(ROW_BYTES);
    obstacle.contact = changetype<Contact>(allocate(<i32>offsetof<Contact>()));
  }
  return obstacles;
}

/** Starts a new neck: call it whenever the modes or their gains change, then add each obstacle. */
export function clearObstacles(obstacles: Obstacles): void {
  obstacles.count = 0;
  for (let pair = 0; pair < ALL_PAIRS; pair++) store<f32>(obstacles.compliances + bytesOf(pair), UNKNOWN);
}

export function addObstacle(
  obstacles: Obstacles,
  fraction: f64,
  gap: f64,
  stiffness: f64,
  relaxationFrames: f64,
): void {
  const obstacle = obstacles.at(obstacles.count++);
  fillSines(obstacle.shape, fraction, modeCount(obstacles.bank));
  obstacle.restingTop = -gap;
  obstacle.contact.setMaterial(stiffness, relaxationFrames);
}

/** The highest that an obstacle can stand without being inside the string, in this frame or the last. */
function freeHeight(obstacle: Obstacle, bank: usize): f64 {
  const place = <f64>displacementAt(bank, obstacle.shape);
  const lastPlace = place - dot(bank + STEP, obstacle.shape, activeCount(bank));
  return Math.min(obstacle.restingTop, Math.min(place, lastPlace));
}

/** Call after the string or the neck has jumped. Whatever the string now overlaps makes way, and stores no energy. */
export function settleObstacles(obstacles: Obstacles): void {
  for (let index = 0; index < obstacles.count; index++) {
    const obstacle = obstacles.at(index);
    obstacle.top = freeHeight(obstacle, obstacles.bank);
    obstacle.contact.restAt(0);
    obstacle.inReach = false;
  }
}

/** Marks the obstacles that the string can still reach, from a fresh AMPLITUDE row, and returns their number. */
export function surveyObstacles(obstacles: Obstacles): i32 {
  const bank = obstacles.bank;
  let reachable = 0;
  for (let index = 0; index < obstacles.count; index++) {
    const obstacle = obstacles.at(index);
    if (obstacle.top < obstacle.restingTop) {
      obstacle.top = Math.max(obstacle.top, freeHeight(obstacle, bank));
      obstacle.due = 0;
    }
    // The odometer stands still while the string rings freely, so an old reading proves nothing.
    if (!obstacle.inReach) obstacle.due = 0;
    const swing = absoluteDot(obstacle.shape, bank + AMPLITUDE, activeCount(bank));
    obstacle.inReach = swing > -obstacle.top || obstacle.contact.isPressed();
    if (obstacle.inReach) reachable++;
  }
  obstacles.disturbed = false;
  obstacles.nextDue = 0;
  return reachable;
}

/** The largest share of any gap that a string of this shape, in modal places, would close. */
export function gapShare(obstacles: Obstacles, places: usize): f64 {
  let share: f64 = 0;
  for (let index = 0; index < obstacles.count; index++) {
    const obstacle = obstacles.at(index);
    share = Math.max(share, dot(places, obstacle.shape, modeCount(obstacles.bank)) / obstacle.restingTop);
  }
  return share;
}
