// The waves that run along a string, as its four lowest longitudinal modes. In each frame,
//
//   drive     = stretch * |transverse force on the bridge|² + the hands' drag
//   velocity  = damping * velocity + stiffness * (drive - force)
//   force    += velocity
//
// and the bridge is pulled by the modes' weighted forces. A string that slopes is stretched by half the square of its
// slope, so the drive holds the sum and the difference of every two partials, which are the phantom partials. Taking the
// slope at the bridge for that all along the string is an approximation, derived here.
import { addProduct, total } from '../../../kernels/assembly/rows';

@unmanaged
export class Longitudinal {
  force: v128;
  velocity: v128;
  damping: v128;
  stiffness: v128;
  weights: v128;
  /** In 1/N. With none, the modes are not stepped. */
  stretch: f32;

  step(squaredForce: f32, drag: f32): f32 {
    const drive = f32x4.splat(this.stretch * squaredForce + drag);
    this.velocity = addProduct(f32x4.mul(this.damping, this.velocity), this.stiffness, f32x4.sub(drive, this.force));
    this.force = f32x4.add(this.force, this.velocity);
    return total(f32x4.mul(this.force, this.weights));
  }
}

const MODES = 4;
const QUALITY: f32 = 25;
/** In radians a frame. Higher modes are left out. */
const HIGHEST: f32 = 2.4;

/** `angle` is the first mode's, in radians a frame. Mode k weighs 1 / k. */
export function tuneLongitudinal(modes: Longitudinal, angle: f32, stretch: f32, gain: f32): void {
  modes.stretch = gain > 0 ? stretch : 0;
  for (let mode = 0; mode < MODES; mode++) {
    const lane = changetype<usize>(modes) + mode * sizeof<f32>();
    const own = min(HIGHEST, angle * <f32>(mode + 1));
    const radius = Mathf.exp(-own / (2 * QUALITY));
    store<f32>(lane, radius * radius, offsetof<Longitudinal>('damping'));
    store<f32>(lane, 1 + radius * (radius - 2 * Mathf.cos(own)), offsetof<Longitudinal>('stiffness'));
    store<f32>(lane, own < HIGHEST ? gain / <f32>(mode + 1) : 0, offsetof<Longitudinal>('weights'));
  }
}
