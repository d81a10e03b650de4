import { fluxChange } from '../../../parts/magnetic-pickup';
import type { StiffString } from '../../../parts/stiff-string';
import { gainOfDecibels, type Hertz, type Metres, MILLIMETRE, PERCENT, type Seconds } from '../../../units';
import { REFERENCE_MASS_PER_LENGTH } from '../build';
import type { BassValues } from '../parameters';

export const NECK = 0;
export const BRIDGE = 1;
/** About the time in which a fingertip stops a ringing string. */
export const DECLICK_TIME: Seconds = 0.0015;
const DECLICK_FLOOR = 1e-8;
/** A thin string moves faster under the same force but holds less steel, and pole pieces are set to even that out. */
const GAUGE_EXPONENT = 0.4;
/** Full scale for each m/s of string under the pickups. A hard chord then just fits. */
const OUTPUT_GAIN = 0.4;

export function outputGain(values: BassValues): number {
  return OUTPUT_GAIN * gainOfDecibels(values.level);
}

/** A string's displacement over the two pickups in one frame. */
export class Reading {
  neckUp: Metres = 0;
  neckAcross: Metres = 0;
  bridgeUp: Metres = 0;
  bridgeAcross: Metres = 0;
}

/**
 * What the two pickups make of one string: the rate of change of their flux.
 *
 * A gesture can replace the string's motion from one frame to the next, where a real hand would take a moment. The
 * step that this would put in the voltage is held in `declick`, which fades.
 */
export class PickupPair {
  private distance: Metres = 0;
  private neckGain = 0;
  private bridgeGain = 0;
  private lastFlux = 0;
  private lastEmf = 0;
  private declick = 0;
  private readonly declickDecay: number;

  /** `up` and `across` hold the frames of the string's displacement over the NECK and BRIDGE pickups. */
  constructor(
    private readonly rate: Hertz,
    private readonly up: readonly Float32Array[],
    private readonly across: readonly Float32Array[],
  ) {
    this.declickDecay = Math.exp(-1 / (DECLICK_TIME * rate));
  }

  adjust(values: BassValues, string: StiffString): void {
    const sensitivity = this.rate * (string.massPerLength / REFERENCE_MASS_PER_LENGTH) ** GAUGE_EXPONENT;
    this.distance = values.pickupDistance * MILLIMETRE;
    this.neckGain = sensitivity * (1 - values.blend * PERCENT);
    this.bridgeGain = sensitivity * values.blend * PERCENT;
  }

  clear(): void {
    this.lastFlux = this.lastEmf = this.declick = 0;
  }

  /** Call after any jump in the string's motion or in the pickups, with the frame before if the voltage has jumped too. */
  rejoin(now: Reading, before?: Reading): void {
    if (before) this.moveTo(before);
    const earlierFlux = this.lastFlux;
    this.moveTo(now);
    if (!before) return;
    const emf = this.lastFlux - earlierFlux;
    this.declick += this.lastEmf - emf;
    this.lastEmf = emf;
  }

  /** Ends a declicking offset that has faded, and says whether it had. */
  settleDeclick(): boolean {
    if (Math.abs(this.declick) < DECLICK_FLOOR) this.declick = 0;
    return this.declick === 0;
  }

  /** Adds the frames that the string has just stepped. */
  sense(emf: Float64Array, frames: number): void {
    const { distance, neckGain, bridgeGain, declickDecay, up, across } = this;
    const neckUp = up[NECK];
    const neckAcross = across[NECK];
    const bridgeUp = up[BRIDGE];
    const bridgeAcross = across[BRIDGE];
    let { lastFlux, lastEmf, declick } = this;
    for (let frame = 0; frame < frames; frame++) {
      const flux =
        neckGain * fluxChange(distance, neckUp[frame], neckAcross[frame]) +
        bridgeGain * fluxChange(distance, bridgeUp[frame], bridgeAcross[frame]);
      lastEmf = flux - lastFlux;
      lastFlux = flux;
      declick *= declickDecay;
      emf[frame] += lastEmf + declick;
    }
    this.lastFlux = lastFlux;
    this.lastEmf = lastEmf;
    this.declick = declick;
  }

  private moveTo({ neckUp, neckAcross, bridgeUp, bridgeAcross }: Reading): void {
    this.lastFlux =
      this.neckGain * fluxChange(this.distance, neckUp, neckAcross) +
      this.bridgeGain * fluxChange(this.distance, bridgeUp, bridgeAcross);
  }
}
