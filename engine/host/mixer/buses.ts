import { OUTPUT_PAIRS } from '../parameters';

export type StereoPair = readonly [left: Float32Array, right: Float32Array];

export function newPair(frames: number): StereoPair {
  return [new Float32Array(frames), new Float32Array(frames)];
}

export function addInto(target: Float32Array, at: number, source: Float32Array, from: number, frames: number): void {
  for (let frame = 0; frame < frames; frame++) target[at + frame] += source[from + frame];
}

/** A sum of strips over one tick. Its frames count from that tick. */
export class Bus {
  readonly pair: StereoPair;
  /** While this is false it holds only zeros. */
  used = false;

  constructor(frames: number) {
    this.pair = newPair(frames);
  }

  add(phase: number, source: StereoPair, from: number, frames: number): void {
    this.used = true;
    addInto(this.pair[0], phase, source[0], from, frames);
    addInto(this.pair[1], phase, source[1], from, frames);
  }

  clear(): void {
    if (!this.used) return;
    this.used = false;
    this.pair[0].fill(0);
    this.pair[1].fill(0);
  }
}

export class Buses {
  readonly outputs: readonly Bus[];
  readonly roomSend: Bus;
  /** How many of the outputs are open. */
  openPairs = 1;

  constructor(frames: number) {
    this.outputs = Array.from({ length: OUTPUT_PAIRS }, () => new Bus(frames));
    this.roomSend = new Bus(frames);
  }

  /** A pair that is not open falls back to the first. */
  output(pair: number): Bus {
    return this.outputs[pair < this.openPairs ? pair : 0];
  }

  clear(): void {
    for (const bus of this.outputs) bus.clear();
    this.roomSend.clear();
  }
}

/** A strip, or what one has rendered on another thread. */
export interface MixerInput {
  readonly idle: boolean;
  /** Adds its next frames, which start at `phase` in the tick. */
  mixInto(buses: Buses, phase: number, frames: number): void;
}
