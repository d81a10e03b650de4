import { RecordedInput } from '../../dsp/audio-input';
import { NoteMarks } from '../../instruments/note-marks';
import { Controller, endsNote, firstOf, KEY_COUNT, startsNote } from '../../midi/messages';
import type { Seconds } from '../../units';
import type { Mixer } from '../mixer/mixer';
import { Origin } from '../mixer/origins';
import type { Strip } from '../mixer/strip';
import { HostRecord, MASTER_LAYOUT, Reported, Sent } from '../records';
import type { Timebase } from '../timebase';
import { type ClockFollower, timeOfBeat } from './clock-follower';
import { type PackedPlan, packPlan, ROUTE_NUMBERS, RouteKind } from './plan';
import { CHECKPOINT_NUMBERS, EventKind, sequenceOf } from './sequence';

const NOTHING = packPlan({ id: 0, sequence: sequenceOf([]), from: 0, to: 0 });
/** A note whose end is more events away than this is not held over into a new plan. */
const MOST_LOOKED_AHEAD = 2048;
const [UNSEEN, HELD, STRUCK] = [0, 1, 2];

/** A place in a sequence. It hands each event to the mixer on its frame. */
export class Playback {
  playing = false;
  /** The host's frame on which it next has something to do. */
  nextFrame = Infinity;
  metronome = false;
  private plan = NOTHING;
  private loops = false;
  private replacement: PackedPlan | undefined;
  /** The bar at which the replacement takes over. */
  private handoverBar = 0;
  private readonly heldOver = new Uint8Array(KEY_COUNT);
  private next = 0;
  /** It was at this frame of the piece on that frame of the host, and has moved at `speed` since. */
  private position = NaN;
  private anchor = NaN;
  private speed = NaN;
  private startFrame = NaN;
  private readonly time: Timebase;
  private readonly marks = new NoteMarks();
  private readonly change = new HostRecord();

  constructor(
    private readonly origin: string,
    private readonly mixer: Mixer,
    private readonly follower: ClockFollower,
  ) {
    this.time = mixer.context.time;
  }

  get id(): number {
    return this.plan.id;
  }

  /** Where it is in the piece. */
  get seconds(): Seconds {
    return (this.position + this.speed * (this.time.now - this.anchor)) / this.time.rate;
  }

  /** Whether any of the strips that it plays still sounds. */
  get ringing(): boolean {
    for (let route = 0; route < this.plan.routes.length; route += ROUTE_NUMBERS) {
      if (this.stripOn(route)?.idle === false) return true;
      if (this.plan.routes[route] === RouteKind.input && !this.mixer.idle) return true;
    }
    return false;
  }

  /** Whether it has been over for longer than this. One that loops or follows a clock never is. */
  isOverBy(seconds: Seconds): boolean {
    const { plan } = this;
    return !this.loops && !plan.follow && this.next === plan.events.times.length && this.seconds - plan.to > seconds;
  }

  start(plan: PackedPlan): void {
    const { time, mixer } = this;
    const { start, countIn, follow, recording } = (this.plan = plan);
    this.playing = true;
    this.loops = plan.loop;
    this.replacement = undefined;
    this.startFrame = time.now;
    this.speed = follow ? 0 : 1;
    if (recording) mixer.context.recording = new RecordedInput(recording, time.rate, time.now);
    this.seek(follow ? timeOfBeat(follow.tempos, this.follower.beat) : start - countIn);
  }

  /** Takes over at the next bar line or the next pass. Switching the loop on or off holds for the present pass too. */
  replace(plan: PackedPlan): void {
    if (!this.playing) return;
    this.replacement = plan;
    this.loops = plan.loop;
    const { barTimes } = this.plan;
    const now = this.seconds;
    for (this.handoverBar = 0; this.handoverBar < barTimes.length && barTimes[this.handoverBar] <= now;)
      this.handoverBar++;
    this.schedule();
  }

  /** Does what is due on `nextFrame`. */
  step(): void {
    const { events, routes, from, to, follow } = this.plan;
    const frame = this.next < events.times.length ? this.frameOf(events.times[this.next]) : Infinity;
    if (this.isHandoverBy(frame)) return this.handOver();
    if (this.loops && frame >= this.frameOf(to)) return this.wrap();
    const index = this.next++;
    const countingIn = !follow && frame < this.frameOf(from);
    if (routes[ROUTE_NUMBERS * events.tracks[index]] === RouteKind.click) {
      if (countingIn || this.metronome) this.send(index);
    } else if (countingIn) {
      this.chase(index);
    } else {
      this.send(index);
    }
    this.schedule();
  }

  /** Sets the speed that reaches the clock's place by the next tick. */
  followClock(): void {
    const { time, plan } = this;
    if (!this.playing || !plan.follow) return;
    const beat = this.follower.beatAt((time.now + time.tickFrames) / time.rate, plan.follow.lead);
    this.position += this.speed * (time.now - this.anchor);
    this.anchor = time.now;
    const target = beat === undefined ? this.position : timeOfBeat(plan.follow.tempos, beat) * time.rate;
    this.speed = Math.max(0, target - this.position) / time.tickFrames;
    this.schedule();
  }

  /** The clock has stopped, or moved to another place. */
  relocate(): void {
    if (!this.playing || !this.plan.follow) return;
    this.speed = 0;
    this.release();
    this.restore();
    this.seek(timeOfBeat(this.plan.follow.tempos, this.follower.beat));
  }

  /** A song's own strips fall silent at once. On the performer's, only its notes end. */
  stop(): void {
    this.playing = false;
    this.nextFrame = Infinity;
    this.release();
    for (let route = 0; this.origin === Origin.song && route < this.plan.routes.length; route += ROUTE_NUMBERS)
      this.stripOn(route)?.command(Controller.silence);
    if (this.plan.recording) this.mixer.context.recording = undefined;
    this.mixer.context.reporter.playback(Reported.finished, this);
  }

  /** Puts back all that a song has automated. */
  restore(): void {
    for (let route = 0; route < this.plan.routes.length; route += ROUTE_NUMBERS) this.stripOn(route)?.restore();
    this.mixer.master.settings.restore();
  }

  private stripOn(route: number): Strip | undefined {
    const { routes } = this.plan;
    return routes[route] <= RouteKind.click ? this.mixer.stripOf(routes[route + 1]) : undefined;
  }

  private frameOf(time: Seconds): number {
    return Math.round(time * this.time.rate);
  }

  private schedule(): void {
    const { times } = this.plan.events;
    const event = this.next < times.length ? this.frameOf(times[this.next]) : Infinity;
    const end = this.loops ? this.frameOf(this.plan.to) : Infinity;
    const due = this.isHandoverBy(event) ? this.frameOf(this.plan.barTimes[this.handoverBar]) : Math.min(event, end);
    const frame = this.speed > 0 ? this.anchor + Math.floor((due - this.position) / this.speed) : Infinity;
    this.nextFrame = Math.max(this.time.now, frame);
  }

  /** A bar that lies outside either plan waits for the next pass. */
  private isHandoverBy(frame: number): boolean {
    const { plan, replacement, handoverBar: bar } = this;
    if (!replacement || bar >= plan.barTimes.length || bar >= replacement.barTimes.length) return false;
    const isInside = plan.barTimes[bar] < plan.to && replacement.barTimes[bar] < replacement.to;
    return isInside && replacement.barTimes[bar] >= replacement.from && this.frameOf(plan.barTimes[bar]) <= frame;
  }

  /** Notes that are tied over the bar line sound on, if the new plan has their ends. */
  private handOver(): void {
    const { routes } = this.plan;
    this.restore();
    this.takeReplacement();
    this.seek(this.plan.barTimes[this.handoverBar]);
    for (let route = 0; route < routes.length; route += ROUTE_NUMBERS) {
      if (routes[route] > RouteKind.click) continue;
      this.findHeldOver(routes[route + 1]);
      this.mixer.stripOf(routes[route + 1])?.release(this.origin, this.heldOver);
    }
  }

  private findHeldOver(strip: number): void {
    const { heldOver } = this;
    const { events, routes } = this.plan;
    heldOver.fill(UNSEEN);
    for (let index = this.next; index < Math.min(events.codes.length, this.next + MOST_LOOKED_AHEAD); index++) {
      const code = events.codes[index];
      if (routes[ROUTE_NUMBERS * events.tracks[index] + 1] !== strip) continue;
      const message = code >= 0 ? code : events.numbers[~code] === EventKind.note ? events.numbers[~code + 1] | 0 : 0;
      if ((startsNote(message) || endsNote(message)) && heldOver[firstOf(message)] === UNSEEN)
        heldOver[firstOf(message)] = endsNote(message) ? HELD : STRUCK;
    }
    for (let key = 0; key < KEY_COUNT; key++) heldOver[key] &= HELD;
  }

  private takeReplacement(): void {
    if (!this.replacement) return;
    this.plan = this.replacement;
    this.replacement = undefined;
    this.mixer.context.reporter.playback(Reported.replaced, this);
  }

  private wrap(): void {
    this.release();
    this.restore();
    this.takeReplacement();
    // A loop shorter than a frame would never let the host go on.
    this.loops &&= this.frameOf(this.plan.to) > this.frameOf(this.plan.from);
    this.seek(this.plan.from);
  }

  /** Goes to a time, with the controllers, the parameters and any fingers as they would be there. */
  private seek(time: Seconds): void {
    const { times, checkpoints, inForce } = this.plan.events;
    this.anchor = this.time.now;
    this.position = this.frameOf(time);
    this.next = 0;
    for (let high = times.length; this.next < high;) {
      const middle = (this.next + high) >> 1;
      if (this.frameOf(times[middle]) < this.position) this.next = middle + 1;
      else high = middle;
    }
    const checkpoint = this.checkpointBefore(this.next);
    for (let at = checkpoints[checkpoint + 1]; at < checkpoints[checkpoint + 2]; at++) this.send(inForce[at]);
    for (let index = checkpoints[checkpoint]; index < this.next; index++) this.chase(index);
    this.schedule();
  }

  private checkpointBefore(index: number): number {
    const { checkpoints } = this.plan.events;
    let low = 0;
    for (let high = checkpoints.length / CHECKPOINT_NUMBERS - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (checkpoints[CHECKPOINT_NUMBERS * middle] <= index) low = middle;
      else high = middle - 1;
    }
    return CHECKPOINT_NUMBERS * low;
  }

  /** Sends an event only if it makes no sound. */
  private chase(index: number): void {
    const { codes, numbers } = this.plan.events;
    const code = codes[index];
    const silent =
      code >= 0
        ? !startsNote(code) && !endsNote(code)
        : numbers[~code] === EventKind.change || numbers[~code] === EventKind.fingering;
    if (silent) this.send(index);
  }

  private send(index: number): void {
    const { mixer, change } = this;
    const { events, routes } = this.plan;
    const { numbers } = events;
    const route = ROUTE_NUMBERS * events.tracks[index];
    const code = events.codes[index];
    const strip = this.stripOn(route);
    if (code >= 0) {
      if (routes[route] === RouteKind.input) mixer.hear(Origin.file, code);
      else strip?.playWritten(this.origin, code);
    } else if (numbers[~code] === EventKind.change) {
      change.set(Sent.change, 0, numbers[~code + 1] | 0, numbers[~code + 2] | 0).value = numbers[~code + 3];
      if (change.layout !== MASTER_LAYOUT) return strip?.automate(change);
      mixer.master.settings.automate(change);
      // A piece that fades in must not start with a blip.
      if (this.time.now === this.startFrame) mixer.settleMaster();
    } else if (strip) {
      // Its patch may have been changed while it plays. Another instrument gets only the plain notes.
      if (strip.instrument?.layout === routes[route + 2]) this.sendWritten(strip, ~code);
      else if (numbers[~code] === EventKind.note) strip.playWritten(this.origin, numbers[~code + 1] | 0);
    }
  }

  private sendWritten(strip: Strip, at: number): void {
    const { numbers, shapes } = this.plan.events;
    const kind = numbers[at];
    if (kind === EventKind.note || kind === EventKind.handsOff) {
      this.marks.read(numbers, at + 2);
      if (kind === EventKind.note) strip.playWritten(this.origin, numbers[at + 1] | 0, this.marks);
      else strip.handsOff(this.marks);
      return;
    }
    const { record, fields } = shapes[numbers[at + 1]];
    for (let field = 0; field < fields.length; field++) Reflect.set(record, fields[field], numbers[at + 2 + field]);
    strip.perform(record);
  }

  private release(): void {
    const { routes } = this.plan;
    for (let route = 0; route < routes.length; route += ROUTE_NUMBERS) {
      this.stripOn(route)?.release(this.origin);
      if (routes[route] === RouteKind.input) this.mixer.losePort(Origin.file);
    }
  }
}
