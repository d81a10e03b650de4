// From a family's parameters to the membranes of one of its drums.
import { intervalRatio } from '../../../dsp/pitch';
import { gainOfDecibels, GRAM, type Hertz, MILLIMETRE, MILLISECOND, PERCENT, type Semitones } from '../../../units';
import type { HeadValues } from '../parameters';
import { besselModes } from './bessel';
import { loadedDensity, Membrane } from './membrane';

/** A smaller drum of a family is tuned higher partly by its size, and partly by its tension. */
const SIZE_EXPONENT = 0.55;
const LOWER_DENSITY = 0.5;
const BARE_TREBLE_LOSS = 4;

/** The upper or the lower head of the drum that lies an interval above the largest of its family. */
export class Head extends Membrane {
  /** The frequency that is heard as a kettledrum's note: that of the first mode with a nodal diameter. */
  principal: Hertz = NaN;
  private ratio = NaN;

  constructor(
    interval: Semitones,
    private readonly side: 'upper' | 'lower',
  ) {
    super();
    this.ratio = intervalRatio(interval);
  }

  follow(values: HeadValues): this {
    const { ratio } = this;
    const densityShare = this.side === 'lower' ? LOWER_DENSITY : 1;
    const pitch = values.pitch * ratio * (this.side === 'lower' ? values.lowerPitch * PERCENT : 1);
    this.radius = (values.diameter * MILLIMETRE) / 2 / ratio ** SIZE_EXPONENT;
    this.density = values.density * GRAM * densityShare;
    this.bendingStiffness = values.stiffness * MILLIMETRE * densityShare ** 3;
    this.airLoad = values.airLoad * PERCENT;
    this.loss = 1 / (values.decay * MILLISECOND);
    this.trebleLoss = values.trebleLoss;
    this.radiationLoss = values.radiationLoss;
    this.overtones = gainOfDecibels(values.overtones);
    const lowest = besselModes()[0].zero / this.radius;
    const whole = loadedDensity(this, lowest) * ((2 * Math.PI * pitch) / lowest) ** 2;
    // The tension puts the lowest mode at the pitch, but it never quite goes slack.
    this.tension = Math.max(0.01 * whole, whole - this.bendingStiffness * lowest ** 2);
    const second = besselModes()[1].zero / this.radius;
    const perStiffness = second ** 2 / (loadedDensity(this, second) * 4 * Math.PI ** 2);
    this.principal = Math.sqrt(this.tension * perStiffness + this.bendingStiffness * second ** 2 * perStiffness);
    return this;
  }

  /** As it rings with nothing to muffle it. */
  bare({ ringTime }: HeadValues): this {
    this.loss = 1 / (ringTime * MILLISECOND);
    this.trebleLoss = BARE_TREBLE_LOSS;
    this.radiationLoss = 0;
    this.overtones = 1;
    return this;
  }
}

export function principalOf(values: HeadValues, interval: Semitones): Hertz {
  return new Head(interval, 'upper').follow(values).principal;
}
