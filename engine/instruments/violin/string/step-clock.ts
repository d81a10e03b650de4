import { keyFrequency } from '../../../dsp/pitch';
import { clamp, glideShare } from '../../../dsp/scalar';
import type { Hertz, Seconds } from '../../../units';
import type { RenderFormat } from '../../context';
import { MOST_STEPS } from '../kernel/layout';

/** A slip lasts a tenth of a period, and on the highest note that must still be several steps. */
const STEPS_IN_SHORTEST_PERIOD = 54;
const LEAST_STEP_RATE: Hertz = 88000;
const MOST_STEP_RATE: Hertz = 170000;
const STUDIO_FINENESS = 2;
/** Smooths the steps in which the controls move. */
export const GLIDE_TIME: Seconds = 7e-4;
const NOISE_TIME: Seconds = 2.6e-5;

/** How finely the strings of one instrument are stepped. */
export class StepClock {
  readonly rate: Hertz;
  /** In a frame. */
  steps = 1;
  stepRate: Hertz = 0;
  /** Shares of the way: the controls' in a frame, and the hair noise's when it is drawn once a frame or once a step. */
  readonly glide: number = 0;
  readonly frameNoiseRate: number = 0;
  stepNoiseRate = 0;
  private readonly fineness: number;

  constructor({ rate, quality }: RenderFormat) {
    this.rate = this.stepRate = rate;
    this.fineness = quality === 'studio' ? STUDIO_FINENESS : 1;
    this.glide = glideShare(1 / rate, GLIDE_TIME);
    this.frameNoiseRate = glideShare(1 / rate, NOISE_TIME);
  }

  /** Only while the strings are still, since their lines hold steps. */
  oversampleFor(highestKey: number): void {
    const needed = clamp(STEPS_IN_SHORTEST_PERIOD * keyFrequency(highestKey), LEAST_STEP_RATE, MOST_STEP_RATE);
    this.steps = Math.min(MOST_STEPS, Math.ceil((this.fineness * needed) / this.rate));
    this.stepRate = this.steps * this.rate;
    this.stepNoiseRate = glideShare(1 / this.stepRate, NOISE_TIME);
  }
}
