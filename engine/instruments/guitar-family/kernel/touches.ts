// Whatever lies on a string: a plectrum, a finger or a palm. Each is a force and two dampers under one envelope,
// `level`. After each time step of the free string, they correct the velocity v of each node under them:
//
//   force:      v += level * force * share * mobility
//   drag:       v /= 1 + level * drag * cover
//   smoothing:  a force R * (v2 - v1) / (1 + R * (mobility1 + mobility2)) between neighbours, for a dashpot R
//
// The force, the drag and their envelope are Herman's, sections 2.8, 2.10 and 2.11. Smoothing, and the implicit form
// that is stable however strong the dampers are, are derived here.
import { Fret } from './frets';
import { ACROSS, ENTRY_BYTES, NODE_DISPLACEMENT, NODE_FRET, NODE_VELOCITY, TOUCH_BYTES } from './layout';
import { addVelocity, mobilityOf, velocityOf } from './nodes';

@unmanaged
export class Touch {
  /** Newtons at full level, in the lanes of a cell. */
  force: v128;
  pushes: bool;
  entries: i32;
  /** Herman's b1 times the time step, and his b2 times the mass per length over the time step. */
  drag: f32;
  smoothing: f32;
  /** The level rises to 1 while there are steps to hold, and then falls. */
  level: f64;
  rise: f64;
  hold: f64;
  fall: f64;
  /** Where its entries begin. cover.ts lays them out. */
  first: usize;
}

/** Its pairs have a value for each half of the string, as cells do, and only the node's own half is not zero. */
@unmanaged
export class Entry {
  /** The velocity that one newton on the whole touch gives the node. */
  mobilities: u64;
  /** The share of the node that is covered. */
  covers: u64;
  cell: usize;
  node: usize;
  /** The share of the segment to the next entry that is covered, over its length. */
  link: f32;
  touch: Touch;
}

export function entryOf(touch: Touch, index: i32): Entry {
  if (offsetof<Touch>() > <usize>TOUCH_BYTES) ERROR('A Touch is larger than TOUCH_BYTES.');
  if (offsetof<Entry>() > <usize>ENTRY_BYTES) ERROR('An Entry is larger than ENTRY_BYTES.');
  return changetype<Entry>(touch.first + index * ENTRY_BYTES);
}

function touchAt(list: usize, index: i32): Touch {
  return load<Touch>(list + index * sizeof<usize>());
}

/** It then does nothing, and is over. */
export function resetTouch(touch: Touch): void {
  setTouchForce(touch, 0, 0);
  setTouchDamping(touch, 0, 0);
  touch.level = touch.rise = touch.hold = 0;
  touch.fall = 1;
}

export function setTouchForce(touch: Touch, up: f32, across: f32): void {
  touch.force = f32x4(up, up, across, across);
  touch.pushes = up != 0 || across != 0;
}

export function setTouchDamping(touch: Touch, drag: f32, smoothing: f32): void {
  touch.drag = drag;
  touch.smoothing = smoothing;
}

function stepsIn(time: f64, period: f64): f64 {
  return max<f64>(1, time / period);
}

/** Here and below, times are in seconds, and `period` is that of a time step. */
export function swellTouch(touch: Touch, period: f64, attack: f64, sustain: f64, release: f64): void {
  touch.rise = (1 - touch.level) / stepsIn(attack, period);
  touch.hold = stepsIn(attack + sustain, period);
  touch.fall = 1 / stepsIn(release, period);
}

export function fadeTouch(touch: Touch, period: f64, wait: f64, release: f64): void {
  touch.rise = 0;
  touch.hold = wait / period;
  touch.fall = touch.level / stepsIn(release, period);
}

export function touchIsOver(touch: Touch): bool {
  return touch.hold <= 0 && touch.level == 0;
}

export function touchIsSteady(touch: Touch): bool {
  return touch.hold == Infinity && touch.level == 1;
}

function addCellVelocity(cell: usize, change: v128): void {
  v128.store(cell, f32x4.add(v128.load(cell, NODE_DISPLACEMENT), change), NODE_DISPLACEMENT);
  v128.store(cell, f32x4.add(v128.load(cell, NODE_VELOCITY), change), NODE_VELOCITY);
}

function push(touch: Touch): void {
  if (touch.hold > 0) {
    touch.hold -= 1;
    if (touch.level < 1) touch.level = min(1, touch.level + touch.rise);
  } else {
    touch.level = max(0, touch.level - touch.fall);
  }
  if (!touch.pushes) return;
  const force = f32x4.mul(touch.force, f32x4.splat(<f32>touch.level));
  for (let at = touch.first, end = at + touch.entries * ENTRY_BYTES; at < end; at += ENTRY_BYTES) {
    addCellVelocity(changetype<Entry>(at).cell, f32x4.mul(force, v128.load64_splat(at, offsetof<Entry>('mobilities'))));
  }
}

function dragAll(list: usize, count: i32, share: f32): void {
  const minusOne = f32x4.splat(-1);
  for (let each = 0; each < count; each++) {
    const touch = touchAt(list, each);
    if (touch.drag == 0) continue;
    const drag = f32x4.splat(share * touch.drag * <f32>touch.level);
    for (let at = touch.first, end = at + touch.entries * ENTRY_BYTES; at < end; at += ENTRY_BYTES) {
      const cell = changetype<Entry>(at).cell;
      const own = f32x4.mul(drag, v128.load64_splat(at, offsetof<Entry>('covers')));
      addCellVelocity(cell, f32x4.mul(f32x4.div(own, f32x4.sub(minusOne, own)), v128.load(cell, NODE_VELOCITY)));
    }
  }
}

function liesOnFret(node: usize, clock: i32): bool {
  const fret = load<usize>(node, NODE_FRET);
  return fret != 0 && changetype<Fret>(fret).touchedAt == clock - 1;
}

/** Half of a dashpot between two neighbours. A node on a fret is left out, since the fret has the last word there. */
function smooth(touch: Touch, index: i32, clock: i32): void {
  const first = entryOf(touch, index).node;
  const second = entryOf(touch, index + 1).node;
  if (liesOnFret(first, clock) || liesOnFret(second, clock)) return;
  const dashpot = (touch.smoothing * <f32>touch.level * entryOf(touch, index).link) / 2;
  const firstMobility = mobilityOf(first);
  const secondMobility = mobilityOf(second);
  const strength = dashpot / (1 + dashpot * (firstMobility + secondMobility));
  for (let lane: usize = 0; lane <= <usize>ACROSS; lane += ACROSS) {
    const force = strength * (velocityOf(second + lane) - velocityOf(first + lane));
    addVelocity(first + lane, force * firstMobility);
    addVelocity(second + lane, -force * secondMobility);
  }
}

export function applyTouches(list: usize, count: i32, clock: i32): void {
  let smooths = false;
  for (let each = 0; each < count; each++) {
    push(touchAt(list, each));
    if (touchAt(list, each).smoothing > 0) smooths = true;
  }
  if (smooths) dampWithSmoothing(list, count, clock);
  else dragAll(list, count, 1);
}

/** There and back again, which makes the whole symmetric, and so passive. */
function dampWithSmoothing(list: usize, count: i32, clock: i32): void {
  dragAll(list, count, 0.5);
  for (let each = 0; each < count; each++) {
    const touch = touchAt(list, each);
    if (touch.smoothing > 0) for (let index = 0; index < touch.entries - 1; index++) smooth(touch, index, clock);
  }
  for (let each = count - 1; each >= 0; each--) {
    const touch = touchAt(list, each);
    if (touch.smoothing > 0) for (let index = touch.entries - 2; index >= 0; index--) smooth(touch, index, clock);
  }
  dragAll(list, count, 0.5);
}
