// Frets are in reach for most of a loud note, yet touched in few of its ticks. Running the low modes ahead, by the free
// update of kernels/assembly/resonators.ts, finds the ticks in which every obstacle has, in every frame,
//
//   sum over low modes of shape * displacement  >  top + sum over high modes of amplitude
//
// Those ticks take the faster kernel for a string that rings freely. The test is derived here, and moves no mode.
import { activeCount, LOW_MODES, nextVelocity } from '../../../kernels/assembly/resonators';
import { absoluteDot, bytesOf, dot, sum } from '../../../kernels/assembly/rows';
import {
  AMPLITUDE,
  DAMPING,
  DISPLACEMENT,
  FLOAT_BYTES,
  MAX_KERNEL_FRAMES,
  STIFFNESS,
  VECTOR_BYTES,
  VELOCITY,
} from '../../../kernels/layout';
import { Obstacle, Obstacles } from './obstacles';

const FRAME_BYTES = LOW_MODES * FLOAT_BYTES;
/** For each frame, the displacements of the low modes. */
const path = memory.data(MAX_KERNEL_FRAMES * FRAME_BYTES, VECTOR_BYTES);
/** The highest speed of each of them along that path. */
const peakSpeeds = memory.data(FRAME_BYTES, VECTOR_BYTES);

function tracePath(bank: usize, count: i32, frames: i32): void {
  const second = VECTOR_BYTES;
  for (let offset: usize = 0; offset < bytesOf(count); offset += 2 * VECTOR_BYTES) {
    const at = bank + offset;
    let displacement1 = v128.load(at, DISPLACEMENT);
    let displacement2 = v128.load(at + second, DISPLACEMENT);
    let velocity1 = v128.load(at, VELOCITY);
    let velocity2 = v128.load(at + second, VELOCITY);
    let fastest1 = f32x4.splat(0);
    let fastest2 = fastest1;
    for (let to = path + offset, end = to + <usize>(frames * FRAME_BYTES); to < end; to += FRAME_BYTES) {
      velocity1 = nextVelocity(velocity1, displacement1, v128.load(at, DAMPING), v128.load(at, STIFFNESS));
      velocity2 = nextVelocity(
        velocity2,
        displacement2,
        v128.load(at + second, DAMPING),
        v128.load(at + second, STIFFNESS),
      );
      displacement1 = f32x4.add(displacement1, velocity1);
      displacement2 = f32x4.add(displacement2, velocity2);
      v128.store(to, displacement1);
      v128.store(to + second, displacement2);
      fastest1 = f32x4.pmax(fastest1, f32x4.abs(velocity1));
      fastest2 = f32x4.pmax(fastest2, f32x4.abs(velocity2));
    }
    v128.store(peakSpeeds + offset, fastest1);
    v128.store(peakSpeeds + offset + second, fastest2);
  }
}

function pathClears(obstacle: Obstacle, highModeBound: f32, count: i32, frames: i32): bool {
  const framesPerMetre = <f32>1 / absoluteDot(obstacle.shape, peakSpeeds, count);
  const floor = highModeBound + <f32>obstacle.top;
  for (let frame = 0; frame < frames;) {
    const clearance = dot(path + <usize>(frame * FRAME_BYTES), obstacle.shape, count) - floor;
    if (!(clearance > 0)) return false;
    const safeFrames = clearance * framesPerMetre;
    if (safeFrames >= <f32>frames) break;
    frame += 1 + <i32>safeFrames;
  }
  return true;
}

/** Whether the string, left alone, is sure to touch nothing in the next frames. Follows `cullObstacles`. */
export function staysClear(obstacles: Obstacles, frames: i32): bool {
  const bank = obstacles.bank;
  const count = min(activeCount(bank), LOW_MODES);
  const highModeBound = sum(bank + AMPLITUDE + bytesOf(count), activeCount(bank) - count);
  tracePath(bank, count, frames);
  for (let index = 0; index < obstacles.count; index++) {
    if (obstacles.isAsleep(index)) continue;
    const obstacle = obstacles.at(index);
    if (obstacle.contact.isPressed() || !pathClears(obstacle, highModeBound, count, frames)) return false;
    // `travel` stands still while the string rings freely, so an old reading will prove nothing.
    obstacles.setDue(index, 0);
  }
  return true;
}
