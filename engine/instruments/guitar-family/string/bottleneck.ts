// A slide on one string, and the finger that trails behind it.
import { clamp } from '../../../dsp/scalar';
import type { Address } from '../../../kernels/kernels';
import { fretPosition } from '../../../parts/fretboard';
import type { Metres, Seconds } from '../../../units';
import type { Bottleneck } from '../gestures';
import type { GuitarFamilyKernels } from '../kernel/compiled';
import type { FdtdString } from './fdtd-string';
import type { Touch, Touches } from './touches';

/** The finger lies over this stretch behind the slide, and damps with this many times the string's impedance. */
const TRAILING = { from: 0.012, to: 0.05, impedances: 3 };
/** On a string with no stiffness, a slide right over a node would otherwise be infinitely hard. */
const LEAST_GIVE: Metres = 1e-5;
/** It meets a string that rings with this share of its stiffness, which then grows e-fold in this time. */
const LANDING = { grip: 0.002, time: 0.0025 };

export class BottleneckStop {
  /** Where it is going, in frets and fractions of one, or 0 while it is off. */
  fret = 0;
  private reached = 0;
  private step = 0;
  private grip = 1;
  private finger: Touch | undefined;
  private readonly address: Address;

  constructor(
    private readonly call: GuitarFamilyKernels['call'],
    private readonly fdtd: FdtdString,
    private readonly touches: Touches,
    private readonly tickPeriod: Seconds,
  ) {
    this.address = call.bottleneckOf(fdtd.address);
  }

  /** Follows `Touches.clear`. */
  clear(): void {
    this.fret = this.reached = 0;
    this.finger = undefined;
    this.call.placeBottleneck(this.address, 0, 0, 0, 0);
  }

  move({ fret, time }: Bottleneck): void {
    if (fret === 0) {
      this.finger?.letGo(0, 0);
      this.clear();
      return;
    }
    if (this.fret === 0) this.grip = time === 0 ? 1 : LANDING.grip;
    if (this.fret === 0 || time === 0) this.reached = fret;
    this.fret = fret;
    this.step = time === 0 ? 0 : (Math.abs(fret - this.reached) * this.tickPeriod) / time;
    this.place();
  }

  tick(): void {
    if (this.fret === 0 || (this.reached === this.fret && this.grip === 1)) return;
    this.grip = Math.min(1, this.grip * Math.exp(this.tickPeriod / LANDING.time));
    this.reached = clamp(this.fret, this.reached - this.step, this.reached + this.step);
    this.place();
  }

  /**
   * A grid cannot kink between two nodes, and a stiff string cannot kink at all, so a rigid stop would sound sharp. The
   * slide gives by just the length that those two take away.
   */
  private place(): void {
    const { fdtd } = this;
    const { grid } = fdtd;
    const { length, tension, massPerLength } = grid.design;
    const position = fretPosition(length, this.reached);
    const node = grid.nodeBefore(position);
    const spacing = grid.positions[node + 1] - grid.positions[node];
    const share = Math.min(1, (position - grid.positions[node]) / spacing);
    const between = share * (1 - share);
    const bendSquared = grid.bendingAt(node) / tension;
    const root = Math.sqrt(4 * bendSquared + spacing ** 2);
    const neighbourShare = (root - spacing) / (root + spacing);
    const give = between * spacing + (bendSquared / root) * (1 - 2 * between * (1 - neighbourShare));
    const stiffness = (this.grip * tension) / Math.max(LEAST_GIVE, give);
    this.call.placeBottleneck(this.address, fdtd.addressOf(node), fdtd.addressOf(node + 1), share, stiffness);
    this.finger ??= this.touches.reserve().swell(0, Infinity, 0);
    this.finger
      .cover(position + TRAILING.from, position + TRAILING.to, 0)
      .damp((this.grip * TRAILING.impedances * Math.sqrt(tension / massPerLength)) / (TRAILING.to - TRAILING.from), 0);
  }
}
