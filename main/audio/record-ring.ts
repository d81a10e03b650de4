// Records on their way to or from the audio thread, in shared memory. One thread writes and one reads, and neither waits.
//
//   | published | read | record | record | ...        record: | kind | strip | layout | index | value | time |
/// <reference lib="es2024.sharedmemory" />
import { HostRecord } from '../../engine/host/records';

const CAPACITY = 2 ** 14;
const RECORD_NUMBERS = 6;
const PUBLISHED = 0;
const READ = 1;
const HEADER_BYTES = 2 * Int32Array.BYTES_PER_ELEMENT;

export function newRingMemory(): SharedArrayBuffer {
  return new SharedArrayBuffer(HEADER_BYTES + CAPACITY * RECORD_NUMBERS * Float64Array.BYTES_PER_ELEMENT);
}

class Ring {
  protected readonly counts: Int32Array;
  protected readonly numbers: Float64Array;

  constructor(memory: SharedArrayBuffer) {
    this.counts = new Int32Array(memory, 0, 2);
    this.numbers = new Float64Array(memory, HEADER_BYTES);
  }
}

export class RingWriter extends Ring {
  private written = 0;
  /** Records that found the ring full. None may be lost, since a lost release is a stuck note. */
  private readonly backlog: HostRecord[] = [];

  /** Whether the reader has fallen so far behind that what can be spared should be. */
  get crowded(): boolean {
    return (this.written - Atomics.load(this.counts, READ) + CAPACITY) % CAPACITY > CAPACITY / 2;
  }

  /** Its payload does not cross. */
  write(record: HostRecord): void {
    if (this.backlog.length === 0 && this.store(record)) return;
    const copy = new HostRecord();
    copy.copy(record);
    this.backlog.push(copy);
  }

  /** The reader gets all that has been written at once. Returns false if some must wait for another call. */
  publish(): boolean {
    const { backlog, counts } = this;
    if (backlog.length > 0) {
      let stored = 0;
      while (stored < backlog.length && this.store(backlog[stored])) stored++;
      backlog.splice(0, stored);
    }
    if (Atomics.exchange(counts, PUBLISHED, this.written) !== this.written) Atomics.notify(counts, PUBLISHED);
    return backlog.length === 0;
  }

  private store(record: HostRecord): boolean {
    const { numbers } = this;
    const next = (this.written + 1) % CAPACITY;
    if (next === Atomics.load(this.counts, READ)) return false;
    const at = this.written * RECORD_NUMBERS;
    numbers[at] = record.kind;
    numbers[at + 1] = record.strip;
    numbers[at + 2] = record.layout;
    numbers[at + 3] = record.index;
    numbers[at + 4] = record.value;
    numbers[at + 5] = record.time;
    this.written = next;
    return true;
  }
}

export class RingReader extends Ring {
  private readonly record = new HostRecord();
  private read = 0;

  /** It holds until the next is taken. */
  take(): HostRecord | undefined {
    const { counts, numbers, record } = this;
    if (this.read === Atomics.load(counts, PUBLISHED)) return undefined;
    const at = this.read * RECORD_NUMBERS;
    record.set(numbers[at] | 0, numbers[at + 1] | 0, numbers[at + 2] | 0, numbers[at + 3] | 0);
    record.value = numbers[at + 4];
    record.time = numbers[at + 5];
    Atomics.store(counts, READ, (this.read = (this.read + 1) % CAPACITY));
    return record;
  }

  /** Resolves once there is a record to take, or at `wake`. */
  async ready(): Promise<void> {
    await Atomics.waitAsync(this.counts, PUBLISHED, this.read).value;
  }

  wake(): void {
    Atomics.notify(this.counts, PUBLISHED);
  }
}
