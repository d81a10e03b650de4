import { endsNote, firstOf, secondOf, startsNote } from '../../engine/midi/messages';
import type { AudioEngine } from '../audio/audio-engine';
import type { Send } from '../request-handler';

/** Tells windows of the notes that are played by hand, for step entry and the calibration of velocity. */
export class NoteFeed {
  private readonly stoppers = new Map<Send, () => void>();

  constructor(private readonly engine: AudioEngine) {}

  add(send: Send): void {
    if (this.stoppers.has(send)) return;
    const stop = this.engine.listenToPlaying(({ strip, event }) => {
      if (typeof event === 'number' && (startsNote(event) || endsNote(event))) {
        send({ kind: 'note', strip, key: firstOf(event), velocity: startsNote(event) ? secondOf(event) : 0 });
      }
    });
    this.stoppers.set(send, stop);
  }

  remove(send: Send): void {
    this.stoppers.get(send)?.();
    this.stoppers.delete(send);
  }

  close(): void {
    for (const send of this.stoppers.keys()) this.remove(send);
  }
}
