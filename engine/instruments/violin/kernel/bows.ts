// Three models of a bow. Forces are written as the velocity that they add at the contact, and `lag` is how far the
// string's velocity would fall behind the bow's with no force on it.
//
//   friction:  force = lag while it sticks, and lag - slide while it slips, with the slide from the curve below
//   limited:   force = lag while |lag| <= static * grip, and otherwise 0
//   periodic:  the string is pushed towards Helmholtz motion, whatever it does
//
// They follow Papp: the scattering junction of his second section 2.1.3, his own bow of section 2.3, and the periodic
// excitation of section 2.2.2. The friction curve, its closed solution and the ideal cycle's shape are derived here.
import { HALFWAY_SPEED, SLIDING_FRICTION, STATIC_FRICTION } from './layout';

/** Set by each law: all ones in the lanes whose strings are sliding. */
export let slipping = f32x4.splat(0);

function scaled(lanes: v128, factor: f64): v128 {
  return f32x4.mul(lanes, f32x4.splat(<f32>factor));
}

/**
 * The friction junction. `lag` is how far the string would fall behind the bow with no force on it. Sliding at speed u,
 *
 *   |lag| - u = grip * (sliding + (static - sliding) * halfway / (halfway + u)),
 *
 * which is a quadratic. Where both sticking and sliding are possible, the string goes on doing what it did.
 */
export function frictionForce(lag: v128, grip: v128, wasSlipping: v128): v128 {
  const zero = f32x4.splat(0);
  const size = f32x4.abs(lag);
  const limit = scaled(grip, STATIC_FRICTION);
  const middle = scaled(
    f32x4.sub(size, f32x4.add(scaled(grip, SLIDING_FRICTION), f32x4.splat(<f32>HALFWAY_SPEED))),
    0.5,
  );
  const spread = f32x4.add(f32x4.mul(middle, middle), scaled(f32x4.sub(size, limit), HALFWAY_SPEED));
  const slide = f32x4.add(middle, f32x4.sqrt(f32x4.pmax(spread, zero)));
  const canSlide = v128.and(f32x4.ge(spread, zero), f32x4.gt(slide, zero));
  slipping = v128.and(canSlide, v128.or(wasSlipping, f32x4.gt(size, limit)));
  const force = f32x4.pmin(f32x4.pmax(f32x4.sub(size, v128.and(slide, slipping)), zero), limit);
  return v128.or(force, v128.and(lag, i32x4.splat(i32.MIN_VALUE)));
}

/** The velocity-limited bow holds the string to its own speed for as long as it can, and otherwise lets go entirely. */
export function limitedForce(lag: v128, grip: v128): v128 {
  slipping = f32x4.gt(f32x4.abs(lag), scaled(grip, STATIC_FRICTION));
  return v128.andnot(lag, slipping);
}

/** The string's speed in Helmholtz's cycle, over the bow's: it keeps up, and then flies back in one short slip. */
export function idealCycle(phase: v128, slipShare: v128, edge: v128): v128 {
  const inside = f32x4.div(f32x4.pmin(phase, f32x4.sub(f32x4.add(slipShare, edge), phase)), edge);
  const slip = f32x4.pmax(f32x4.pmin(inside, f32x4.splat(1)), f32x4.splat(0));
  return f32x4.sub(f32x4.splat(1), f32x4.div(slip, slipShare));
}
