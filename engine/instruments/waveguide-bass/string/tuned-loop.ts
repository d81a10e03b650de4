import { clamp } from '../../../dsp/scalar';
import type { Address } from '../../../kernels/kernels';
import type { StiffString } from '../../../parts/stiff-string';
import type { Hertz } from '../../../units';
import type { Bridge } from '../body/bridge';
import type { WaveguideBassKernels } from '../kernel/compiled';
import { CELL_COUNT, HORIZONTAL, POLARISATIONS, SHELF_COUNT, VERTICAL } from '../kernel/layout';
import { Dispersion, phaseDelay } from './dispersion';
import { LossFilter } from './loss-filter';

/** A bend ends at this pitch, and at this period in frames, which leaves the rails room beside the cells. */
export const LOWEST_PITCH: Hertz = 10;
export const SHORTEST_PERIOD = 36;
const SHORTEST_RAILS = 6;
/** A bridge that gives as much as the string does cannot be tuned out. This is a share of the period. */
const MOST_TUNED_OUT = 0.05;

/** Frames that the rails, or the whole string, can take one way. */
export function longestTrip(rate: Hertz): number {
  return Math.ceil((0.6 * rate) / LOWEST_PITCH);
}

/** A waveguide's delays and filters. The rails get what the others leave of the period, so none of them detunes it. */
export class TunedLoop {
  readonly waveguide: Address;
  readonly losses: LossFilter;
  /** In frames. */
  period = SHORTEST_PERIOD;
  private readonly dispersion = new Dispersion();
  private readonly rails = new Float64Array(POLARISATIONS);

  constructor(
    private readonly kernels: WaveguideBassKernels,
    rate: Hertz,
    private readonly bridge: Bridge,
    private readonly index: number,
  ) {
    this.waveguide = kernels.call.createWaveguide(longestTrip(rate), Math.ceil(longestTrip(rate) / 12));
    this.losses = new LossFilter(rate);
  }

  /** Glides over `frames`, or jumps if that is 0. `setRails` must follow. */
  tune(string: StiffString, period: number, sidewaysPitch: number, frames: number): void {
    const { dispersion } = this;
    this.period = period;
    if (frames === 0) dispersion.chooseSections(string, period);
    dispersion.design(string, period);
    for (let cell = 0; cell < CELL_COUNT; cell++) {
      this.kernels.call.setCell(
        this.waveguide,
        cell,
        dispersion.delays[cell],
        dispersion.sections,
        dispersion.sectionDelay,
        frames,
      );
    }
    this.rails[VERTICAL] = this.railsFor(VERTICAL, period);
    this.rails[HORIZONTAL] = this.railsFor(HORIZONTAL, period / sidewaysPitch);
  }

  /** `sharpening` is the ratio by which a wide swing raises the pitch. */
  setRails(sharpening: number, frames: number): void {
    const length = this.period / (2 * sharpening);
    const saved = this.period / 2 - length;
    this.kernels.call.setRails(
      this.waveguide,
      Math.max(SHORTEST_RAILS, this.rails[VERTICAL] - saved),
      Math.max(SHORTEST_RAILS, this.rails[HORIZONTAL] - saved),
      length,
      frames,
    );
  }

  setLosses(frames: number): void {
    const { losses } = this;
    for (let shelf = 0; shelf < SHELF_COUNT; shelf++) {
      this.kernels.call.setShelf(
        this.waveguide,
        shelf,
        losses.poleOf(shelf),
        losses.gainOf(shelf, VERTICAL),
        losses.gainOf(shelf, HORIZONTAL),
        frames,
      );
    }
  }

  private railsFor(polarisation: number, period: number): number {
    const turn = (2 * Math.PI) / period;
    const most = MOST_TUNED_OUT * period;
    const bridge = clamp(this.bridge.lag(POLARISATIONS * this.index + polarisation, turn) / turn, -most, most);
    const ends = bridge + this.losses.lag(polarisation, turn) / turn;
    const wanted = Math.max(SHORTEST_RAILS, (period - ends) / 2 - this.dispersion.delayAt(turn));
    return 2 * wanted - phaseDelay(wanted, turn);
  }
}
