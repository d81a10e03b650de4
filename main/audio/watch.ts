// How a window sees an instrument at work. The audio thread writes into shared memory, and never waits for a reader.
import type { Strip } from '../../engine/host/mixer/strip';
import { SNAPSHOT_LENGTH, TRACE_LENGTH } from '../../engine/instruments/snapshot';
import type { Stream } from './drivers/driver';
import { SampleRing } from './sample-ring';

export interface WatchMemory {
  /** Whose turn it is, and then the snapshot. */
  readonly snapshot: SharedArrayBuffer;
  readonly sound: SharedArrayBuffer;
  readonly traces: SharedArrayBuffer;
}

const TURN_BYTES = Int32Array.BYTES_PER_ELEMENT;
const WANTED = 0;
const READY = 1;
const SOUND_FRAMES = 2 ** 13;
const TRACE_ROWS = 2 ** 8;

export function newWatchMemory(): WatchMemory {
  return {
    snapshot: new SharedArrayBuffer(TURN_BYTES + SNAPSHOT_LENGTH * Float32Array.BYTES_PER_ELEMENT),
    sound: SampleRing.memoryFor(2, SOUND_FRAMES),
    traces: SampleRing.memoryFor(TRACE_LENGTH, TRACE_ROWS),
  };
}

/** Each thread makes one on the same memory. A snapshot is made only once the last has been taken. */
export class Watch {
  readonly sound: SampleRing;
  readonly traces: SampleRing;
  private readonly turn: Int32Array;
  private readonly snapshot: Float32Array;
  private readonly trace = new Float32Array(TRACE_LENGTH);

  /** `strip` is an id. */
  constructor(
    readonly strip: number,
    memory: WatchMemory,
  ) {
    this.turn = new Int32Array(memory.snapshot, 0, 1);
    this.snapshot = new Float32Array(memory.snapshot, TURN_BYTES);
    this.sound = new SampleRing(2, memory.sound);
    this.traces = new SampleRing(TRACE_LENGTH, memory.traces);
  }

  /** On the audio thread, after each block. */
  look({ output, format }: Pick<Stream, 'output' | 'format'>, strips: readonly Strip[]): void {
    this.sound.write(output, format.outputChannels);
    for (const { id, instrument } of strips) {
      if (id !== this.strip || !instrument) continue;
      const { model } = instrument.instance;
      if (model.trace?.(this.trace)) this.traces.write(this.trace, TRACE_LENGTH);
      if (Atomics.load(this.turn, 0) === READY) return;
      this.snapshot.fill(0);
      if (model.sounding) model.show(this.snapshot);
      Atomics.store(this.turn, 0, READY);
    }
  }

  /** On the main thread. Undefined until there is a new one. */
  takeSnapshot(): Float32Array | undefined {
    if (Atomics.load(this.turn, 0) === WANTED) return undefined;
    const snapshot = this.snapshot.slice();
    Atomics.store(this.turn, 0, WANTED);
    return snapshot;
  }
}
