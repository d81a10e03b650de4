// What raises and lowers a string's tension while it sounds.
import { intervalRatio } from '../../../dsp/pitch';
import { clamp, glide, glideShare } from '../../../dsp/scalar';
import type { Newtons, Seconds, Semitones } from '../../../units';
import type { Bend, Vibrato } from '../gestures';
import type { StringDesign } from './string-design';

/** Two low-passes of this time keep the string's own frequency out of its tension, where it would pump the string. */
const STRETCH_TIME: Seconds = 0.012;
/** Two octaves down. */
const LEAST_TENSION = 1 / 16;
const TRIM_ARRIVED: Semitones = 1e-5;
const NO_POWER = 1e-30;

export class Tension {
  /** The mean square of the bridge force's moving part, in N². */
  power = 0;
  /** The same over the last tick alone. */
  latestPower = 0;
  /** The share of the string's length that vibrates, and a last correction of pitch. */
  sounding = 1;
  trim: Semitones = 0;
  /** The share of its tension that a whammy bar leaves it. */
  bar = 1;
  /** By the fretting hand. */
  bent: Semitones = 0;
  /** What `follow` found. */
  newtons: Newtons = 0;
  private roughPower = 0;
  private trimmed: Semitones = 0;
  private target: Semitones = 0;
  private bendStep: Semitones = 0;
  private depth: Semitones = 0;
  private phase = 0;
  private advance = 0;
  private readonly share: number;

  constructor(private readonly tickPeriod: Seconds) {
    this.share = glideShare(tickPeriod, STRETCH_TIME);
  }

  reset(): void {
    this.power = this.roughPower = this.bent = this.target = this.depth = this.phase = this.advance = this.bendStep = 0;
  }

  /** For a string that starts afresh. One that sounds glides to its `trim`. */
  takeTrim(): void {
    this.trimmed = this.trim;
  }

  bend({ semitones, time }: Bend): void {
    this.target = semitones;
    if (time === 0) this.bent = semitones;
    else this.bendStep = (Math.abs(semitones - this.bent) * this.tickPeriod) / time;
  }

  vibrate({ depth, rate }: Vibrato): void {
    if (this.depth === 0) this.phase = 0;
    this.depth = depth;
    this.advance = 2 * Math.PI * rate * this.tickPeriod;
  }

  tick(): void {
    this.roughPower += this.share * (this.latestPower + NO_POWER - this.roughPower);
    this.power += this.share * (this.roughPower - this.power);
    this.bent += clamp(this.target - this.bent, -this.bendStep, this.bendStep);
    this.trimmed = glide(this.trimmed, this.trim, this.share, TRIM_ARRIVED);
    this.phase += this.advance;
  }

  /**
   * A vibrating string is longer than a straight one. Its mean square slope is half that at the bridge, which the force
   * there gives.
   */
  follow(design: StringDesign): void {
    const bent = this.bar * intervalRatio(2 * (this.bent + this.trimmed + this.depth * Math.sin(this.phase)));
    const strain = (this.sounding * this.power) / (2 * bent * design.tension) ** 2;
    this.newtons =
      design.tension *
      clamp(bent + (design.stretchStiffness * strain) / design.tension, LEAST_TENSION, design.headroom);
  }
}
