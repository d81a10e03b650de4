// Follows another device's MIDI clock. Times are on the host's clock.
import { indexAt } from '../../dsp/search';
import { firstOf, type MidiMessage, secondOf } from '../../midi/messages';
import type { Beats, Seconds } from '../../units';
import type { Timebase } from '../timebase';

const System = { position: 0xf2, pulse: 0xf8, start: 0xfa, resume: 0xfb, stop: 0xfc } as const;
const PULSES_IN_A_BEAT = 24;
const PULSES_IN_A_SIXTEENTH = 6;
const SMOOTHING = 0.2;
/** A longer gap is a pause in the clock, and not a tempo. */
const LONGEST_PULSE: Seconds = 0.25;
const SHORTEST_PULSE: Seconds = 0.001;

/** A stretch of one tempo. */
export interface TempoStep {
  readonly beat: Beats;
  readonly time: Seconds;
  readonly beatTime: Seconds;
}

/** The steps are in order, and the first is at beat 0. */
export function timeOfBeat(steps: readonly TempoStep[], beat: Beats): Seconds {
  const step = steps[indexAt(steps, Math.max(0, beat), beatOf)];
  return step.time + (beat - step.beat) * step.beatTime;
}

function beatOf({ beat }: TempoStep): Beats {
  return beat;
}

export class ClockFollower {
  running = false;
  /** The number of the next pulse. */
  private pulse = 0;
  private started = false;
  private lastTime = -Infinity;
  private period = NaN;

  /** Where it stands, or would go on from. */
  get beat(): Beats {
    return this.pulse / PULSES_IN_A_BEAT;
  }

  /** Gives whether the music has stopped or moved. */
  hear(message: MidiMessage, { now, rate }: Timebase): boolean {
    const time = now / rate;
    const status = message & 0xff;
    if (status === System.pulse) {
      const gap = time - this.lastTime;
      if (gap < LONGEST_PULSE)
        this.period = Number.isNaN(this.period) ? gap : this.period + SMOOTHING * (gap - this.period);
      this.lastTime = time;
      this.started = this.running;
      if (this.running) this.pulse++;
      return false;
    }
    if (status === System.start) this.pulse = 0;
    else if (status === System.position)
      this.pulse = PULSES_IN_A_SIXTEENTH * (firstOf(message) | (secondOf(message) << 7));
    else if (status !== System.resume && status !== System.stop) return false;
    if (status !== System.position) this.running = status !== System.stop;
    this.started = false;
    return true;
  }

  /** It never runs past a pulse that has not come, except by the `lead` that makes up for the output's latency. */
  beatAt(time: Seconds, lead: Seconds): Beats | undefined {
    if (!this.started) return undefined;
    const period = Math.max(SHORTEST_PULSE, Number.isNaN(this.period) ? LONGEST_PULSE : this.period);
    return (
      (this.pulse - 1 + Math.min(0.999, Math.max(0.001, (time - this.lastTime) / period)) + lead / period) /
      PULSES_IN_A_BEAT
    );
  }
}
