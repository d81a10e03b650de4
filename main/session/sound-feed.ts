import { clamp } from '../../engine/dsp/scalar';
import type { AudioEngine } from '../audio/audio-engine';
import { type Capture, capture } from '../audio/capture';
import type { Send } from '../request-handler';

const FULL_SCALE = 2 ** 15 - 1;

/** Sends the first pair of outputs to the windows that play the sound themselves, for want of a sound card. */
export class SoundFeed {
  private readonly listeners = new Set<Send>();
  private capture: Capture | undefined;

  constructor(private readonly engine: AudioEngine) {}

  add(listener: Send): void {
    this.capture ??= this.open();
    this.listeners.add(listener);
  }

  remove(listener: Send): void {
    if (this.listeners.delete(listener) && this.listeners.size === 0) this.close();
  }

  close(): void {
    this.capture?.stop();
    this.capture = undefined;
  }

  private open(): Capture {
    const opened: Capture = capture(
      this.engine,
      'output',
      (channels) => this.send(channels, opened.rate),
      () => (this.capture = this.open()),
    );
    return opened;
  }

  private send([left, right]: Float32Array[], rate: number): void {
    if (left.length === 0) return;
    const samples = Int16Array.from([...left, ...right], (sample) => Math.round(FULL_SCALE * clamp(sample, -1, 1)));
    const base64 = Buffer.from(samples.buffer).toString('base64');
    for (const send of this.listeners) send({ kind: 'sound', rate, base64 });
  }
}
