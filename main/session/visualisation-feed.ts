import type { AudioEngine } from '../audio/audio-engine';
import { newWatchMemory, Watch } from '../audio/watch';
import type { Send } from '../request-handler';

const SNAPSHOT_PERIOD_MS = 33;

/** Without the zeros at its end. */
function packed(floats: Float32Array): string {
  const length = floats.findLastIndex((value) => value !== 0) + 1;
  return Buffer.from(floats.buffer, 0, length * floats.BYTES_PER_ELEMENT).toString('base64');
}

/** Shows the selected instrument to the windows that are looking. With none, the audio thread does nothing for it. */
export class VisualisationFeed {
  private readonly viewers = new Set<Send>();
  private watch: Watch | undefined;
  private timer: NodeJS.Timeout | undefined;
  private still = true;

  constructor(
    private readonly engine: AudioEngine,
    private readonly selected: () => number,
  ) {}

  add(viewer: Send): void {
    this.viewers.add(viewer);
    this.timer ??= setInterval(() => this.show(), SNAPSHOT_PERIOD_MS);
  }

  remove(viewer: Send): void {
    if (this.viewers.delete(viewer) && this.viewers.size === 0) this.close();
  }

  close(): void {
    clearInterval(this.timer);
    this.timer = this.watch = undefined;
    this.engine.post({ kind: 'watch' });
  }

  private show(): void {
    const strip = this.selected();
    if (this.watch?.strip !== strip) {
      const memory = newWatchMemory();
      this.watch = new Watch(strip, memory);
      this.engine.post({ kind: 'watch', watch: { strip, memory } });
    }
    const taken = this.watch.takeSnapshot();
    if (!taken) return;
    const [left, right] = this.watch.sound.take();
    const columns = this.watch.traces.take();
    const rows = new Float32Array(columns.length * columns[0].length);
    const snapshot = packed(taken);
    const sound = packed(left.map((sample, frame) => (sample + right[frame]) / 2));
    const traces = packed(rows.map((_, at) => columns[at % columns.length][Math.floor(at / columns.length)]));
    const still = snapshot === '' && sound === '' && traces === '';
    if (still && this.still) return;
    this.still = still;
    for (const send of this.viewers) send({ kind: 'picture', picture: snapshot, sound, traces });
  }
}
