import type { Kernels, Row } from '../../../kernels/kernels';
import type { ResonatorBank } from '../../../kernels/resonator-bank';
import { type Hertz, type Metres, MILLIMETRE } from '../../../units';
import type { BassValues } from '../../bass/parameters';
import { BRIDGE, NECK, PickupPair, Reading } from '../../bass/string/pickup-pair';
import { Stretch } from './mode-shapes';
import type { StringModes } from './string-modes';

/** The two pickups as weights on the modes of one string. */
export class StringPickups {
  readonly pair: PickupPair;
  private readonly stretch: Stretch;
  private readonly now = new Reading();
  private readonly before = new Reading();

  constructor(
    private readonly kernels: Kernels,
    rate: Hertz,
    private readonly modes: StringModes,
  ) {
    this.pair = new PickupPair(rate, modes.vertical.outputs, modes.horizontal.outputs);
    this.stretch = new Stretch(modes.string);
  }

  place(values: BassValues): void {
    const { stretch } = this;
    stretch.position = values.neckPickupPosition * MILLIMETRE;
    stretch.width = values.neckPickupWidth * MILLIMETRE;
    this.fillWeights(NECK);
    stretch.position = values.bridgePickupPosition * MILLIMETRE;
    stretch.width = values.bridgePickupWidth * MILLIMETRE;
    this.fillWeights(BRIDGE);
  }

  /** Call after any jump in the string's motion or in the pickups. */
  rejoin(): void {
    const { now, before } = this;
    const { vertical, horizontal } = this.modes;
    now.neckUp = this.read(vertical, vertical.displacement, NECK);
    now.neckAcross = this.read(horizontal, horizontal.displacement, NECK);
    now.bridgeUp = this.read(vertical, vertical.displacement, BRIDGE);
    now.bridgeAcross = this.read(horizontal, horizontal.displacement, BRIDGE);
    before.neckUp = now.neckUp - this.read(vertical, vertical.velocity, NECK);
    before.neckAcross = now.neckAcross - this.read(horizontal, horizontal.velocity, NECK);
    before.bridgeUp = now.bridgeUp - this.read(vertical, vertical.velocity, BRIDGE);
    before.bridgeAcross = now.bridgeAcross - this.read(horizontal, horizontal.velocity, BRIDGE);
    this.pair.rejoin(now, before);
  }

  private fillWeights(pickup: number): void {
    const { vertical, horizontal, count } = this.modes;
    this.stretch.fillMeanShapes(vertical.taps[pickup].values, count);
    horizontal.taps[pickup].values.set(vertical.taps[pickup].values);
  }

  private read(bank: ResonatorBank, row: Row, pickup: number): Metres {
    return this.kernels.call.dot(row.address, bank.taps[pickup].address, bank.active);
  }
}
