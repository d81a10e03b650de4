import { glideShare, higherOf } from '../dsp/scalar';
import { invalidating, quantity, type ValuesOf } from '../patches/parameters';
import { gainOfDecibels, type Hertz, MILLISECOND } from '../units';
import type { Effect } from './effect';

const PART = 'compressor';

export const compressorParameters = invalidating('tone', PART, {
  ratio: quantity({
    label: 'Ratio',
    unit: '',
    min: 1,
    max: 20,
    default: 1,
    scale: 'logarithmic',
    help: 'Decibels in for each decibel out, above the threshold. At 1 it is off.',
  }),
  threshold: quantity({
    label: 'Threshold',
    unit: 'dB',
    min: -50,
    max: 0,
    default: -20,
    help: 'Peaks above this are turned down.',
  }),
  attack: quantity({
    label: 'Attack',
    unit: 'ms',
    min: 0.2,
    max: 100,
    default: 10,
    scale: 'logarithmic',
    help: 'How fast it turns down. Slower lets more of each stroke through.',
  }),
  release: quantity({
    label: 'Release',
    unit: 'ms',
    min: 20,
    max: 1000,
    default: 150,
    scale: 'logarithmic',
    help: 'How fast it turns up again.',
  }),
  makeUp: quantity({ label: 'Make-up', unit: 'dB', min: 0, max: 24, default: 0, help: 'Gain after it.' }),
});

type Values = ValuesOf<typeof compressorParameters>;

const FORGOTTEN = 1e-9;
/** The curve is followed along its tangent until the level has moved by this share, which errs by under -100 dB. */
const TANGENT_REACH = 0.003;

/** Follows the peaks of both sides together, so that the image stays where it is. */
export class Compressor implements Effect<Values> {
  readonly part = PART;
  private threshold = 1;
  private slope = 0;
  private makeUp = 1;
  private attackShare = 1;
  private keep = 0;
  private peak = 0;
  private level = 0;
  /** Where the tangent touches the curve. */
  private knownLevel = 0;
  private knownGain = 1;
  private gainPerLevel = 0;

  constructor(private readonly rate: Hertz) {}

  configure({ ratio, threshold, attack, release, makeUp }: Values): void {
    this.threshold = gainOfDecibels(threshold);
    this.slope = 1 / ratio - 1;
    this.makeUp = gainOfDecibels(makeUp);
    this.attackShare = glideShare(1 / this.rate, attack * MILLISECOND);
    this.keep = 1 - glideShare(1 / this.rate, release * MILLISECOND);
    this.knownLevel = 0;
  }

  process(left: Float32Array, right: Float32Array, frames: number): void {
    const { threshold, slope, makeUp, attackShare, keep } = this;
    if (slope === 0 && makeUp === 1) return;
    let { peak, level } = this;
    for (let frame = 0; frame < frames; frame++) {
      peak = higherOf(higherOf(peak * keep, left[frame]), right[frame]);
      level += attackShare * (peak - level);
      let gain = makeUp;
      if (level > threshold) {
        if (Math.abs(level - this.knownLevel) > TANGENT_REACH * level) {
          this.knownLevel = level;
          this.findTangent();
        }
        gain = this.knownGain + this.gainPerLevel * (level - this.knownLevel);
      }
      left[frame] *= gain;
      right[frame] *= gain;
    }
    this.peak = peak;
    this.level = level;
  }

  settle(): void {
    if (this.level < FORGOTTEN) this.clear();
  }

  clear(): void {
    this.peak = this.level = this.knownLevel = 0;
  }

  private findTangent(): void {
    const { knownLevel: level } = this;
    this.knownGain = this.makeUp * Math.exp(this.slope * Math.log(level / this.threshold));
    this.gainPerLevel = (this.slope * this.knownGain) / level;
  }
}
