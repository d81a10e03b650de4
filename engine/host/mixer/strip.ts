import { SILENT_INPUT } from '../../dsp/audio-input';
import type { Gesture } from '../../instruments/instrument';
import { NoteMarks, UNMARKED } from '../../instruments/note-marks';
import { RESTING_POSITIONS } from '../../midi/controls';
import { type KeyboardSetup, PLAIN_KEYBOARD } from '../../midi/keyboard';
import {
  channelOf,
  Controller,
  firstOf,
  KEY_COUNT,
  liftsPedal,
  type MidiMessage,
  midiMessage,
  secondOf,
  startsNote,
  Status,
  statusOf,
} from '../../midi/messages';
import { Settings, type SettingsOwner } from '../../patches/settings';
import type { PackedRouting, PackedStrip, PatchDesign } from '../packed';
import type { StripValues } from '../parameters';
import { HostRecord, LAYOUTS, Sent, STRIP_LAYOUT } from '../records';
import { isLearned } from './bindings';
import type { Buses, MixerInput } from './buses';
import type { MixerContext } from './context';
import type { StripGroup } from './edits';
import { InstrumentHost } from './instrument-host';
import { hearsChannel, hearsPort, KeyZone } from './key-zone';
import { isSequenced, Origin } from './origins';
import { SignalPath } from './signal-path';

const KEYBOARD_KEYS = ['mode', 'bendRange', 'noteBendRange', 'channel'];
const NO_ROUTING: PackedRouting = { port: null, learned: [], trim: 1 };

/**
 * One channel of the mixer: zone, instrument, effects and fader. Before it takes an event it renders up to that frame,
 * so its time is cut at its own events and at no other strip's.
 */
export class Strip implements MixerInput, SettingsOwner {
  id = 0;
  group: StripGroup = 'set';
  readonly values: StripValues;
  readonly path: SignalPath;
  /** Undefined until it has a patch. */
  instrument: InstrumentHost | undefined;
  /** It has left the mixer, and only finishes the notes that it has. */
  leaving = false;
  private title: string | undefined;
  private seed = 0;
  private routing = NO_ROUTING;
  private audible = true;
  private toldOfZone = false;
  private renderedTo = 0;
  private readonly settings: Settings;
  private readonly zone: KeyZone;
  private readonly host: InstrumentHost;
  private readonly keyboard: KeyboardSetup = { ...PLAIN_KEYBOARD };
  private readonly portsHeard = new Set<string>();
  private readonly plainMarks = new NoteMarks();
  private readonly turn = new HostRecord();

  constructor(private readonly context: MixerContext) {
    this.settings = new Settings(LAYOUTS[STRIP_LAYOUT], context.time.tickPeriod, this);
    this.values = this.settings.values as StripValues;
    this.zone = new KeyZone(this.values, (message, origin, marks) => this.sound(message, origin, marks));
    this.path = new SignalPath(context, this.settings);
    this.host = new InstrumentHost(context, this.keyboard, (message) => this.warn(message));
  }

  get idle(): boolean {
    return (this.instrument?.idle ?? true) && !this.path.awake;
  }

  get port(): string | null {
    return this.routing.port;
  }

  get atRest(): boolean {
    return !this.path.awake;
  }

  /** Becomes a new strip. It has been silent since it was last closed. */
  open({ id, group, title, seed, settings, routing }: PackedStrip): void {
    this.id = id;
    this.group = group;
    this.title = title;
    this.seed = seed;
    this.routing = routing;
    this.leaving = this.toldOfZone = false;
    this.audible = true;
    this.renderedTo = this.context.time.now;
    this.settings.load(settings);
    this.followKeyboard();
    this.path.open(routing.trim);
  }

  close(): void {
    this.host.close();
    this.instrument = undefined;
    this.zone.clear();
    if (this.portsHeard.size > 0) this.portsHeard.clear();
  }

  load(design: PatchDesign): void {
    this.catchUp();
    this.host.load(design, this.seed);
    this.instrument = this.host;
  }

  route(routing: PackedRouting): void {
    this.catchUp();
    if (routing.port !== this.port) this.losePorts();
    for (const { controller } of routing.learned)
      if (!isLearned(this.routing.learned, controller)) this.rest(controller);
    this.routing = routing;
    this.allow(this.audible);
  }

  /** False while another strip of its group is soloed. */
  allow(audible: boolean): void {
    this.catchUp();
    this.audible = audible;
    this.path.allow(audible ? this.routing.trim : 0);
  }

  /** Stores a value for the strip or its instrument. */
  change(change: HostRecord): void {
    const { reporter } = this.context;
    const settings = this.settingsOf(change);
    settings?.store(change);
    if (settings && settings !== this.settings && reporter.recording) reporter.playedChange(change);
  }

  /** The values that are stored for it, or for its instrument. Undefined for any other instrument's layout. */
  storedFor(layout: number): Float64Array | undefined {
    if (layout === STRIP_LAYOUT) return this.settings.stored;
    return this.instrument?.layout === layout ? this.instrument.instance.settings.stored : undefined;
  }

  automate(change: HostRecord): void {
    this.settingsOf(change)?.automate(change);
  }

  /** Undoes a score's automation and controllers. */
  restore(): void {
    this.catchUp();
    this.settings.restore();
    this.instrument?.restore();
    this.command(Controller.reset);
  }

  hears(port: string, channel: number): boolean {
    return hearsPort(this, port) && hearsChannel(this.values, channel);
  }

  /** Takes whatever comes from a MIDI input, and plays what is meant for it. An armed track hears all. */
  hear(port: string, message: MidiMessage, armed = false): void {
    const isOwed =
      this.portsHeard.has(port) && (this.zone.follows(message) || (this.group === 'score' && liftsPedal(message)));
    if (!armed && !isOwed && !this.hears(port, channelOf(message))) return;
    this.portsHeard.add(port);
    if (this.leaving || statusOf(message) !== Status.controller || !this.turnLearned(message))
      this.play(port, message, false);
  }

  /** Returns false for a key outside its zone. What is `direct` goes past the key switches, split and transposition. */
  play(origin: string, message: MidiMessage, direct: boolean, marks?: NoteMarks): boolean {
    this.catchUp();
    if (this.leaving && startsNote(message)) return false;
    return (!direct && this.switchTechnique(message)) || this.zone.pass(origin, message, direct, marks);
  }

  /** From the song or the demo. */
  playWritten(origin: string, message: MidiMessage, marks?: NoteMarks): void {
    if (this.play(origin, message, origin === Origin.demo, marks)) return;
    if (this.toldOfZone || !this.instrument || !startsNote(message)) return;
    this.toldOfZone = true;
    this.warn('Some notes lie outside the keys that its mix gives it, and are not played.');
  }

  handsOff(marks: NoteMarks): void {
    this.catchUp();
    this.instrument?.touch().startNote(Status.noteOn, marks);
  }

  perform(gesture: Gesture): void {
    this.catchUp();
    this.instrument?.touch().perform(gesture);
  }

  /** The keys that are marked in `kept` stay down. */
  release(origin: string, kept?: Uint8Array): void {
    this.catchUp();
    this.zone.releaseFrom(origin, kept);
  }

  /** A keyboard that has gone will never lift its keys or its pedal. */
  losePort(port: string): void {
    this.release(port);
    if (this.portsHeard.delete(port)) this.command(Controller.reset);
  }

  command(controller: number, position = 0): void {
    this.catchUp();
    this.instrument?.receive(midiMessage(Status.controller, controller, position));
  }

  /** Puts a controller back at rest once it has been learned or reassigned, since it no longer reaches the instrument. */
  rest(controller: number): void {
    const position = RESTING_POSITIONS.get(controller);
    if (position !== undefined) this.command(controller, position);
    // These two have no position that stands for never having moved.
    else if (!this.leaving && (controller === Controller.vibrato || controller === Controller.foot))
      this.command(Controller.reset);
  }

  /** Tells a recorder how its channels bend. */
  describeKeyboard(): void {
    const { reporter } = this.context;
    if (!reporter.recording || !this.instrument) return;
    const { layout, controls } = this.instrument.instance;
    this.plainMarks.clear();
    for (const message of controls.describe()) reporter.played(this.id, layout, message, this.plainMarks);
  }

  tick(): void {
    this.settings.tick();
    this.instrument?.tick();
    this.path.tick();
  }

  /** Renders up to the frame that the host has reached. */
  catchUp(): void {
    const { time, recording, options } = this.context;
    const frames = (time.now - this.renderedTo) | 0;
    if (frames === 0) return;
    this.renderedTo = time.now;
    const input = recording ?? (this.group === 'set' ? options.input : undefined);
    const heard = input && this.leaving ? SILENT_INPUT : input;
    const sounded = this.instrument?.render(this.path.input, frames, heard, this.path.volume) ?? false;
    this.path.process(sounded, time.phase - frames, frames);
  }

  mixInto(buses: Buses, phase: number, frames: number): void {
    this.catchUp();
    this.path.mixInto(buses, phase, frames);
  }

  moved(index: number): void {
    const key = this.settings.layout.keys[index];
    if (key === 'solo') this.context.soloChanged();
    if (key === 'channel' || key === 'mode') this.losePorts();
    if (key === 'techniqueController') this.rest(this.values.techniqueController);
    if (!KEYBOARD_KEYS.includes(key)) return;
    this.followKeyboard();
    this.instrument?.configure();
    this.describeKeyboard();
  }

  private warn(message: string): void {
    this.context.options.warn(this.title === undefined ? message : `${this.title}: ${message}`);
  }

  /** Undefined for a change to an instrument that it no longer has. */
  private settingsOf({ layout }: HostRecord): Settings | undefined {
    this.catchUp();
    if (layout === STRIP_LAYOUT) return this.settings;
    return this.instrument?.layout === layout ? this.instrument.touch().settings : undefined;
  }

  private followKeyboard(): void {
    const { keyboard, values } = this;
    keyboard.mode = values.mode;
    keyboard.bendRange = values.bendRange;
    keyboard.noteBendRange = values.noteBendRange;
    keyboard.firstChannel = Math.max(0, values.channel - 1) | 0;
  }

  /** What has passed the zone goes to the instrument, and to whoever records it. */
  private sound(message: MidiMessage, origin: string, marks = this.plainMarks): void {
    const { instrument } = this;
    const { reporter } = this.context;
    if (!instrument) return;
    const { instance } = instrument;
    const starts = startsNote(message);
    if (marks.isPlain) marks.string = starts ? instance.stringOf(message) : UNMARKED;
    if (starts) instrument.touch().startNote(message, marks);
    else instrument.receive(message);
    if (!reporter.recording || isSequenced(origin)) return;
    if (starts) instrument.reportNote(this.id, instance.controls.asZone(message), marks);
    else reporter.played(this.id, instance.layout, instance.controls.asZone(message), marks);
  }

  /** A pedal would otherwise stay down, with nothing left that can lift it. */
  private losePorts(): void {
    for (const port of this.portsHeard) this.losePort(port);
  }

  private switchTechnique(message: MidiMessage): boolean {
    const { instrument, values } = this;
    if (!instrument || this.leaving) return false;
    const count = instrument.instance.keySwitches.length;
    let index = -1;
    if (startsNote(message)) {
      if (values.keySwitches > 0) index = firstOf(message) - values.keySwitches;
    } else if (statusOf(message) === Status.controller) {
      if (values.techniqueController > 0 && firstOf(message) === values.techniqueController)
        index = Math.floor((secondOf(message) * count) / KEY_COUNT);
    }
    if (index < 0 || index >= count) return false;
    instrument.chooseTechnique(index | 0);
    return true;
  }

  private turnLearned(message: MidiMessage): boolean {
    const { turn } = this;
    let taken = false;
    for (const { controller, layout, index, values } of this.routing.learned) {
      if (controller !== firstOf(message)) continue;
      turn.set(Sent.change, this.id, layout, index).value = values[secondOf(message)];
      this.change(turn);
      this.context.reporter.turned(turn);
      taken = true;
    }
    if (taken) this.switchTechnique(message);
    return taken;
  }
}
