import type { Kernels } from '../../../kernels/kernels';
import type { ResonatorBank } from '../../../kernels/resonator-bank';
import type { StiffString } from '../../../parts/stiff-string';
import { type Hertz, type Metres, MILLIMETRE } from '../../../units';
import type { BassValues } from '../../bass/parameters';
import { BRIDGE, NECK, PickupPair } from '../../bass/string/pickup-pair';
import { fillMeanShapes } from './mode-shapes';
import type { StringModes } from './string-modes';

/** The two pickups as weights on the modes of one string. */
export class StringPickups {
  readonly pair: PickupPair;

  constructor(
    private readonly kernels: Kernels,
    rate: Hertz,
    private readonly modes: StringModes,
  ) {
    this.pair = new PickupPair(rate, modes.vertical.outputs, modes.horizontal.outputs);
  }

  place(values: BassValues, string: StiffString): void {
    const { vertical, horizontal, count } = this.modes;
    const fill = (pickup: number, position: number, width: number): void => {
      const weights = vertical.taps[pickup].values;
      fillMeanShapes(weights, count, string.length, position * MILLIMETRE, width * MILLIMETRE);
      horizontal.taps[pickup].values.set(weights);
    };
    fill(NECK, values.neckPickupPosition, values.neckPickupWidth);
    fill(BRIDGE, values.bridgePickupPosition, values.bridgePickupWidth);
    this.pair.adjust(values, string);
  }

  /** Call after any jump in the string's motion or in the pickups. */
  rejoin(): void {
    const flux = this.fluxAt(0);
    this.pair.rejoin(flux, flux - this.fluxAt(1));
  }

  private fluxAt(framesAgo: 0 | 1): number {
    const { vertical, horizontal } = this.modes;
    return this.pair.fluxOf(
      this.read(vertical, NECK, framesAgo),
      this.read(horizontal, NECK, framesAgo),
      this.read(vertical, BRIDGE, framesAgo),
      this.read(horizontal, BRIDGE, framesAgo),
    );
  }

  private read(bank: ResonatorBank, pickup: number, framesAgo: 0 | 1): Metres {
    const { call } = this.kernels;
    const weights = bank.taps[pickup].address;
    return (
      call.dot(bank.displacement.address, weights, bank.active) -
      framesAgo * call.dot(bank.velocity.address, weights, bank.active)
    );
  }
}
