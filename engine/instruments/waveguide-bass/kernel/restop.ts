// Moves the stop while the string rings. The waves are saved by position, the waveguide is given its new length, and
// they are restored where they were:
//
//   wave(x) = saved(x) + (line(x) + triangle(x)) / 2
//
// The line brings the string's ends onto their supports, and the triangle is the shape in which a plectrum holds it.
// Whatever is then behind the finger is gone, so nothing can build up there. This is derived here, in place of the
// finger of Nika 2017, section 5.2.3, which presses with a force.
import { allocate, bytesOf } from '../../../kernels/assembly/rows';
import { FLOAT_BYTES, LANES } from '../../../kernels/layout';
import { INWARD } from './cell';
import { CELL_COUNT, HORIZONTAL, PAD_POINTS, POLARISATIONS, SHELF_COUNT, VERTICAL } from './layout';
import { Pad } from './pad';
import { sampleAt } from './rails';
import { pairOf, Waveguide } from './waveguide';

const GUARD = 4;

/** A row for each lane of a cell, with a sample for each frame of travel from the bridge. */
@unmanaged
export class Waves {
  rows: usize;
  rowBytes: usize;
  lastPosition: i32;

  // What is added to the polarisation being restored: a straight line, and the triangle that the pad's force holds.
  atBridge: f64;
  slope: f64;
  /** float64: the pad's points. */
  apexes: usize;
  kink: f64;
  length: f64;

  row(lane: i32): usize {
    return this.rows + <usize>lane * this.rowBytes;
  }

  /** String that has just been let free lies still. */
  saved(lane: i32, position: f64): f32 {
    return sampleAt(this.row(lane), max(0, min(position, <f64>this.lastPosition)));
  }

  savedDisplacement(polarisation: i32, position: f64): f32 {
    return this.saved(polarisation, position) + this.saved(polarisation + INWARD, position);
  }

  triangle(position: f64): f64 {
    if (this.kink == 0) return 0;
    let sum: f64 = 0;
    for (let point = 0; point < PAD_POINTS; point++) {
      const apex = load<f64>(this.apexes + point * sizeof<f64>());
      sum += position < apex ? position * (this.length - apex) : apex * (this.length - position);
    }
    return (this.kink * sum) / (PAD_POINTS * this.length);
  }

  /** A shape at rest is two equal waves. */
  restored(lane: i32, position: f64): f32 {
    return this.saved(lane, position) + <f32>((this.atBridge + this.slope * position + this.triangle(position)) / 2);
  }
}

export function createWaves(longest: i32): Waves {
  const waves = changetype<Waves>(allocate(<i32>offsetof<Waves>()));
  waves.rowBytes = bytesOf(longest + GUARD);
  waves.rows = allocate(LANES * (longest + GUARD) * FLOAT_BYTES);
  waves.apexes = allocate(PAD_POINTS * <i32>sizeof<f64>());
  return waves;
}

function waveAt(waveguide: Waveguide, lane: i32, position: f64): f32 {
  const inward = lane >= INWARD;
  const rails = waveguide.rails(lane % POLARISATIONS);
  if (position <= rails.length) {
    return inward ? sampleAt(rails.inward, rails.length - position) : sampleAt(rails.outward, position);
  }
  let along = position - rails.length;
  let index = 0;
  for (; index < CELL_COUNT - 1 && along > waveguide.cell(index).length(); index++)
    along -= waveguide.cell(index).length();
  const cell = waveguide.cell(index);
  along = min(along, cell.length());
  return cell.sampleAt(lane, inward ? cell.length() - along : along);
}

export function saveWaves(waves: Waves, waveguide: Waveguide): void {
  waves.lastPosition = <i32>(max(waveguide.vertical.length, waveguide.horizontal.length) + waveguide.cellsLength()) + 1;
  for (let lane = 0; lane < LANES; lane++) {
    for (let position = 0; position <= waves.lastPosition + 1; position++) {
      store<f32>(waves.row(lane) + bytesOf(position), waveAt(waveguide, lane, position));
    }
  }
}

/** In place of `saveWaves`, for a string that has been stopped dead. */
export function clearWaves(waves: Waves): void {
  waves.lastPosition = 0;
  for (let lane = 0; lane < LANES; lane++) store<u64>(waves.row(lane), 0);
}

/** Returns the velocity of the outward wave at the stop, from the triangle alone. */
function restorePolarisation(waves: Waves, waveguide: Waveguide, polarisation: i32, height: f64, force: f64): f32 {
  const rails = waveguide.rails(polarisation);
  const end = rails.length + waveguide.cellsLength();
  const inward = polarisation + INWARD;
  // Taking a straight line from a shape so that its ends meet the supports can only lower its energy.
  waves.atBridge = rails.saddle - waves.savedDisplacement(polarisation, 0);
  waves.slope = (height - waves.savedDisplacement(polarisation, end) - waves.atBridge) / end;
  waves.kink = 2 * force * waveguide.forceGain;
  waves.length = end + waveguide.stop.length(polarisation);

  for (let age = 0; age <= rails.whole + 2; age++) {
    store<f32>(rails.outward + bytesOf(age), waves.restored(polarisation, age));
    store<f32>(rails.inward + bytesOf(age), waves.restored(inward, rails.length - age));
  }
  rails.atCells = waves.restored(polarisation, rails.length);
  rails.atBridge = waves.restored(inward, 0);

  let start = rails.length;
  for (let index = 0; index < CELL_COUNT; index++) {
    const cell = waveguide.cell(index);
    for (let at = 0; at < cell.storeCount(); at++) {
      store<f32>(cell.storeAt(at, polarisation), waves.restored(polarisation, start + cell.ageOf(at)));
      store<f32>(cell.storeAt(at, inward), waves.restored(inward, start + cell.length() - cell.ageOf(at)));
    }
    v128.store(cell.spare(), v128.load(cell.output(0)));
    start += cell.length();
  }
  return <f32>((waves.triangle(end) - waves.triangle(end + 1)) / 2);
}

/** Adds the shape in which the pad holds the string, with a force in newtons, and lifts the far end by `height`. */
export function restoreWaves(waves: Waves, waveguide: Waveguide, pad: Pad, up: f64, across: f64, height: f64): void {
  for (let point = 0; point < PAD_POINTS; point++)
    store<f64>(waves.apexes + point * sizeof<f64>(), pad.position(point));
  const velocities = pairOf(
    restorePolarisation(waves, waveguide, VERTICAL, height, up),
    restorePolarisation(waves, waveguide, HORIZONTAL, 0, across),
  );
  const stop = waveguide.stop;
  const last = waveguide.cell(CELL_COUNT - 1);
  stop.lastWave = v128.load(last.output(last.sections));
  stop.inUse = SHELF_COUNT;
  while (stop.inUse > 1 && f32x4.extract_lane(stop.shelf(stop.inUse - 1).gain, 0) == 0) stop.inUse--;
  stop.height = <f32>height;
  stop.shelf(0).deflection = f32x4.splat(0);
  stop.rotation = f32x4.splat(0);
  for (let index = 1; index < SHELF_COUNT; index++)
    stop.shelf(index).deflection = f32x4.mul(velocities, stop.steadyDeflection(index));
}

/** Sets the finger that `restoreWaves` left above the fret going down to it. */
export function landFinger(waveguide: Waveguide, fall: f32, takeUp: f32): void {
  waveguide.stop.fall = 0;
  waveguide.stop.fullFall = fall;
  waveguide.stop.takeUp = takeUp;
}
