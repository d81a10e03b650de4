// The device's clock, as seen through the times at which it asks for blocks.
//
// The lead is the sound that has been rendered, less the time that has passed. It is at its greatest whenever the
// thread wakes promptly, and that greatest value stays level for as long as the device plays without a gap.
import type { StreamFormat } from './drivers/driver';

/** Long enough to hold a prompt block, and so short that two clocks drift apart by nothing that matters. */
const WINDOW_MS = 250;
const LEAST_WINDOW_BLOCKS = 8;
/** A driver fills and trims its own buffer as it starts. */
const SETTLING_MS = 1000;
const LEAST_LOSS_MS = 1.5;

export class StreamClock {
  /** When the present block would have been begun if the driver took blocks evenly, in shared milliseconds. */
  blockStart = NaN;
  private renderedMs = NaN;
  private windowEndMs = NaN;
  private lead = NaN;
  private windowLead = NaN;
  private lastWindowLead = NaN;
  private lostTime = false;

  constructor() {
    this.restart();
  }

  /** For a new stream, and after a dropout that the driver has reported itself. */
  restart(): void {
    this.renderedMs = this.windowEndMs = 0;
    this.lead = this.windowLead = this.lastWindowLead = -Infinity;
    this.lostTime = false;
  }

  count(begun: { readonly blockStart: number }, { bufferFrames, rate }: StreamFormat): void {
    const blockMs = (1000 * bufferFrames) / rate;
    this.renderedMs += blockMs;
    this.windowLead = Math.max(this.windowLead, this.renderedMs - begun.blockStart);
    this.lead = Math.max(this.lead, this.windowLead);
    if (this.renderedMs >= this.windowEndMs) {
      const recent = Math.max(this.windowLead, this.lastWindowLead);
      if (this.renderedMs > SETTLING_MS && this.lead - recent > Math.max(LEAST_LOSS_MS, blockMs / 2))
        this.lostTime = true;
      this.lead = recent;
      this.lastWindowLead = this.windowLead;
      this.windowLead = -Infinity;
      this.windowEndMs = this.renderedMs + Math.max(WINDOW_MS, LEAST_WINDOW_BLOCKS * blockMs);
    }
    this.blockStart = this.renderedMs - this.lead;
  }

  /** Whether the device has played a gap since this was last asked. WASAPI never says so itself. */
  takeDropout(): boolean {
    const { lostTime } = this;
    this.lostTime = false;
    return lostTime;
  }
}
