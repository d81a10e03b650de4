// The body, and the strings on it. One bank of modes both moves the bridge and radiates, as in Maestre, Scavone and Smith
// 2017. The bridge has two ports, sideways and upright. In each frame, with a mode's shape = (1, tilt),
//
//   forces        = solver * (2 * sum over strings of impedance * mean arriving wave - load * freeVelocities)
//   bridge        = freeVelocities + instantMobility * forces
//   velocity      = damping * velocity - stiffness * displacement + shape . forces
//   displacement += velocity
//
// The bridge's velocity is the sum of mobility * shape * the mean of a mode's last two velocities. That mean gives each
// mode the numerator 1 - z^-2, which makes it passive at any frequency. The strings meet one velocity for a whole frame,
// and the body their mean force, so the change of rate adds no energy either. This form is derived here.
import { nextVelocity } from '../../../kernels/assembly/resonators';
import { addProduct, bytesOf, total } from '../../../kernels/assembly/rows';
import { FLOAT_BYTES, VECTOR_BYTES } from '../../../kernels/layout';
import { DITHER, setField } from './fields';
import * as at from './layout';
import { arriveAtBridge, clearLines, stepStrings } from './strings';

function setAt(body: usize, index: i32): usize {
  return load<u32>(body + bytesOf(index), at.SETS);
}

/** One row of a symmetric matrix of two, times a vector. */
function rowTimes(row: usize, sideways: f32, upright: f32): f32 {
  return load<f32>(row) * sideways + load<f32>(row, FLOAT_BYTES) * upright;
}

/** The bridge's own mass, and a mute's, as a state-variable low-pass on the two ears and the force. */
function throughMute(body: usize, input: v128): v128 {
  const corner = load<f32>(body, at.MUTE_CORNER);
  const corners = f32x4.splat(corner);
  const scale = f32x4.splat(1 / (1 + corner * (corner + load<f32>(body, at.MUTE_DAMPING))));
  const lastBand = v128.load(body, at.MUTE_BAND);
  const lastLow = v128.load(body, at.MUTE_LOW);
  const drive = f32x4.sub(input, lastLow);
  const band = f32x4.mul(addProduct(lastBand, drive, corners), scale);
  const low = addProduct(lastLow, band, corners);
  v128.store(body, f32x4.sub(f32x4.add(band, band), lastBand), at.MUTE_BAND);
  v128.store(body, f32x4.sub(f32x4.add(low, low), lastLow), at.MUTE_LOW);
  return low;
}

/** The ears hear the modes' velocities, so no steady force gets through. */
function driveModes(body: usize, frame: usize, sideways: f32, upright: f32): void {
  const zero = f32x4.splat(0);
  let left = zero;
  let right = zero;
  let freeSideways = zero;
  let freeUpright = zero;
  const end = body + bytesOf(at.BODY_MODES);
  const sidewaysForce = f32x4.splat(sideways);
  const uprightForce = f32x4.splat(upright);
  const actsBack = load<f32>(body, at.INSTANT_MOBILITY) != 0;
  let mode = body;
  for (; mode < end; mode += VECTOR_BYTES) {
    const tilt = v128.load(mode, at.MODE_TILT);
    const velocity = f32x4.add(v128.load(mode, at.MODE_VELOCITY), addProduct(sidewaysForce, uprightForce, tilt));
    const next = advance(mode, velocity);
    left = addProduct(left, velocity, v128.load(mode, at.MODE_LEFT));
    right = addProduct(right, velocity, v128.load(mode, at.MODE_RIGHT));
    if (!actsBack) continue;
    const motion = f32x4.mul(f32x4.add(velocity, next), v128.load(mode, at.MODE_MOBILITY));
    freeSideways = f32x4.add(freeSideways, motion);
    freeUpright = addProduct(freeUpright, motion, tilt);
  }
  // The rest ring by themselves, once they have been struck.
  for (const last = body + bytesOf(load<i32>(body, at.MOVING_MODES)); mode < last; mode += VECTOR_BYTES) {
    const velocity = f32x4.add(v128.load(mode, at.MODE_VELOCITY), f32x4.splat(DITHER));
    advance(mode, velocity);
    left = addProduct(left, velocity, v128.load(mode, at.MODE_LEFT));
    right = addProduct(right, velocity, v128.load(mode, at.MODE_RIGHT));
  }
  store<f32>(body, total(freeSideways), at.FREE_VELOCITIES);
  store<f32>(body + FLOAT_BYTES, total(freeUpright), at.FREE_VELOCITIES);
  const decay = v128.load32_splat(body, at.DECLICK_DECAY);
  const declicks = setField(body, at.DECLICKS, addProduct(f32x4.splat(DITHER), v128.load(body, at.DECLICKS), decay));
  const heard = throughMute(body, f32x4.add(f32x4(total(left), total(right), sideways, 0), declicks));
  store<f32>(body + frame, f32x4.extract_lane(heard, 0), at.LEFT_OUT);
  store<f32>(body + frame, f32x4.extract_lane(heard, 1), at.RIGHT_OUT);
  store<f32>(body + frame, f32x4.extract_lane(heard, 2), at.FORCE_OUT);
}

/** Moves four modes by their velocities, and returns the next ones, as they would be with no force. */
function advance(mode: usize, velocity: v128): v128 {
  const displacement = f32x4.add(v128.load(mode, at.MODE_DISPLACEMENT), velocity);
  const next = nextVelocity(
    velocity,
    displacement,
    v128.load(mode, at.MODE_DAMPING),
    v128.load(mode, at.MODE_STIFFNESS),
  );
  v128.store(mode, displacement, at.MODE_DISPLACEMENT);
  v128.store(mode, next, at.MODE_VELOCITY);
  return next;
}

export function runInstrument(body: usize, frames: i32): void {
  const sets = load<i32>(body, at.SET_COUNT);
  const steps = load<i32>(body, at.STEPS);
  const glideShare = v128.load32_splat(body, at.GLIDE);
  const noiseShare = v128.load32_splat(body, at.NOISE_RATE);
  const twiceMean = <f32>2 / <f32>steps;
  const strings = load<f32>(body, at.LOAD);
  for (let index = 0; index < sets; index++) clearLines(setAt(body, index), frames * steps);
  for (let frame: usize = 0; frame < bytesOf(frames); frame += FLOAT_BYTES) {
    let arrivingSideways = f32x4.splat(0);
    let arrivingUpright = arrivingSideways;
    for (let index = 0; index < sets; index++) {
      const set = setAt(body, index);
      const arriving = arriveAtBridge(set, steps, glideShare);
      arrivingSideways = addProduct(arrivingSideways, arriving, v128.load(set, at.SIDEWAYS));
      arrivingUpright = addProduct(arrivingUpright, arriving, v128.load(set, at.UPRIGHT));
    }
    const freeSideways = load<f32>(body, at.FREE_VELOCITIES);
    const freeUpright = load<f32>(body + FLOAT_BYTES, at.FREE_VELOCITIES);
    const pullSideways = twiceMean * total(arrivingSideways) - strings * freeSideways;
    const pullUpright = twiceMean * total(arrivingUpright) - strings * freeUpright;
    const sideways = rowTimes(body + at.SOLVER, pullSideways, pullUpright);
    const upright = rowTimes(body + at.SOLVER + FLOAT_BYTES, pullSideways, pullUpright);
    const movesSideways = f32x4.splat(freeSideways + rowTimes(body + at.INSTANT_MOBILITY, sideways, upright));
    const movesUpright = f32x4.splat(
      freeUpright + rowTimes(body + at.INSTANT_MOBILITY + FLOAT_BYTES, sideways, upright),
    );
    driveModes(body, frame, sideways, upright);
    for (let index = 0; index < sets; index++) {
      const set = setAt(body, index);
      const along = addProduct(
        f32x4.mul(movesSideways, v128.load(set, at.SIDEWAYS)),
        movesUpright,
        v128.load(set, at.UPRIGHT),
      );
      stepStrings(set, steps, along, glideShare, noiseShare);
    }
  }
}
