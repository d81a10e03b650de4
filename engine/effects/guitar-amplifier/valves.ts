// The valve stages, each the curve x / sqrt(1 + x²) averaged along the line from one sample to the next. The averaging
// takes most of the aliases that oversampling leaves.
import { glideShare } from '../../dsp/scalar';
import type { Hertz, Seconds } from '../../units';

const SETTLED = 1e-15;
/** A triode idles off the middle of its curve, so it clips one side first, which makes even harmonics. */
const BIAS = 0.45;
const IDLE_ROOT = Math.sqrt(1 + BIAS * BIAS);
const IDLE_OUTPUT = (BIAS + BIAS) / (IDLE_ROOT + IDLE_ROOT);
/** The capacitance of the next grid, multiplied by its gain, takes the edge off what is clipped. */
const MILLER_CORNER: Hertz = 11000;
/** The supply's capacitor drains and refills in about this time. */
const SUPPLY_TIME: Seconds = 0.05;

/** It inverts, so that the next stage clips the other side. */
export class Triode {
  /** For a small signal. Call `tune` after a change of the corner of its coupling capacitor. */
  gain = NaN;
  corner: Hertz = NaN;
  private last = BIAS;
  private plate = 0;
  private charge = 0;
  private couplingShare = NaN;
  private readonly millerShare: number = NaN;

  constructor(private readonly rate: Hertz) {
    this.millerShare = glideShare(1 / rate, 1 / (2 * Math.PI * MILLER_CORNER));
  }

  tune(): void {
    this.couplingShare = glideShare(1 / this.rate, 1 / (2 * Math.PI * this.corner));
  }

  process(samples: Float32Array, frames: number): void {
    const { couplingShare, millerShare } = this;
    const gain = this.gain * IDLE_ROOT ** 3;
    let { last, plate, charge } = this;
    let lastRoot = Math.sqrt(1 + last * last);
    for (let frame = 0; frame < frames; frame++) {
      const grid = BIAS + gain * samples[frame];
      const root = Math.sqrt(1 + grid * grid);
      plate += millerShare * (IDLE_OUTPUT - (grid + last) / (root + lastRoot) - plate);
      charge += couplingShare * (plate - charge);
      samples[frame] = plate - charge;
      last = grid;
      lastRoot = root;
    }
    this.last = last;
    this.plate = plate;
    this.charge = charge;
  }

  settle(): void {
    if (Math.abs(this.plate) + Math.abs(this.charge) < SETTLED) this.plate = this.charge = 0;
  }

  clear(): void {
    this.last = BIAS;
    this.plate = this.charge = 0;
  }
}

/** Two valves in push-pull, which clip both sides alike, on a supply that falls with the power drawn. */
export class OutputStage {
  gain = NaN;
  /** The share of its voltage that the supply loses under a full square wave. */
  sag = NaN;
  private last = 0;
  private load = 0;
  private readonly supplyShare: number = NaN;

  constructor(rate: Hertz) {
    this.supplyShare = glideShare(1 / rate, SUPPLY_TIME);
  }

  process(samples: Float32Array, frames: number): void {
    const { gain, sag, supplyShare } = this;
    let { last, load } = this;
    let lastRoot = Math.sqrt(1 + last * last);
    for (let frame = 0; frame < frames; frame++) {
      const grid = gain * samples[frame];
      const root = Math.sqrt(1 + grid * grid);
      const swing = (grid + last) / (root + lastRoot);
      load += supplyShare * (swing * swing - load);
      samples[frame] = swing * (1 - sag * load);
      last = grid;
      lastRoot = root;
    }
    this.last = last;
    this.load = load;
  }

  settle(): void {
    if (this.load < SETTLED) this.load = 0;
  }

  clear(): void {
    this.last = this.load = 0;
  }
}
