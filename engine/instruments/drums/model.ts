import { glide, glideShare } from '../../dsp/scalar';
import { gainOfDecibels, type Seconds } from '../../units';
import type { Model, Stage } from '../instrument';
import type { Drum } from './drum';
import type { DrumGesture } from './gestures';
import { HeadDrum } from './head-drum';
import { newDrumKernels } from './kernels';
import { DRUMS } from './kit';
import type { KitValues } from './parameters';
import { PlateDrum } from './plate-drum';

const GAIN_TIME: Seconds = 0.002;

/** A kit of drums, each of which sleeps until it is struck. */
export class DrumModel implements Model<DrumGesture> {
  sounding = false;
  private readonly drums: readonly Drum[];
  private readonly gainShare: number;
  private level = 0;
  private gain = 0;
  private fading = false;

  constructor(private readonly stage: Stage) {
    const kernels = newDrumKernels(DRUMS.length);
    this.drums = DRUMS.map((member) =>
      member.kind === 'head' ? new HeadDrum(kernels, stage, member) : new PlateDrum(kernels, stage, member),
    );
    this.gainShare = glideShare(1 / stage.rate, GAIN_TIME);
    this.reconfigure();
  }

  reconfigure(): void {
    this.level = gainOfDecibels((this.stage.values as KitValues).level);
    for (const drum of this.drums) drum.reconfigure();
  }

  perform(gesture: DrumGesture): void {
    const drum = this.drums.at(gesture.drum);
    if (gesture.kind === 'hold') {
      drum?.hold(gesture);
      return;
    }
    if (this.fading) this.stop();
    if (!this.sounding) this.gain = this.level;
    drum?.strike(gesture);
    this.sounding = true;
  }

  silence(): void {
    this.fading = this.sounding;
  }

  tick(): void {
    if (!this.sounding) return;
    if (this.fading && this.gain === 0) this.stop();
    this.sounding = false;
    for (const drum of this.drums) {
      drum.tick();
      this.sounding ||= drum.sounding;
    }
    this.fading &&= this.sounding;
  }

  render(left: Float32Array, right: Float32Array, frames: number): void {
    left.fill(0, 0, frames);
    right.fill(0, 0, frames);
    for (const drum of this.drums) drum.render(left, right, frames);
    const target = this.fading ? 0 : this.level;
    for (let frame = 0; frame < frames; frame++) {
      this.gain = glide(this.gain, target, this.gainShare, 1e-5 * this.level);
      left[frame] *= this.gain;
      right[frame] *= this.gain;
    }
  }

  private stop(): void {
    for (const drum of this.drums) drum.stop();
    this.sounding = this.fading = false;
  }
}
