// The frets and fingerboard under a modal string. This file is bookkeeping that leaves most of them unchecked, and
// colliding-string.ts has the update equation. Nika 2014, section 3.4, stops checking after a time with no contact.
// The three bounds that take the place of that are derived here.
//
// An obstacle further off than the modes' summed amplitudes is out of reach, and sleeps until a force acts. For the
// rest, `travel` adds up how far any point of the string can have moved, and an obstacle is not due again until that
// has grown by its clearance. When it is due, the low modes are usually enough to show that it is clear, whatever the
// high ones do.
import { activeCount, displacementAt, LOW_MODES, modeCount } from '../../../kernels/assembly/resonators';
import { absoluteDot, allocate, bytesOf, dot, weightedDot } from '../../../kernels/assembly/rows';
import {
  AMPLITUDE,
  DISPLACEMENT,
  FLOAT_BYTES,
  LANES,
  ROW_BYTES,
  VECTOR_BYTES,
  VELOCITY,
} from '../../../kernels/layout';
import { Contact } from '../../../parts/kernel/contact';
import { MAX_OBSTACLES } from '../../../parts/kernel/layout';

/** Four of these make a float32 that is not a number. */
const UNKNOWN_BYTE: u8 = 0xff;
const ASLEEP: f32 = f32.MAX_VALUE;
/** Reach changes slowly, so each cull measures only this many obstacles, in turn. */
const CHECKED_AT_ONCE = 6;
const ALL_PAIRS = MAX_OBSTACLES * MAX_OBSTACLES;

@unmanaged
export class Obstacle {
  contact: Contact;
  index: i32;
  shape: usize;
  /** Where along the string the shape was worked out for, and for how many modes. */
  fraction: f64;
  shapeCount: i32;
  /** Below the string at rest, so negative. */
  restingTop: f64;
  /** Lower than `restingTop` only while it makes way for a string that a gesture left inside it. */
  top: f64;
}

@unmanaged
export class Obstacles {
  bank: usize;
  /** The velocity that one newton gives each mode in one frame. */
  gains: usize;
  count: i32;
  records: usize;
  /** The compliance at one obstacle under a force at another, worked out when first needed. */
  compliances: usize;
  /** The furthest that any point of the string can have moved since the last cull. */
  travel: f32;
  /** For each obstacle, the `travel` at which the string could first have arrived. */
  dues: usize;
  anyAsleep: bool;
  nextChecked: i32;

  at(index: i32): Obstacle {
    return changetype<Obstacle>(this.records + <usize>index * offsetof<Obstacle>());
  }

  dueOf(index: i32): f32 {
    return load<f32>(this.dues + bytesOf(index));
  }

  isAsleep(index: i32): bool {
    return this.dueOf(index) == ASLEEP;
  }

  setDue(index: i32, due: f32): void {
    store<f32>(this.dues + bytesOf(index), due);
  }

  /** One bit for each obstacle that is due once `travel` has this reading. */
  dueBy(reading: f32): u64 {
    const readings = f32x4.splat(reading);
    let bits: u64 = 0;
    for (let index = 0; index < this.count; index += LANES) {
      bits |= (<u64>i32x4.bitmask(f32x4.le(v128.load(this.dues + bytesOf(index)), readings))) << index;
    }
    return bits;
  }

  wakeAll(): void {
    if (!this.anyAsleep) return;
    this.anyAsleep = false;
    for (let index = 0; index < this.count; index++) if (this.isAsleep(index)) this.setDue(index, 0);
  }

  /**
   * How deep the string is in an obstacle. Where it is clear by more than `margin`, this may understate by how much.
   * `highModeBound` is the most that the high modes add up to anywhere.
   */
  depthIn(obstacle: Obstacle, highModeBound: f32, margin: f32): f32 {
    const count = activeCount(this.bank);
    const displacements = this.bank + DISPLACEMENT;
    const lowDepth = <f32>obstacle.top - dot(displacements, obstacle.shape, min(count, LOW_MODES));
    if (count <= LOW_MODES) return lowDepth;
    // Twice the high modes, or the result would be so loose that the obstacle is soon due again.
    if (lowDepth + 2 * highModeBound < -margin && !obstacle.contact.isPressed()) return lowDepth + highModeBound;
    return lowDepth - dot(displacements + bytesOf(LOW_MODES), obstacle.shape + bytesOf(LOW_MODES), count - LOW_MODES);
  }

  complianceBetween(first: Obstacle, second: Obstacle): f32 {
    const cell = this.compliances + bytesOf(first.index * MAX_OBSTACLES + second.index);
    if (isNaN(load<f32>(cell))) {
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
  obstacles.dues = allocate(MAX_OBSTACLES * FLOAT_BYTES);
  obstacles.compliances = allocate(ALL_PAIRS * FLOAT_BYTES);
  for (let index = 0; index < MAX_OBSTACLES; index++) {
    const obstacle = obstacles.at(index);
    obstacle.index = index;
    obstacle.shape = allocate(ROW_BYTES);
    obstacle.contact = changetype<Contact>(allocate(<i32>offsetof<Contact>()));
  }
  return obstacles;
}

/** As if they had never been played against. */
export function resetObstacles(obstacles: Obstacles): void {
  obstacles.count = obstacles.nextChecked = 0;
  obstacles.travel = 0;
  obstacles.anyAsleep = false;
}

/** Starts a new neck: call it whenever the modes or their gains change, then add each obstacle. */
export function clearObstacles(obstacles: Obstacles): void {
  obstacles.count = 0;
  for (let index = 0; index < MAX_OBSTACLES; index++) obstacles.setDue(index, ASLEEP);
  memory.fill(obstacles.compliances, UNKNOWN_BYTE, bytesOf(ALL_PAIRS));
}

/** Fills a row with sin(k * pi * fraction) for k = 1, 2, ... by Chebyshev's recurrence, which steps four modes at a time. */
function fillSines(row: usize, fraction: f64, count: i32): void {
  const twiceCosine = 2 * Math.cos(Math.PI * fraction);
  const first = Math.sin(Math.PI * fraction);
  const second = twiceCosine * first;
  const third = twiceCosine * second - first;
  const ofDouble = twiceCosine * twiceCosine - 2;
  const factor = f64x2.splat(ofDouble * ofDouble - 2);
  let lastLow = f64x2(-third, -second);
  let lastHigh = f64x2(-first, 0);
  let low = f64x2(first, second);
  let high = f64x2(third, twiceCosine * third - second);
  for (let at = row, end = row + bytesOf(count); at < end; at += VECTOR_BYTES) {
    v128.store(at, f32x4.shuffle(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 1, 4, 5));
    const nextLow = f64x2.sub(f64x2.mul(factor, low), lastLow);
    const nextHigh = f64x2.sub(f64x2.mul(factor, high), lastHigh);
    lastLow = low;
    lastHigh = high;
    low = nextLow;
    high = nextHigh;
  }
}

export function addObstacle(
  obstacles: Obstacles,
  fraction: f64,
  gap: f64,
  stiffness: f64,
  relaxationFrames: f64,
): void {
  const obstacle = obstacles.at(obstacles.count++);
  const count = modeCount(obstacles.bank);
  if (fraction != obstacle.fraction || count > obstacle.shapeCount) {
    fillSines(obstacle.shape, fraction, count);
    obstacle.fraction = fraction;
    obstacle.shapeCount = count;
  }
  obstacle.restingTop = -gap;
  obstacle.contact.setMaterial(stiffness, relaxationFrames);
}

/** The highest that an obstacle can stand without being inside the string, in this frame or the last. */
function freeHeight(obstacle: Obstacle, bank: usize): f64 {
  const displacement = <f64>displacementAt(bank, obstacle.shape);
  const lastDisplacement = displacement - dot(bank + VELOCITY, obstacle.shape, activeCount(bank));
  return Math.min(obstacle.restingTop, Math.min(displacement, lastDisplacement));
}

/** Call after the string or the neck has jumped. Whatever the string now overlaps makes way, and stores no energy. */
export function settleObstacles(obstacles: Obstacles): void {
  for (let index = 0; index < obstacles.count; index++) {
    const obstacle = obstacles.at(index);
    obstacle.top = freeHeight(obstacle, obstacles.bank);
    obstacle.contact.restAt(0);
    obstacles.setDue(index, 0);
  }
}

function checkReach(obstacles: Obstacles, obstacle: Obstacle): void {
  const bank = obstacles.bank;
  const swing = absoluteDot(obstacle.shape, bank + AMPLITUDE, activeCount(bank));
  if (swing <= -obstacle.top && !obstacle.contact.isPressed()) {
    obstacles.setDue(obstacle.index, ASLEEP);
    obstacles.anyAsleep = true;
  } else if (obstacles.isAsleep(obstacle.index)) {
    // A string swings wider as it is slackened, with no force to wake anything.
    obstacle.top = freeHeight(obstacle, bank);
    obstacles.setDue(obstacle.index, 0);
  }
}

/** Puts obstacles that the string cannot reach to sleep, from a fresh AMPLITUDE row. Returns how many are awake. */
export function cullObstacles(obstacles: Obstacles): i32 {
  for (let turn = min(CHECKED_AT_ONCE, obstacles.count); turn > 0; turn--) {
    obstacles.nextChecked = (obstacles.nextChecked + 1) % obstacles.count;
    checkReach(obstacles, obstacles.at(obstacles.nextChecked));
  }
  let awake = 0;
  for (let index = 0; index < obstacles.count; index++) {
    const obstacle = obstacles.at(index);
    if (obstacle.top < obstacle.restingTop) {
      obstacle.top = Math.max(obstacle.top, freeHeight(obstacle, obstacles.bank));
      obstacles.setDue(index, 0);
    }
    if (obstacles.isAsleep(index)) continue;
    obstacles.setDue(index, obstacles.dueOf(index) - obstacles.travel);
    awake++;
  }
  obstacles.travel = 0;
  return awake;
}

/** The largest share of any gap that a string of this shape, in modal displacements, would close. */
export function gapShare(obstacles: Obstacles, displacements: usize): f64 {
  let share: f64 = 0;
  for (let index = 0; index < obstacles.count; index++) {
    const obstacle = obstacles.at(index);
    share = Math.max(share, dot(displacements, obstacle.shape, modeCount(obstacles.bank)) / obstacle.restingTop);
  }
  return share;
}
