/** Live input in order of its frames. What comes on one frame keeps the order in which it came. */
export class InputQueue<Source, Item> {
  private readonly frames: number[] = [];
  private readonly sources: Source[] = [];
  private readonly items: Item[] = [];
  private head = 0;
  private end = 0;

  get nextFrame(): number {
    return this.head < this.end ? this.frames[this.head] : Infinity;
  }

  get nextSource(): Source {
    return this.sources[this.head];
  }

  add(frame: number, source: Source, item: Item): void {
    const { frames, sources, items } = this;
    let index = this.end++;
    for (; index > this.head && frames[index - 1] > frame; index--) {
      frames[index] = frames[index - 1];
      sources[index] = sources[index - 1];
      items[index] = items[index - 1];
    }
    frames[index] = frame;
    sources[index] = source;
    items[index] = item;
  }

  take(): Item {
    const item = this.items[this.head++];
    // The storage is used again, so live playing does not allocate.
    if (this.head === this.end) this.head = this.end = 0;
    return item;
  }
}
