/** Things that are costly to build, kept for use again. The last one given back is the next one taken, while it is warm. */
export class Pool<Item> {
  /** How often one had to be built because none was free. */
  misses = 0;
  /** The free ones come first. It has room for all, so giving one back never makes it grow. */
  private readonly items: Item[] = [];
  private free = 0;

  constructor(private readonly build: () => Item) {}

  grow(): void {
    this.items.unshift(this.build());
    this.free++;
  }

  reserve(count: number): void {
    while (this.items.length < count) this.grow();
  }

  take(): Item {
    if (this.free === 0) {
      this.misses++;
      this.grow();
    }
    return this.items[--this.free];
  }

  giveBack(item: Item): void {
    this.items[this.free++] = item;
  }
}
