import { clamp } from '../../../dsp/scalar';
import type { Address } from '../../../kernels/kernels';
import type { StiffString } from '../../../parts/stiff-string';
import type { PartialDecay } from '../../../patches/decay-tables';
import type { Hertz } from '../../../units';
import type { Bridge } from '../body/bridge';
import type { WaveguideBassKernels } from '../kernel/compiled';
import { CELL_COUNT, HORIZONTAL, POLARISATIONS, SHELF_COUNT, VERTICAL } from '../kernel/layout';
import { Dispersion, phaseDelay } from './dispersion';
import { LossFilter } from './loss-filter';
import { Probe } from './probe';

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
  /** What `tune` follows: the period in frames, and the pitch of the horizontal polarisation as a ratio. */
  period = SHORTEST_PERIOD;
  sidewaysPitch = 1;
  /** What `setRails` follows: the ratio by which a wide swing raises the pitch. */
  sharpening = 1;
  private readonly dispersion: Dispersion;
  private readonly probe = new Probe();
  private readonly rails = new Float64Array(POLARISATIONS);

  constructor(
    private readonly kernels: WaveguideBassKernels,
    rate: Hertz,
    private readonly bridge: Bridge,
    private readonly index: number,
    string: StiffString,
    decay: PartialDecay,
  ) {
    this.waveguide = kernels.call.createWaveguide(longestTrip(rate), Math.ceil(longestTrip(rate) / 12));
    this.losses = new LossFilter(rate, string, decay);
    this.dispersion = new Dispersion(string, this);
  }

  /** Glides over `frames`, or jumps if that is 0. `setRails` must follow. */
  tune(frames: number): void {
    const { dispersion } = this;
    if (frames === 0) dispersion.chooseSections();
    dispersion.design();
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
    this.fitRails(VERTICAL);
    this.fitRails(HORIZONTAL);
  }

  setRails(frames: number): void {
    const length = this.period / (2 * this.sharpening);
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
    this.losses.findCoefficients();
    for (let shelf = 0; shelf < SHELF_COUNT; shelf++) {
      const { pole, verticalGain, horizontalGain } = this.losses.shelves[shelf];
      this.kernels.call.setShelf(this.waveguide, shelf, pole, verticalGain, horizontalGain, frames);
    }
  }

  private fitRails(polarisation: number): void {
    const { probe } = this;
    const period = this.period / (polarisation === VERTICAL ? 1 : this.sidewaysPitch);
    const turn = (probe.radiansPerFrame = (2 * Math.PI) / period);
    this.bridge.findLag(POLARISATIONS * this.index + polarisation, probe);
    this.losses.findLag(polarisation, probe);
    this.dispersion.findDelay(probe);
    const most = MOST_TUNED_OUT * period;
    const ends = clamp(probe.bridgeLag / turn, -most, most) + probe.lossLag / turn;
    const wanted = Math.max(SHORTEST_RAILS, (period - ends) / 2 - probe.cellsDelay);
    this.rails[polarisation] = 2 * wanted - phaseDelay(wanted, turn);
  }
}
