/** A list that owns its records and uses them again, so that it never allocates. An array would, as it shrinks and grows. */
export class RecordList<Item> {
  length = 0;
  private readonly records: Item[];

  constructor(capacity: number, make: (index: number) => Item) {
    this.records = Array.from({ length: capacity }, (_, index) => make(index));
  }

  get full(): boolean {
    return this.length === this.records.length;
  }

  get(index: number): Item {
    return this.records[index];
  }

  /** Gives a record to fill in, which still holds whatever it last did. The list must not be full. */
  insert(index: number): Item {
    const { records } = this;
    const spare = records[this.length];
    for (let at = this.length++; at > index; at--) records[at] = records[at - 1];
    return (records[index] = spare);
  }

  add(): Item {
    return this.insert(this.length);
  }

  /** The record keeps its fields until the next is added. */
  remove(index: number): Item {
    const { records } = this;
    const removed = records[index];
    this.length--;
    for (let at = index; at < this.length; at++) records[at] = records[at + 1];
    return (records[this.length] = removed);
  }

  clear(): void {
    this.length = 0;
  }
}
