import { OutputFader } from '../../dsp/output-fader';
import { gainOfDecibels } from '../../units';
import type { Model, Stage } from '../instrument';
import type { Drum } from './drum';
import type { DrumGesture } from './gestures';
import { HeadDrum } from './head-drum';
import { newDrumKernels } from './kernels';
import { DRUMS } from './kit';
import type { KitValues } from './parameters';
import { PlateDrum } from './plate-drum';

/** A kit of drums, each of which sleeps until it is struck. */
export class DrumModel implements Model<DrumGesture> {
  sounding = false;
  private readonly drums: readonly Drum[];
  private readonly fader: OutputFader;

  constructor(private readonly stage: Stage) {
    const kernels = newDrumKernels(DRUMS.length);
    this.drums = DRUMS.map((member) =>
      member.kind === 'head' ? new HeadDrum(kernels, stage, member) : new PlateDrum(kernels, stage, member),
    );
    this.fader = new OutputFader(stage.rate);
    this.reconfigure();
  }

  reconfigure(): void {
    this.fader.level = gainOfDecibels((this.stage.values as KitValues).level);
    for (const drum of this.drums) drum.reconfigure();
  }

  perform(gesture: DrumGesture): void {
    const drum = this.drums.at(gesture.drum);
    if (gesture.kind === 'hold') {
      drum?.hold(gesture);
      return;
    }
    if (this.fader.fading) this.stop();
    if (!this.sounding) this.fader.open();
    drum?.strike(gesture);
    this.sounding = true;
  }

  silence(): void {
    this.fader.fading = this.sounding;
  }

  tick(): void {
    if (!this.sounding) return;
    if (this.fader.fadedOut) this.stop();
    this.sounding = false;
    for (const drum of this.drums) {
      drum.tick();
      this.sounding ||= drum.sounding;
    }
  }

  render(left: Float32Array, right: Float32Array, frames: number): void {
    left.fill(0, 0, frames);
    right.fill(0, 0, frames);
    for (const drum of this.drums) drum.render(left, right, frames);
    this.fader.process(left, right, frames);
  }

  private stop(): void {
    for (const drum of this.drums) drum.stop();
    this.sounding = false;
  }
}
