// The far end of the sounding string: the nut, a fret or a fingertip. All the string's own losses are lumped here, as
// in Nika 2017, section 5.1.2. With velocity = wave[n] - wave[n - 1], each shelf in turn does
//
//   deflection[n] = pole * deflection[n - 1] + gain * velocity
//   velocity     -= deflection[n] - deflection[n - 1]
//
// and the reflection is height + rotation + the sum of the deflections - wave.
//
// The shelves and the rotation are derived here. A shelf is an end that yields a little, against a dashpot and a
// spring, and so reflects less above its corner. It acts on the wave's velocity alone, so a hand can change the loss
// with no jump, whatever constant the wave carries.
import { addProduct, allocate } from '../../../kernels/assembly/rows';
import { SHELF_COUNT } from './layout';

/** Metres, far below hearing. It keeps a muted string from decaying into denormals while another rings. */
const DENORMAL_GUARD: f32 = 1e-17;

/** Lanes 0 and 1 are the two polarisations. */
@unmanaged
export class Shelf {
  pole: v128;
  gain: v128;
  gainStep: v128;
  deflection: v128;
}

@unmanaged
export class Stop {
  lastWave: v128;
  /** Where the end of the string is. */
  end: v128;
  /**
   * The end also moves at right angles to the wave's velocity, which turns the swing: how far, and the
   * coefficients.
   */
  rotation: v128;
  rotationPole: v128;
  rotationOwn: v128;
  rotationCross: v128;
  shelves: usize;
  /** The shelves from this one on have had no gain since the waves were restored. */
  inUse: i32;
  fading: bool;
  /** While a finger carries the string down to a fret: how far it has to go, and its speed now and at most. */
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
    let velocity = f32x4.sub(wave, this.lastWave);
    this.lastWave = wave;
    if (this.height > 0) this.land();
    if (this.fading) this.fade();
    let end = f32x4.replace_lane(f32x4.splat(0), 0, this.height);
    const guard = f32x4.splat(DENORMAL_GUARD);
    for (let at = this.shelves, last = changetype<usize>(this.shelf(this.inUse)); at < last; at += offsetof<Shelf>()) {
      const shelf = changetype<Shelf>(at);
      const before = shelf.deflection;
      const deflection = addProduct(addProduct(guard, shelf.pole, before), shelf.gain, velocity);
      shelf.deflection = deflection;
      velocity = f32x4.sub(f32x4.add(velocity, before), deflection);
      end = f32x4.add(end, deflection);
    }
    const crossed = f32x4.shuffle(velocity, velocity, 1, 0, 3, 2);
    const rotation = addProduct(
      addProduct(addProduct(guard, this.rotationPole, this.rotation), this.rotationOwn, velocity),
      this.rotationCross,
      crossed,
    );
    this.rotation = rotation;
    end = f32x4.add(end, rotation);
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
      const lanes = this.steadyDeflection(index);
      delay += polarisation == 0 ? f32x4.extract_lane(lanes, 0) : f32x4.extract_lane(lanes, 1);
    }
    return delay / 2;
  }

  /** How far a shelf has given way under a wave that rises by 1 in each frame. */
  steadyDeflection(index: i32): v128 {
    const shelf = this.shelf(index);
    return f32x4.div(shelf.gain, f32x4.sub(f32x4.splat(1), shelf.pole));
  }
}

export function createStop(): Stop {
  const stop = changetype<Stop>(allocate(<i32>offsetof<Stop>()));
  stop.shelves = allocate(SHELF_COUNT * <i32>offsetof<Shelf>());
  return stop;
}
