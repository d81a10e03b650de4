import { clamp } from '../../../dsp/scalar';
import type { Hertz, Seconds } from '../../../units';
import { PHASE, SINCE_SLIP, SLIP_STEPS, SLIPS } from '../kernel/layout';
import type { StringLanes } from './string-lanes';

/** An attack is led fully for this many periods, and handed over to friction in as many again. */
const LED_PERIODS = 7;
const SHORTEST_LEAD: Seconds = 0.012;
/** A slip further than this share of a period from its time is a stumble, and not a matter of intonation. */
const STUMBLE = 0.05;
const STUMBLES_TO_STEP_IN = 2.5;
const LISTENING_PERIODS = 6;
const SHORTEST_LISTENING: Seconds = 0.04;
const WIDEST_CORRECTION = 0.04;

/**
 * What years of practice do for one string. A clean start needs a force and an acceleration within a narrow wedge, which
 * a key cannot supply, so the first periods are led through the ideal cycle. Then the assist only listens: it corrects
 * the pitch, which a heavy bow flattens, and steps in again if the string stumbles.
 */
export class AttackAssist {
  /** From 0 to 1. */
  guide = 0;
  /** What the string's length is multiplied by. */
  correction = 1;
  /** Falls from 2 to 0 through an attack. */
  private lead = 0;
  private stumbles = 0;

  constructor(
    private readonly lanes: StringLanes,
    private readonly string: number,
    private readonly tickPeriod: Seconds,
  ) {}

  begin(): void {
    this.lead = 2;
    this.guide = 1;
    this.stumbles = 0;
  }

  /** When the bow turns, the corner must run the other way. Half a period on, the odd partials carry straight over. */
  turn(): void {
    this.lanes.set(PHASE, this.string, (this.lanes.get(PHASE, this.string) + 0.5) % 1);
    this.begin();
  }

  rest(): void {
    this.lead = this.guide = 0;
    this.takeSlips();
  }

  tick(frequency: Hertz, stumblesWanted: boolean): void {
    const { lanes, string, tickPeriod } = this;
    const period = lanes.stepRate / frequency;
    const steps = lanes.get(SLIP_STEPS, string);
    const slips = this.takeSlips();
    if (this.lead > 0) {
      this.lead -= tickPeriod / Math.max(SHORTEST_LEAD, LED_PERIODS / frequency);
      this.guide = clamp(this.lead, 0, 1) ** 2;
      return;
    }
    const lateness = slips > 0 ? steps / (slips * period) - 1 : Math.max(0, lanes.get(SINCE_SLIP, string) / period - 1);
    if (Math.abs(lateness) > STUMBLE) {
      if (!stumblesWanted && ++this.stumbles > STUMBLES_TO_STEP_IN) this.begin();
    } else if (slips > 0) {
      this.stumbles *= 0.8;
      const share = slips / Math.max(LISTENING_PERIODS, SHORTEST_LISTENING * frequency);
      this.correction = clamp(this.correction - share * lateness, 1 - WIDEST_CORRECTION, 1 + WIDEST_CORRECTION);
    }
  }

  private takeSlips(): number {
    const slips = this.lanes.get(SLIPS, this.string);
    this.lanes.set(SLIPS, this.string, 0);
    this.lanes.set(SLIP_STEPS, this.string, 0);
    return slips;
  }
}
