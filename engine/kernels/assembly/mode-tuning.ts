// Tunes the modes of a stiff string or a head. With `loss` as a mode's decay in nepers a frame,
//
//   halfAngle = sqrt(tension * tensionTerm + bendingTerm)
//   damping   = (1 - loss) / (1 + loss)
//   stiffness = (2 sin halfAngle)² / (1 + loss)
//
// The frequencies are those of Nika 2014, section 3.3, (3.3.2b). The coefficients are derived here, with the loss
// centred in time so that it only ever removes energy. resonators.ts has the update that uses them.
import { DAMPING, STIFFNESS, VECTOR_BYTES } from '../layout';
import { modeCount } from './resonators';
import { addProduct, bytesOf } from './rows';

/** Half the phase that a mode may advance in a frame: just short of the Nyquist frequency. */
const MAX_HALF_ANGLE: f32 = 0.475 * Mathf.PI;
const MAX_LOSS: f32 = 0.5;

function sineTerm(inner: v128, square: v128, divisor: f32): v128 {
  return addProduct(f32x4.splat(1), f32x4.mul(inner, square), f32x4.splat(-1 / divisor));
}

/** Taylor's series to the eleventh power, which is exact in float32 up to a quarter turn. */
function sine(angle: v128): v128 {
  const square = f32x4.mul(angle, angle);
  let series = sineTerm(f32x4.splat(1), square, 10 * 11);
  series = sineTerm(series, square, 8 * 9);
  series = sineTerm(series, square, 6 * 7);
  series = sineTerm(series, square, 4 * 5);
  return f32x4.mul(angle, sineTerm(series, square, 2 * 3));
}

/** Sets DAMPING and STIFFNESS. A mode's decay in nepers a frame is `ownLosses` + `dampers`. */
export function tuneStringModes(
  bank: usize,
  tensionAt: usize,
  tensionTerms: usize,
  bendingTerms: usize,
  ownLosses: usize,
  dampers: usize,
): void {
  const one = f32x4.splat(1);
  const tension = <f32>load<f64>(tensionAt);
  for (let at: usize = 0, end = bytesOf(modeCount(bank)); at < end; at += VECTOR_BYTES) {
    const wanted = f32x4.sqrt(
      addProduct(v128.load(bendingTerms + at), v128.load(tensionTerms + at), f32x4.splat(tension)),
    );
    const halfAngle = f32x4.pmin(wanted, f32x4.splat(MAX_HALF_ANGLE));
    // A mode bent past the top of the band dies there and does not alias.
    const overshoot = f32x4.sub(wanted, halfAngle);
    const wholeLoss = f32x4.add(f32x4.add(v128.load(ownLosses + at), v128.load(dampers + at)), overshoot);
    const chord = f32x4.mul(f32x4.splat(2), sine(halfAngle));
    // Past critical damping a mode would only creep home, and keep the string awake.
    const loss = f32x4.pmin(wholeLoss, f32x4.pmin(chord, f32x4.splat(MAX_LOSS)));
    const share = f32x4.div(one, f32x4.add(one, loss));
    // Written as one minus a small number, so that it is rounded once and long decays stay accurate.
    v128.store(bank + at, f32x4.sub(one, f32x4.mul(f32x4.add(loss, loss), share)), DAMPING);
    v128.store(bank + at, f32x4.mul(f32x4.mul(chord, chord), share), STIFFNESS);
  }
}
