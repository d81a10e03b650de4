// Plays pieces on the audio thread, beside whatever is played live.
import { type Arrangement, slotFor } from '../../engine/rack/part';
import { LONGEST_TAIL } from '../../engine/rack/performance';
import { Rack } from '../../engine/rack/rack';
import type { Slot, SlotOptions } from '../../engine/rack/slot';

export interface TransportCommand {
  readonly kind: 'play';
  readonly arrangement: Arrangement;
}

export interface TransportReport {
  readonly kind: 'finished';
}

export class Transport {
  private rack: Rack;
  private parts: Slot[] = [];
  private framesOfPiece = 0;

  constructor(
    private options: SlotOptions,
    private readonly report: (report: TransportReport) => void,
  ) {
    this.rack = new Rack(options.rate, true);
  }

  get idle(): boolean {
    return this.rack.idle;
  }

  /** Follows a new rate, or a fault in the engine. Whatever was playing ends. */
  restart(options: SlotOptions): void {
    this.stop();
    this.options = options;
    this.rack = new Rack(options.rate, true);
  }

  obey({ arrangement }: TransportCommand): void {
    for (const slot of this.parts) this.rack.remove(slot);
    this.parts = arrangement.parts.map((part) => slotFor(part, this.options));
    for (const slot of this.parts) this.rack.add(slot);
    this.framesOfPiece = Math.round((arrangement.seconds + LONGEST_TAIL) * this.options.rate);
    if (this.parts.length === 0) this.report({ kind: 'finished' });
  }

  stop(): void {
    if (this.parts.length === 0) return;
    for (const slot of this.parts) this.rack.remove(slot);
    this.parts = [];
    this.report({ kind: 'finished' });
  }

  /** Writes the next block. */
  render(left: Float32Array, right: Float32Array, frames: number): void {
    this.rack.render(left, right, frames);
    if (this.parts.length === 0) return;
    if (this.parts[0].frame >= this.framesOfPiece || this.parts.every((slot) => slot.idle)) this.stop();
  }
}
