import type { Kernels } from '../../kernels/kernels';
import type { ResonatorBank } from '../../kernels/resonator-bank';
import { fluxChange } from '../../parts/magnetic-pickup';
import type { StiffString } from '../../parts/stiff-string';
import { type Hertz, type Metres, MILLIMETRE, PERCENT, type Seconds } from '../../units';
import { REFERENCE_MASS_PER_LENGTH } from '../bass/build';
import type { BassValues } from '../bass/parameters';
import { fillMeanShapes } from './mode-shapes';
import type { StringModes } from './string-modes';

const NECK = 0;
const BRIDGE = 1;
/** About the time in which a fingertip stops a ringing string. */
const SEAM_TIME: Seconds = 0.0015;
const SEAM_CLOSED = 1e-8;
/** A thin string moves faster under the same force but holds less steel, and pole pieces are set to even that out. */
const GAUGE_EXPONENT = 0.4;

/**
 * What the two pickups make of one string: the rate of change of their flux.
 *
 * A gesture can replace the string's motion from one frame to the next, where a real hand would take a moment. The
 * step that this would put in the voltage is held in `seam`, which fades.
 */
export class StringPickups {
  private distance: Metres = 0;
  private neckGain = 0;
  private bridgeGain = 0;
  private lastFlux = 0;
  private lastEmf = 0;
  private seam = 0;
  private readonly seamKeep: number;

  constructor(
    private readonly kernels: Kernels,
    private readonly rate: Hertz,
    private readonly modes: StringModes,
  ) {
    this.seamKeep = Math.exp(-1 / (SEAM_TIME * rate));
  }

  place(values: BassValues, string: StiffString): void {
    const { vertical, horizontal, count } = this.modes;
    const fill = (pickup: number, place: number, width: number): void => {
      const weights = vertical.taps[pickup].values;
      fillMeanShapes(weights, count, string.length, place * MILLIMETRE, width * MILLIMETRE);
      horizontal.taps[pickup].values.set(weights);
    };
    fill(NECK, values.neckPickupPosition, values.neckPickupWidth);
    fill(BRIDGE, values.bridgePickupPosition, values.bridgePickupWidth);
    const sensitivity = this.rate * (string.massPerLength / REFERENCE_MASS_PER_LENGTH) ** GAUGE_EXPONENT;
    this.distance = values.pickupDistance * MILLIMETRE;
    this.neckGain = sensitivity * (1 - values.blend * PERCENT);
    this.bridgeGain = sensitivity * values.blend * PERCENT;
  }

  /** Call after any jump in the string's motion or in the pickups. */
  rejoin(): void {
    this.lastFlux = this.fluxAt(0);
    const emf = this.lastFlux - this.fluxAt(1);
    this.seam += this.lastEmf - emf;
    this.lastEmf = emf;
  }

  /** Ends a seam that has faded, and says whether it had. */
  closeSeam(): boolean {
    if (Math.abs(this.seam) < SEAM_CLOSED) this.seam = 0;
    return this.seam === 0;
  }

  /** Adds the frames that the string has just stepped. */
  sense(emf: Float64Array, frames: number): void {
    const { distance, neckGain, bridgeGain, seamKeep } = this;
    const up = this.modes.vertical.outputs;
    const across = this.modes.horizontal.outputs;
    const neckUp = up[NECK];
    const neckAcross = across[NECK];
    const bridgeUp = up[BRIDGE];
    const bridgeAcross = across[BRIDGE];
    let { lastFlux, lastEmf, seam } = this;
    for (let frame = 0; frame < frames; frame++) {
      const flux =
        neckGain * fluxChange(distance, neckUp[frame], neckAcross[frame]) +
        bridgeGain * fluxChange(distance, bridgeUp[frame], bridgeAcross[frame]);
      lastEmf = flux - lastFlux;
      lastFlux = flux;
      seam *= seamKeep;
      emf[frame] += lastEmf + seam;
    }
    this.lastFlux = lastFlux;
    this.lastEmf = lastEmf;
    this.seam = seam;
  }

  private fluxAt(framesAgo: 0 | 1): number {
    const { vertical, horizontal } = this.modes;
    const flux = (pickup: number): number =>
      fluxChange(this.distance, this.read(vertical, pickup, framesAgo), this.read(horizontal, pickup, framesAgo));
    return this.neckGain * flux(NECK) + this.bridgeGain * flux(BRIDGE);
  }

  private read(bank: ResonatorBank, pickup: number, framesAgo: 0 | 1): Metres {
    const { call } = this.kernels;
    const weights = bank.taps[pickup].address;
    return (
      call.dot(bank.place.address, weights, bank.active) - framesAgo * call.dot(bank.step.address, weights, bank.active)
    );
  }
}
