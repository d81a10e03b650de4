import { designConvolver, StereoConvolver } from '../../../dsp/convolver';
import { type ImpulseResponse, tapsAt } from '../../../dsp/impulse-response';
import { glideShare } from '../../../dsp/scalar';
import type { Hertz, Seconds } from '../../../units';

/** A recording's level is arbitrary. It is scaled to pass as much power as a flat response this wide, as the modes do. */
const POWER_BANDWIDTH: Hertz = 4000;
/** The bow's steady pull is no sound, whatever the response says. */
const STEADY_TIME: Seconds = 0.02;

export function designMeasuredBody(response: ImpulseResponse, rate: Hertz): Float64Array[] {
  const channels = tapsAt(response, rate);
  const energy =
    channels.reduce((sum, taps) => taps.reduce((total, tap) => total + tap * tap, sum), 0) / channels.length;
  const scale = energy > 0 ? Math.sqrt((2 * POWER_BANDWIDTH) / (energy * rate)) : 0;
  return channels.map((taps) => designConvolver(taps.map((tap) => scale * tap)));
}

/** A body that is an impulse response, from the force on the bridge to one or two microphones. */
export class MeasuredBody {
  readonly ears = new StereoConvolver();
  private readonly steadyShare: number = 0;
  private steady = 0;

  constructor(rate: Hertz) {
    this.steadyShare = glideShare(1 / rate, STEADY_TIME);
  }

  render(force: Float32Array, left: Float32Array, right: Float32Array, frames: number): void {
    for (let frame = 0; frame < frames; frame++) {
      this.steady += this.steadyShare * (force[frame] - this.steady);
      force[frame] -= this.steady;
    }
    if (this.ears.process(force, left, right, frames)) return;
    for (let frame = 0; frame < frames; frame++) right[frame] = left[frame];
  }

  still(): void {
    this.steady = 0;
    this.ears.clear();
  }
}
