// What the selected coils make of one string: the rate of change of their flux.
import { FLOAT_BYTES, MAX_KERNEL_FRAMES } from '../../kernels/layout';
import { PolePiece } from '../../parts/magnetic-pickup';
import { MILLIMETRE, type Seconds } from '../../units';
import type { ModelContext } from '../context';
import type { GuitarFamilyKernels } from '../guitar-family/kernel/compiled';
import * as at from '../guitar-family/kernel/layout';
import type { GuitarString } from '../guitar-family/string/guitar-string';
import type { ElectricValues } from './parameters';
import type { Selector } from './selector';

const TAPS = at.MAX_COILS * at.COIL_TAPS;
const TAP_FLOATS = at.TAP_BYTES / FLOAT_BYTES;
const WEIGHT = at.TAP_WEIGHT / FLOAT_BYTES;
export const PICKUP_BYTES = 2 * TAPS * at.TAP_BYTES + MAX_KERNEL_FRAMES * at.READING_FLOATS * FLOAT_BYTES;

/** Gauss's two points for the mean over a coil's width lie this share of it from the middle. */
const GAUSS_POINT = 0.5 / Math.sqrt(3);
/** A thin string moves faster under the same force but holds less steel, and poles are set to even that out. */
const GAUGE = { exponent: 0.35, massPerLength: 0.002 };
/** Poles that are lowered are made up for by this power of their distance, so that the control is one of tone. */
const DISTANCE = { exponent: 1.2, usual: 0.004 };
/** About the time in which a pick stops a ringing string. */
const DECLICK_TIME: Seconds = 0.0012;
const DECLICK_FLOOR = 1e-12;

/**
 * A gesture can replace the string's motion from one frame to the next, and the selector can replace the coils. The step
 * that either would put in the voltage is held in `declick`, which fades.
 */
export class StringPickups {
  /** Set when the coils have changed. */
  stale = true;
  private restarts = 0;
  private readonly pole = new PolePiece(at.READING_FLOATS);
  private sensitivity = NaN;
  private lastFlux = 0;
  private lastEmf = 0;
  private declick = 0;
  private readonly declickDecay: number = NaN;
  private readonly call: GuitarFamilyKernels['call'];
  private readonly taps: Float32Array;
  private readonly tapAddresses: Uint32Array;
  private readonly tapNodes = new Int32Array(TAPS);
  /** The same frames, from each of the first frame's values on. */
  private readonly readings: readonly Float32Array[];
  private readonly fluxes = new Float64Array(MAX_KERNEL_FRAMES);

  constructor(
    kernels: GuitarFamilyKernels,
    private readonly context: ModelContext<ElectricValues>,
    private readonly string: GuitarString,
    private readonly selector: Selector,
  ) {
    this.call = kernels.call;
    this.taps = kernels.newFloats(TAPS * TAP_FLOATS);
    this.tapAddresses = new Uint32Array(kernels.memory, this.taps.byteOffset, this.taps.length);
    const readings = kernels.newFloats(MAX_KERNEL_FRAMES * at.READING_FLOATS);
    this.readings = Array.from({ length: at.READING_FLOATS }, (_, first) => readings.subarray(first));
    this.declickDecay = Math.exp(-1 / (DECLICK_TIME * context.rate));
  }

  clear(): void {
    this.lastFlux = this.lastEmf = this.declick = 0;
    this.stale = true;
  }

  /** Comes before the string is stepped. */
  prepare(): void {
    if (!this.stale && this.restarts === this.string.restarts) return;
    this.stale = false;
    this.restarts = this.string.restarts;
    this.placeTaps();
    this.rejoin();
  }

  /** Adds the frames that the string has just stepped. */
  sense(emf: Float64Array, frames: number): void {
    const { readings, fluxes, pole, declickDecay, selector } = this;
    const { awake } = this.string;
    if (!awake && this.lastEmf === 0 && this.declick === 0) return;
    if (!awake) {
      this.declick += this.lastEmf;
      this.lastEmf = 0;
    }
    fluxes.fill(awake ? 0 : this.lastFlux, 0, frames);
    for (let coil = 0; awake && coil < selector.count; coil++) {
      pole.gain = this.sensitivity * selector.gains[coil];
      pole.add(readings[2 * coil], readings[2 * coil + 1], fluxes, frames);
    }
    let { lastFlux, lastEmf, declick } = this;
    for (let frame = 0; frame < frames; frame++) {
      lastEmf = fluxes[frame] - lastFlux;
      lastFlux = fluxes[frame];
      declick *= declickDecay;
      emf[frame] += lastEmf + declick;
    }
    this.lastFlux = lastFlux;
    this.lastEmf = lastEmf;
    this.declick = declick;
  }

  tick(): void {
    if (Math.abs(this.declick) < DECLICK_FLOOR) this.declick = 0;
  }

  private placeTaps(): void {
    const { selector, taps } = this;
    const { values, rate } = this.context;
    const { fdtd } = this.string;
    const { positions, design } = fdtd.grid;
    this.pole.distance = values.pickupDistance * MILLIMETRE;
    this.pole.place();
    this.sensitivity =
      rate *
      (design.massPerLength / GAUGE.massPerLength) ** GAUGE.exponent *
      (this.pole.distance / DISTANCE.usual) ** DISTANCE.exponent;
    for (let point = 0; point < 2 * selector.count; point++) {
      const aside = (2 * (point & 1) - 1) * GAUSS_POINT * values.pickupWidth * MILLIMETRE;
      const position = selector.positions[point >> 1] + aside;
      let node = 0;
      while (positions[node + 1] <= position) node++;
      const share = (position - positions[node]) / (positions[node + 1] - positions[node]);
      for (let side = 0; side < 2; side++) {
        const tap = 2 * point + side;
        this.tapNodes[tap] = node + side;
        this.tapAddresses[tap * TAP_FLOATS] = fdtd.addressOf(node + side);
        taps[tap * TAP_FLOATS + WEIGHT] = (side === 0 ? 1 - share : share) / 2;
      }
    }
    this.call.setStringCoils(fdtd.address, taps.byteOffset, selector.count, this.readings[0].byteOffset);
  }

  /** Finds the flux and the voltage as if the string and the coils had always been as they now are. */
  private rejoin(): void {
    const { fdtd } = this.string;
    let earlierFlux = 0;
    for (let framesAgo = 1; framesAgo >= 0; framesAgo--) {
      const steps = framesAgo * fdtd.grid.substeps;
      earlierFlux = this.lastFlux;
      this.lastFlux = 0;
      for (let coil = 0; coil < this.selector.count; coil++) {
        let up = 0;
        let across = 0;
        for (let tap = coil * at.COIL_TAPS; tap < (coil + 1) * at.COIL_TAPS; tap++) {
          const node = this.tapNodes[tap];
          const weight = this.taps[tap * TAP_FLOATS + WEIGHT];
          up += weight * (fdtd.read(node, at.NODE_DISPLACEMENT) - steps * fdtd.read(node, at.NODE_VELOCITY));
          across += weight * (fdtd.read(node, at.ACROSS) - steps * fdtd.read(node, at.NODE_VELOCITY + at.ACROSS));
        }
        this.pole.up = up;
        this.pole.across = across;
        this.pole.read();
        this.lastFlux += this.sensitivity * this.selector.gains[coil] * this.pole.flux;
      }
    }
    const emf = this.lastFlux - earlierFlux;
    this.declick += this.lastEmf - emf;
    this.lastEmf = emf;
  }
}
