import { clamp } from '../../../dsp/scalar';
import type { Hertz, Seconds } from '../../../units';
import { PHASE, SINCE_SLIP, SLIP_STEPS, SLIPS } from '../kernel/layout';
import type { StringLanes } from './string-lanes';

/** An attack is assisted fully for this many periods, and handed over to friction in as many again. */
const ASSISTED_PERIODS = 7;
const SHORTEST_ASSIST: Seconds = 0.012;
/** A slip further than this share of a period from its time is irregular, and not a matter of intonation. */
const SLIP_TOLERANCE = 0.05;
const IRREGULAR_SLIPS_TO_RESTART = 2.5;
const LISTENING_PERIODS = 6;
const SHORTEST_LISTENING: Seconds = 0.04;
const WIDEST_CORRECTION = 0.04;

/**
 * Starts one string cleanly, as a practised player does. That needs a force and an acceleration within a narrow range,
 * which a key cannot supply, so the ideal cycle is imposed on the first periods. After that the assist only times the
 * slips. It corrects the pitch, which a heavy bow flattens, and starts again if they turn irregular.
 */
export class AttackAssist {
  /** From 0 to 1. */
  amount = 0;
  /** What the string's length is multiplied by. */
  correction = 1;
  /** The pitch that is meant. */
  frequency: Hertz = 0;
  /** Falls from 2 to 0 through an attack. */
  private countdown = 0;
  private irregularSlips = 0;

  constructor(
    private readonly lanes: StringLanes,
    private readonly string: number,
    private readonly tickPeriod: Seconds,
  ) {}

  reset(): void {
    this.amount = this.countdown = this.irregularSlips = 0;
    this.correction = 1;
  }

  begin(): void {
    this.countdown = 2;
    this.amount = 1;
    this.irregularSlips = 0;
  }

  /** When the bow turns, the corner must run the other way. Half a period on, the odd partials carry straight over. */
  turn(): void {
    this.lanes.set(PHASE, this.string, (this.lanes.get(PHASE, this.string) + 0.5) % 1);
    this.begin();
  }

  rest(): void {
    this.countdown = this.amount = 0;
    this.takeSlips();
  }

  tick(irregularSlipsWanted: boolean): void {
    const { lanes, string, tickPeriod, frequency } = this;
    const period = lanes.stepRate / frequency;
    const steps = lanes.get(SLIP_STEPS, string);
    const slips = this.takeSlips();
    if (this.countdown > 0) {
      this.countdown -= tickPeriod / Math.max(SHORTEST_ASSIST, ASSISTED_PERIODS / frequency);
      this.amount = clamp(this.countdown, 0, 1) ** 2;
      return;
    }
    const lateness = slips > 0 ? steps / (slips * period) - 1 : Math.max(0, lanes.get(SINCE_SLIP, string) / period - 1);
    if (Math.abs(lateness) > SLIP_TOLERANCE) {
      if (!irregularSlipsWanted && ++this.irregularSlips > IRREGULAR_SLIPS_TO_RESTART) this.begin();
    } else if (slips > 0) {
      this.irregularSlips *= 0.8;
      const share = slips / Math.max(LISTENING_PERIODS, SHORTEST_LISTENING * frequency);
      this.correction = clamp(this.correction - share * lateness, 1 - WIDEST_CORRECTION, 1 + WIDEST_CORRECTION);
    }
  }

  private takeSlips(): number {
    const slips = this.lanes.get(SLIPS, this.string);
    this.lanes.set(SLIPS, this.string, 0);
    this.lanes.set(SLIP_STEPS, this.string, 0);
    return slips | 0;
  }
}
