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
import type { HostOptions } from '../options';
import { MASTER_PARAMETERS } from '../parameters';
import type { Timebase } from '../timebase';
import { type Binding, newlyLearned, valueOfController } from './bindings';
import { addInto, Buses, type MixerInput } from './buses';
import type { MixerContext } from './context';
import type { MixerConfig, MixerEdit, RackChange } from './edits';
import { sharesKeyboard } from './key-zone';
import { Master } from './master';
import { Origin } from './origins';
import { Strip } from './strip';

/** Strips that have left beyond these are faded out, so that stepping through sets cannot pile up work. */
const MOST_LEAVING = 12;

/** The channel strips and the master section. Whatever it is told happens on the frame that the host has reached. */
export class Mixer {
  readonly context: MixerContext;
  readonly master: Master;
  /** In the order in which they are summed. */
  readonly strips: Strip[] = [];
  /** Strips that were rendered on other threads, in the same order. */
  readonly returns: MixerInput[] = [];
  /** The strips, and after them those that have left but still ring. */
  private sounding: Strip[] = [];
  private readonly byId = new Map<number, Strip>();
  private learned: readonly Binding[] = [];
  private readonly buses: Buses;

  constructor(time: Timebase, options: HostOptions) {
    const soloChanged = (): void => this.followSolos();
    this.context = { time, options, temperament: { shift: 0 }, recording: undefined, soloChanged };
    this.master = new Master(this.context);
    this.buses = new Buses(time.tickFrames);
  }

  get idle(): boolean {
    for (const input of this.returns) if (!input.idle) return false;
    return this.silent;
  }

  /** All that is needed to build it again as it now stands. */
  get config(): MixerConfig {
    return {
      strips: this.strips.map(({ config }) => config),
      master: this.master.automation.stored,
      learned: this.learned,
      pitches: this.context.temperament.pitches,
    };
  }

  private get silent(): boolean {
    for (const strip of this.sounding) if (!strip.idle) return false;
    return !this.master.room.sounding;
  }

  stripOf(id: number): Strip | undefined {
    return this.byId.get(id);
  }

  edit(edit: MixerEdit): void {
    switch (edit.kind) {
      case 'change':
        return this.change(edit.change);
      case 'add':
        this.strips.push(new Strip(edit.strip, this.context));
        return this.regroup();
      case 'remove':
        return this.remove(edit.strip);
      case 'order':
        this.strips.sort((first, second) => edit.strips.indexOf(first.id) - edit.strips.indexOf(second.id));
        return this.regroup();
      case 'load':
        return this.stripOf(edit.strip)?.load(edit.patch);
      case 'route':
        return this.stripOf(edit.strip)?.route(edit.routing);
      case 'bind-master':
        for (const controller of newlyLearned(this.learned, edit.learned))
          for (const strip of this.sounding) if (strip.group === 'set') strip.rest(controller);
        this.learned = edit.learned;
        return;
      case 'tune':
        this.context.temperament.pitches = edit.pitches;
    }
  }

  /** Has the master's glides end at once, if no sound could show the step. */
  settleMaster(): void {
    for (const strip of this.sounding) {
      strip.catchUp();
      if (strip.path.awake) return;
    }
    if (!this.master.room.sounding) this.master.jump();
  }

  /** Takes a channel message from a MIDI input. */
  hear(port: string, message: MidiMessage): void {
    if (statusOf(message) === Status.program) {
      const listeners = this.strips.filter((strip) => strip.group === 'set' && strip.hears(port, channelOf(message)));
      this.context.options.program?.(
        message,
        listeners.map(({ id }) => id),
      );
    } else if (statusOf(message) !== Status.controller || !this.turnLearned(message)) {
      for (const strip of this.sounding) strip.hear(port, message);
    }
  }

  /** Takes the keys on the screen. Any release goes to all, since another strip may have been selected meanwhile. */
  playKeys(selectedId: number, message: MidiMessage): void {
    const selected = this.stripOf(selectedId);
    const toAll = endsNote(message) || liftsPedal(message);
    for (const strip of this.sounding) {
      if (toAll || strip === selected || (selected && sharesKeyboard(selected, strip)))
        strip.play(Origin.window, message, false);
    }
  }

  losePort(port: string): void {
    for (const strip of this.sounding) strip.losePort(port);
  }

  /** Silence, with every pedal and wheel at rest. */
  panic(): void {
    for (const strip of this.sounding) {
      strip.command(Controller.reset);
      strip.command(Controller.silence);
    }
    this.master.panic();
  }

  tick(): void {
    this.buses.clear();
    this.master.tick();
    let kept = 0;
    for (const strip of this.sounding) {
      strip.tick();
      if (!(strip.leaving && strip.idle)) this.sounding[kept++] = strip;
    }
    if (kept < this.sounding.length) this.sounding.length = kept;
  }

  /** Adds the frames from `phase` in this tick up to now to the outputs, at `offset`. */
  render(phase: number, outputs: readonly Float32Array[], offset: number): void {
    const { buses } = this;
    const { time, options } = this.context;
    const frames = time.phase - phase;
    buses.openPairs = options.submix ? 1 : outputs.length / 2;
    for (const strip of this.sounding) strip.mixInto(buses, phase, frames);
    for (const input of this.returns) input.mixInto(buses, phase, frames);
    if (!options.submix) return this.master.render(buses, phase, frames, outputs, offset);
    for (let channel = 0; channel < outputs.length; channel++) {
      const { used, pair } = channel < 2 ? buses.outputs[0] : buses.roomSend;
      if (used) addInto(outputs[channel], offset, pair[channel & 1], phase, frames);
    }
  }

  private change(change: RackChange): void {
    if (change.scope !== 'master') return this.stripOf(change.strip)?.change(change);
    this.master.automation.store(change.key, change.value);
    this.settleMaster();
  }

  private remove(id: number): void {
    const strip = this.stripOf(id);
    if (!strip) return;
    // The sequencer can no longer find it to end its notes.
    strip.release(Origin.song);
    strip.release(Origin.demo);
    if (strip.group !== 'set') strip.command(Controller.silence);
    strip.leaving = true;
    this.strips.splice(this.strips.indexOf(strip), 1);
    this.regroup();
  }

  private regroup(): void {
    const leaving = this.sounding.filter((strip) => strip.leaving);
    for (const strip of leaving.slice(MOST_LEAVING)) strip.command(Controller.silence);
    this.sounding = [...this.strips, ...leaving];
    this.byId.clear();
    for (const strip of this.strips) this.byId.set(strip.id, strip);
    this.followSolos();
  }

  private followSolos(): void {
    const soloed = this.strips.filter(({ values }) => values.solo === 'on').map(({ group }) => group);
    for (const strip of this.sounding) strip.allow(strip.values.solo === 'on' || !soloed.includes(strip.group));
  }

  private turnLearned(message: MidiMessage): boolean {
    let taken = false;
    for (const { controller, key } of this.learned) {
      if (controller !== firstOf(message)) continue;
      const value = valueOfController(MASTER_PARAMETERS, key, secondOf(message));
      if (value === undefined) continue;
      this.master.automation.store(key, value);
      this.context.options.turned?.({ strip: 0, scope: 'master', key, value });
      taken = true;
    }
    return taken;
  }
}
