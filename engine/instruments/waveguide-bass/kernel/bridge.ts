// The bridge as an admittance matrix with common poles: Y(z) is the sum over its modes of shape' shape H(z). This is
// Nika 2017, sections 6.1, 6.2 and 6.4.1, with the H(z) of his (6.13), since (6.1b) is misprinted.
//
// Each mode is a mass on a spring with a dashpot, advanced by the midpoint rule, which gives H(z) its numerator
// 1 - z^-2 and keeps it passive. That form is derived here. With the velocities of the waves that arrive at the ports,
//
//   freeVelocity  = compliance * (2 * velocity - stiffness * displacement)
//   forces        = solver * (2 * arriving - sum over modes of shape * freeVelocity)
//   meanVelocity  = freeVelocity + compliance * (shape . forces)
//   displacement += meanVelocity;  velocity = 2 * meanVelocity - velocity
//
// `solver` is the inverse of the strings' and the modes' admittance within one frame, so no loop is without a delay.
// Matrices are stored by input: MAX_PORTS floats for each input into the ports, MAX_BRIDGE_MODES into the modes.
import { addProduct, allocate, bytesOf } from '../../../kernels/assembly/rows';
import { FLOAT_BYTES, GROUP_MODES, VECTOR_BYTES } from '../../../kernels/layout';
import {
  BRIDGE_COMPLIANCE_ROW,
  BRIDGE_DISPLACEMENT_ROW,
  BRIDGE_FREE_VELOCITY_ROW,
  BRIDGE_ROWS,
  BRIDGE_STIFFNESS_ROW,
  BRIDGE_VELOCITY_ROW,
  MAX_BRIDGE_MODES,
  MAX_PORTS,
} from './layout';

const PORTS_BYTES = MAX_PORTS * FLOAT_BYTES;
const MODES_BYTES = MAX_BRIDGE_MODES * FLOAT_BYTES;
const FLOOR: f32 = 1e-24;

const STIFFNESS = BRIDGE_STIFFNESS_ROW * MODES_BYTES;
const COMPLIANCE = BRIDGE_COMPLIANCE_ROW * MODES_BYTES;
const DISPLACEMENT = BRIDGE_DISPLACEMENT_ROW * MODES_BYTES;
const VELOCITY = BRIDGE_VELOCITY_ROW * MODES_BYTES;
const FREE_VELOCITY = BRIDGE_FREE_VELOCITY_ROW * MODES_BYTES;

/** Four strings need only two vectors of ports, and then take two inputs at a time. Counts are even. */
function intoPorts(ports: usize, portCount: i32, matrix: usize, inputs: usize, count: i32): void {
  const end = inputs + bytesOf(count);
  let first = f32x4.splat(0);
  let second = first;
  let third = first;
  if (bytesOf(portCount) <= <usize>(2 * VECTOR_BYTES)) {
    let fourth = first;
    for (; inputs < end; inputs += 2 * FLOAT_BYTES, matrix += 2 * PORTS_BYTES) {
      const even = v128.load32_splat(inputs);
      const odd = v128.load32_splat(inputs, FLOAT_BYTES);
      first = addProduct(first, even, v128.load(matrix));
      second = addProduct(second, even, v128.load(matrix, VECTOR_BYTES));
      third = addProduct(third, odd, v128.load(matrix, PORTS_BYTES));
      fourth = addProduct(fourth, odd, v128.load(matrix, PORTS_BYTES + VECTOR_BYTES));
    }
    v128.store(ports, f32x4.add(first, third));
    v128.store(ports, f32x4.add(second, fourth), VECTOR_BYTES);
    return;
  }
  for (; inputs < end; inputs += FLOAT_BYTES, matrix += PORTS_BYTES) {
    const input = v128.load32_splat(inputs);
    first = addProduct(first, input, v128.load(matrix));
    second = addProduct(second, input, v128.load(matrix, VECTOR_BYTES));
    third = addProduct(third, input, v128.load(matrix, 2 * VECTOR_BYTES));
  }
  v128.store(ports, first);
  v128.store(ports, second, VECTOR_BYTES);
  v128.store(ports, third, 2 * VECTOR_BYTES);
}

function stepModes(modes: usize, force: v128): void {
  const compliance = v128.load(modes, COMPLIANCE);
  const meanVelocity = addProduct(v128.load(modes, FREE_VELOCITY), compliance, force);
  const displacement = f32x4.add(v128.load(modes, DISPLACEMENT), meanVelocity);
  const velocity = f32x4.sub(f32x4.add(meanVelocity, meanVelocity), v128.load(modes, VELOCITY));
  v128.store(modes, displacement, DISPLACEMENT);
  v128.store(modes, velocity, VELOCITY);
  const drive = f32x4.sub(f32x4.add(velocity, velocity), f32x4.mul(v128.load(modes, STIFFNESS), displacement));
  v128.store(modes, f32x4.mul(compliance, drive), FREE_VELOCITY);
}

@unmanaged
export class Bridge {
  modeCount: i32;
  portCount: i32;
  modes: usize;
  shapesByMode: usize;
  shapesByPort: usize;
  solver: usize;
  /** For each port: the saddle's velocity with no force, twice the arriving wave's less that, and the force. */
  freeVelocities: usize;
  drives: usize;
  forces: usize;

  @inline anticipate(): void {
    intoPorts(this.freeVelocities, this.portCount, this.shapesByMode, this.modes + FREE_VELOCITY, this.modeCount);
  }

  @inline receive(port: i32, meanVelocity: f32): void {
    store<f32>(this.drives + bytesOf(port), 2 * meanVelocity - load<f32>(this.freeVelocities + bytesOf(port)));
  }

  /** In newton-seconds over the frame. */
  @inline forceAt(port: i32): f32 {
    return load<f32>(this.forces + bytesOf(port));
  }

  /** Finds the forces once every port has received its wave, and steps the modes under them. */
  @inline solve(): void {
    intoPorts(this.forces, this.portCount, this.solver, this.drives, this.portCount);
    for (let group = 0; group < this.modeCount; group += GROUP_MODES) {
      let first = f32x4.splat(0);
      let second = first;
      let third = first;
      let fourth = first;
      let shapes = this.shapesByPort + bytesOf(group);
      for (let port = 0; port < this.portCount; port++, shapes += MODES_BYTES) {
        const force = v128.load32_splat(this.forces + bytesOf(port));
        first = addProduct(first, force, v128.load(shapes));
        second = addProduct(second, force, v128.load(shapes, VECTOR_BYTES));
        third = addProduct(third, force, v128.load(shapes, 2 * VECTOR_BYTES));
        fourth = addProduct(fourth, force, v128.load(shapes, 3 * VECTOR_BYTES));
      }
      const modes = this.modes + bytesOf(group);
      stepModes(modes, first);
      stepModes(modes + VECTOR_BYTES, second);
      stepModes(modes + 2 * VECTOR_BYTES, third);
      stepModes(modes + 3 * VECTOR_BYTES, fourth);
    }
  }
}

/** `modes` has room for BRIDGE_ROWS rows. */
export function createBridge(modes: usize, shapesByMode: usize, shapesByPort: usize, solver: usize): Bridge {
  const bridge = changetype<Bridge>(allocate(<i32>offsetof<Bridge>()));
  bridge.modes = modes;
  bridge.shapesByMode = shapesByMode;
  bridge.shapesByPort = shapesByPort;
  bridge.solver = solver;
  bridge.freeVelocities = allocate(PORTS_BYTES);
  bridge.drives = allocate(PORTS_BYTES);
  bridge.forces = allocate(PORTS_BYTES);
  return bridge;
}

export function sizeBridge(bridge: Bridge, modeCount: i32, portCount: i32): void {
  bridge.modeCount = modeCount;
  bridge.portCount = portCount;
}

export function stopBridge(bridge: Bridge): void {
  memory.fill(bridge.modes + DISPLACEMENT, 0, BRIDGE_ROWS * MODES_BYTES - DISPLACEMENT);
}

/** Stops the modes that are about to turn denormal. Times the rate, what it returns is the bridge's energy. */
export function measureBridge(bridge: Bridge): f64 {
  let sum: f64 = 0;
  for (let mode = bridge.modes, end = mode + bytesOf(bridge.modeCount); mode < end; mode += FLOAT_BYTES) {
    const displacement = <f64>load<f32>(mode, DISPLACEMENT);
    const velocity = <f64>load<f32>(mode, VELOCITY);
    sum += (velocity * velocity + load<f32>(mode, STIFFNESS) * displacement * displacement) / 2;
    if (abs(displacement) < FLOOR) store<f32>(mode, 0, DISPLACEMENT);
    if (abs(velocity) < FLOOR) store<f32>(mode, 0, VELOCITY);
  }
  return sum;
}
