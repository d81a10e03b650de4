import type { Seconds } from '../../engine/units';
import type { Stream } from './drivers/driver';
import type { Tap } from './messages';
import { SampleRing } from './sample-ring';
import type { Watch } from './watch';

/** The audio thread's end of the rings through which the main thread listens. */
export class Taps {
  /** Only while a window is looking. */
  watch: Watch | undefined;
  private open: { id: number; source: Tap['source']; ring: SampleRing }[] = [];

  set(id: number, tap: Tap | undefined, now: Seconds): void {
    this.open = this.open.filter((other) => other.id !== id);
    if (!tap) return;
    const ring = new SampleRing(tap.channels, tap.memory);
    ring.start = now;
    this.open.push({ id, source: tap.source, ring });
  }

  write({ format, input, output }: Pick<Stream, 'format' | 'input' | 'output'>): void {
    for (const { source, ring } of this.open) {
      if (source === 'input') ring.write(input, format.inputChannels);
      else ring.write(output, format.outputChannels);
    }
  }
}
