// The things that lie on one string, from a pool that is made once.
import { clamp } from '../../../dsp/scalar';
import type { Address } from '../../../kernels/kernels';
import type { Metres, Newtons, Seconds } from '../../../units';
import type { Damping } from '../gestures';
import type { GuitarKernels } from '../kernel/compiled';
import { ENTRY_BYTES, MAX_TOUCHES, TOUCH_HEADER_BYTES } from '../kernel/layout';
import type { FdtdString } from './fdtd-string';

export function touchBytesFor(nodes: number): number {
  return TOUCH_HEADER_BYTES + nodes * ENTRY_BYTES;
}

/** The integral of a node's hat function, which is 1 at the node and 0 at its neighbours, up to a position. */
function hatUpTo(positions: Float64Array, node: number, position: Metres): Metres {
  const below = positions[node] - positions[node - 1];
  const above = positions[node + 1] - positions[node];
  const risen = clamp((position - positions[node - 1]) / below, 0, 1);
  const fallen = clamp((position - positions[node]) / above, 0, 1);
  return (below * risen ** 2 + above * fallen * (2 - fallen)) / 2;
}

/** Narrower touches are this wide, which is a point to any grid. */
const POINT: Metres = 1e-6;

export class Touch {
  readonly address: Address;

  constructor(
    private readonly call: GuitarKernels['call'],
    private readonly fdtd: FdtdString,
    mostNodes: number,
  ) {
    this.address = call.allocate(touchBytesFor(mostNodes));
  }

  get level(): number {
    return this.call.touchLevel(this.address);
  }

  /** Spreads the force evenly over a stretch. The dampers cover at least `leastWidth`, however narrow that is. */
  cover(from: Metres, to: Metres, leastWidth: Metres = 0): this {
    const { grid } = this.fdtd;
    const { positions, nodes } = grid;
    const end = Math.max(to, from + POINT);
    const crowding = Math.max(1, leastWidth / (end - from));
    this.call.clearTouchNodes(this.address);
    for (let node = 1; node < nodes - 1 && positions[node - 1] < end; node++) {
      if (positions[node + 1] <= from) continue;
      const covered = hatUpTo(positions, node, end) - hatUpTo(positions, node, from);
      const linked = Math.max(0, Math.min(end, positions[node + 1]) - Math.max(from, positions[node]));
      const link = (crowding * linked) / (positions[node + 1] - positions[node]) ** 2;
      const cover = (crowding * covered) / grid.widthAt(node);
      this.call.addTouchNode(this.address, this.fdtd.addressOf(node), covered / (end - from), cover, link);
    }
    return this;
  }

  push(up: Newtons, across: Newtons): this {
    this.call.setTouchForce(this.address, up, across);
    return this;
  }

  damp({ damping1, damping2 }: Damping): this {
    const { period, design } = this.fdtd.grid;
    this.call.setTouchDamping(this.address, damping1 * period, (damping2 * design.massPerLength) / period);
    return this;
  }

  /** From the level that it has: up to full, held, and down. A sustain of Infinity lasts until `fade`. */
  swell(attack: Seconds, sustain: Seconds, release: Seconds): this {
    const { level } = this;
    const hold = this.stepsIn(attack + sustain);
    this.call.setTouchEnvelope(
      this.address,
      level,
      (1 - level) / this.stepsIn(attack),
      hold,
      1 / this.stepsIn(release),
    );
    return this;
  }

  /** Stays as it is for `wait`, and then goes. */
  fade(release: Seconds, wait: Seconds = 0): void {
    const { level } = this;
    this.call.setTouchEnvelope(this.address, level, 0, wait / this.fdtd.grid.period, level / this.stepsIn(release));
  }

  private stepsIn(time: Seconds): number {
    return Math.max(1, time / this.fdtd.grid.period);
  }
}

const NO_DAMPING: Damping = { damping1: 0, damping2: 0 };

export class Touches {
  private readonly free: Touch[];
  /** Oldest first. */
  private readonly active: Touch[] = [];
  /** Those that are reserved, and that must not be taken for anything else. */
  private readonly reserved = new Set<Touch>();
  private readonly call: GuitarKernels['call'];

  constructor(
    kernels: GuitarKernels,
    private readonly fdtd: FdtdString,
    mostNodes: number,
  ) {
    this.call = kernels.call;
    this.free = Array.from({ length: MAX_TOUCHES }, () => new Touch(this.call, fdtd, mostNodes));
  }

  /** Whether none is rising, falling, or due to. */
  get steady(): boolean {
    for (const { address } of this.active) if (!this.call.touchIsSteady(address)) return false;
    return true;
  }

  /** One that does nothing yet, and comes back by itself when it has faded. With none free, the oldest gives way. */
  take(): Touch {
    const touch =
      this.free.pop() ??
      this.active.splice(
        this.active.findIndex((each) => !this.reserved.has(each)),
        1,
      )[0];
    this.active.push(touch);
    this.call.setTouchEnvelope(touch.address, 0, 0, 0, 1);
    this.publish();
    return touch.push(0, 0).damp(NO_DAMPING);
  }

  /** One that is the caller's until `letGo` or `clear`. */
  reserve(): Touch {
    const touch = this.take();
    this.reserved.add(touch);
    return touch;
  }

  letGo(touch: Touch, release: Seconds, wait?: Seconds): void {
    this.reserved.delete(touch);
    touch.fade(release, wait);
  }

  clear(): void {
    this.free.push(...this.active);
    this.active.length = 0;
    this.reserved.clear();
    this.publish();
  }

  tick(): void {
    for (let index = this.active.length - 1; index >= 0; index--) {
      if (!this.call.touchIsOver(this.active[index].address)) continue;
      this.free.push(this.active[index]);
      this.active.copyWithin(index, index + 1).pop();
      this.publish();
    }
  }

  private publish(): void {
    for (let index = 0; index < this.active.length; index++) this.fdtd.touchList[index] = this.active[index].address;
    this.call.setStringTouchCount(this.fdtd.address, this.active.length);
  }
}
