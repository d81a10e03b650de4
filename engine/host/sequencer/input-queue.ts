import { HostRecord } from '../records';

/** More than one block brings, unless it is a whole new score. */
const USUAL_CAPACITY = 512;

/** Live input in order of its frames, which it keeps in `time`. What comes on one frame keeps the order in which it came. */
export class InputQueue {
  nextFrame = Infinity;
  private readonly records: HostRecord[] = [];
  private head = 0;
  private end = 0;

  reserve(): void {
    while (this.records.length < USUAL_CAPACITY) this.records.push(new HostRecord());
  }

  /** Copies it. */
  add(record: HostRecord, { now }: { readonly now: number }, offset: number): void {
    const { records } = this;
    if (this.end === records.length) this.compact();
    if (this.end === records.length) records.push(new HostRecord());
    const copy = records[this.end];
    copy.copy(record);
    copy.time = now + offset;
    let index = this.end++;
    for (; index > this.head && records[index - 1].time > copy.time; index--) records[index] = records[index - 1];
    records[index] = copy;
    this.nextFrame = records[this.head].time;
  }

  /** The record is valid until the next `add`. */
  take(): HostRecord {
    const record = this.records[this.head++];
    if (this.head === this.end) this.head = this.end = 0;
    this.nextFrame = this.end > 0 ? this.records[this.head].time : Infinity;
    return record;
  }

  /** Moves the waiting records to the front. `take` does so only when the queue is empty, which a busy one may never be. */
  private compact(): void {
    const { records, head } = this;
    for (let index = head; index < this.end; index++) {
      const free = records[index - head];
      records[index - head] = records[index];
      records[index] = free;
    }
    this.end -= head;
    this.head = 0;
  }
}
