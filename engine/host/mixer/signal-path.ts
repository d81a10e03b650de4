import { Amplifier } from '../../effects/amplifier';
import { Compressor } from '../../effects/compressor';
import { Drive } from '../../effects/drive';
import type { Effect } from '../../effects/effect';
import { Equaliser } from '../../effects/equaliser';
import { MAX_KERNEL_FRAMES } from '../../kernels/layout';
import { type Hertz, PERCENT } from '../../units';
import { tickFramesAt } from '../instrument-instance';
import type { StripValues } from '../parameters';
import { Fader, gainOfLevel } from './fader';

const QUIET = 1e-7;

/** Where the strips put the frames of one run. */
export interface Buses {
  /** Left and right of each pair in turn. */
  outputs: readonly Float32Array[];
  offset: number;
  /** Frames since the tick. */
  phase: number;
  readonly room: readonly [Float32Array, Float32Array];
  /** Whether anything has been sent to the room. */
  roomFed: boolean;
}

/** A strip's way from its instrument to the outputs. It sleeps while there is nothing to hear. */
export class SignalPath {
  /** The instrument adds its frames here. */
  readonly left = new Float32Array(MAX_KERNEL_FRAMES);
  readonly right = new Float32Array(MAX_KERNEL_FRAMES);
  awake = false;
  /** The highest sample after the fader. Whoever reads it sets it back. */
  peak = 0;
  private stirred = false;
  private pair = 0;
  private readonly effects: readonly Effect<StripValues>[];
  private readonly faders: readonly Fader[];

  constructor(
    rate: Hertz,
    private readonly values: StripValues,
  ) {
    this.effects = [new Compressor(rate), new Drive(rate), new Amplifier(rate), new Equaliser(rate)];
    const tickFrames = tickFramesAt(rate);
    this.faders = Array.from({ length: 4 }, () => new Fader(tickFrames, tickFrames / rate));
    this.pair = values.output - 1;
    this.reconfigure();
  }

  reconfigure(): void {
    for (const effect of this.effects) effect.configure(this.values);
  }

  /** `gain` is what the master section allows it. */
  tick(gain: number): void {
    const { values, faders } = this;
    // It fades out of one pair before it moves to another.
    if (faders[0].silent && faders[1].silent) this.pair = values.output - 1;
    const level = values.mute === 'on' || this.pair !== values.output - 1 ? 0 : gain * gainOfLevel(values.level);
    for (let side = 0; side < 2; side++) {
      const placed = level * Math.sqrt(1 + (2 * side - 1) * values.pan * PERCENT);
      faders[side].tick(placed);
      faders[2 + side].tick(placed * values.room * PERCENT);
    }
    if (!this.awake) return;
    this.awake = this.stirred;
    this.stirred = false;
    for (const effect of this.effects) {
      if (this.awake) effect.settle();
      else effect.clear();
    }
  }

  render(sounded: boolean, buses: Buses, frames: number): void {
    this.awake ||= sounded;
    if (!this.awake) return;
    const { left, right, faders } = this;
    const { outputs, offset, phase } = buses;
    for (const effect of this.effects) effect.process(left, right, frames);
    const first = 2 * this.pair < outputs.length ? 2 * this.pair : 0;
    const peak = Math.max(
      faders[0].mix(left, outputs[first], offset, frames, phase),
      faders[1].mix(right, outputs[first + 1], offset, frames, phase),
    );
    if (!faders[2].silent || !faders[3].silent) {
      buses.roomFed = true;
      faders[2].mix(left, buses.room[0], 0, frames, phase);
      faders[3].mix(right, buses.room[1], 0, frames, phase);
    }
    this.peak = Math.max(this.peak, peak);
    this.stirred ||= sounded || peak > QUIET;
    left.fill(0, 0, frames);
    right.fill(0, 0, frames);
  }
}
