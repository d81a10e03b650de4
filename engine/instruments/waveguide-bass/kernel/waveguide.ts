// One string in two polarisations, from the bridge to wherever it is stopped. layout.ts draws it.
import { addProduct, allocate, bytesOf } from '../../../kernels/assembly/rows';
import { VECTOR_BYTES } from '../../../kernels/layout';
import { Cell, createRing, INWARD, Ring, STAGE_BYTES } from './cell';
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

/** What enters a cell: the outward waves from its neighbour on the bridge's side, and the inward ones from the other. */
function entering(nearer: v128, further: v128): v128 {
  return f32x4.shuffle(nearer, further, 0, 1, 6, 7);
}

/** One first-order allpass. Its last input is at `at`, where the present one is left, and its last output a stage on. */
function disperse(at: usize, allpass: v128, wave: v128): v128 {
  const output = addProduct(v128.load(at), allpass, f32x4.sub(wave, v128.load(at, STAGE_BYTES)));
  v128.store(at, wave);
  return output;
}

@unmanaged
export class Waveguide {
  vertical: Rails;
  horizontal: Rails;
  cells: usize;
  ring: Ring;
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
    const newest = (ring.newest - STAGE_BYTES) & mask;
    ring.newest = newest;
    let at = ring.outputs;
    let first = this.cell(0).delayed(slots, newest, mask, v128.load(at));
    let second = this.cell(1).delayed(slots + VECTOR_BYTES, newest, mask, v128.load(at, VECTOR_BYTES));
    let third = this.cell(2).delayed(slots + 2 * VECTOR_BYTES, newest, mask, v128.load(at, 2 * VECTOR_BYTES));
    let fourth = this.cell(3).delayed(slots + 3 * VECTOR_BYTES, newest, mask, v128.load(at, 3 * VECTOR_BYTES));
    // All the cells of a string have the same sections.
    const allpass = this.cell(0).sectionAllpass;
    for (const end = at + <usize>(this.cell(0).sections * STAGE_BYTES); at < end; at += STAGE_BYTES) {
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

  /** The place on the rails that is nearest to a share of the way from the bridge to the stop. */
  @inline placeOf(share: f64): f64 {
    const vertical = this.vertical.length;
    const horizontal = this.horizontal.length;
    const last = (vertical < horizontal ? vertical : horizontal) - RAIL_MARGIN;
    const place = share * this.length;
    if (place > last) return last;
    return place < RAIL_MARGIN ? RAIL_MARGIN : place;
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
  const guide = changetype<Waveguide>(allocate(<i32>offsetof<Waveguide>()));
  guide.vertical = createRails(longest);
  guide.horizontal = createRails(longest);
  guide.cells = allocate(CELL_COUNT * CELL_BYTES);
  guide.ring = createRing(longestCell);
  for (let index = 0; index < CELL_COUNT; index++) {
    const cell = guide.cell(index);
    cell.ring = guide.ring;
    cell.offset = index * VECTOR_BYTES;
    cell.setDelays(SHORTEST_CELL, 1);
  }
  guide.stop = createStop();
  return guide;
}

// Each of these glides to its values over `frames`, and `holdWaveguide` must follow when those have passed.
// With 0 frames they jump, which is only for between `gatherWaves` and `layWaves`.

export function setRails(guide: Waveguide, vertical: f64, horizontal: f64, length: f64, frames: i32): void {
  guide.length = length;
  if (frames == 0) {
    guide.vertical.setLength(vertical);
    guide.horizontal.setLength(horizontal);
    return;
  }
  guide.vertical.lengthStep = stepTowards(guide.vertical.length, vertical, frames);
  guide.horizontal.lengthStep = stepTowards(guide.horizontal.length, horizontal, frames);
}

export function setCell(guide: Waveguide, index: i32, delay: f64, sections: i32, sectionDelay: f64, frames: i32): void {
  const cell = guide.cell(index);
  if (frames == 0) {
    cell.sections = sections;
    cell.setDelays(delay, sectionDelay);
    return;
  }
  cell.delayStep = stepTowards(cell.delay, delay, frames);
  cell.sectionStep = (sectionDelay - cell.sectionDelay) / frames;
  guide.cellsGlide = true;
}

export function setShelf(guide: Waveguide, index: i32, pole: f32, vertical: f32, horizontal: f32, frames: i32): void {
  const shelf = guide.stop.shelf(index);
  const gain = pairOf(vertical, horizontal);
  shelf.pole = pairOf(pole, pole);
  if (vertical > 0) guide.stop.inUse = max(guide.stop.inUse, index + 1);
  if (frames == 0) {
    shelf.gain = gain;
    return;
  }
  shelf.gainStep = f32x4.div(f32x4.sub(gain, shelf.gain), f32x4.splat(<f32>frames));
  guide.stop.fading = true;
}

/** Each reflection is turned by `angle` from horizontal to vertical, and loses the share `loss`. */
export function setSwirl(guide: Waveguide, angle: f32, loss: f32, pole: f32): void {
  guide.stop.twistCross = pairOf(angle, -angle);
  guide.stop.twistOwn = pairOf(loss, loss);
  guide.stop.twistPole = pairOf(pole, pole);
}

export function holdWaveguide(guide: Waveguide): void {
  guide.vertical.lengthStep = guide.horizontal.lengthStep = 0;
  guide.cellsGlide = guide.stop.fading = false;
}

/** Returns the sum of all the waves' squared steps. Times the impedance and the rate, that is the string's energy. */
export function surveyWaveguide(guide: Waveguide): f64 {
  guide.centre();
  guide.vertical.survey();
  guide.horizontal.survey();
  let sum = guide.vertical.squaredSteps + guide.horizontal.squaredSteps;
  for (let index = 0; index < CELL_COUNT; index++) sum += guide.cell(index).squaredSteps();
  return sum;
}

/** From the last survey, in metres per frame. */
export function speedOf(guide: Waveguide, polarisation: i32): f32 {
  return guide.rails(polarisation).speed;
}
