// The body's modes, each of unit mass, and the ports through which strings and air push them and are moved by them.
import { addProduct, total } from '../../../kernels/assembly/rows';
import { FLOAT_BYTES, VECTOR_BYTES } from '../../../kernels/layout';
import {
  BODY_DRIVE,
  BODY_KEEP,
  BODY_KNOCK,
  BODY_PLACE,
  BODY_PORTS,
  BODY_PULL,
  BODY_ROW_BYTES,
  BODY_STEP,
  LEFT_OF_CHANGE,
  LEFT_OF_STEP,
  RIGHT_OF_CHANGE,
  RIGHT_OF_STEP,
} from './layout';

/** Ports are worked four at a time. */
export const PORT_GROUP = 4;

export function driveKnock(body: usize, end: usize, push: f32): void {
  const pushes = f32x4.splat(push);
  for (let at = body; at < end; at += VECTOR_BYTES)
    v128.store(at, f32x4.mul(pushes, v128.load(at, BODY_KNOCK)), BODY_DRIVE);
}

/** A push is a force times the frame's length squared. */
export function drivePorts(body: usize, end: usize, port: i32, pushes: usize): void {
  const first = v128.load32_splat(pushes);
  const second = v128.load32_splat(pushes, FLOAT_BYTES);
  const third = v128.load32_splat(pushes, 2 * FLOAT_BYTES);
  const fourth = v128.load32_splat(pushes, 3 * FLOAT_BYTES);
  for (let at = body, row = body + port * BODY_ROW_BYTES; at < end; at += VECTOR_BYTES, row += VECTOR_BYTES) {
    let drive = addProduct(v128.load(at, BODY_DRIVE), first, v128.load(row, BODY_PORTS));
    drive = addProduct(drive, second, v128.load(row, BODY_PORTS + BODY_ROW_BYTES));
    drive = addProduct(drive, third, v128.load(row, BODY_PORTS + 2 * BODY_ROW_BYTES));
    v128.store(at, addProduct(drive, fourth, v128.load(row, BODY_PORTS + 3 * BODY_ROW_BYTES)), BODY_DRIVE);
  }
}

export function readPorts(body: usize, end: usize, port: i32, places: usize): void {
  let first = f32x4.splat(0);
  let second = first;
  let third = first;
  let fourth = first;
  for (let at = body, row = body + port * BODY_ROW_BYTES; at < end; at += VECTOR_BYTES, row += VECTOR_BYTES) {
    const place = v128.load(at, BODY_PLACE);
    first = addProduct(first, place, v128.load(row, BODY_PORTS));
    second = addProduct(second, place, v128.load(row, BODY_PORTS + BODY_ROW_BYTES));
    third = addProduct(third, place, v128.load(row, BODY_PORTS + 2 * BODY_ROW_BYTES));
    fourth = addProduct(fourth, place, v128.load(row, BODY_PORTS + 3 * BODY_ROW_BYTES));
  }
  v128.store(places, f32x4(total(first), total(second), total(third), total(fourth)));
}

/** Uses up the drive, and stores one sample for each ear. */
export function stepModes(body: usize, end: usize, leftSample: usize, rightSample: usize): void {
  const zero = f32x4.splat(0);
  let left = zero;
  let right = zero;
  for (let at = body; at < end; at += VECTOR_BYTES) {
    const place = v128.load(at, BODY_PLACE);
    const before = v128.load(at, BODY_STEP);
    const pushed = addProduct(v128.load(at, BODY_DRIVE), v128.load(at, BODY_KEEP), before);
    const step = f32x4.sub(pushed, f32x4.mul(v128.load(at, BODY_PULL), place));
    const change = f32x4.sub(step, before);
    v128.store(at, zero, BODY_DRIVE);
    v128.store(at, step, BODY_STEP);
    v128.store(at, f32x4.add(place, step), BODY_PLACE);
    left = f32x4.add(
      left,
      addProduct(f32x4.mul(change, v128.load(at, LEFT_OF_CHANGE)), step, v128.load(at, LEFT_OF_STEP)),
    );
    right = f32x4.add(
      right,
      addProduct(f32x4.mul(change, v128.load(at, RIGHT_OF_CHANGE)), step, v128.load(at, RIGHT_OF_STEP)),
    );
  }
  store<f32>(leftSample, total(left));
  store<f32>(rightSample, total(right));
}
