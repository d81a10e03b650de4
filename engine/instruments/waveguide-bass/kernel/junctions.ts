// All that presses on a waveguide: the frets and fingerboard, a plectrum, a hand, and a finger resting on a node. Each
// sends one wave both ways from its position:
//
//   contact:  wave = force / (2 * impedance * rate),  with the forces from parts/kernel/contact-solver.ts
//   finger:   wave = -loss * velocity / (1 + loss * overlap)
//
// The wave from a force is that of Nika 2017, section 5.1.4, and a fret that acts by one is from section 5.2.2.
// Contacts that yield, the finger and the schedule are derived here. By the schedule, an obstacle is not looked at
// again until the string, at its greatest speed, could have crossed the clearance.
import { allocate, bytesOf } from '../../../kernels/assembly/rows';
import { Contact } from '../../../parts/kernel/contact';
import { finalDepth, forceOf, setCompliance, setFreeDepth, solveContacts } from '../../../parts/kernel/contact-solver';
import { MAX_OBSTACLES } from '../../../parts/kernel/layout';
import { Plectrum } from '../../../parts/kernel/plectrum';
import { ON_RAILS } from './layout';
import { Pad } from './pad';
import { Rails } from './rails';
import { Waveguide } from './waveguide';

/** The schedule has a word for each of this many frames to come, with a bit for each obstacle that is due then. */
const SCHEDULE_FRAMES = 256;
const WORD_BYTES = 8;
/** A push sends a wave each way, and they may meet again. */
const PUSH_SPEED: f32 = 2;
/** A speed that is rising is raised by this much more, so that the schedule is not rebuilt in every frame. */
const HEADROOM: f32 = 1.3;

@unmanaged
class Junction {
  contact: Contact;
  /** The cell at whose near end it stands, or ON_RAILS at a share of the sounding length. */
  cell: i32;
  share: f64;
  position: f64;
  /** Below the string at rest, so negative. */
  restingTop: f32;
  /** Lower than `restingTop` only while it makes way for a string that a gesture left inside it. */
  top: f32;
  /** Newton-frames that it has pushed with since this was last read. */
  impulse: f64;
}

@unmanaged
export class Junctions {
  waveguide: Waveguide;
  plectrum: Plectrum;
  pad: Pad;
  records: usize;
  count: i32;
  schedule: usize;
  now: i32;
  /** The most that any point of the string moves in a frame. */
  speed: f32;
  touchShare: f64;
  /** The resting finger's resistance, over twice the string's impedance. */
  touchLoss: f64;
  /** While a hand is heard: where it is, and its force towards the neck in each frame. */
  handShare: f64;
  handForces: usize;

  @inline at(index: i32): Junction {
    return changetype<Junction>(this.records + <usize>index * offsetof<Junction>());
  }

  @inline wordAt(framesAhead: i32): usize {
    return this.schedule + <usize>(((this.now + framesAhead) & (SCHEDULE_FRAMES - 1)) * WORD_BYTES);
  }

  @inline setDue(index: i32, framesAhead: i32): void {
    const word = this.wordAt(framesAhead);
    store<u64>(word, load<u64>(word) | ((<u64>1) << index));
  }

  wakeAll(): void {
    memory.fill(this.schedule, 0, SCHEDULE_FRAMES * WORD_BYTES);
    store<u64>(this.wordAt(1), ((<u64>1) << this.count) - 1);
  }

  heightAt(junction: Junction): f32 {
    if (junction.cell != ON_RAILS) return this.waveguide.displacementBefore(junction.cell);
    junction.position = this.waveguide.positionOf(junction.share);
    return this.waveguide.vertical.displacementAt(junction.position);
  }
}

// The contacts of the frame in hand. A touching plectrum is contact 0, and obstacles follow from `firstObstacle`.
const INDEX_BYTES = 4;
const entries = memory.data((MAX_OBSTACLES + 1) * INDEX_BYTES, INDEX_BYTES);
let entryCount = 0;
let firstObstacle = 0;

function indexOf(entry: i32): i32 {
  return load<i32>(entries + <usize>(entry * INDEX_BYTES));
}

export function createJunctions(waveguide: Waveguide, plectrum: Plectrum): Junctions {
  const junctions = changetype<Junctions>(allocate(<i32>offsetof<Junctions>()));
  junctions.waveguide = waveguide;
  junctions.plectrum = plectrum;
  junctions.pad = changetype<Pad>(allocate(<i32>offsetof<Pad>()));
  junctions.pad.waveguide = waveguide;
  junctions.records = allocate(MAX_OBSTACLES * <i32>offsetof<Junction>());
  junctions.schedule = allocate(SCHEDULE_FRAMES * WORD_BYTES);
  for (let index = 0; index < MAX_OBSTACLES; index++) {
    junctions.at(index).contact = changetype<Contact>(allocate(<i32>offsetof<Contact>()));
  }
  return junctions;
}

/** Returns the pad. */
export function aimPad(junctions: Junctions, centre: f64, width: f64, up: f64, across: f64): Pad {
  const pad = junctions.pad;
  pad.centre = centre;
  pad.width = width;
  pad.up = up;
  pad.across = across;
  return pad;
}

export function displacementUnderPad(pad: Pad): f64 {
  return pad.displacement();
}

export function setTouch(junctions: Junctions, share: f64, loss: f64): void {
  junctions.touchShare = share;
  junctions.touchLoss = loss;
}

/** `forces` is 0 while there are none. */
export function setHand(junctions: Junctions, forces: usize): void {
  junctions.handForces = forces;
}

export function placeHand(junctions: Junctions, share: f64): void {
  junctions.handShare = share;
}

export function setJunction(
  junctions: Junctions,
  index: i32,
  cell: i32,
  share: f64,
  gap: f32,
  stiffness: f64,
  relaxationFrames: f64,
): void {
  const junction = junctions.at(index);
  junction.cell = cell;
  junction.share = share;
  junction.restingTop = -gap;
  junction.contact.setMaterial(stiffness, relaxationFrames);
}

/** Call after the string or the neck has jumped. Whatever the string now overlaps makes way, and stores no energy. */
export function settleJunctions(junctions: Junctions, count: i32): void {
  junctions.count = count;
  junctions.wakeAll();
  for (let index = 0; index < count; index++) {
    const junction = junctions.at(index);
    junction.top = min(junction.restingTop, junctions.heightAt(junction));
    junction.contact.restAt(0);
  }
}

export function setSpeedBound(junctions: Junctions, speed: f32): void {
  if (speed > junctions.speed) junctions.wakeAll();
  junctions.speed = speed;
}

export function takeImpulse(junctions: Junctions, index: i32): f64 {
  const impulse = junctions.at(index).impulse;
  junctions.at(index).impulse = 0;
  return impulse;
}

function dampAt(rails: Rails, position: f64, loss: f64): void {
  rails.push(position, <f32>((-loss * rails.velocityAt(position)) / (1 + loss * rails.overlap(position, position))));
}

function enterPlectrum(junctions: Junctions): void {
  const plectrum = junctions.plectrum;
  const compliance = junctions.waveguide.forceGain * junctions.pad.ownOverlap();
  setFreeDepth(0, plectrum.advance() - junctions.pad.displacement() - plectrum.contact.threshold());
  setCompliance(0, 0, compliance + plectrum.compliance() + 1 / plectrum.contact.stiffness);
  entryCount = firstObstacle = 1;
}

function enterObstacle(junctions: Junctions, index: i32, depth: f64): void {
  const junction = junctions.at(index);
  const rails = junctions.waveguide.vertical;
  const gain = junctions.waveguide.forceGain;
  const onRails = junction.cell == ON_RAILS;
  const entry = entryCount++;
  store<i32>(entries + <usize>(entry * INDEX_BYTES), index);
  setFreeDepth(entry, depth - junction.contact.threshold());
  const own = onRails ? rails.overlap(junction.position, junction.position) : 1;
  setCompliance(entry, entry, gain * own + 1 / junction.contact.stiffness);
  for (let earlier = firstObstacle; earlier < entry; earlier++) {
    const other = junctions.at(indexOf(earlier));
    const shared = onRails && other.cell == ON_RAILS ? rails.overlap(junction.position, other.position) : 0;
    setCompliance(entry, earlier, gain * shared);
  }
  if (firstObstacle > 0) {
    setCompliance(entry, 0, onRails ? gain * junctions.pad.up * junctions.pad.overlap(rails, junction.position) : 0);
  }
}

function checkObstacle(junctions: Junctions, index: i32): void {
  const junction = junctions.at(index);
  const height = junctions.heightAt(junction);
  const pressed = junction.contact.isPressed();
  if (height >= junction.top && !pressed) {
    if (junction.top < junction.restingTop) junction.top = min(junction.restingTop, height);
    const frames = (height - junction.top) / junctions.speed;
    junctions.setDue(index, frames < <f32>(SCHEDULE_FRAMES - 2) ? 1 + <i32>frames : SCHEDULE_FRAMES - 1);
    return;
  }
  junctions.setDue(index, 1);
  if (!pressed) {
    // A muted string's end gives way, in place of a loss all along it, and must not take the string into the frets.
    const sag = <f32>junction.share * f32x4.extract_lane(junctions.waveguide.stop.end, 0);
    // Should the string have come faster than it was thought able to, the obstacle makes way and gives it nothing.
    junction.top = min(junction.top, min(junction.restingTop + sag, height + junctions.speed));
  }
  enterObstacle(junctions, index, junction.top - height);
}

function applyForces(junctions: Junctions): void {
  const waveguide = junctions.waveguide;
  for (let entry = 0; entry < entryCount; entry++) {
    const force = forceOf(entry);
    const wave = force * waveguide.forceGain;
    if (PUSH_SPEED * <f32>wave > junctions.speed) setSpeedBound(junctions, HEADROOM * PUSH_SPEED * <f32>wave);
    if (entry < firstObstacle) {
      junctions.pad.push(wave);
      junctions.plectrum.react(force, finalDepth(entry, entryCount, junctions.plectrum.contact));
      continue;
    }
    const junction = junctions.at(indexOf(entry));
    junction.contact.record(finalDepth(entry, entryCount, junction.contact));
    if (force == 0) continue;
    junction.impulse += force;
    if (junction.cell == ON_RAILS) waveguide.vertical.push(junction.position, <f32>wave);
    else waveguide.pushBefore(junction.cell, <f32>wave);
  }
}

/** Follows the free motion of the waves. */
export function scatter(junctions: Junctions, frame: i32): void {
  const waveguide = junctions.waveguide;
  if (junctions.handForces != 0) {
    const wave = <f32>waveguide.forceGain * load<f32>(junctions.handForces + bytesOf(frame));
    waveguide.vertical.push(waveguide.positionOf(junctions.handShare), -wave);
  }
  if (junctions.touchLoss > 0) {
    dampAt(waveguide.vertical, waveguide.positionOf(junctions.touchShare), junctions.touchLoss);
    dampAt(waveguide.horizontal, waveguide.positionOf(junctions.touchShare), junctions.touchLoss);
  }
  entryCount = firstObstacle = 0;
  if (junctions.plectrum.touching) enterPlectrum(junctions);
  junctions.now = (junctions.now + 1) & (SCHEDULE_FRAMES - 1);
  let due = load<u64>(junctions.wordAt(0));
  store<u64>(junctions.wordAt(0), 0);
  for (; due != 0; due &= due - 1) checkObstacle(junctions, <i32>ctz(due));
  if (entryCount == 0) return;
  solveContacts(entryCount);
  applyForces(junctions);
}
