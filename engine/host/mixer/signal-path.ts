import { type EffectValues, newEffects } from '../../effects/chain';
import type { Effect } from '../../effects/effect';
import type { Settings } from '../../patches/settings';
import { PERCENT } from '../../units';
import type { StripValues } from '../parameters';
import { type Buses, newPair, type StereoPair } from './buses';
import { ChannelVolume } from './channel-volume';
import type { MixerContext } from './context';
import { Fader, gainOfLevel } from './fader';

const QUIET = 1e-7;
const FIRST_SEND = 2;

/** A strip's way from its instrument to the buses: effects, volume and fader. It sleeps while there is nothing to hear. */
export class SignalPath {
  /** The instrument adds its frames here, from index 0. */
  readonly input: StereoPair;
  readonly volume: ChannelVolume;
  awake = false;
  /** The highest sample after the fader. Whoever reads it sets it back. */
  peak = 0;
  /** What the mixer allows it: its trim, or nothing while another strip is soloed. */
  private gain = 1;
  private sounded = false;
  private stale = true;
  private pair = 0;
  private readonly values: StripValues;
  private readonly dry: boolean;
  private readonly effects: readonly Effect<EffectValues>[];
  /** Left and right to the output, and then to the room. */
  private readonly faders: readonly Fader[];
  private readonly output: StereoPair;
  private readonly send: StereoPair;

  constructor(
    { time, options }: MixerContext,
    private readonly settings: Settings,
  ) {
    this.values = settings.values as StripValues;
    this.dry = options.dry ?? false;
    this.effects = this.dry ? [] : newEffects(time.rate);
    this.volume = new ChannelVolume(time.rate);
    this.faders = Array.from({ length: 4 }, () => new Fader(time));
    this.input = newPair(time.tickFrames);
    this.output = newPair(time.tickFrames);
    this.send = newPair(time.tickFrames);
  }

  private get sends(): boolean {
    return !(this.faders[FIRST_SEND].silent && this.faders[FIRST_SEND + 1].silent);
  }

  /** For a new strip. It is asleep, and so its effects are empty. */
  open(gain: number): void {
    this.allow(gain);
    this.volume.reset();
    this.peak = 0;
  }

  /** Cuts off the effects' tails. */
  sleep(): void {
    this.awake = this.sounded = false;
    for (const effect of this.effects) effect.clear();
  }

  allow(gain: number): void {
    this.gain = gain;
    this.stale = true;
  }

  tick(): void {
    if (!this.awake) return;
    const { faders } = this;
    const peak = Math.max(faders[0].peak, faders[1].peak);
    faders[0].peak = faders[1].peak = 0;
    this.peak = Math.max(this.peak, peak);
    this.awake = this.sounded || peak > QUIET;
    this.sounded = false;
    for (const effect of this.effects) {
      if (this.awake) effect.settle();
      else effect.clear();
    }
    if (!this.awake) return;
    // It fades out of one pair before it moves to another.
    if (this.pair !== this.values.output - 1 && faders[0].silent && faders[1].silent) this.takePair();
    this.configure();
    for (const fader of faders) fader.tick();
  }

  /** Takes the frames in `input`, which start at `phase` in the tick. */
  process(sounded: boolean, phase: number, frames: number): void {
    if (sounded && !this.awake) this.wake();
    if (!this.awake) return;
    this.sounded ||= sounded;
    const { input, faders, sends } = this;
    for (const effect of this.effects) effect.process(input[0], input[1], frames);
    for (let side = 0; side < 2; side++) {
      this.volume.process(side, input[side], frames);
      faders[side].process(input[side], 0, this.output[side], phase, frames);
      if (sends) faders[FIRST_SEND + side].process(input[side], 0, this.send[side], phase, frames);
      input[side].fill(0, 0, frames);
    }
  }

  mixInto(buses: Buses, phase: number, frames: number): void {
    if (!this.awake) return;
    buses.output(this.pair).add(phase, this.output, phase, frames);
    if (this.sends) buses.roomSend.add(phase, this.send, phase, frames);
  }

  private wake(): void {
    this.awake = true;
    if (this.pair !== this.values.output - 1) this.takePair();
    this.configure();
    for (const fader of this.faders) fader.jump();
    for (let side = 0; side < 2; side++) {
      this.output[side].fill(0);
      this.send[side].fill(0);
    }
  }

  private takePair(): void {
    this.pair = this.values.output - 1;
    this.stale = true;
  }

  /** Follows the values at each tick, and as the sound begins. */
  private configure(): void {
    const { values, faders } = this;
    const { changes } = this.settings;
    if (!this.stale && !changes.any) return;
    for (const effect of this.effects) if (changes.invalidate('tone', effect.part)) effect.configure(values);
    this.stale = false;
    changes.clear();
    const level = values.mute === 'on' || this.pair !== values.output - 1 ? 0 : this.gain * gainOfLevel(values.level);
    for (let side = 0; side < 2; side++) {
      faders[side].target = level * Math.sqrt(1 + (2 * side - 1) * values.pan * PERCENT);
      faders[FIRST_SEND + side].target = this.dry ? 0 : faders[side].target * values.room * PERCENT;
    }
  }
}
