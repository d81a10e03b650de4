// The things that lie on one string, from a pool that is made once.
import type { Address } from '../../../kernels/kernels';
import { RecordList } from '../../../record-list';
import type { Metres, Newtons, Seconds } from '../../../units';
import type { GuitarFamilyKernels } from '../kernel/compiled';
import { MAX_TOUCHES, TOUCH_BYTES } from '../kernel/layout';
import type { FdtdString } from './fdtd-string';

export class Touch {
  /** It must not be taken for anything else. */
  reserved = false;

  constructor(
    private readonly call: GuitarFamilyKernels['call'],
    private readonly entryPool: Address,
    private readonly fdtd: FdtdString,
    readonly address: Address,
  ) {}

  /** Spreads the force evenly over a stretch. The dampers cover at least `leastWidth`, however narrow that is. */
  cover(from: Metres, to: Metres, leastWidth: Metres): this {
    this.call.coverTouch(this.entryPool, this.address, this.fdtd.address, from, to, leastWidth);
    return this;
  }

  push(up: Newtons, across: Newtons): this {
    this.call.setTouchForce(this.address, up, across);
    return this;
  }

  /** By the b1 and b2 of the string's equation. */
  damp(damping1: number, damping2: number): this {
    const { period, design } = this.fdtd.grid;
    this.call.setTouchDamping(this.address, damping1 * period, (damping2 * design.massPerLength) / period);
    return this;
  }

  /** From the level that it has: up to full, held, and down. A sustain of Infinity lasts until `letGo`. */
  swell(attack: Seconds, sustain: Seconds, release: Seconds): this {
    this.call.swellTouch(this.address, this.fdtd.grid.period, attack, sustain, release);
    return this;
  }

  /** Stays as it is for `wait`, and then fades and goes back to the pool. */
  letGo(release: Seconds, wait: Seconds): void {
    this.reserved = false;
    this.call.fadeTouch(this.address, this.fdtd.grid.period, wait, release);
  }
}

export class Touches {
  /** Oldest first. */
  private readonly active: RecordList<Touch>;
  private readonly call: GuitarFamilyKernels['call'];

  constructor(
    { call }: GuitarFamilyKernels,
    private readonly entryPool: Address,
    private readonly fdtd: FdtdString,
  ) {
    const first = call.allocate(MAX_TOUCHES * TOUCH_BYTES);
    this.call = call;
    this.active = new RecordList(MAX_TOUCHES, (index) => new Touch(call, entryPool, fdtd, first + index * TOUCH_BYTES));
  }

  /** Whether none is rising, falling, or due to. */
  get steady(): boolean {
    for (let index = 0; index < this.active.length; index++)
      if (!this.call.touchIsSteady(this.active.get(index).address)) return false;
    return true;
  }

  /** One that does nothing yet, and is freed when it has faded. With none free, the oldest unreserved one is reused. */
  take(): Touch {
    const { active } = this;
    for (let index = 0; active.full; index++) if (!active.get(index).reserved) this.remove(index);
    const touch = active.add();
    touch.reserved = false;
    this.call.resetTouch(touch.address);
    this.publish();
    return touch;
  }

  /** One that is the caller's until it is let go, or until `clear`. */
  reserve(): Touch {
    const touch = this.take();
    touch.reserved = true;
    return touch;
  }

  clear(): void {
    while (this.active.length > 0) this.remove(this.active.length - 1);
    this.publish();
  }

  tick(): void {
    for (let index = this.active.length - 1; index >= 0; index--) {
      if (!this.call.touchIsOver(this.active.get(index).address)) continue;
      this.remove(index);
      this.publish();
    }
  }

  private remove(index: number): void {
    this.call.uncoverTouch(this.entryPool, this.active.remove(index).address);
  }

  private publish(): void {
    const { active, fdtd } = this;
    for (let index = 0; index < active.length; index++) fdtd.touchList[index] = active.get(index).address;
    this.call.setStringTouchCount(fdtd.address, active.length);
  }
}
