import { type MidiMessage, startsNote, Status, statusOf } from '../../midi/messages';
import { isNoteStart } from '../events';
import type { Mixer } from '../mixer/mixer';
import { Origin } from '../mixer/origins';
import type { Timebase } from '../timebase';
import { ClockFollower } from './clock-follower';
import type { HostCommand, PlaybackKind } from './commands';
import { InputQueue } from './input-queue';
import { LONGEST_TAIL, Playback, type PlaybackPlan } from './playback';

/** The name of a MIDI input, or for the keys on the screen the id of the selected strip. */
export type MidiSource = string | number;

/** Merges live input, the song and the demo, and hands each event to the mixer on its frame. */
export class Sequencer {
  song: Playback | undefined;
  private demo: Playback | undefined;
  /** A song that has stopped. Its automation stays until its tail has gone, which might otherwise leap up. */
  private stopped: Playback | undefined;
  private metronome = false;
  private readonly queue = new InputQueue<MidiSource, MidiMessage | HostCommand>();
  private readonly follower = new ClockFollower();
  private readonly time: Timebase;

  constructor(private readonly mixer: Mixer) {
    this.time = mixer.context.time;
  }

  /** The frame on which the next event falls. */
  get nextFrame(): number {
    return Math.min(this.queue.nextFrame, this.song?.nextFrame ?? Infinity, this.demo?.nextFrame ?? Infinity);
  }

  /** `offset` counts from the next frame to be rendered. */
  add(offset: number, source: MidiSource, input: MidiMessage | HostCommand): void {
    this.queue.add(this.time.now + offset, source, input);
  }

  /** Delivers all that falls before a frame. On any one frame, live input comes first. */
  runUntil(end: number): void {
    const { queue, time } = this;
    for (let frame = this.nextFrame; frame < end; frame = this.nextFrame) {
      time.now = frame;
      if (queue.nextFrame === frame) this.deliver(queue.nextSource, queue.take());
      else (this.song?.nextFrame === frame ? this.song : this.demo)?.step();
    }
    time.now = end;
  }

  /** For a host that is being replaced: ends what it was playing, and passes on what it had yet to do. */
  handOver(next: Sequencer): void {
    const { queue } = this;
    for (const playback of [this.song, this.demo])
      if (playback) this.mixer.context.options.finished?.(playback.plan.id, playback.seconds);
    while (queue.nextFrame < Infinity) next.add(0, queue.nextSource, queue.take());
  }

  tick(): void {
    const { song, demo, mixer } = this;
    song?.followClock(this.follower);
    if (song && song.pastEnd > 0 && (song.pastEnd > LONGEST_TAIL || this.hasDiedAway(song))) this.stop('song');
    if (demo && demo.pastEnd > 0) this.stop('demo');
    if (this.stopped && mixer.idle) this.restore();
  }

  /** The room counts too, unless it is a performer who keeps it ringing. */
  private hasDiedAway(song: Playback): boolean {
    const { mixer } = this;
    if (song.ringing || mixer.context.recording?.endedBy(this.time.now) === false) return false;
    for (const strip of mixer.strips) if (!strip.idle) return true;
    return mixer.idle;
  }

  private deliver(source: MidiSource, input: MidiMessage | HostCommand): void {
    const { mixer, follower, time } = this;
    if (typeof input !== 'number') return this.obey(input);
    if (startsNote(input)) this.restore();
    if (typeof source === 'number') mixer.playKeys(source, input);
    else if (statusOf(input) !== Status.system) mixer.hear(source, input);
    else if (follower.hear(input, time.now / time.rate)) this.song?.relocate(follower);
  }

  private obey(command: HostCommand): void {
    const { mixer } = this;
    switch (command.kind) {
      case 'edits':
        for (const edit of command.edits) mixer.edit(edit);
        return;
      case 'direct':
        if (isNoteStart(command.event)) this.restore();
        mixer.stripOf(command.strip)?.play(Origin.window, command.event, true);
        return;
      case 'play':
        return this.play(command.what, command.plan);
      case 'replace':
        return this.song?.replace(command.plan);
      case 'stop':
        return this.stop(command.what);
      case 'metronome':
        this.metronome = command.on;
        if (this.song) this.song.metronome = command.on;
        return;
      case 'lose-port':
        return mixer.losePort(command.port);
      case 'describe-keyboards':
        for (const strip of mixer.strips) strip.describeKeyboard();
        return;
      case 'panic':
        this.stop('song');
        this.stop('demo');
        return mixer.panic();
      default:
        mixer.edit(command);
    }
  }

  private play(what: PlaybackKind, plan: PlaybackPlan): void {
    this.stop(what);
    this.restore();
    const playback = (this[what] = new Playback(plan, Origin[what], this.mixer, this.follower));
    playback.metronome = this.metronome;
  }

  private stop(what: PlaybackKind): void {
    const playback = this[what];
    if (!playback) return;
    this[what] = undefined;
    playback.stop();
    if (what === 'song') this.stopped = playback;
    this.mixer.context.options.finished?.(playback.plan.id, playback.seconds);
  }

  private restore(): void {
    if (!this.stopped) return;
    this.stopped.restore();
    this.stopped = undefined;
    this.mixer.settleMaster();
  }
}
