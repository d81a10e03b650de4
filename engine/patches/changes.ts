import { EVERY_PART, type ParameterLayout } from './parameter-layout';
import { type Invalidation, INVALIDATIONS } from './parameters';

/** What has gone stale since the parameters were last followed. */
export class Changes {
  any = false;
  /** For each invalidation, a bit for each part. */
  private readonly parts = new Int32Array(INVALIDATIONS.length);

  constructor(private readonly layout: ParameterLayout) {}

  /** With no part, whether that is stale in any. A parameter that names no part counts for all. */
  invalidate(what: Invalidation, part?: string): boolean {
    const stale = this.parts[INVALIDATIONS.indexOf(what)];
    return stale !== 0 && (part === undefined || (stale & this.layout.bitOf(part)) !== 0);
  }

  add(index: number): void {
    this.parts[this.layout.invalidations[index]] |= this.layout.parts[index];
    this.any = true;
  }

  addAll(): void {
    this.parts.fill(EVERY_PART);
    this.any = true;
  }

  clear(): void {
    this.parts.fill(0);
    this.any = false;
  }
}
