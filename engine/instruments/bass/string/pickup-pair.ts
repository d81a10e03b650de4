import { MAX_KERNEL_FRAMES } from '../../../kernels/layout';
import { PolePiece } from '../../../parts/magnetic-pickup';
import type { StiffString } from '../../../parts/stiff-string';
import { type Hertz, type Metres, MILLIMETRE, PERCENT, type Seconds } from '../../../units';
import { REFERENCE_MASS_PER_LENGTH } from '../build';
import type { Electronics } from '../electronics';
import type { BassValues } from '../parameters';

export const NECK = 0;
export const BRIDGE = 1;
/** About the time in which a fingertip stops a ringing string. */
export const DECLICK_TIME: Seconds = 0.0015;
const DECLICK_FLOOR = 1e-8;
/** A thin string moves faster under the same force but holds less steel, and pole pieces are set to even that out. */
const GAUGE_EXPONENT = 0.4;

/** Scratch, which keeps nothing from one use to the next. */
const FLUXES = new Float64Array(MAX_KERNEL_FRAMES);

/** A string's displacement over the two pickups in one frame. */
export class Reading {
  neckUp: Metres = 0;
  neckAcross: Metres = 0;
  bridgeUp: Metres = 0;
  bridgeAcross: Metres = 0;
}

/**
 * What one pickup makes of one string: the rate of change of its flux.
 *
 * A gesture can replace the string's motion from one frame to the next, where a real hand would take a moment. The
 * step that this would put in the voltage is held in `declick`, which fades.
 */
class Pickup {
  gain = NaN;
  lastFlux = NaN;
  lastEmf = NaN;
  declick = NaN;
  /** The flux of the frame before a jump. */
  earlierFlux = NaN;

  constructor(
    private readonly pole: PolePiece,
    private readonly up: Float32Array,
    private readonly across: Float32Array,
    private readonly declickDecay: number,
  ) {}

  sense(emf: Float64Array, frames: number): void {
    const { pole, gain, declickDecay } = this;
    let { lastFlux, lastEmf, declick } = this;
    if (gain === 0 && lastFlux === 0 && lastEmf === 0 && declick === 0) return;
    FLUXES.fill(0, 0, frames);
    pole.gain = gain;
    pole.add(this.up, this.across, FLUXES, frames);
    for (let frame = 0; frame < frames; frame++) {
      const flux = FLUXES[frame];
      lastEmf = flux - lastFlux;
      lastFlux = flux;
      declick *= declickDecay;
      emf[frame] += lastEmf + declick;
    }
    this.lastFlux = lastFlux;
    this.lastEmf = lastEmf;
    this.declick = declick;
  }
}

/** The two pickups under one string. */
export class PickupPair {
  private readonly pole = new PolePiece();
  private readonly pickups: readonly Pickup[];

  /** `up` and `across` hold the frames of the string's displacement over the NECK and BRIDGE pickups. */
  constructor(
    private readonly rate: Hertz,
    up: readonly Float32Array[],
    across: readonly Float32Array[],
  ) {
    const declickDecay = Math.exp(-1 / (DECLICK_TIME * rate));
    this.pickups = [NECK, BRIDGE].map((index) => new Pickup(this.pole, up[index], across[index], declickDecay));
    this.clear();
    this.pole.distance = MILLIMETRE;
    this.pole.place();
    for (const pickup of this.pickups) pickup.gain = 0;
  }

  adjust(values: BassValues, string: StiffString): void {
    const { pole, pickups } = this;
    pole.distance = values.pickupDistance * MILLIMETRE;
    pole.place();
    const sensitivity = this.rate * (string.massPerLength / REFERENCE_MASS_PER_LENGTH) ** GAUGE_EXPONENT;
    const blend = values.blend * PERCENT;
    // In parallel it is the circuit that blends them. In series both are at full strength in the middle.
    const boost = values.wiring === 'series' ? 2 : 1;
    const parallel = values.wiring === 'parallel';
    pickups[NECK].gain = sensitivity * (parallel ? 1 : Math.min(1, boost * (1 - blend)));
    pickups[BRIDGE].gain = sensitivity * (parallel ? 1 : Math.min(1, boost * blend));
  }

  clear(): void {
    for (const pickup of this.pickups) pickup.lastFlux = pickup.lastEmf = pickup.declick = 0;
  }

  /** Call after any jump in the string's motion or in the pickups, with the frame before if the voltage has jumped too. */
  rejoin(now: Reading, before?: Reading): void {
    if (before) this.moveTo(before);
    for (const pickup of this.pickups) pickup.earlierFlux = pickup.lastFlux;
    this.moveTo(now);
    if (!before) return;
    for (const pickup of this.pickups) {
      const emf = pickup.lastFlux - pickup.earlierFlux;
      pickup.declick += pickup.lastEmf - emf;
      pickup.lastEmf = emf;
    }
  }

  /** Ends the declicking offsets that have faded, and says whether all had. */
  settleDeclick(): boolean {
    for (const pickup of this.pickups) if (Math.abs(pickup.declick) < DECLICK_FLOOR) pickup.declick = 0;
    return this.pickups[NECK].declick === 0 && this.pickups[BRIDGE].declick === 0;
  }

  /** Adds the frames that the string has just stepped. */
  sense({ neckEmf, bridgeEmf }: Electronics, frames: number): void {
    this.pickups[NECK].sense(neckEmf, frames);
    this.pickups[BRIDGE].sense(bridgeEmf, frames);
  }

  private moveTo({ neckUp, neckAcross, bridgeUp, bridgeAcross }: Reading): void {
    const { pickups, pole } = this;
    pole.up = neckUp;
    pole.across = neckAcross;
    pole.read();
    pickups[NECK].lastFlux = pickups[NECK].gain * pole.flux;
    pole.up = bridgeUp;
    pole.across = bridgeAcross;
    pole.read();
    pickups[BRIDGE].lastFlux = pickups[BRIDGE].gain * pole.flux;
  }
}
