import { INSTRUMENTS } from '../../instruments/registry';
import { KernelMemory } from '../../kernels/memory';
import {
  channelOf,
  Controller,
  endsNote,
  firstOf,
  liftsPedal,
  type MidiMessage,
  midiMessage,
  secondOf,
  startsNote,
  Status,
  statusOf,
} from '../../midi/messages';
import { InstrumentInstance } from '../instrument-instance';
import type { HostOptions } from '../options';
import type { PackedBinding, PackedEdit, PackedStrip } from '../packed';
import { Pool } from '../pool';
import { HostRecord, MASTER_LAYOUT, Sent } from '../records';
import { Reporter } from '../reporter';
import type { Timebase } from '../timebase';
import { isLearned } from './bindings';
import { addInto, Buses, type MixerInput } from './buses';
import type { MixerContext } from './context';
import { sharesKeyboard } from './key-zone';
import { Master } from './master';
import { Origin } from './origins';
import { Strip } from './strip';
import { curvedVelocity } from './velocity';

/** Strips that have left beyond these are faded out, so that stepping through sets cannot pile up work. */
const MOST_LEAVING = 12;

/** The channel strips and the master section. Whatever it is told happens on the frame that the host has reached. */
export class Mixer {
  readonly context: MixerContext;
  readonly master: Master;
  /** In the order in which they are summed. */
  readonly strips: Strip[] = [];
  /** The track that the MIDI inputs play, in place of the set. */
  armed: number | undefined;
  /** Strips that were rendered on other threads, in the same order. */
  readonly returns: MixerInput[] = [];
  readonly stripPool: Pool<Strip>;
  /** The strips, and after them those that have left but still ring. */
  private readonly sounding: Strip[] = [];
  private readonly byId = new Map<number, Strip>();
  private learned: readonly PackedBinding[] = [];
  private readonly turn = new HostRecord();
  private readonly buses: Buses;

  constructor(time: Timebase, options: HostOptions) {
    const soloChanged = (): void => this.followSolos();
    const { rate, quality, memory = KernelMemory.forAnyHost() } = options;
    const modelOptions = { rate, quality, memory, tickPeriod: time.tickPeriod };
    this.context = {
      time,
      options,
      temperament: { pitches: undefined, shift: 0 },
      reporter: new Reporter(time, options.report),
      instances: INSTRUMENTS.map(
        (instrument) => new Pool(() => new InstrumentInstance(instrument, modelOptions, time)),
      ),
      recording: undefined,
      soloChanged,
    };
    this.stripPool = new Pool(() => new Strip(this.context));
    this.master = new Master(this.context);
    this.buses = new Buses(time.tickFrames);
  }

  get idle(): boolean {
    for (const input of this.returns) if (!input.idle) return false;
    return this.silent;
  }

  private get silent(): boolean {
    for (const strip of this.sounding) if (!strip.idle) return false;
    return !this.master.room.sounding;
  }

  stripOf(id: number): Strip | undefined {
    return this.byId.get(id);
  }

  change(change: HostRecord): void {
    if (change.layout !== MASTER_LAYOUT) return this.stripOf(change.strip)?.change(change);
    this.master.settings.store(change);
    this.settleMaster();
  }

  edit(edit: PackedEdit): void {
    switch (edit.kind) {
      case 'add':
        return this.add(edit.strip);
      case 'remove':
        return this.remove(edit.strip);
      case 'order':
        return this.reorder(edit.strips);
      case 'load':
        return this.stripOf(edit.strip)?.load(edit.design);
      case 'route':
        return this.stripOf(edit.strip)?.route(edit.routing);
      case 'bind-master':
        for (const { controller } of edit.learned) {
          if (isLearned(this.learned, controller)) continue;
          for (const strip of this.sounding) if (strip.group === 'set') strip.rest(controller);
        }
        this.learned = edit.learned;
        return;
      case 'tune':
        this.context.temperament.pitches = edit.pitches;
    }
  }

  /** Ends the master's glides at once, if nothing is sounding that would click. */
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
      const { reporter } = this.context;
      for (const strip of this.strips)
        if (strip.group === 'set' && strip.hears(port, channelOf(message))) reporter.listener(strip.id);
      reporter.program(message);
    } else if (statusOf(message) !== Status.controller || !this.turnLearned(message)) {
      const armed = port === Origin.file || this.armed === undefined ? undefined : this.stripOf(this.armed);
      const toAll = !armed || endsNote(message) || liftsPedal(message);
      const heard = armed && startsNote(message) ? this.asCalibrated(port, message) : message;
      for (const strip of this.sounding) if (toAll || strip === armed) strip.hear(port, heard, strip === armed);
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

  /** Empties the effects and the room at once. It clicks, unless no one is listening. */
  cutTails(): void {
    for (const strip of this.sounding) strip.path.sleep();
    this.master.room.clear();
  }

  tick(): void {
    this.buses.clear();
    this.master.tick();
    let kept = 0;
    for (const strip of this.sounding) {
      strip.tick();
      if (strip.leaving && strip.idle) {
        strip.close();
        this.stripPool.giveBack(strip);
      } else {
        this.sounding[kept++] = strip;
      }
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

  private add(packed: PackedStrip): void {
    const strip = this.stripPool.take();
    strip.open(packed);
    this.sounding.splice(this.strips.length, 0, strip);
    this.strips.push(strip);
    this.byId.set(strip.id, strip);
    if (strip.values.solo === 'on') this.followSolos();
    else strip.allow(!this.hasSolo(strip));
  }

  private remove(id: number): void {
    const strip = this.stripOf(id);
    if (!strip) return;
    // The sequencer can no longer find it to end its notes.
    strip.release(Origin.song);
    strip.release(Origin.demo);
    if (strip.group !== 'set') strip.command(Controller.silence);
    strip.leaving = true;
    const { strips, sounding } = this;
    const index = strips.indexOf(strip);
    strips.splice(index, 1);
    sounding.copyWithin(index, index + 1)[sounding.length - 1] = strip;
    this.byId.delete(id);
    if (sounding.length - strips.length > MOST_LEAVING) strip.command(Controller.silence);
    if (strip.values.solo === 'on') this.followSolos();
  }

  private reorder(ids: readonly number[]): void {
    for (let index = 0; index < ids.length; index++) {
      const strip = this.stripOf(ids[index]);
      if (strip) this.strips[index] = this.sounding[index] = strip;
    }
  }

  private hasSolo({ group }: Strip): boolean {
    for (const strip of this.strips) if (strip.group === group && strip.values.solo === 'on') return true;
    return false;
  }

  private followSolos(): void {
    for (const strip of this.sounding) strip.allow(strip.values.solo === 'on' || !this.hasSolo(strip));
  }

  /** A keyboard keeps its touch on an armed track: that of the first strip of the set that it would have played. */
  private asCalibrated(port: string, note: MidiMessage): MidiMessage {
    for (const strip of this.strips) {
      if (strip.group === 'set' && strip.hears(port, channelOf(note)))
        return midiMessage(note & 0xff, firstOf(note), curvedVelocity(strip.values, secondOf(note)));
    }
    return note;
  }

  private turnLearned(message: MidiMessage): boolean {
    const { turn } = this;
    let taken = false;
    for (const { controller, layout, index, values } of this.learned) {
      if (controller !== firstOf(message) || layout !== MASTER_LAYOUT) continue;
      turn.set(Sent.change, 0, layout, index).value = values[secondOf(message)];
      this.master.settings.store(turn);
      this.context.reporter.turned(turn);
      taken = true;
    }
    return taken;
  }
}
