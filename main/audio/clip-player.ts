import { sampleAt } from '../../engine/dsp/resample';
import type { Recording } from '../../engine/formats/audio/recording';
import type { Hertz, Seconds } from '../../engine/units';

const FADE: Seconds = 0.005;

/** Plays a recording, so that it can be compared with a model by ear. One that is replaced fades out first. */
export class ClipPlayer {
  private clip: Recording | null = null;
  private next: Recording | null = null;
  private frame = 0;
  private gain = 1;
  private fading = false;

  get idle(): boolean {
    return this.clip === null;
  }

  play(clip: Recording | null): void {
    this.next = clip;
    if (this.clip) this.fading = true;
    else this.advance();
  }

  /** Adds the next block to the output. */
  render(left: Float32Array, right: Float32Array, frames: number, rate: Hertz): void {
    for (let index = 0; index < frames && this.clip; index++) {
      const { channels } = this.clip;
      const stride = this.clip.rate / rate;
      const first = sampleAt(channels[0], this.frame, stride);
      left[index] += this.gain * first;
      right[index] += this.gain * (channels.length > 1 ? sampleAt(channels[1], this.frame, stride) : first);
      if (this.fading) this.gain -= 1 / (FADE * rate);
      if (this.gain <= 0 || ++this.frame * stride >= channels[0].length) this.advance();
    }
  }

  private advance(): void {
    this.clip = this.next;
    this.next = null;
    this.frame = 0;
    this.gain = 1;
    this.fading = false;
  }
}
