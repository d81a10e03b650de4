// Controls on their way to or from the audio thread, in shared memory. One thread writes and one reads, and neither waits.
//
//   | written | read | record | record | ...        record: | kind | time | first | second |

const CAPACITY = 4096;
const RECORD_NUMBERS = 4;
const WRITTEN = 0;
const READ = 1;
const HEADER_BYTES = 2 * Int32Array.BYTES_PER_ELEMENT;

export const ControlKind = {
  /** `first` is a message from the keys on the screen, and `second` the id of the selected strip. */
  keys: 0,
  /** `first` is a message that is routed as any MIDI input's are. */
  portMidi: 1,
  /** Stands for the next message on the port beside the ring, which keeps what is too large for a record in its turn. */
  message: 2,
} as const;

export type ControlHandler = (kind: number, time: number, first: number, second: number) => void;

/** Milliseconds on a clock that all threads share. */
export function sharedClock(): number {
  return performance.timeOrigin + performance.now();
}

export class ControlRing {
  private readonly counts: Int32Array;
  private readonly records: Float64Array;

  constructor(
    readonly memory = new SharedArrayBuffer(HEADER_BYTES + CAPACITY * RECORD_NUMBERS * Float64Array.BYTES_PER_ELEMENT),
  ) {
    this.counts = new Int32Array(memory, 0, 2);
    this.records = new Float64Array(memory, HEADER_BYTES);
  }

  /** Returns false, and writes nothing, if the ring is full. */
  push(kind: number, time: number, first: number, second: number): boolean {
    const index = Atomics.load(this.counts, WRITTEN);
    const next = (index + 1) % CAPACITY;
    if (next === Atomics.load(this.counts, READ)) return false;
    const at = index * RECORD_NUMBERS;
    this.records[at] = kind;
    this.records[at + 1] = time;
    this.records[at + 2] = first;
    this.records[at + 3] = second;
    Atomics.store(this.counts, WRITTEN, next);
    return true;
  }

  drain(handle: ControlHandler): void {
    const { counts, records } = this;
    const end = Atomics.load(counts, WRITTEN);
    for (let index = Atomics.load(counts, READ); index !== end;) {
      const at = index * RECORD_NUMBERS;
      index = (index + 1) % CAPACITY;
      // Taken first, so that a record that makes the handler throw is not met again. The writer keeps one record clear.
      Atomics.store(counts, READ, index);
      handle(records[at], records[at + 1], records[at + 2], records[at + 3]);
    }
  }
}
