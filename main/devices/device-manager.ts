import { EventEmitter } from 'node:events';
import { messageOf, quote } from '../../engine/errors';
import type { AudioEngine } from '../audio/audio-engine';
import type { AudioChoice } from '../audio/choice';
import type { Device } from '../audio/drivers/driver';
import { findDevice } from '../audio/drivers/streams';
import type { OutputStatus } from '../audio/messages';
import { watchMidiPorts } from '../midi/port-watcher';
import { hasVirtualPorts, VIRTUAL_PORT } from '../midi/rtmidi';
import { type DeviceSurvey, surveyDevices } from './survey';

export interface MidiPort {
  readonly name: string;
  readonly wanted: boolean;
  readonly connected: boolean;
}

export interface DeviceState {
  readonly choice: AudioChoice;
  readonly devices: readonly Device[];
  /** Null until the first output has opened. */
  readonly output: OutputStatus | null;
  readonly midiPorts: readonly MidiPort[];
  readonly midiProblem: string | null;
}

/** A device that is missing is looked for this soon, and then less and less often. */
const FIRST_LOOK_MS = 700;
const LAST_LOOK_MS = 5000;

/** Connects the engine to the chosen audio devices and to every MIDI input that is not ignored, whenever they are there. */
export class DeviceManager extends EventEmitter<{ change: []; notice: [text: string] }> {
  private audio: DeviceSurvey['audio'] = { devices: [], problem: null };
  private ports: readonly string[] = [];
  private connected: readonly string[] = [];
  private readonly unplugged = new Set<string>();
  private midiProblem: string | null = null;
  private stopWatching: (() => void) | undefined;
  private nextLook: NodeJS.Timeout | undefined;
  private lookDelayMs = FIRST_LOOK_MS;
  /** The devices as they were when they last would not open. */
  private triedWith: string | undefined;
  private closed = false;

  constructor(
    private readonly engine: AudioEngine,
    private choice: AudioChoice,
    public ignoredPorts: readonly string[],
  ) {
    super();
    let hadProblem = false;
    engine.on('output', ({ problem, device }) => {
      if (hadProblem && problem === null) this.emit('notice', `The audio device ${quote(device)} is playing.`);
      hadProblem = problem !== null;
      if (problem === null) this.lookDelayMs = FIRST_LOOK_MS;
      this.keepLooking();
      this.emit('change');
    });
    engine.on('listening', (ports) => {
      this.connected = ports;
      this.emit('change');
    });
  }

  get state(): DeviceState {
    return {
      choice: this.choice,
      devices: this.audio.devices,
      output: this.engine.status ?? null,
      midiPorts: this.ports.map((name) => ({
        name,
        wanted: !this.ignoredPorts.includes(name),
        connected: this.connected.includes(name),
      })),
      midiProblem: this.midiProblem,
    };
  }

  /** Looks for devices, and connects what is not connected yet. */
  async refresh(withMidi = true): Promise<void> {
    const { audio, midi } = await surveyDevices();
    if (this.closed) return;
    this.audio = audio;
    if (withMidi && !this.stopWatching) this.midiProblem = midi.problem ?? this.watchPorts();
    if (this.engine.status?.problem === null) this.emit('change');
    else await this.engine.useOutput(this.choice, this.engine.status?.device ? null : audio.problem);
  }

  async chooseAudio(choice: AudioChoice): Promise<void> {
    this.choice = choice;
    this.lookDelayMs = FIRST_LOOK_MS;
    await this.engine.useOutput(choice, this.engine.status?.device ? null : this.audio.problem);
  }

  wantMidiPort(name: string, wanted: boolean): void {
    this.ignoredPorts = [...this.ignoredPorts.filter((other) => other !== name), ...(wanted ? [] : [name])];
    this.listen();
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.nextLook);
    this.stopWatching?.();
    this.stopWatching = undefined;
  }

  private keepLooking(): void {
    clearTimeout(this.nextLook);
    if (this.closed || !this.engine.status?.problem) return;
    this.nextLook = setTimeout(() => void this.lookForAudio().catch(() => undefined), this.lookDelayMs);
    this.lookDelayMs = Math.min(LAST_LOOK_MS, 1.25 * this.lookDelayMs);
  }

  private async lookForAudio(): Promise<void> {
    const { audio } = await surveyDevices();
    const { choice } = this;
    const { status } = this.engine;
    if (this.closed || !status?.problem) return;
    this.audio = audio;
    this.emit('change');
    const names = JSON.stringify([choice, audio.devices.map(({ name }) => name)]);
    // Trying for an input again interrupts an output that plays, so that waits until something has been plugged in.
    const worthTrying = status.device
      ? names !== this.triedWith && findDevice(audio.devices, choice.driver, choice.inputDevice, 'input')
      : findDevice(audio.devices, choice.driver, choice.device, 'output');
    this.triedWith = names;
    if (worthTrying) await this.engine.useOutput(choice, null);
    else this.keepLooking();
  }

  /** Returns what went wrong, if anything. */
  private watchPorts(): string | null {
    try {
      this.stopWatching = watchMidiPorts((found) => this.followPorts(found));
      return null;
    } catch (error) {
      return messageOf(error);
    }
  }

  private followPorts(found: readonly string[]): void {
    const ports = hasVirtualPorts() ? [...found, VIRTUAL_PORT] : found;
    for (const name of this.connected.filter((port) => !ports.includes(port))) {
      this.unplugged.add(name);
      this.emit('notice', `The MIDI input ${quote(name)} was unplugged, and its notes were released.`);
    }
    for (const name of ports)
      if (this.unplugged.delete(name)) this.emit('notice', `The MIDI input ${quote(name)} is back.`);
    this.ports = ports;
    this.listen();
  }

  private listen(): void {
    this.engine.listenTo(this.ports.filter((name) => !this.ignoredPorts.includes(name)));
  }
}
