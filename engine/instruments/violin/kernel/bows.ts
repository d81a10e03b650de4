// What one edge of the hair does to a string. Forces are written as the velocity that they add at the contact, and `lag`
// is how far the string's surface would fall behind the hair with no force on it.
//
//   friction:  force = lag while it sticks, and lag - slide while it slips, with the slide from the curve below
//              grip  = cold grip * (1 - softening * heat),  where heat follows min(1, heating * slide) through a lag
//   limited:   force = lag while |lag| <= static * grip, and otherwise 0
//
// They follow Papp: the scattering junction of his second section 2.1.3, and his own bow of section 2.3. Sliding warms
// the rosin, which then grips less until it has cooled. The curve, its closed solution and the heat's lag are derived here.
import { addProduct } from '../../../kernels/assembly/rows';
import { approach, DITHER, setField } from './fields';
import * as at from './layout';

function scaled(lanes: v128, factor: f64): v128 {
  return f32x4.mul(lanes, f32x4.splat(<f32>factor));
}

/** A class only so that its method can be inlined, which lets the processor work on both edges at once. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class
export abstract class Edge {
  /** On a surface that would otherwise move at `free`. The hair is a spring and a dashpot, so it yields only to changes. */
  @inline static force(set: usize, edge: usize, law: i32, free: v128): v128 {
    const spring = v128.load(edge, at.SPRING_FORCE);
    const lag = addProduct(f32x4.sub(v128.load(set, at.SPEED), free), spring, v128.load(set, at.HAIR_SHARE));
    const force = f32x4.add(
      law == at.FRICTION_BOW ? Edge.frictionForce(set, edge, lag) : Edge.limitedForce(set, edge, lag),
      f32x4.splat(DITHER),
    );
    v128.store(edge, approach(spring, force, v128.load(set, at.HAIR_RATE)), at.SPRING_FORCE);
    return force;
  }

  /**
   * Sliding at speed u,
   *
   *   |lag| - u = grip * (sliding + (static - sliding) * halfway / (halfway + u)),
   *
   * which is a quadratic. Where both sticking and sliding are possible, the string goes on doing what it did.
   */
  @inline private static frictionForce(set: usize, edge: usize, lag: v128): v128 {
    const zero = f32x4.splat(0);
    const one = f32x4.splat(1);
    const halfway = v128.load(set, at.HALFWAY);
    const softened = f32x4.mul(v128.load(edge, at.HEAT), v128.load(set, at.SOFTENING));
    // Only a string that slides meets new hair.
    const cold = v128.bitselect(v128.load(set, at.ROUGH_GRIP), v128.load(set, at.GRIP), v128.load(edge, at.SLIPPING));
    const grip = f32x4.mul(cold, f32x4.sub(one, softened));
    const size = f32x4.abs(lag);
    const limit = scaled(grip, at.STATIC_FRICTION);
    const middle = scaled(f32x4.sub(size, addProduct(halfway, grip, v128.load(set, at.SLIDING))), 0.5);
    const spread = addProduct(f32x4.mul(middle, middle), f32x4.sub(size, limit), halfway);
    const root = f32x4.add(middle, f32x4.sqrt(f32x4.pmax(spread, zero)));
    const canSlide = v128.and(f32x4.ge(spread, zero), f32x4.gt(root, zero));
    const slipping = v128.and(canSlide, v128.or(v128.load(edge, at.SLIPPING), f32x4.gt(size, limit)));
    const slide = v128.and(root, slipping);
    v128.store(edge, slipping, at.SLIPPING);
    const warmth = f32x4.pmin(addProduct(f32x4.splat(DITHER), slide, v128.load(set, at.HEATING)), one);
    v128.store(edge, approach(v128.load(edge, at.HEAT), warmth, v128.load(set, at.HEAT_RATE)), at.HEAT);
    const force = f32x4.pmin(f32x4.pmax(f32x4.sub(size, slide), zero), limit);
    return v128.or(force, v128.and(lag, i32x4.splat(i32.MIN_VALUE)));
  }

  /** The velocity-limited bow holds the string to its own speed for as long as it can, and otherwise lets go entirely. */
  @inline private static limitedForce(set: usize, edge: usize, lag: v128): v128 {
    const slipping = f32x4.gt(f32x4.abs(lag), scaled(v128.load(set, at.ROUGH_GRIP), at.STATIC_FRICTION));
    return v128.andnot(lag, setField(edge, at.SLIPPING, slipping));
  }
}
