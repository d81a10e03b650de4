// Readings from the audio thread, in shared memory. It adds to them, and the main thread takes them at its own pace.

export interface MeterReading {
  /** The highest samples since the last reading, where 1 is full scale. */
  readonly left: number;
  readonly right: number;
  /** The share of the time since the last reading that went on rendering. */
  readonly load: number;
  /** Both count from the start. */
  readonly dropouts: number;
  readonly midiMessages: number;
}

const LEFT = 0;
const RIGHT = 1;
const BUSY_MICROSECONDS = 2;
const PLAYED_MICROSECONDS = 3;
const DROPOUTS = 4;
const MIDI_MESSAGES = 5;
const CELLS = 6;
/** Atomics work on integers only. */
const FULL_SCALE = 2 ** 24;

export class Meters {
  private readonly cells: Int32Array;
  private load = 0;

  constructor(readonly memory = new SharedArrayBuffer(CELLS * Int32Array.BYTES_PER_ELEMENT)) {
    this.cells = new Int32Array(memory);
  }

  recordBlock(left: Float32Array, right: Float32Array, frames: number, busyMs: number, playedMs: number): void {
    this.raise(LEFT, left, frames);
    this.raise(RIGHT, right, frames);
    Atomics.add(this.cells, BUSY_MICROSECONDS, Math.round(1000 * busyMs));
    Atomics.add(this.cells, PLAYED_MICROSECONDS, Math.round(1000 * playedMs));
  }

  countDropout(): void {
    Atomics.add(this.cells, DROPOUTS, 1);
  }

  countMidiMessage(): void {
    Atomics.add(this.cells, MIDI_MESSAGES, 1);
  }

  take(): MeterReading {
    const take = (cell: number): number => Atomics.exchange(this.cells, cell, 0);
    const played = take(PLAYED_MICROSECONDS);
    if (played > 0) this.load = take(BUSY_MICROSECONDS) / played;
    return {
      left: take(LEFT) / FULL_SCALE,
      right: take(RIGHT) / FULL_SCALE,
      load: this.load,
      dropouts: Atomics.load(this.cells, DROPOUTS),
      midiMessages: Atomics.load(this.cells, MIDI_MESSAGES),
    };
  }

  private raise(cell: number, samples: Float32Array, frames: number): void {
    let peak = 0;
    for (let frame = 0; frame < frames; frame++) peak = Math.max(peak, Math.abs(samples[frame]));
    Atomics.store(this.cells, cell, Math.max(Atomics.load(this.cells, cell), Math.round(peak * FULL_SCALE)));
  }
}
