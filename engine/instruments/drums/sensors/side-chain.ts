import { Biquad, BUTTERWORTH_4_QS } from '../../../dsp/biquad';
import { glideShare } from '../../../dsp/scalar';
import { gainOfDecibels, type Hertz, type Seconds } from '../../../units';
import { type GateValues, NO_HIGH_EDGE, NO_LOW_EDGE } from './parameters';

const RISE_TIME: Seconds = 0.0002;
const FALL_TIME: Seconds = 0.008;
/** Peaks are remembered for longer than a stroke lasts, so that its tail cannot pass for another kind of stroke. */
const MEMORY: Seconds = 0.045;
/** What counts as above a band starts this many times higher than the band's top, clear of the filter's skirt. */
const CLEARANCE = 2.5;
const FORGOTTEN = 1e-12;

/** Listens to a sensor through a band filter, to tell whether a stroke is one for its gate. */
export class SideChain {
  /** The sample that the next step takes. */
  signal = 0;
  /** The envelope within the band. */
  envelope = 0;
  /** The recent peak of the whole signal. */
  peak = 0;
  hasLowEdge = false;
  private hasHighEdge = false;
  private peakWithin = 0;
  private peakOutside = 0;
  private tolerance = 1;
  private readonly lowEdge: readonly [Biquad, Biquad];
  private readonly highEdge: Biquad;
  private readonly above: readonly [Biquad, Biquad];
  private readonly filters: readonly Biquad[];
  private readonly riseShare: number = NaN;
  private readonly fallShare: number = NaN;
  private readonly decay: number = NaN;

  constructor(rate: Hertz) {
    this.lowEdge = [new Biquad(rate), new Biquad(rate)];
    this.highEdge = new Biquad(rate);
    this.above = [new Biquad(rate), new Biquad(rate)];
    this.filters = [...this.lowEdge, this.highEdge, ...this.above];
    this.riseShare = glideShare(1 / rate, RISE_TIME);
    this.fallShare = glideShare(1 / rate, FALL_TIME);
    this.decay = 1 - glideShare(1 / rate, MEMORY);
  }

  /** Every onset spills into every band, so a loud stroke would pass any fixed threshold. Its balance tells more. */
  get inBand(): boolean {
    return this.peakWithin * this.tolerance >= this.peakOutside;
  }

  configure({ from, to, tolerance }: GateValues): void {
    this.hasLowEdge = from > NO_LOW_EDGE;
    this.hasHighEdge = to < NO_HIGH_EDGE;
    this.tolerance = gainOfDecibels(tolerance);
    this.highEdge.at(to).lowPass();
    for (let section = 0; section < BUTTERWORTH_4_QS.length; section++) {
      this.lowEdge[section].at(from, 1, BUTTERWORTH_4_QS[section]).highPass();
      this.above[section].at(CLEARANCE * to, 1, BUTTERWORTH_4_QS[section]).highPass();
    }
  }

  clear(): void {
    for (const filter of this.filters) filter.clear();
    this.envelope = this.peak = this.peakWithin = this.peakOutside = 0;
  }

  step(): void {
    const { signal, decay, lowEdge, above } = this;
    let within = signal;
    let outside = 0;
    if (this.hasHighEdge) {
      within = this.highEdge.step(within);
      outside = Math.abs(above[1].step(above[0].step(signal)));
    }
    if (this.hasLowEdge) {
      within = lowEdge[1].step(lowEdge[0].step(within));
      // A filter for what lies below would answer too late, so the whole signal stands in for it.
      outside = Math.abs(signal);
    }
    const size = Math.abs(within);
    this.envelope += (size > this.envelope ? this.riseShare : this.fallShare) * (size - this.envelope);
    this.peak = Math.max(Math.abs(signal), this.peak * decay);
    this.peakWithin = Math.max(size, this.peakWithin * decay);
    this.peakOutside = Math.max(outside, this.peakOutside * decay);
  }

  settle(): void {
    for (const filter of this.filters) filter.settle();
    if (this.envelope < FORGOTTEN) this.envelope = 0;
    if (this.peak < FORGOTTEN) this.peak = this.peakWithin = this.peakOutside = 0;
  }
}
