import { glideShare, lerp } from '../../../dsp/scalar';
import { MAX_KERNEL_FRAMES } from '../../../kernels/layout';
import { Random } from '../../../random';
import { type Hertz, MILLISECOND, PERCENT, type Seconds } from '../../../units';
import type { DrumsKernels } from '../kernel/compiled';
import type { HeadValues } from '../parameters';
import { WireMasses } from './wire-masses';

const HIGH_EDGE: Hertz = 4500;
const SOFT_EDGE: Hertz = 2500;
const SHARP_LANDING = 0.3;
const RISE_TIME: Seconds = 0.001;
const GAIN = 1.6;
/** Full scale for each m/s at which a wire lands. */
const BLOW_GAIN = 0.33;
const QUIET = 1e-5;

/** The sound of wires that land on a head, or else a drum machine's noise, which only follows the head's level. */
export class Wires {
  readonly random = new Random(0);
  readonly masses: WireMasses;
  private collides = false;
  private readonly noise = new Float32Array(MAX_KERNEL_FRAMES);
  private amount = 0;
  private fallShare = 1;
  private envelope = 0;
  private belowHigh = 0;
  private lowShare = 0;
  private belowLow = 0;
  private stillBelowLow = 0;
  private softened = 0;
  private readonly riseShare: number = NaN;
  private readonly highShare: number = NaN;
  private readonly softShare: number = NaN;

  constructor(
    kernels: DrumsKernels,
    private readonly rate: Hertz,
    private readonly noiseGain: number,
  ) {
    this.masses = new WireMasses(kernels, rate);
    this.riseShare = glideShare(1 / rate, RISE_TIME);
    this.highShare = glideShare(1 / rate, 1 / (2 * Math.PI * HIGH_EDGE));
    this.softShare = glideShare(1 / rate, 1 / (2 * Math.PI * SOFT_EDGE));
  }

  configure(values: HeadValues): void {
    const { wires, wireTime, wireTone: lowEdge } = values;
    if (this.collides !== (values.wireKind === 'wires')) this.masses.still();
    this.collides = values.wireKind === 'wires';
    this.masses.configure(values);
    this.lowShare = glideShare(1 / this.rate, 1 / (2 * Math.PI * lowEdge));
    // A blow is one frame long, so it must be higher at a higher rate.
    const blowGain = BLOW_GAIN * this.rate * this.noiseGain ** 2;
    this.amount = GAIN * wires * PERCENT * (this.collides ? blowGain : this.noiseGain);
    this.fallShare = glideShare(1 / this.rate, wireTime * MILLISECOND);
    if (wires === 0) this.still();
  }

  /** Works out the next frames from the head's sound and its mean displacement. */
  listen(head: Float32Array, displacements: Float32Array, frames: number): void {
    const { collides, masses, amount, riseShare, fallShare, highShare, lowShare, softShare, noise } = this;
    if (amount === 0) return;
    if (collides) masses.step(displacements, frames);
    let { envelope, belowHigh, belowLow, stillBelowLow, softened } = this;
    for (let frame = 0; frame < frames; frame++) {
      const motion = Math.abs(head[frame]);
      envelope += (motion > envelope ? riseShare : fallShare) * (motion - envelope);
      belowHigh += highShare * ((collides ? masses.blows[frame] : envelope * this.random.signed()) - belowHigh);
      belowLow += lowShare * (belowHigh - belowLow);
      stillBelowLow += lowShare * (belowHigh - belowLow - stillBelowLow);
      const band = belowHigh - belowLow - stillBelowLow;
      softened += softShare * (band - softened);
      // Wires that are thrown harder land more sharply.
      noise[frame] = amount * lerp(softened, band, envelope / (envelope + SHARP_LANDING));
    }
    this.envelope = envelope;
    this.belowHigh = belowHigh;
    this.belowLow = belowLow;
    this.stillBelowLow = stillBelowLow;
    this.softened = softened;
  }

  addTo(sound: Float32Array, frames: number): void {
    for (let frame = 0; frame < frames && this.amount > 0; frame++) sound[frame] += this.noise[frame];
  }

  /** Stills wires that have all but stopped, and says whether they had. */
  settle(): boolean {
    if (this.envelope < QUIET && !this.masses.rattling) this.still();
    return this.envelope === 0;
  }

  still(): void {
    this.envelope = this.belowHigh = this.belowLow = this.stillBelowLow = this.softened = 0;
    this.masses.still();
  }
}
