import { Limiter } from '../dsp/limiter';
import type { InstrumentInstance } from '../host/instrument-instance';
import type { Hertz } from '../units';

/** A slot, or what one has played on another thread. */
export interface Source extends Pick<InstrumentInstance, 'idle' | 'stop'> {
  render(left: Float32Array, right: Float32Array, frames: number): unknown;
}

/** The slots that play together, summed through the limiter. Live playing and rendering both go through it. */
export class Rack {
  private slots: Source[] = [];
  private leaving: Source[] = [];
  private readonly limiter: Limiter | undefined;

  /** A `dry` rack has no limiter. */
  constructor(rate: Hertz, dry: boolean) {
    this.limiter = dry ? undefined : new Limiter(rate);
  }

  get idle(): boolean {
    return this.slots.every((slot) => slot.idle);
  }

  add(slot: Source): void {
    this.slots.push(slot);
  }

  /** The slot fades out, and is dropped once it is silent. */
  remove(slot: Source): void {
    slot.stop();
    if (this.slots.includes(slot)) this.leaving.push(slot);
  }

  render(left: Float32Array, right: Float32Array, frames: number): void {
    left.fill(0, 0, frames);
    right.fill(0, 0, frames);
    for (const slot of this.slots) slot.render(left, right, frames);
    this.limiter?.process(left, right, frames);
    if (this.leaving.length > 0) this.dropSilent();
  }

  private dropSilent(): void {
    this.slots = this.slots.filter((slot) => !(slot.idle && this.leaving.includes(slot)));
    this.leaving = this.leaving.filter((slot) => !slot.idle);
  }
}
