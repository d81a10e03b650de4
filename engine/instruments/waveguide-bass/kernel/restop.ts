// Moving the stop while the string rings. The waves are gathered by place, the waveguide is given its new length, and
// they are laid back where they were. Whatever is then behind the finger is gone, so nothing can build up there.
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
  lastPlace: i32;

  // What is added to the polarisation being laid: a straight line, and the triangle that the pad's force holds.
  atBridge: f64;
  slope: f64;
  pad: Pad;
  kink: f64;
  length: f64;

  row(lane: i32): usize {
    return this.rows + <usize>lane * this.rowBytes;
  }

  /** String that has just been let free lies still. */
  carried(lane: i32, place: f64): f32 {
    return sampleAt(this.row(lane), max(0, min(place, <f64>this.lastPlace)));
  }

  carriedDisplacement(polarisation: i32, place: f64): f32 {
    return this.carried(polarisation, place) + this.carried(polarisation + INWARD, place);
  }

  triangle(place: f64): f64 {
    if (this.kink == 0) return 0;
    let sum: f64 = 0;
    for (let point = 0; point < PAD_POINTS; point++) {
      const apex = this.pad.place(point);
      sum += min(place, apex) * (this.length - max(place, apex));
    }
    return (this.kink * sum) / (PAD_POINTS * this.length);
  }

  /** A shape at rest is two equal waves. */
  laid(lane: i32, place: f64): f32 {
    return this.carried(lane, place) + <f32>((this.atBridge + this.slope * place + this.triangle(place)) / 2);
  }
}

export function createWaves(longest: i32): Waves {
  const waves = changetype<Waves>(allocate(<i32>offsetof<Waves>()));
  waves.rowBytes = bytesOf(longest + GUARD);
  waves.rows = allocate(LANES * (longest + GUARD) * FLOAT_BYTES);
  return waves;
}

function waveAt(guide: Waveguide, lane: i32, place: f64): f32 {
  const inward = lane >= INWARD;
  const rails = guide.rails(lane % POLARISATIONS);
  if (place <= rails.length) {
    return inward ? sampleAt(rails.inward, rails.length - place) : sampleAt(rails.outward, place);
  }
  let along = place - rails.length;
  let index = 0;
  for (; index < CELL_COUNT - 1 && along > guide.cell(index).length(); index++) along -= guide.cell(index).length();
  const cell = guide.cell(index);
  along = min(along, cell.length());
  return cell.sampleAt(lane, inward ? cell.length() - along : along);
}

export function gatherWaves(waves: Waves, guide: Waveguide): void {
  waves.lastPlace = <i32>(max(guide.vertical.length, guide.horizontal.length) + guide.cellsLength()) + 1;
  for (let lane = 0; lane < LANES; lane++) {
    for (let place = 0; place <= waves.lastPlace + 1; place++) {
      store<f32>(waves.row(lane) + bytesOf(place), waveAt(guide, lane, place));
    }
  }
}

/** In place of `gatherWaves`, for a string that has been stopped dead. */
export function forgetWaves(waves: Waves): void {
  waves.lastPlace = 0;
  for (let lane = 0; lane < LANES; lane++) store<u64>(waves.row(lane), 0);
}

/** Returns the step of the outward wave at the stop, from the triangle alone. */
function layPolarisation(waves: Waves, guide: Waveguide, polarisation: i32, height: f64, force: f64): f32 {
  const rails = guide.rails(polarisation);
  const end = rails.length + guide.cellsLength();
  const inward = polarisation + INWARD;
  // Taking a straight line from a shape so that its ends meet the supports can only lower its energy.
  waves.atBridge = rails.saddle - waves.carriedDisplacement(polarisation, 0);
  waves.slope = (height - waves.carriedDisplacement(polarisation, end) - waves.atBridge) / end;
  waves.kink = 2 * force * guide.forceGain;
  waves.length = end + guide.stop.length(polarisation);

  for (let age = 0; age <= rails.whole + 2; age++) {
    store<f32>(rails.outward + bytesOf(age), waves.laid(polarisation, age));
    store<f32>(rails.inward + bytesOf(age), waves.laid(inward, rails.length - age));
  }
  rails.atCells = waves.laid(polarisation, rails.length);
  rails.atBridge = waves.laid(inward, 0);

  let start = rails.length;
  for (let index = 0; index < CELL_COUNT; index++) {
    const cell = guide.cell(index);
    for (let at = 0; at < cell.storeCount(); at++) {
      store<f32>(cell.storeAt(at, polarisation), waves.laid(polarisation, start + cell.ageOf(at)));
      store<f32>(cell.storeAt(at, inward), waves.laid(inward, start + cell.length() - cell.ageOf(at)));
    }
    v128.store(cell.spare(), v128.load(cell.output(0)));
    start += cell.length();
  }
  return <f32>((waves.triangle(end) - waves.triangle(end + 1)) / 2);
}

/** Adds the shape in which the pad holds the string, with a force in newtons, and lifts the far end by `height`. */
export function layWaves(waves: Waves, guide: Waveguide, pad: Pad, up: f64, across: f64, height: f64): void {
  waves.pad = pad;
  const steps = pairOf(
    layPolarisation(waves, guide, VERTICAL, height, up),
    layPolarisation(waves, guide, HORIZONTAL, 0, across),
  );
  const stop = guide.stop;
  const last = guide.cell(CELL_COUNT - 1);
  stop.lastWave = v128.load(last.output(last.sections));
  stop.inUse = SHELF_COUNT;
  while (stop.inUse > 1 && f32x4.extract_lane(stop.shelf(stop.inUse - 1).gain, 0) == 0) stop.inUse--;
  stop.height = <f32>height;
  stop.shelf(0).give = f32x4.splat(0);
  stop.twist = f32x4.splat(0);
  for (let index = 1; index < SHELF_COUNT; index++) stop.shelf(index).give = f32x4.mul(steps, stop.steadyGive(index));
}

/** Sets the finger that `layWaves` left above the fret going down to it. */
export function landFinger(guide: Waveguide, fall: f32, takeUp: f32): void {
  guide.stop.fall = 0;
  guide.stop.fullFall = fall;
  guide.stop.takeUp = takeUp;
}
