// The far end of the sounding string: the nut, a fret or a fingertip. All the string's own losses are gathered here.
//
// Each shelf is an end that gives a little, against a dashpot and a spring, and so reflects less above its corner.
// It acts on the wave's steps alone. So a hand can change the loss with no jump, whatever constant the wave carries.
import { addProduct, allocate } from '../../../kernels/assembly/rows';
import { SHELF_COUNT } from './layout';

/** Metres, far below hearing. It keeps a muted string from decaying into denormals while another rings. */
const CREEP: f32 = 1e-17;

/** Lanes 0 and 1 are the two polarisations. */
@unmanaged
export class Shelf {
  pole: v128;
  gain: v128;
  gainStep: v128;
  give: v128;
}

@unmanaged
export class Stop {
  lastWave: v128;
  /** Where the end of the string is. */
  end: v128;
  /** The end also moves at right angles to each step, which turns the swing: how far it has, and the factors of that. */
  twist: v128;
  twistPole: v128;
  twistOwn: v128;
  twistCross: v128;
  shelves: usize;
  /** The shelves from this one on have had no gain since the waves were laid. */
  inUse: i32;
  fading: bool;
  /** While a finger carries the string down to a fret: how far it has to go, and its steps. */
  height: f32;
  fall: f32;
  fullFall: f32;
  /** The share of the way to its full speed that soft flesh brings the string in a frame. */
  takeUp: f32;

  @inline shelf(index: i32): Shelf {
    return changetype<Shelf>(this.shelves + <usize>index * offsetof<Shelf>());
  }

  /** Takes a cell's outward lanes, and gives the reflections in the same lanes. */
  @inline reflect(wave: v128): v128 {
    let step = f32x4.sub(wave, this.lastWave);
    this.lastWave = wave;
    if (this.height > 0) this.land();
    if (this.fading) this.fade();
    let end = f32x4.replace_lane(f32x4.splat(0), 0, this.height);
    const creep = f32x4.splat(CREEP);
    for (let at = this.shelves, last = changetype<usize>(this.shelf(this.inUse)); at < last; at += offsetof<Shelf>()) {
      const shelf = changetype<Shelf>(at);
      const before = shelf.give;
      const give = addProduct(addProduct(creep, shelf.pole, before), shelf.gain, step);
      shelf.give = give;
      step = f32x4.sub(f32x4.add(step, before), give);
      end = f32x4.add(end, give);
    }
    const crossed = f32x4.shuffle(step, step, 1, 0, 3, 2);
    const twist = addProduct(
      addProduct(addProduct(creep, this.twistPole, this.twist), this.twistOwn, step),
      this.twistCross,
      crossed,
    );
    this.twist = twist;
    end = f32x4.add(end, twist);
    this.end = end;
    return f32x4.sub(end, wave);
  }

  fade(): void {
    for (let index = 0; index < SHELF_COUNT; index++) {
      const shelf = this.shelf(index);
      shelf.gain = f32x4.add(shelf.gain, shelf.gainStep);
    }
  }

  land(): void {
    this.fall += this.takeUp * (this.fullFall - this.fall);
    this.height = max<f32>(0, this.height - this.fall);
  }

  /** Frames that the upper shelves add to the way there, for the lowest frequencies. */
  length(polarisation: i32): f64 {
    let delay: f64 = 0;
    for (let index = 1; index < SHELF_COUNT; index++) {
      const lanes = this.steadyGive(index);
      delay += polarisation == 0 ? f32x4.extract_lane(lanes, 0) : f32x4.extract_lane(lanes, 1);
    }
    return delay / 2;
  }

  /** How far a shelf has given way under a wave that rises by 1 in each frame. */
  steadyGive(index: i32): v128 {
    const shelf = this.shelf(index);
    return f32x4.div(shelf.gain, f32x4.sub(f32x4.splat(1), shelf.pole));
  }
}

export function createStop(): Stop {
  const stop = changetype<Stop>(allocate(<i32>offsetof<Stop>()));
  stop.shelves = allocate(SHELF_COUNT * <i32>offsetof<Shelf>());
  return stop;
}
