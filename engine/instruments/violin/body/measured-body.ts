import { Convolver } from '../../../dsp/convolver';
import { type ImpulseResponse, tapsAt } from '../../../dsp/impulse-response';
import { glideShare } from '../../../dsp/scalar';
import type { Hertz, Seconds } from '../../../units';
import type { StringLanes } from '../string/string-lanes';
import type { Body } from './modal-body';

/** A recording's level is arbitrary. It is scaled to pass as much power as a flat response this wide, as the modes do. */
const POWER_BANDWIDTH: Hertz = 4000;
/** The bow's steady pull is no sound, whatever the response says. */
const STEADY_TIME: Seconds = 0.02;

/** A body that is an impulse response, from the force on the bridge to one or two microphones. */
export class MeasuredBody implements Body {
  private readonly ears: readonly Convolver[];
  private readonly steadyShare: number;
  private steady = 0;

  constructor(response: ImpulseResponse, rate: Hertz) {
    const channels = tapsAt(response, rate);
    const energy =
      channels.reduce((sum, taps) => taps.reduce((total, tap) => total + tap * tap, sum), 0) / channels.length;
    const scale = energy > 0 ? Math.sqrt((2 * POWER_BANDWIDTH) / (energy * rate)) : 0;
    this.ears = channels.map((taps) => new Convolver(taps.map((tap) => scale * tap)));
    this.steadyShare = glideShare(1 / rate, STEADY_TIME);
  }

  render({ force }: StringLanes, left: Float32Array, right: Float32Array, frames: number): void {
    for (let frame = 0; frame < frames; frame++) {
      this.steady += this.steadyShare * (force[frame] - this.steady);
      force[frame] -= this.steady;
    }
    this.ears[0].process(force, left, frames);
    if (this.ears.length > 1) this.ears[1].process(force, right, frames);
    else for (let frame = 0; frame < frames; frame++) right[frame] = left[frame];
  }

  still(): void {
    this.steady = 0;
    for (const ear of this.ears) ear.clear();
  }
}
