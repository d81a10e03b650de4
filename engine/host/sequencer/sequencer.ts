import { NoteMarks } from '../../instruments/note-marks';
import { startsNote, Status, statusOf } from '../../midi/messages';
import type { Mixer } from '../mixer/mixer';
import { Origin } from '../mixer/origins';
import type { PackedCommand } from '../packed';
import { type HostRecord, Sent } from '../records';
import type { Timebase } from '../timebase';
import { ClockFollower } from './clock-follower';
import type { PlaybackKind } from './commands';
import { InputQueue } from './input-queue';
import { LONGEST_TAIL } from './plan';
import { Playback } from './playback';

/** Merges live input, the song and the demo, and hands each event to the mixer on its frame. */
export class Sequencer {
  readonly song: Playback;
  readonly queue = new InputQueue();
  readonly demo: Playback;
  /** The song has stopped. Its automation stays until its tail has gone, which might otherwise leap up. */
  private automationLingers = false;
  private readonly follower = new ClockFollower();
  private readonly marks = new NoteMarks();
  private readonly time: Timebase;

  constructor(private readonly mixer: Mixer) {
    this.time = mixer.context.time;
    this.song = new Playback(Origin.song, mixer, this.follower);
    this.demo = new Playback(Origin.demo, mixer, this.follower);
  }

  /** It has no event to come. */
  get idle(): boolean {
    return Math.min(this.queue.nextFrame, this.song.nextFrame, this.demo.nextFrame) === Infinity;
  }

  /** `offset` counts from the next frame to be rendered. */
  add(record: HostRecord, offset: number): void {
    this.queue.add(record, this.time, offset);
  }

  /** Delivers all that falls within the next frames. On any one frame, live input comes first. */
  advance(frames: number): void {
    const { queue, song, demo, time } = this;
    const start = time.now;
    for (;;) {
      const frame = Math.min(queue.nextFrame, song.nextFrame, demo.nextFrame);
      if (frame >= start + frames) break;
      time.now = start + ((frame - start) | 0);
      if (queue.nextFrame === frame) this.deliver(queue.take());
      else (song.nextFrame === frame ? song : demo).step();
    }
    time.now = start + frames;
  }

  tick(): void {
    const { song, demo, mixer } = this;
    song.followClock();
    if (song.playing && song.isOverBy(0) && (song.isOverBy(LONGEST_TAIL) || this.hasDiedAway())) this.stop('song');
    if (demo.playing && demo.isOverBy(0)) this.stop('demo');
    if (this.automationLingers && mixer.idle) this.restore();
  }

  /** It waits for the room's tail too, unless a performer is still playing into the room. */
  private hasDiedAway(): boolean {
    const { mixer } = this;
    if (this.song.ringing || mixer.context.recording?.endedBy(this.time.now) === false) return false;
    for (const strip of mixer.strips) if (!strip.idle) return true;
    return mixer.idle;
  }

  private deliver(record: HostRecord): void {
    const { mixer, time, marks } = this;
    const { kind, strip, index: message, payload } = record;
    // A design may be large, and the queue keeps its records.
    record.payload = undefined;
    if (kind === Sent.command) return this.obey(payload as PackedCommand);
    if (kind === Sent.change) return mixer.change(record);
    if (startsNote(message)) this.restore();
    if (kind === Sent.keys) return mixer.playKeys(strip, message);
    if (kind === Sent.direct) {
      if (payload) marks.read(payload as Float64Array, record.value | 0);
      else marks.clear();
      mixer.stripOf(strip)?.play(Origin.window, message, true, marks);
    } else if (statusOf(message) !== Status.system) {
      mixer.hear(payload as string, message);
    } else if (this.follower.hear(message, time)) {
      this.song.relocate();
    }
  }

  private obey(command: PackedCommand): void {
    const { mixer } = this;
    switch (command.kind) {
      case 'play':
        this.stop(command.what);
        this.restore();
        if (command.what === 'song') mixer.context.reporter.song = this.song;
        return this[command.what].start(command.plan);
      case 'replace':
        return this.song.replace(command.plan);
      case 'stop':
        return this.stop(command.what);
      case 'metronome':
        this.song.metronome = command.on;
        return;
      case 'arm':
        mixer.armed = command.strip;
        return;
      case 'lose-port':
        return mixer.losePort(command.port);
      case 'record':
        mixer.context.reporter.recording = command.on;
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

  private stop(what: PlaybackKind): void {
    if (!this[what].playing) return;
    this[what].stop();
    if (what !== 'song') return;
    this.automationLingers = true;
    this.mixer.context.reporter.song = undefined;
  }

  private restore(): void {
    if (!this.automationLingers) return;
    this.automationLingers = false;
    this.song.restore();
    this.mixer.settleMaster();
  }
}
