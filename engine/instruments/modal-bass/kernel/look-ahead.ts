// Frets are in reach for most of a loud note, yet touched in few of its ticks. Running the low modes ahead finds the
// ticks in which none can be, and those take the faster kernel for a string that rings freely.
import { activeCount, LOW_MODES, nextStep } from '../../../kernels/assembly/resonators';
import { absoluteDot, bytesOf, dot, sum } from '../../../kernels/assembly/rows';
import {
  AMPLITUDE,
  FLOAT_BYTES,
  KEEP,
  MAX_KERNEL_FRAMES,
  PLACE,
  PULL,
  STEP,
  VECTOR_BYTES,
} from '../../../kernels/layout';
import { Obstacle, Obstacles } from './obstacles';

const FRAME_BYTES = LOW_MODES * FLOAT_BYTES;
/** For each frame, the places of the low modes. */
const path = memory.data(MAX_KERNEL_FRAMES * FRAME_BYTES, VECTOR_BYTES);
/** The longest step of each of them along that path. */
const strides = memory.data(FRAME_BYTES, VECTOR_BYTES);

function tracePath(bank: usize, count: i32, frames: i32): void {
  const second = VECTOR_BYTES;
  for (let offset: usize = 0; offset < bytesOf(count); offset += 2 * VECTOR_BYTES) {
    const at = bank + offset;
    let place1 = v128.load(at, PLACE);
    let place2 = v128.load(at + second, PLACE);
    let step1 = v128.load(at, STEP);
    let step2 = v128.load(at + second, STEP);
    let longest1 = f32x4.splat(0);
    let longest2 = longest1;
    for (let to = path + offset, end = to + <usize>(frames * FRAME_BYTES); to < end; to += FRAME_BYTES) {
      step1 = nextStep(step1, place1, v128.load(at, KEEP), v128.load(at, PULL));
      step2 = nextStep(step2, place2, v128.load(at + second, KEEP), v128.load(at + second, PULL));
      place1 = f32x4.add(place1, step1);
      place2 = f32x4.add(place2, step2);
      v128.store(to, place1);
      v128.store(to + second, place2);
      longest1 = f32x4.pmax(longest1, f32x4.abs(step1));
      longest2 = f32x4.pmax(longest2, f32x4.abs(step2));
    }
    v128.store(strides + offset, longest1);
    v128.store(strides + offset + second, longest2);
  }
}

function pathClears(obstacle: Obstacle, ripple: f32, count: i32, frames: i32): bool {
  const framesPerMetre = <f32>1 / absoluteDot(obstacle.shape, strides, count);
  const floor = ripple + <f32>obstacle.top;
  for (let frame = 0; frame < frames;) {
    const clearance = dot(path + <usize>(frame * FRAME_BYTES), obstacle.shape, count) - floor;
    if (!(clearance > 0)) return false;
    const safeFrames = clearance * framesPerMetre;
    if (safeFrames >= <f32>frames) break;
    frame += 1 + <i32>safeFrames;
  }
  return true;
}

/** Whether the string, left alone, is sure to touch nothing in the next frames. Follows a survey. */
export function staysClear(obstacles: Obstacles, frames: i32): bool {
  const bank = obstacles.bank;
  const count = min(activeCount(bank), LOW_MODES);
  const ripple = sum(bank + AMPLITUDE + bytesOf(count), activeCount(bank) - count);
  tracePath(bank, count, frames);
  for (let index = 0; index < obstacles.count; index++) {
    if (obstacles.isAsleep(index)) continue;
    const obstacle = obstacles.at(index);
    if (obstacle.contact.isPressed() || !pathClears(obstacle, ripple, count, frames)) return false;
    // The odometer stands still while the string rings freely, so an old reading will prove nothing.
    obstacles.setDue(index, 0);
  }
  return true;
}
