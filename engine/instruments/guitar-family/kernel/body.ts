// The body's modes, each of unit mass, and the ports through which strings and air push them and are moved by them.
// In each frame, with forces that are multiplied by the frame's length squared,
//
//   velocity      = damping * velocity - stiffness * displacement + sum over ports of shape * force
//   displacement += velocity
//   sound         = sum over modes of accelerationTap * (the change of velocity) + velocityTap * velocity
//
// Herman advances the plate itself by finite differences, section 3.3, and sums its accelerations, section 3.8.
// Playing its modes, with taps that keep each point's distance and delay to the listener, is derived here.
import { addProduct, total, totals } from '../../../kernels/assembly/rows';
import { FLOAT_BYTES, VECTOR_BYTES } from '../../../kernels/layout';
import {
  BODY_DAMPING,
  BODY_DISPLACEMENT,
  BODY_DRIVE,
  BODY_KNOCK,
  BODY_PORTS,
  BODY_ROW_BYTES,
  BODY_STIFFNESS,
  BODY_VELOCITY,
  LEFT_ACCELERATION_TAP,
  LEFT_VELOCITY_TAP,
  RIGHT_ACCELERATION_TAP,
  RIGHT_VELOCITY_TAP,
} from './layout';

/** Ports are worked four at a time. */
export const PORT_GROUP = 4;

export function driveKnock(body: usize, end: usize, force: f32): void {
  const forces = f32x4.splat(force);
  for (let at = body; at < end; at += VECTOR_BYTES)
    v128.store(at, f32x4.mul(forces, v128.load(at, BODY_KNOCK)), BODY_DRIVE);
}

/** Each force has been multiplied by the frame's length squared. */
export function drivePorts(body: usize, end: usize, port: i32, forces: usize): void {
  const first = v128.load32_splat(forces);
  const second = v128.load32_splat(forces, FLOAT_BYTES);
  const third = v128.load32_splat(forces, 2 * FLOAT_BYTES);
  const fourth = v128.load32_splat(forces, 3 * FLOAT_BYTES);
  for (let at = body, row = body + port * BODY_ROW_BYTES; at < end; at += VECTOR_BYTES, row += VECTOR_BYTES) {
    let drive = addProduct(v128.load(at, BODY_DRIVE), first, v128.load(row, BODY_PORTS));
    drive = addProduct(drive, second, v128.load(row, BODY_PORTS + BODY_ROW_BYTES));
    drive = addProduct(drive, third, v128.load(row, BODY_PORTS + 2 * BODY_ROW_BYTES));
    v128.store(at, addProduct(drive, fourth, v128.load(row, BODY_PORTS + 3 * BODY_ROW_BYTES)), BODY_DRIVE);
  }
}

export function readPorts(body: usize, end: usize, port: i32, displacements: usize): void {
  let first = f32x4.splat(0);
  let second = first;
  let third = first;
  let fourth = first;
  for (let at = body, row = body + port * BODY_ROW_BYTES; at < end; at += VECTOR_BYTES, row += VECTOR_BYTES) {
    const displacement = v128.load(at, BODY_DISPLACEMENT);
    first = addProduct(first, displacement, v128.load(row, BODY_PORTS));
    second = addProduct(second, displacement, v128.load(row, BODY_PORTS + BODY_ROW_BYTES));
    third = addProduct(third, displacement, v128.load(row, BODY_PORTS + 2 * BODY_ROW_BYTES));
    fourth = addProduct(fourth, displacement, v128.load(row, BODY_PORTS + 3 * BODY_ROW_BYTES));
  }
  v128.store(displacements, totals(first, second, third, fourth));
}

/** Uses up the drive, and adds to one sample for each ear. */
export function stepModes(body: usize, end: usize, leftSample: usize, rightSample: usize): void {
  const zero = f32x4.splat(0);
  let left = zero;
  let right = zero;
  for (let at = body; at < end; at += VECTOR_BYTES) {
    const displacement = v128.load(at, BODY_DISPLACEMENT);
    const before = v128.load(at, BODY_VELOCITY);
    const driven = addProduct(v128.load(at, BODY_DRIVE), v128.load(at, BODY_DAMPING), before);
    const velocity = f32x4.sub(driven, f32x4.mul(v128.load(at, BODY_STIFFNESS), displacement));
    const acceleration = f32x4.sub(velocity, before);
    v128.store(at, zero, BODY_DRIVE);
    v128.store(at, velocity, BODY_VELOCITY);
    v128.store(at, f32x4.add(displacement, velocity), BODY_DISPLACEMENT);
    left = f32x4.add(
      left,
      addProduct(
        f32x4.mul(acceleration, v128.load(at, LEFT_ACCELERATION_TAP)),
        velocity,
        v128.load(at, LEFT_VELOCITY_TAP),
      ),
    );
    right = f32x4.add(
      right,
      addProduct(
        f32x4.mul(acceleration, v128.load(at, RIGHT_ACCELERATION_TAP)),
        velocity,
        v128.load(at, RIGHT_VELOCITY_TAP),
      ),
    );
  }
  store<f32>(leftSample, load<f32>(leftSample) + total(left));
  store<f32>(rightSample, load<f32>(rightSample) + total(right));
}
