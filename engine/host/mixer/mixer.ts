import type { LiveInput } from '../../dsp/audio-input';
import { Room } from '../../effects/room';
import { MAX_KERNEL_FRAMES } from '../../kernels/layout';
import {
  channelOf,
  Controller,
  endsNote,
  firstOf,
  liftsPedal,
  type MidiMessage,
  secondOf,
  Status,
  statusOf,
} from '../../midi/messages';
import type { KeyPitches } from '../../midi/scala';
import { defaultValues, type ParameterValues } from '../../patches/parameters';
import { Settings } from '../../patches/settings';
import type { Seconds } from '../../units';
import { type InstanceOptions, tickFramesAt } from '../instrument-instance';
import { MASTER_PARAMETERS, type MasterValues } from '../parameters';
import { type Binding, MAX_STRIPS, newlyLearned } from '../sets/set';
import { valueOfController } from './bindings';
import { type RackChange, type RackPlan, temperamentOf } from './edits';
import { gainOfLevel } from './fader';
import type { Buses } from './signal-path';
import { Strip } from './strip';

/** By then the instruments have faded, and send the room nothing more. */
const PANIC_TIME: Seconds = 0.03;

export interface StageOptions extends InstanceOptions {
  readonly input?: LiveInput;
  /** A learned controller has turned a control. */
  readonly turned?: (change: RackChange) => void;
}

/** A set as it plays: MIDI in, and a pair of channels out for each output. The limiter comes after it. */
export class StageRack {
  /** In the order of the plan. */
  strips: readonly Strip[] = [];
  /** Those, and the ones that have left but still ring. */
  private sounding: readonly Strip[] = [];
  private learned: readonly Binding[] = [];
  private pitches: KeyPitches | undefined;
  private readonly targets: ParameterValues = defaultValues(MASTER_PARAMETERS);
  private readonly settings: Settings;
  private readonly master: MasterValues;
  private readonly room: Room;
  private readonly buses: Buses;
  private readonly tickFrames: number;
  private readonly tickPeriod: Seconds;
  private untilRoomIsCleared: Seconds = Infinity;

  constructor(private readonly options: StageOptions) {
    this.tickFrames = tickFramesAt(options.rate);
    this.tickPeriod = this.tickFrames / options.rate;
    this.settings = new Settings(MASTER_PARAMETERS, this.targets, this.tickPeriod);
    this.master = this.settings.values as MasterValues;
    this.room = new Room(options.rate);
    this.room.configure(this.master);
    const room = [new Float32Array(MAX_KERNEL_FRAMES), new Float32Array(MAX_KERNEL_FRAMES)] as const;
    this.buses = { outputs: [], offset: 0, phase: 0, room, roomFed: false };
  }

  get idle(): boolean {
    return !this.room.sounding && this.sounding.every((strip) => strip.idle);
  }

  /** All that is needed to build it again as it now stands. */
  get plan(): RackPlan {
    return {
      strips: this.strips.map(({ plan }) => plan),
      master: this.targets,
      learned: this.learned,
      pitches: this.pitches,
    };
  }

  follow(plan: RackPlan): void {
    const before = this.sounding;
    this.strips = plan.strips.flatMap((wanted) => {
      const strip = this.strips.find(({ id }) => id === wanted.id);
      strip?.follow(wanted);
      if (strip || !wanted.patch) return strip ?? [];
      const options = { ...this.options, seed: this.options.seed + wanted.id };
      return new Strip(wanted, wanted.patch, options, (change) => this.options.turned?.(change));
    });
    const left = before.filter((strip) => !this.strips.includes(strip));
    for (const strip of left) {
      strip.leaving = true;
      strip.seat.slot.deafen();
    }
    for (const strip of left.slice(MAX_STRIPS)) strip.seat.stop();
    this.sounding = [...this.strips, ...left];
    for (const controller of newlyLearned(this.learned, plan.learned))
      for (const strip of before) strip.rest(controller);
    this.learned = plan.learned;
    this.pitches = plan.pitches;
    for (const [key, value] of Object.entries(plan.master)) this.change({ strip: 0, scope: 'master', key, value }, 0);
    this.tune();
  }

  stripOf(id: number): Strip | undefined {
    return this.strips.find((strip) => strip.id === id);
  }

  /** Offsets count from the next frame to be rendered. */
  change(change: RackChange, offset: number): void {
    const { scope, key, value } = change;
    if (scope !== 'master') this.stripOf(change.strip)?.change(change, offset);
    else if (this.targets[key] !== value) this.settings.set(key, (this.targets[key] = value), this.idle);
  }

  hear(port: string, message: MidiMessage, offset: number): void {
    if (statusOf(message) === Status.controller && this.takeController(message)) return;
    for (const strip of this.sounding) strip.hear(port, message, offset);
  }

  /** Plays one strip, whatever its zone. Any release goes to all, since another may have been chosen meanwhile. */
  playDirectly(id: number, message: MidiMessage, offset: number): void {
    const toAll = endsNote(message) || liftsPedal(message);
    for (const strip of this.sounding)
      if (toAll || (strip.id === id && !strip.leaving)) strip.seat.send(message, offset);
  }

  /** The ids of the strips that a program change is meant for. */
  listenersTo(port: string, message: MidiMessage): number[] {
    return this.strips.filter((strip) => strip.hears(port, channelOf(message))).map(({ id }) => id);
  }

  losePort(port: string): void {
    for (const strip of this.sounding) strip.losePort(port);
  }

  /** Silence, with every pedal and wheel at rest. */
  panic(): void {
    for (const strip of this.sounding) {
      strip.seat.slot.dropNotes();
      strip.command(Controller.reset);
      strip.command(Controller.silence);
    }
    this.untilRoomIsCleared = PANIC_TIME;
  }

  /** Adds the next frames to the outputs, from `offset` on. */
  render(outputs: readonly Float32Array[], frames: number, offset = 0): void {
    const { buses, room, options } = this;
    buses.outputs = outputs;
    for (let done = 0; done < frames;) {
      if (buses.phase === 0) this.tick();
      const run = Math.min(frames - done, this.tickFrames - buses.phase);
      buses.offset = offset + done;
      if (options.input) options.input.offset = done;
      for (const strip of this.sounding) strip.render(buses, run);
      room.sounding ||= buses.roomFed;
      if (room.sounding) room.render(buses.room, outputs[0], outputs[1], buses.offset, run);
      if (buses.roomFed) for (const side of buses.room) side.fill(0, 0, run);
      buses.roomFed = false;
      buses.phase = (buses.phase + run) % this.tickFrames;
      done += run;
    }
  }

  private tick(): void {
    this.settings.tick();
    if (this.settings.takeChange()) {
      this.room.configure(this.master);
      this.tune();
    }
    let soloed = false;
    for (const strip of this.strips) soloed ||= strip.values.solo === 'on';
    const gain = gainOfLevel(this.master.level);
    let finished = false;
    for (const strip of this.sounding) {
      strip.tick(soloed && strip.values.solo === 'off' ? 0 : gain);
      finished ||= strip.leaving && strip.idle;
    }
    if (finished) this.sounding = this.sounding.filter((strip) => !(strip.leaving && strip.idle));
    this.room.tick(this.tickPeriod);
    if ((this.untilRoomIsCleared -= this.tickPeriod) > 0) return;
    this.untilRoomIsCleared = Infinity;
    this.room.clear();
  }

  private tune(): void {
    for (const strip of this.strips) strip.tune(temperamentOf(this.pitches, this.master.referencePitch));
  }

  private takeController(message: MidiMessage): boolean {
    let taken = false;
    for (const { controller, key } of this.learned) {
      const value =
        controller === firstOf(message) ? valueOfController(MASTER_PARAMETERS, key, secondOf(message)) : undefined;
      if (value === undefined) continue;
      const change = { strip: 0, scope: 'master', key, value } as const;
      this.change(change, 0);
      this.options.turned?.(change);
      taken = true;
    }
    return taken;
  }
}
