/** A small seeded generator (a Weyl sequence through a 32-bit mixer), so that equal seeds give equal sound. */
export class Random {
  private state = 0;

  constructor(seed: number) {
    this.state = seed | 0;
  }

  restart(seed: number): void {
    this.state = seed | 0;
  }

  /** Uniform between -1 and 1. */
  signed(): number {
    return this.nextSeed() / 2 ** 31;
  }

  /** Any 32-bit integer. */
  nextSeed(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return mixed ^ (mixed >>> 16);
  }
}
