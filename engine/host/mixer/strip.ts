import { SILENT_INPUT } from '../../dsp/audio-input';
import { instrumentById } from '../../instruments/registry';
import { RESTING_POSITIONS } from '../../midi/controls';
import type { KeyboardSetup } from '../../midi/keyboard';
import {
  channelOf,
  Controller,
  firstOf,
  KEY_COUNT,
  type MidiMessage,
  midiMessage,
  secondOf,
  startsNote,
  Status,
  statusOf,
} from '../../midi/messages';
import type { ParameterValue } from '../../patches/parameters';
import type { Patch } from '../../patches/patch';
import { Settings } from '../../patches/settings';
import { isNoteStart, type StripEvent, type WrittenNote } from '../events';
import { STRIP_PARAMETERS, type StripValues } from '../parameters';
import { AutomatedValues } from './automation';
import { newlyLearned, valueOfController } from './bindings';
import type { Buses, MixerInput } from './buses';
import type { MixerContext } from './context';
import type { RackChange, StripConfig, StripGroup, StripRouting } from './edits';
import { InstrumentHost } from './instrument-host';
import { hearsChannel, hearsPort, KeyZone } from './key-zone';
import { isSequenced } from './origins';
import { SignalPath } from './signal-path';

const KEYBOARD_KEYS = ['mode', 'bendRange', 'noteBendRange', 'channel'];

/**
 * One channel of the mixer: zone, instrument, effects and fader. Before it takes an event it renders up to that frame,
 * so its time is cut at its own events and at no other strip's.
 */
export class Strip implements MixerInput {
  readonly id: number;
  readonly group: StripGroup;
  readonly values: StripValues;
  readonly path: SignalPath;
  instrument: InstrumentHost | undefined;
  /** It has left the mixer, and only finishes the notes that it has. */
  leaving = false;
  private routing: StripRouting;
  private audible = true;
  private renderedTo: number;
  private readonly settings: Settings;
  private readonly automation: AutomatedValues;
  private readonly zone: KeyZone;
  private readonly portsHeard = new Set<string>();

  constructor(
    private readonly initial: StripConfig,
    private readonly context: MixerContext,
  ) {
    const { id, group, port, learned, trim, settings, patch } = initial;
    this.id = id;
    this.group = group;
    this.routing = { port, learned, trim };
    this.renderedTo = context.time.now;
    this.settings = new Settings(STRIP_PARAMETERS, settings, context.time.tickPeriod);
    this.automation = new AutomatedValues(settings, (key, value) => this.set(key, value));
    this.values = this.settings.values as StripValues;
    this.zone = new KeyZone(this.values, (event, origin) => this.sound(event, origin));
    this.path = new SignalPath(context, this.values);
    this.path.allow(trim);
    if (patch) this.load(patch);
  }

  get idle(): boolean {
    return (this.instrument?.idle ?? true) && !this.path.awake;
  }

  get port(): string | null {
    return this.routing.port;
  }

  /** All that is needed to build it again as it now stands. */
  get config(): StripConfig {
    return { ...this.initial, ...this.routing, settings: this.automation.stored, patch: this.instrument?.patch };
  }

  private get keyboard(): KeyboardSetup {
    const { mode, bendRange, noteBendRange, channel } = this.values;
    return { mode, bendRange, noteBendRange, firstChannel: Math.max(0, channel - 1) };
  }

  readonly warn = (message: string): void => {
    const { title } = this.initial;
    this.context.options.warn(title === undefined ? message : `${title}: ${message}`);
  };

  load(patch: Patch): void {
    this.catchUp();
    const { time, options, temperament } = this.context;
    const instanceOptions = { time, quality: options.quality, seed: this.initial.seed, warn: this.warn };
    if (this.instrument) this.instrument.load(patch);
    else this.instrument = new InstrumentHost(patch, instanceOptions, this.keyboard, temperament);
  }

  route(routing: StripRouting): void {
    this.catchUp();
    if (routing.port !== this.port) this.losePorts();
    for (const controller of newlyLearned(this.routing.learned, routing.learned)) this.rest(controller);
    this.routing = routing;
    this.allow(this.audible);
  }

  /** False while another strip of its group is soloed. */
  allow(audible: boolean): void {
    this.catchUp();
    this.audible = audible;
    this.path.allow(audible ? this.routing.trim : 0);
  }

  change({ scope, key, value }: RackChange): void {
    this.catchUp();
    if (scope === 'strip') return this.automation.store(key, value);
    this.instrument?.store(key, value);
    this.context.options.played?.(this.id, { kind: 'parameter', key, value });
  }

  /** Undoes a score's automation and controllers. */
  restore(): void {
    this.catchUp();
    this.automation.restore();
    this.instrument?.restore();
    this.command(Controller.reset);
  }

  hears(port: string, channel: number): boolean {
    return hearsPort(this, port) && hearsChannel(this.values, channel);
  }

  /** Takes whatever comes from a MIDI input, and plays what is meant for it. */
  hear(port: string, message: MidiMessage): void {
    if (!this.hears(port, channelOf(message)) && !(hearsPort(this, port) && this.zone.follows(message))) return;
    this.portsHeard.add(port);
    if (this.leaving || statusOf(message) !== Status.controller || !this.turnLearned(message))
      this.play(port, message, false);
  }

  /** Returns false for a key outside its zone. What is `direct` goes past the key switches, split and transposition. */
  play(origin: string, event: StripEvent, direct: boolean): boolean {
    this.catchUp();
    if (this.leaving && isNoteStart(event)) return false;
    if (typeof event === 'number' || (event.kind === 'note' && isNoteStart(event)))
      return (!direct && this.switchTechnique(event)) || this.zone.pass(origin, event, direct);
    if (event.kind === 'mix') this.automation.automate(event.key, event.value);
    else this.instrument?.send(event);
    return true;
  }

  release(origin: string): void {
    this.catchUp();
    this.zone.releaseFrom(origin);
  }

  /** A keyboard that has gone will never lift its keys or its pedal. */
  losePort(port: string): void {
    this.release(port);
    if (this.portsHeard.delete(port)) this.command(Controller.reset);
  }

  command(controller: number, position = 0): void {
    this.catchUp();
    this.instrument?.send(midiMessage(Status.controller, controller, position));
  }

  /** For a controller that has been given other work, and so can no longer undo what it did to the instrument. */
  rest(controller: number): void {
    const position = RESTING_POSITIONS.get(controller);
    if (position !== undefined) this.command(controller, position);
    // These two have no position that stands for never having moved.
    else if (!this.leaving && (controller === Controller.vibrato || controller === Controller.foot))
      this.command(Controller.reset);
  }

  /** Tells a recorder how its channels bend. */
  describeKeyboard(): void {
    const { played } = this.context.options;
    if (played) for (const message of this.instrument?.instance.controls.describe() ?? []) played(this.id, message);
  }

  tick(): void {
    this.settings.tick();
    if (this.settings.takeChange()) this.path.invalidate();
    this.instrument?.tick();
    this.path.tick();
  }

  /** Renders up to the frame that the host has reached. */
  catchUp(): void {
    const { time, recording, options } = this.context;
    const start = this.renderedTo;
    if (start === time.now) return;
    this.renderedTo = time.now;
    const input = recording ?? (this.group === 'set' ? options.input : undefined);
    const heard = input && this.leaving ? SILENT_INPUT : input;
    const sounded = this.instrument?.render(this.path.input, start, heard, this.path.volume) ?? false;
    this.path.process(sounded, start - time.lastTick, time.now - start);
  }

  mixInto(buses: Buses, phase: number, frames: number): void {
    this.catchUp();
    this.path.mixInto(buses, phase, frames);
  }

  /** What has passed the zone goes to the instrument, and to whoever records it. */
  private sound(event: MidiMessage | WrittenNote, origin: string): void {
    const { instrument } = this;
    const { played } = this.context.options;
    instrument?.send(event);
    if (!instrument || !played || isSequenced(origin)) return;
    const message = typeof event === 'number' ? event : midiMessage(Status.noteOn, event.key, event.velocity);
    const asked = typeof event === 'number' ? undefined : event.articulation;
    const articulation = startsNote(message) ? instrument.articulationOf(message, asked) : undefined;
    played(this.id, instrument.instance.controls.asZone(message), articulation);
  }

  private set(key: string, value: ParameterValue): void {
    this.settings.set(key, value, !this.path.awake);
    this.path.invalidate();
    if (key === 'solo') this.context.soloChanged();
    if (key === 'channel' || key === 'mode') this.losePorts();
    if (key === 'techniqueController') this.rest(Number(value));
    if (!KEYBOARD_KEYS.includes(key)) return;
    this.instrument?.configure(this.keyboard);
    this.describeKeyboard();
  }

  /** A pedal would otherwise stay down, with nothing left that can lift it. */
  private losePorts(): void {
    for (const port of this.portsHeard) this.losePort(port);
  }

  private switchTechnique(event: MidiMessage | WrittenNote): boolean {
    const { instrument, values } = this;
    if (!instrument || this.leaving) return false;
    const count = instrument.keySwitches.length;
    let index = -1;
    if (isNoteStart(event)) {
      if (values.keySwitches > 0) index = (typeof event === 'number' ? firstOf(event) : event.key) - values.keySwitches;
    } else if (typeof event === 'number' && statusOf(event) === Status.controller) {
      if (values.techniqueController > 0 && firstOf(event) === values.techniqueController)
        index = Math.floor((secondOf(event) * count) / KEY_COUNT);
    }
    if (index < 0 || index >= count) return false;
    instrument.chooseTechnique(index);
    return true;
  }

  private turnLearned(message: MidiMessage): boolean {
    let taken = false;
    for (const { controller, scope, key } of this.routing.learned) {
      if (controller !== firstOf(message)) continue;
      const own = this.instrument ? instrumentById(this.instrument.id).parameters : {};
      const value = valueOfController(scope === 'patch' ? own : STRIP_PARAMETERS, key, secondOf(message));
      if (value === undefined) continue;
      const change = { strip: this.id, scope, key, value };
      this.change(change);
      this.context.options.turned?.(change);
      taken = true;
    }
    if (taken) this.switchTechnique(message);
    return taken;
  }
}
