import { powerSaveBlocker } from 'electron';
import type { MeterReading } from '../../audio/meters';

/** Longer than a break between two sets. */
const AWAKE_MS = 30 * 60 * 1000;

/** Keeps the computer and its screen awake while it is being played. The system does not count MIDI as use. */
export class Wakefulness {
  private blocker: number | undefined;
  private lastPlayed = -Infinity;
  private midiMessages = 0;

  follow({ left, right, midiMessages }: MeterReading): void {
    const now = performance.now();
    if (left + right > 0 || midiMessages !== this.midiMessages) this.lastPlayed = now;
    this.midiMessages = midiMessages;
    if (now - this.lastPlayed < AWAKE_MS) {
      this.blocker ??= powerSaveBlocker.start('prevent-display-sleep');
    } else if (this.blocker !== undefined) {
      powerSaveBlocker.stop(this.blocker);
      this.blocker = undefined;
    }
  }
}
