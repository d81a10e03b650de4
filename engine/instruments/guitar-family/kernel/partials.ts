// Takes a share from each of a string's lowest partials, which no local loss can do. For the state s of each node
// (displacement and velocity, in both polarisations) on a sounding length L,
//
//   amplitude[n] = 2 / L * sum over nodes of width * s * sin(n π x / L)
//   s           -= sum over n of share[n] * amplitude[n] * sin(n π x / L)
//
// Displacements are measured from the straight line between the bridge and the stop. It is derived here.
import { addProduct } from '../../../kernels/assembly/rows';
import { FLOAT_BYTES, VECTOR_BYTES } from '../../../kernels/layout';
import { addressOf, positionOf } from './cover';
import { ACROSS, NODE_DISPLACEMENT, NODE_VELOCITY } from './layout';
import { FdtdString } from './string';

function stateOf(node: usize): v128 {
  return f32x4.shuffle(v128.load(node, NODE_DISPLACEMENT), v128.load(node, NODE_VELOCITY), 0, 2, 4, 6);
}

/** `shares` has a float32 for each partial, and `amplitudes` is room for a vector each. */
export function dampPartials(string: FdtdString, stop: i32, count: i32, shares: usize, amplitudes: usize): void {
  const length = <f32>positionOf(string, stop);
  const end = amplitudes + count * VECTOR_BYTES;
  const displacements = f32x4(1, 1, 0, 0);
  const atBridge = f32x4.mul(stateOf(string.cells), displacements);
  const rise = f32x4.sub(f32x4.mul(stateOf(addressOf(string, stop)), displacements), atBridge);
  memory.fill(amplitudes, 0, end - amplitudes);
  for (let node = 1; node < stop; node++) {
    const along = <f32>positionOf(string, node) / length;
    const weight = <f32>(positionOf(string, node + 1) - positionOf(string, node - 1)) / length;
    const line = addProduct(atBridge, rise, f32x4.splat(along));
    const state = f32x4.mul(f32x4.sub(stateOf(addressOf(string, node)), line), f32x4.splat(weight));
    const twiceCosine: f32 = 2 * Mathf.cos(Mathf.PI * along);
    for (let at = amplitudes, last: f32 = 0, sine = Mathf.sin(Mathf.PI * along); at < end; at += VECTOR_BYTES) {
      v128.store(at, addProduct(v128.load(at), state, f32x4.splat(sine)));
      const next = twiceCosine * sine - last;
      last = sine;
      sine = next;
    }
  }
  for (let at = amplitudes, share = shares; at < end; at += VECTOR_BYTES, share += FLOAT_BYTES)
    v128.store(at, f32x4.mul(v128.load(at), v128.load32_splat(share)));
  for (let node = 1; node < stop; node++) {
    const angle = (Mathf.PI * <f32>positionOf(string, node)) / length;
    const twiceCosine: f32 = 2 * Mathf.cos(angle);
    let taken = f32x4.splat(0);
    for (let at = amplitudes, last: f32 = 0, sine = Mathf.sin(angle); at < end; at += VECTOR_BYTES) {
      taken = addProduct(taken, v128.load(at), f32x4.splat(sine));
      const next = twiceCosine * sine - last;
      last = sine;
      sine = next;
    }
    const up = addressOf(string, node);
    take(up, f32x4.extract_lane(taken, 0), f32x4.extract_lane(taken, 2));
    take(up + ACROSS, f32x4.extract_lane(taken, 1), f32x4.extract_lane(taken, 3));
  }
}

function take(node: usize, displacement: f32, velocity: f32): void {
  store<f32>(node, load<f32>(node, NODE_DISPLACEMENT) - displacement, NODE_DISPLACEMENT);
  store<f32>(node, load<f32>(node, NODE_VELOCITY) - velocity, NODE_VELOCITY);
}
