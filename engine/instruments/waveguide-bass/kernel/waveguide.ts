// One string in two polarisations, from the bridge to wherever it is stopped. layout.ts draws it. Each polarisation is
// a waveguide of its own, as in Nika 2017, section 5.1.3. This file only hands each part's output to its neighbours:
// rails.ts, cell.ts and stop.ts have the update equations.
import { addProduct, allocate, bytesOf } from '../../../kernels/assembly/rows';
import { VECTOR_BYTES } from '../../../kernels/layout';
import { Cell, createRingBuffer, INWARD, RingBuffer, SLOT_BYTES } from './cell';
import { CELL_COUNT, RAIL_MARGIN, SHORTEST_CELL, VERTICAL } from './layout';
import { createRails, Rails } from './rails';
import { createStop, Stop } from './stop';

const CELL_BYTES = (<i32>offsetof<Cell>() + VECTOR_BYTES - 1) & -VECTOR_BYTES;
/** A delay must grow more slowly than time passes, or it would read what has already been thrown away. */
const FASTEST_GLIDE = 0.5;

function stepTowards(from: f64, to: f64, frames: i32): f64 {
  return max(-FASTEST_GLIDE, min((to - from) / frames, FASTEST_GLIDE));
}

export function pairOf(vertical: f32, horizontal: f32): v128 {
  return f32x4.replace_lane(f32x4.replace_lane(f32x4.splat(0), 0, vertical), 1, horizontal);
}

/**
 * What enters a cell: the outward waves from its neighbour on the bridge's side, and the inward ones from the
 * other.
 */
function entering(nearer: v128, further: v128): v128 {
  return f32x4.shuffle(nearer, further, 0, 1, 6, 7);
}

/** One first-order allpass. Its last input is at `at`, where the present one is left, and its last output a slot on. */
function disperse(at: usize, allpass: v128, wave: v128): v128 {
  const output = addProduct(v128.load(at), allpass, f32x4.sub(wave, v128.load(at, SLOT_BYTES)));
  v128.store(at, wave);
  return output;
}

@unmanaged
export class Waveguide {
  vertical: Rails;
  horizontal: Rails;
  cells: usize;
  ring: RingBuffer;
  stop: Stop;
  cellsGlide: bool;
  /** From the bridge to the stop, for the vertical waves. It follows a glide once in each tick. */
  length: f64;
  /** The wave that one newton sends each way in one frame. */
  forceGain: f64;

  @inline cell(index: i32): Cell {
    return changetype<Cell>(this.cells + <usize>(index * CELL_BYTES));
  }

  rails(polarisation: i32): Rails {
    return polarisation == VERTICAL ? this.vertical : this.horizontal;
  }

  /** Steps all but the reflection at the bridge. */
  @inline advance(): void {
    const vertical = this.vertical;
    const horizontal = this.horizontal;
    vertical.advance();
    horizontal.advance();
    if (this.cellsGlide) this.glideCells();

    const ring = this.ring;
    const slots = ring.slots;
    const mask = ring.mask;
    const newest = (ring.newest - SLOT_BYTES) & mask;
    ring.newest = newest;
    let at = ring.outputs;
    let first = this.cell(0).delayed(slots, newest, mask, v128.load(at));
    let second = this.cell(1).delayed(slots + VECTOR_BYTES, newest, mask, v128.load(at, VECTOR_BYTES));
    let third = this.cell(2).delayed(slots + 2 * VECTOR_BYTES, newest, mask, v128.load(at, 2 * VECTOR_BYTES));
    let fourth = this.cell(3).delayed(slots + 3 * VECTOR_BYTES, newest, mask, v128.load(at, 3 * VECTOR_BYTES));
    // All the cells of a string have the same sections.
    const allpass = this.cell(0).sectionAllpass;
    for (const end = at + <usize>(this.cell(0).sections * SLOT_BYTES); at < end; at += SLOT_BYTES) {
      first = disperse(at, allpass, first);
      second = disperse(at + VECTOR_BYTES, allpass, second);
      third = disperse(at + 2 * VECTOR_BYTES, allpass, third);
      fourth = disperse(at + 3 * VECTOR_BYTES, allpass, fourth);
    }
    v128.store(at, first);
    v128.store(at, second, VECTOR_BYTES);
    v128.store(at, third, 2 * VECTOR_BYTES);
    v128.store(at, fourth, 3 * VECTOR_BYTES);

    store<f32>(vertical.inward, f32x4.extract_lane(first, 2));
    store<f32>(horizontal.inward, f32x4.extract_lane(first, 3));
    const inputs = slots + newest;
    v128.store(inputs, entering(pairOf(vertical.atCells, horizontal.atCells), second));
    v128.store(inputs, entering(first, third), VECTOR_BYTES);
    v128.store(inputs, entering(second, fourth), 2 * VECTOR_BYTES);
    v128.store(inputs, f32x4.shuffle(third, this.stop.reflect(fourth), 0, 1, 4, 5), 3 * VECTOR_BYTES);
  }

  glideCells(): void {
    for (let index = 0; index < CELL_COUNT; index++) {
      const cell = this.cell(index);
      cell.setDelays(cell.delay + cell.delayStep, cell.sectionDelay + cell.sectionStep);
    }
  }

  cellsLength(): f64 {
    let length: f64 = 0;
    for (let index = 0; index < CELL_COUNT; index++) length += this.cell(index).length();
    return length;
  }

  /** The position on the rails that is nearest to a share of the way from the bridge to the stop. */
  @inline positionOf(share: f64): f64 {
    const vertical = this.vertical.length;
    const horizontal = this.horizontal.length;
    const last = (vertical < horizontal ? vertical : horizontal) - RAIL_MARGIN;
    const position = share * this.length;
    if (position > last) return last;
    return position < RAIL_MARGIN ? RAIL_MARGIN : position;
  }

  /** The vertical wave that is leaving a cell's near end for the bridge. */
  leavingInward(cell: i32): usize {
    return cell == 0 ? this.vertical.inward : this.cell(cell - 1).slot(0) + bytesOf(INWARD);
  }

  displacementBefore(cell: i32): f32 {
    return load<f32>(this.cell(cell).slot(0)) + load<f32>(this.leavingInward(cell));
  }

  /** Like `Rails.push`, at a cell's near end. Here the stop's side is the shorter, so the constant goes there. */
  pushBefore(cell: i32, wave: f32): void {
    this.shiftCells(cell, pairOf(-wave, 0));
    const outward = this.cell(cell).slot(0);
    store<f32>(outward, load<f32>(outward) + wave);
    store<f32>(this.leavingInward(cell), load<f32>(this.leavingInward(cell)) + wave);
  }

  shiftCells(from: i32, outward: v128): void {
    const amounts = f32x4.shuffle(outward, f32x4.neg(outward), 0, 1, 4, 5);
    for (let index = from; index < CELL_COUNT; index++) this.cell(index).shift(amounts);
    this.stop.lastWave = f32x4.add(this.stop.lastWave, outward);
  }

  /** Takes out the constant that forces have left in the waves, which would cost float32 its precision. */
  centre(): void {
    const vertical = -load<f32>(this.vertical.outward);
    const horizontal = -load<f32>(this.horizontal.outward);
    this.vertical.shift(vertical);
    this.horizontal.shift(horizontal);
    this.shiftCells(0, pairOf(vertical, horizontal));
  }
}

export function createWaveguide(longest: i32, longestCell: i32): Waveguide {
  const waveguide = changetype<Waveguide>(allocate(<i32>offsetof<Waveguide>()));
  waveguide.vertical = createRails(longest);
  waveguide.horizontal = createRails(longest);
  waveguide.cells = allocate(CELL_COUNT * CELL_BYTES);
  waveguide.ring = createRingBuffer(longestCell);
  for (let index = 0; index < CELL_COUNT; index++) {
    const cell = waveguide.cell(index);
    cell.ring = waveguide.ring;
    cell.offset = index * VECTOR_BYTES;
    cell.setDelays(SHORTEST_CELL, 1);
  }
  waveguide.stop = createStop();
  return waveguide;
}

// Each of these glides to its values over `frames`, and `holdWaveguide` must follow when those have passed.
// With 0 frames they jump, which is only for between `saveWaves` and `restoreWaves`.

export function setRails(waveguide: Waveguide, vertical: f64, horizontal: f64, length: f64, frames: i32): void {
  waveguide.length = length;
  if (frames == 0) {
    waveguide.vertical.setLength(vertical);
    waveguide.horizontal.setLength(horizontal);
    return;
  }
  waveguide.vertical.lengthStep = stepTowards(waveguide.vertical.length, vertical, frames);
  waveguide.horizontal.lengthStep = stepTowards(waveguide.horizontal.length, horizontal, frames);
}

export function setCell(
  waveguide: Waveguide,
  index: i32,
  delay: f64,
  sections: i32,
  sectionDelay: f64,
  frames: i32,
): void {
  const cell = waveguide.cell(index);
  if (frames == 0) {
    cell.sections = sections;
    cell.setDelays(delay, sectionDelay);
    return;
  }
  cell.delayStep = stepTowards(cell.delay, delay, frames);
  cell.sectionStep = (sectionDelay - cell.sectionDelay) / frames;
  waveguide.cellsGlide = true;
}

export function setShelf(
  waveguide: Waveguide,
  index: i32,
  pole: f32,
  vertical: f32,
  horizontal: f32,
  frames: i32,
): void {
  const shelf = waveguide.stop.shelf(index);
  const gain = pairOf(vertical, horizontal);
  shelf.pole = pairOf(pole, pole);
  if (vertical > 0) waveguide.stop.inUse = max(waveguide.stop.inUse, index + 1);
  if (frames == 0) {
    shelf.gain = gain;
    return;
  }
  shelf.gainStep = f32x4.div(f32x4.sub(gain, shelf.gain), f32x4.splat(<f32>frames));
  waveguide.stop.fading = true;
}

/** Each reflection is turned by `angle` from horizontal to vertical, and loses the share `loss`. */
export function setSwirl(waveguide: Waveguide, angle: f32, loss: f32, pole: f32): void {
  waveguide.stop.rotationCross = pairOf(angle, -angle);
  waveguide.stop.rotationOwn = pairOf(loss, loss);
  waveguide.stop.rotationPole = pairOf(pole, pole);
}

export function holdWaveguide(waveguide: Waveguide): void {
  waveguide.vertical.lengthStep = waveguide.horizontal.lengthStep = 0;
  waveguide.cellsGlide = waveguide.stop.fading = false;
}

/**
 * Returns the sum of all the waves' squared velocities. Times the impedance and the rate, that is the string's
 * energy.
 */
export function measureWaveguide(waveguide: Waveguide): f64 {
  waveguide.centre();
  waveguide.vertical.measure();
  waveguide.horizontal.measure();
  let sum = waveguide.vertical.squaredVelocities + waveguide.horizontal.squaredVelocities;
  for (let index = 0; index < CELL_COUNT; index++) sum += waveguide.cell(index).squaredVelocities();
  return sum;
}

/** From the last `measureWaveguide`, in metres per frame. */
export function speedOf(waveguide: Waveguide, polarisation: i32): f32 {
  return waveguide.rails(polarisation).speed;
}
