// Plays pieces on the audio thread, beside whatever is played live.
import type { InstanceOptions } from '../../engine/host/instrument-instance';
import type { Arrangement } from '../../engine/host/offline/arrangement';
import { LONGEST_TAIL } from '../../engine/host/offline/render';
import { ClockFollower } from '../../engine/host/sequencer/clock-follower';
import { PartReader } from '../../engine/host/sequencer/playback';
import { type MidiMessage, Status, statusOf } from '../../engine/midi/messages';
import { Rack } from '../../engine/rack/rack';
import { Clock, type Tempo } from '../../engine/score/model/grid';
import { METRONOME } from '../../engine/score/perform/metronome';
import { MILLISECOND, type Seconds } from '../../engine/units';

/** How the editor wants a piece played. */
export interface Run {
  readonly from: Seconds;
  readonly to: Seconds;
  readonly loop: boolean;
  /** Before `from`, with the metronome alone. */
  readonly countIn: Seconds;
  readonly record: boolean;
  /** The piece's tempos, if it is to follow MIDI clock. */
  readonly follow: readonly Tempo[] | undefined;
  readonly latency: Seconds;
  /** For each part, a text that is the same for as long as its slot can stay. */
  readonly identities: readonly string[];
}

export type TransportCommand =
  | { readonly kind: 'play'; readonly arrangement: Arrangement; readonly run?: Run }
  /** For the next pass of a loop. */
  | { readonly kind: 'replace'; readonly arrangement: Arrangement; readonly run: Run }
  | { readonly kind: 'mute'; readonly names: readonly string[]; readonly metronome: boolean }
  | { readonly kind: 'stop' };

export type TransportReport =
  | { readonly kind: 'finished' }
  | { readonly kind: 'started' | 'replaced' }
  /** Both as they are heard. */
  | { readonly kind: 'position'; readonly time: Seconds }
  | { readonly kind: 'heard'; readonly time: Seconds; readonly message: MidiMessage };

const REPORT_PERIOD: Seconds = 0.04;

export class Transport {
  private rack: Rack;
  private readers = new Map<string, PartReader>();
  private run: Run | undefined;
  private fromEditor = false;
  private replacement: Extract<TransportCommand, { kind: 'replace' }> | undefined;
  private muting: Extract<TransportCommand, { kind: 'mute' }> = { kind: 'mute', names: [], metronome: false };
  /** In frames of the piece. */
  private position = 0;
  private block = { position: 0, time: 0 };
  private sinceReport = 0;
  private readonly follower = new ClockFollower();
  private clock: Clock | undefined;

  constructor(
    private options: InstanceOptions,
    private readonly report: (report: TransportReport) => void,
  ) {
    this.rack = new Rack(options.rate, true);
  }

  get idle(): boolean {
    return this.rack.idle;
  }

  /** Follows a new rate, or a fault in the engine. Whatever was playing ends. */
  restart(options: InstanceOptions): void {
    this.stop();
    this.options = options;
    this.rack = new Rack(options.rate, true);
  }

  obey(command: TransportCommand): void {
    if (command.kind === 'stop') this.stop();
    else if (command.kind === 'mute') this.muting = command;
    else if (command.kind === 'replace') this.queue(command);
    else this.play(command.arrangement, command.run);
  }

  stop(): void {
    if (!this.run) return;
    this.clear();
    this.report({ kind: 'finished' });
  }

  /** Takes every live message, with its time on the shared clock. */
  hear(message: MidiMessage, time: number): void {
    const { run, clock, block } = this;
    if (statusOf(message) === Status.system) {
      if (this.follower.hear(message, time) && clock) this.seek(clock.timeAt(this.follower.place));
    } else if (run?.record) {
      // The player keeps time with what comes out of the speakers, which was rendered a latency ago.
      const heard = block.position / this.options.rate + (time - block.time) * MILLISECOND - run.latency;
      this.report({ kind: 'heard', time: heard, message });
    }
  }

  /** Writes the next block. `time` is now, on the shared clock. */
  render(left: Float32Array, right: Float32Array, frames: number, time = 0): void {
    const { run } = this;
    const { rate } = this.options;
    this.block.position = this.position;
    this.block.time = time;
    const toWrap = run?.loop ? Math.round(run.to * rate) - this.position : Infinity;
    const first = Math.max(0, Math.min(frames, toWrap));
    if (run) this.read(run, first, time);
    this.rack.render(left, right, first);
    if (!run) return;
    if (first < frames) {
      this.read(this.wrap(run), frames - first, time);
      this.rack.render(left.subarray(first), right.subarray(first), frames - first);
    }
    if (this.fromEditor && (this.sinceReport += frames) >= REPORT_PERIOD * rate) {
      this.sinceReport = 0;
      this.report({ kind: 'position', time: this.position / rate - run.latency });
    }
    const past = this.position / rate - run.to;
    if (!run.loop && !run.follow && past > 0 && (this.rack.idle || past >= LONGEST_TAIL)) this.stop();
  }

  /** Switching the loop on or off holds for the present pass too. */
  private queue(replacement: Extract<TransportCommand, { kind: 'replace' }>): void {
    this.replacement = replacement;
    if (this.run) this.run = { ...this.run, loop: replacement.run.loop };
  }

  private clear(): void {
    for (const { slot } of this.readers.values()) this.rack.remove(slot);
    this.readers.clear();
    this.run = this.replacement = this.clock = undefined;
  }

  private play(arrangement: Arrangement, asked: Run | undefined): void {
    const whole = {
      from: 0,
      to: arrangement.seconds,
      loop: false,
      countIn: 0,
      record: false,
      follow: undefined,
      latency: 0,
    };
    const run = asked ?? { ...whole, identities: arrangement.parts.map((_, place) => String(place)) };
    this.clear();
    this.fromEditor = asked !== undefined;
    this.take(arrangement, run);
    this.clock = run.follow && new Clock({ bars: [], tempos: run.follow });
    this.seek(this.clock?.timeAt(this.follower.place) ?? run.from, run.countIn);
    if (asked) this.report({ kind: 'started' });
  }

  private take({ parts }: Arrangement, run: Run): void {
    const before = this.readers;
    this.run = run;
    this.readers = new Map();
    parts.forEach((part, place) => {
      const kept = before.get(run.identities[place]);
      const reader = kept ?? new PartReader(part, this.options);
      reader.part = part;
      before.delete(run.identities[place]);
      this.readers.set(run.identities[place], reader);
      if (!kept) this.rack.add(reader.slot);
    });
    for (const { slot } of before.values()) this.rack.remove(slot);
  }

  private seek(time: Seconds, countIn: Seconds = 0): void {
    this.position = Math.round((time - countIn) * this.options.rate);
    for (const reader of this.readers.values()) reader.seek(reader.part.number === METRONOME ? time - countIn : time);
  }

  private wrap(present: Run): Run {
    const { replacement } = this;
    const run = replacement?.run ?? present;
    this.replacement = undefined;
    if (replacement) {
      this.take(replacement.arrangement, run);
      this.report({ kind: 'replaced' });
    }
    this.seek(run.from);
    return run;
  }

  private read(run: Run, frames: number, time: number): void {
    const { rate } = this.options;
    const { position: from, muting, clock } = this;
    const beat = clock && this.follower.beatAt(time, run.latency / MILLISECOND);
    this.position = !clock ? from + frames : beat === undefined ? from : Math.max(from, clock.timeAt(beat) * rate);
    const counting = from < run.from * rate - frames;
    for (const reader of this.readers.values()) {
      const { number, name } = reader.part;
      reader.mute(number === METRONOME ? !(muting.metronome || counting) : muting.names.includes(name));
      reader.read(from, this.position, frames);
    }
  }
}
