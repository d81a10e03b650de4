import { clamp } from '../../../dsp/scalar';
import type { Seconds } from '../../../units';

/** Electronic pedals send 0 when open, and are shut by this value. */
const PEDAL_SHUT = 90;
/** The plates meet at this openness. */
const MEETING = 0.3;
/** Messages further apart are not one movement. */
const LONGEST_STEP: Seconds = 0.05;
/** In full travels a second: the slowest closing that is heard, and that of the hardest chick. */
const SLOWEST = 3;
const FASTEST = 25;
/** An electronic kit sends its own note for a chick, within this time of the pedal's closing. */
const SAME_CHICK: Seconds = 0.06;
const UNMOVED = -1;

/** Follows controller 4, and tells when it brings the plates together fast enough to sound. */
export class HiHatFoot {
  /** From 0 when pressed tight to 1 when right up. */
  openness = NaN;
  /** Whether the controller has been heard from. It then overrides the openness that the keys ask for. */
  onPedal = false;
  /** After `move`: from 0 for no chick to 1 for the hardest. */
  chick = NaN;
  private value = UNMOVED;
  private sinceMove: Seconds = NaN;
  private sinceChick: Seconds = NaN;

  constructor(private readonly tickPeriod: Seconds) {}

  reset(): void {
    this.openness = 1;
    this.onPedal = false;
    this.value = UNMOVED;
    this.sinceMove = this.sinceChick = Infinity;
  }

  tick(): void {
    this.sinceMove += this.tickPeriod;
    this.sinceChick += this.tickPeriod;
  }

  move(value: number | undefined): void {
    this.chick = 0;
    this.onPedal = value !== undefined;
    if (value === undefined) this.value = UNMOVED;
    if (value === undefined || value === this.value) return;
    const openness = clamp(1 - value / PEDAL_SHUT, 0, 1);
    const speed = (this.openness - openness) / Math.max(this.tickPeriod, this.sinceMove);
    const meets = this.openness > MEETING && openness <= MEETING && this.sinceMove < LONGEST_STEP;
    if (meets) this.chick = clamp((speed - SLOWEST) / (FASTEST - SLOWEST), 0, 1);
    this.openness = openness;
    this.value = value;
    this.sinceMove = 0;
  }

  /** False if the pedal or a key has just played the same chick. */
  mayChick(): boolean {
    if (this.onPedal && this.sinceChick < SAME_CHICK) return false;
    this.sinceChick = 0;
    return true;
  }
}
