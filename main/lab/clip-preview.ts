import type { Recording } from '../../engine/formats/audio/recording';
import type { AudioEngine } from '../audio/audio-engine';

const MOST_KEPT = 16;

/** Plays one clip at a time. Recent ones are kept, so that switching between recording and model is instant. */
export class ClipPreview {
  private readonly clips = new Map<string, Recording>();
  private pending = new AbortController();

  constructor(private readonly engine: Pick<AudioEngine, 'playClip'>) {}

  async play(key: string, make: (signal: AbortSignal) => Promise<Recording>): Promise<void> {
    this.cancelPending();
    const { signal } = this.pending;
    try {
      const clip = this.clips.get(key) ?? (await make(signal));
      this.clips.delete(key);
      this.clips.set(key, clip);
      if (this.clips.size > MOST_KEPT) this.clips.delete([...this.clips.keys()][0]);
      if (!signal.aborted) this.engine.playClip(clip);
    } catch (error) {
      if (!signal.aborted) throw error;
    }
  }

  stop(): void {
    this.cancelPending();
    this.engine.playClip(null);
  }

  /** Stops making a clip that is no longer wanted. */
  cancelPending(): void {
    this.pending.abort();
    this.pending = new AbortController();
  }
}
