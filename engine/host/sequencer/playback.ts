import { RecordedInput } from '../../dsp/audio-input';
import { indexAt } from '../../dsp/search';
import type { Recording } from '../../formats/audio/recording';
import { Controller, midiMessage, Status } from '../../midi/messages';
import type { Seconds } from '../../units';
import { isNoteStart, type StripEvent } from '../events';
import type { Mixer } from '../mixer/mixer';
import { Origin } from '../mixer/origins';
import type { Strip } from '../mixer/strip';
import type { Timebase } from '../timebase';
import { isChased } from './chase';
import { type ClockFollower, type TempoStep, timeOfBeat } from './clock-follower';
import { type Checkpoint, eventAt, indexOfFrame, type Route, type Sequence } from './sequence';

export const LONGEST_TAIL: Seconds = 10;

/** A sequence, and how it is to be played. */
export interface PlaybackPlan {
  /** Names it in reports. */
  readonly id: number;
  readonly sequence: Sequence;
  readonly from: Seconds;
  readonly to: Seconds;
  readonly loop?: boolean;
  /** Before `from`, with the metronome alone. */
  readonly countIn?: Seconds;
  /** The piece's tempos, if it is to follow MIDI clock, and how far ahead of that to play for the output's latency. */
  readonly follow?: { readonly tempos: readonly TempoStep[]; readonly lead: Seconds };
  /** The sensors' signals, for the instruments that they play. */
  readonly recording?: Recording;
}

/** What another instrument than the one that it was written for can make of an event. */
function forAnyInstrument(event: StripEvent): StripEvent | undefined {
  if (typeof event === 'number' || event.kind === 'mix') return event;
  return event.kind === 'note' && isNoteStart(event)
    ? midiMessage(Status.noteOn, event.key, event.velocity)
    : undefined;
}

function indexOfCheckpoint({ index }: Checkpoint): number {
  return index;
}

/** A place in one sequence. It hands each event to the mixer on its frame. */
export class Playback {
  /** The host's frame on which it next has something to do. */
  nextFrame = Infinity;
  metronome = false;
  private loops: boolean;
  private replacement: PlaybackPlan | undefined;
  private next = 0;
  /** It was at this frame of the piece on that frame of the host, and has moved at `speed` since. */
  private position = 0;
  private anchor = 0;
  private speed = 1;
  private readonly startFrame: number;
  private readonly time: Timebase;
  private readonly toldOfZone = new Set<Strip>();

  constructor(
    public plan: PlaybackPlan,
    private readonly origin: string,
    private readonly mixer: Mixer,
    follower: ClockFollower,
  ) {
    const { time } = mixer.context;
    const { from, countIn = 0, follow, loop = false, recording } = plan;
    this.time = time;
    this.startFrame = time.now;
    this.loops = loop;
    if (recording) mixer.context.recording = new RecordedInput(recording, time.rate, time.now);
    if (follow) this.speed = 0;
    this.seek(follow ? timeOfBeat(follow.tempos, follower.beat) : from - countIn);
  }

  /** Where it is in the piece. */
  get seconds(): Seconds {
    return (this.position + this.speed * (this.time.now - this.anchor)) / this.time.rate;
  }

  /** How long it has been over. One that loops or follows a clock never is. */
  get pastEnd(): Seconds {
    return this.loops || this.plan.follow || this.next < this.plan.sequence.times.length
      ? -Infinity
      : this.seconds - this.plan.to;
  }

  /** Takes over at the next pass. Switching the loop on or off holds for the present pass too. */
  replace(plan: PlaybackPlan): void {
    this.replacement = plan;
    this.loops = plan.loop ?? false;
    this.schedule();
  }

  /** Does what is due on `nextFrame`. */
  step(): void {
    if (this.loops && this.eventFrame >= this.frameOf(this.plan.to)) return this.wrap();
    const { sequence, from, follow } = this.plan;
    const index = this.next++;
    const route = sequence.routes[sequence.tracks[index]];
    const event = eventAt(sequence, index);
    const countingIn = !follow && this.frameOf(sequence.times[index]) < this.frameOf(from);
    const isClick = route.to === 'strip' && route.click === true;
    if (isClick ? countingIn || this.metronome : !countingIn || isChased(event)) this.send(route, event);
    this.schedule();
  }

  /** Sets the speed that reaches the clock's place by the next tick. */
  followClock(follower: ClockFollower): void {
    const { time, plan } = this;
    if (!plan.follow) return;
    const beat = follower.beatAt((time.now + time.tickFrames) / time.rate, plan.follow.lead);
    this.position += this.speed * (time.now - this.anchor);
    this.anchor = time.now;
    const target = beat === undefined ? this.position : timeOfBeat(plan.follow.tempos, beat) * time.rate;
    this.speed = Math.max(0, target - this.position) / time.tickFrames;
    this.schedule();
  }

  /** The clock has stopped, or moved to another place. */
  relocate(follower: ClockFollower): void {
    if (!this.plan.follow) return;
    this.speed = 0;
    this.release();
    this.restore();
    this.seek(timeOfBeat(this.plan.follow.tempos, follower.beat));
  }

  /** A song's own strips fall silent at once. On the performer's, only its notes end. */
  stop(): void {
    this.release();
    if (this.origin === Origin.song) this.forEachStrip((strip) => strip.command(Controller.silence));
    if (this.plan.recording) this.mixer.context.recording = undefined;
  }

  /** Puts back all that a song has automated. */
  restore(): void {
    this.forEachStrip((strip) => strip.restore());
    this.mixer.master.automation.restore();
  }

  /** Whether any of the strips that it plays still sounds. */
  get ringing(): boolean {
    for (const route of this.plan.sequence.routes) {
      if (route.to === 'strip' && this.mixer.stripOf(route.strip)?.idle === false) return true;
      if (route.to === 'input' && !this.mixer.idle) return true;
    }
    return false;
  }

  private get eventFrame(): number {
    const { times } = this.plan.sequence;
    return this.next < times.length ? this.frameOf(times[this.next]) : Infinity;
  }

  private frameOf(time: Seconds): number {
    return Math.round(time * this.time.rate);
  }

  private schedule(): void {
    const due = Math.min(this.eventFrame, this.loops ? this.frameOf(this.plan.to) : Infinity);
    const frame = this.speed > 0 ? this.anchor + Math.floor((due - this.position) / this.speed) : Infinity;
    this.nextFrame = Math.max(this.time.now, frame);
  }

  private wrap(): void {
    this.release();
    this.restore();
    if (this.replacement) {
      this.plan = this.replacement;
      this.replacement = undefined;
      this.mixer.context.options.replaced?.(this.plan.id);
    }
    // A loop shorter than a frame would never let the host go on.
    this.loops &&= this.frameOf(this.plan.to) > this.frameOf(this.plan.from);
    this.seek(this.plan.from);
  }

  /** Goes to a time, with the controllers, the parameters and any fingers as they would be there. */
  private seek(time: Seconds): void {
    const { sequence } = this.plan;
    const { checkpoints } = sequence;
    this.anchor = this.time.now;
    this.position = this.frameOf(time);
    this.next = indexOfFrame(sequence, this.position, this.time.rate);
    const checkpoint = checkpoints[indexAt(checkpoints, this.next, indexOfCheckpoint)];
    for (const index of checkpoint.inForce) this.chase(index);
    for (let index = checkpoint.index; index < this.next; index++) this.chase(index);
    this.schedule();
  }

  private chase(index: number): void {
    const { sequence } = this.plan;
    const event = eventAt(sequence, index);
    if (isChased(event)) this.send(sequence.routes[sequence.tracks[index]], event);
  }

  private send(route: Route, event: StripEvent): void {
    const { mixer } = this;
    if (route.to === 'strip') {
      const strip = mixer.stripOf(route.strip);
      // Its patch may have been changed while it plays.
      const playable = strip?.instrument?.id === route.instrument ? event : forAnyInstrument(event);
      if (!strip || playable === undefined) return;
      const inZone = strip.play(this.origin, playable, this.origin === Origin.demo);
      if (!inZone && strip.instrument && isNoteStart(playable)) this.tellOfZone(strip);
    } else if (typeof event === 'number') {
      mixer.hear(Origin.file, event);
    } else if (event.kind === 'mix') {
      mixer.master.automation.automate(event.key, event.value);
      // A piece that fades in must not start with a blip.
      if (this.time.now === this.startFrame) mixer.settleMaster();
    }
  }

  private tellOfZone(strip: Strip): void {
    if (this.toldOfZone.has(strip)) return;
    this.toldOfZone.add(strip);
    strip.warn('Some notes lie outside the keys that its mix gives it, and are not played.');
  }

  private release(): void {
    this.forEachStrip((strip) => strip.release(this.origin));
    if (this.plan.sequence.routes.some(({ to }) => to === 'input')) this.mixer.losePort(Origin.file);
  }

  private forEachStrip(work: (strip: Strip) => void): void {
    for (const route of this.plan.sequence.routes) {
      const strip = route.to === 'strip' ? this.mixer.stripOf(route.strip) : undefined;
      if (strip) work(strip);
    }
  }
}
