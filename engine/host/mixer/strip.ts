import { instrumentById } from '../../instruments/registry';
import { RESTING_POSITIONS } from '../../midi/controls';
import { STANDARD_PITCH, type Temperament } from '../../midi/keyboard';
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
import type { ParameterValue, ParameterValues } from '../../patches/parameters';
import type { Patch } from '../../patches/patch';
import { Settings } from '../../patches/settings';
import { type InstanceOptions, tickFramesAt } from '../instrument-instance';
import { STRIP_PARAMETERS, type StripValues } from '../parameters';
import { type Binding, newlyLearned } from '../sets/set';
import { valueOfController } from './bindings';
import type { RackChange, StripPlan } from './edits';
import { InstrumentSeat } from './instrument-host';
import { KeyZone } from './key-zone';
import { type Buses, SignalPath } from './signal-path';

/** One instrument in the rack, with the keys that reach it and its way out. */
export class Strip {
  readonly id: number;
  readonly seat: InstrumentSeat;
  readonly path: SignalPath;
  readonly values: StripValues;
  /** It has left the rack, and only finishes the notes that it has. */
  leaving = false;
  private port: string | null;
  private learned: readonly Binding[];
  private temperament = STANDARD_PITCH;
  /** Where the settings are going, which is what a rebuilt strip starts from. */
  private readonly targets: ParameterValues;
  private readonly settings: Settings;
  private readonly zone: KeyZone;
  private readonly portsHeard = new Set<string>();
  /** Of the message that is being routed. */
  private offset = 0;

  constructor(
    { id, port, settings, learned }: StripPlan,
    patch: Patch,
    options: InstanceOptions,
    private readonly turned: (change: RackChange) => void,
  ) {
    this.id = id;
    this.port = port;
    this.learned = learned;
    this.targets = { ...settings };
    this.settings = new Settings(STRIP_PARAMETERS, settings, tickFramesAt(options.rate) / options.rate);
    this.values = this.settings.values as StripValues;
    this.seat = new InstrumentSeat(patch, options);
    this.path = new SignalPath(options.rate, this.values);
    this.zone = new KeyZone(this.values, (message) => this.seat.send(message, this.offset));
  }

  get idle(): boolean {
    return this.seat.idle && !this.path.awake;
  }

  get plan(): StripPlan {
    return { id: this.id, port: this.port, settings: this.targets, learned: this.learned, patch: this.seat.patch };
  }

  follow({ port, settings, learned, patch }: StripPlan): void {
    if (port !== this.port) this.letGo();
    this.port = port;
    for (const controller of newlyLearned(this.learned, learned)) this.rest(controller);
    this.learned = learned;
    for (const [key, value] of Object.entries(settings)) this.set(key, value);
    if (patch) this.seat.load(patch);
  }

  tune(temperament: Temperament): void {
    this.temperament = temperament;
    const { mode, bendRange, noteBendRange, channel } = this.values;
    this.seat.configure({ mode, bendRange, noteBendRange, firstChannel: Math.max(0, channel - 1) }, temperament);
  }

  change({ scope, key, value }: RackChange, offset: number): void {
    if (scope === 'patch') this.seat.change(key, value, offset);
    else this.set(key, value);
  }

  hears(port: string, channel: number): boolean {
    return (this.port === null || this.port === port) && this.zone.hearsChannel(channel);
  }

  hear(port: string, message: MidiMessage, offset: number): void {
    this.offset = offset;
    if (this.port !== null && this.port !== port) return;
    if (this.zone.follow(message) || !this.zone.hearsChannel(channelOf(message))) return;
    this.portsHeard.add(port);
    const taken = startsNote(message)
      ? this.leaving || this.takeKeySwitch(firstOf(message))
      : statusOf(message) === Status.controller &&
        !this.leaving &&
        this.takeController(firstOf(message), secondOf(message));
    if (!taken) this.zone.pass(port, message);
  }

  /** A keyboard that has gone will never lift its keys or its pedal. */
  losePort(port: string): void {
    this.offset = 0;
    this.zone.releaseFrom(port);
    if (this.portsHeard.delete(port)) this.command(Controller.reset);
  }

  command(controller: number): void {
    this.seat.send(midiMessage(Status.controller, controller, 0), 0);
  }

  /** For a controller that has been given other work, and so can no longer undo what it did to the instrument. */
  rest(controller: number): void {
    const position = RESTING_POSITIONS.get(controller);
    if (position !== undefined) this.seat.send(midiMessage(Status.controller, controller, position), 0);
    // These two have no position that stands for never having moved.
    else if (!this.leaving && (controller === Controller.vibrato || controller === Controller.foot))
      this.command(Controller.reset);
  }

  tick(gain: number): void {
    this.settings.tick();
    if (this.settings.takeChange()) this.path.reconfigure();
    this.seat.tick();
    this.path.tick(gain);
  }

  render(buses: Buses, frames: number): void {
    this.path.render(this.seat.render(this.path.left, this.path.right, frames), buses, frames);
  }

  private set(key: string, value: ParameterValue): void {
    if (this.targets[key] === value) return;
    this.targets[key] = value;
    this.settings.set(key, value, !this.path.awake);
    if (key === 'channel' || key === 'mode') this.letGo();
    if (key === 'techniqueController') this.rest(Number(value));
    this.tune(this.temperament);
  }

  /** Its pedal would otherwise stay down, with nothing left that can lift it. */
  private letGo(): void {
    for (const port of [...this.portsHeard]) this.losePort(port);
  }

  private takeKeySwitch(key: number): boolean {
    const index = key - this.values.keySwitches;
    if (this.values.keySwitches === 0 || index < 0 || index >= this.seat.switches.length) return false;
    this.seat.chooseTechnique(index, this.offset);
    return true;
  }

  private takeController(controller: number, position: number): boolean {
    let taken = controller > 0 && controller === this.values.techniqueController;
    if (taken) this.seat.chooseTechnique(Math.floor((position * this.seat.switches.length) / KEY_COUNT), this.offset);
    for (const { controller: bound, scope, key } of this.learned) {
      if (bound !== controller) continue;
      const declarations = scope === 'patch' ? instrumentById(this.seat.patch.instrument).parameters : STRIP_PARAMETERS;
      const value = valueOfController(declarations, key, position);
      if (value === undefined) continue;
      const change = { strip: this.id, scope, key, value };
      this.change(change, this.offset);
      this.turned(change);
      taken = true;
    }
    return taken;
  }
}
