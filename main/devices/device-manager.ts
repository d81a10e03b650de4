import { EventEmitter } from 'node:events';
import { clamp } from '../../engine/dsp/scalar';
import { quote } from '../../engine/errors';
import type { AudioEngine } from '../audio/audio-engine';
import type { AudioChoice } from '../audio/choice';
import { AUDIFY_DRIVERS } from '../audio/drivers/audify';
import type { Device } from '../audio/drivers/driver';
import { findDevice, sameDriver } from '../audio/drivers/find-device';
import type { OutputStatus } from '../audio/messages';
import { type MidiPort, MidiPorts, type PortChoice } from './midi-ports';
import { type DeviceSurvey, NO_AUDIO, surveyDevices } from './survey';

export interface DeviceState {
  readonly choice: AudioChoice;
  readonly devices: readonly Device[];
  readonly drivers: readonly string[];
  readonly driverNote: string | null;
  /** Null until the first output has opened. */
  readonly output: OutputStatus | null;
  readonly midiPorts: readonly MidiPort[];
  readonly takesNewMidiPorts: boolean;
  readonly midiProblem: string | null;
}

/** Asks the system for the audio input, and resolves with what to tell the user if that is refused. */
export type AskForInput = () => Promise<string | null>;

/** The time between looks for a missing device is this share of how long it has been missing, within these bounds. */
const LOOK_SHARE = 0.05;
const SHORTEST_LOOK_MS = 700;
const LONGEST_LOOK_MS = 60000;

function isAsio({ driver }: AudioChoice): boolean {
  return sameDriver(driver ?? '', 'ASIO');
}

/** Connects the engine to the chosen audio devices and MIDI inputs, whenever they are there. */
export class DeviceManager extends EventEmitter<{ change: []; notice: [text: string] }> {
  readonly midi: MidiPorts;
  askForInput: AskForInput | undefined;
  private audio = NO_AUDIO;
  private inputRefusal: string | null = null;
  private nextLook: NodeJS.Timeout | undefined;
  private missingSince: number | undefined;
  /** The devices as they were when they last would not open. */
  private triedWith: string | undefined;
  private closed = false;

  constructor(
    private readonly engine: AudioEngine,
    private choice: AudioChoice,
    ports: PortChoice,
  ) {
    super();
    this.midi = new MidiPorts(engine, ports);
    this.midi.on('change', () => this.emit('change')).on('notice', (text) => this.emit('notice', text));
    let hadProblem = false;
    engine.on('output', ({ problem, device }) => {
      if (hadProblem && problem === null) this.emit('notice', `The audio device ${quote(device)} is playing.`);
      hadProblem = problem !== null;
      if (problem === null) this.missingSince = undefined;
      this.keepLooking();
      this.emit('change');
    });
  }

  get state(): DeviceState {
    const { status } = this.engine;
    return {
      choice: this.choice,
      devices: this.audio.devices,
      drivers: this.audio.drivers,
      driverNote: this.audio.note,
      output: status ? { ...status, problem: status.problem ?? this.inputRefusal } : null,
      midiPorts: this.midi.ports,
      takesNewMidiPorts: this.midi.choice.only === null,
      midiProblem: this.midi.problem,
    };
  }

  /** Looks for devices, and connects what is not connected yet. */
  async refresh(withMidi = true): Promise<void> {
    const { midi } = await this.survey();
    if (this.closed) return;
    if (withMidi) this.midi.start(midi.problem);
    this.missingSince = undefined;
    if (this.state.output?.problem === null) this.emit('change');
    else await this.open();
  }

  async chooseAudio(choice: AudioChoice): Promise<void> {
    const asioIsNew = isAsio(choice) && !isAsio(this.choice);
    this.choice = choice;
    this.missingSince = undefined;
    if (asioIsNew) await this.survey();
    await this.open();
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.nextLook);
    this.midi.close();
  }

  private async survey(): Promise<DeviceSurvey> {
    const survey = await surveyDevices(isAsio(this.choice));
    this.audio = survey.audio;
    return survey;
  }

  private async open(): Promise<void> {
    this.inputRefusal = this.choice.inputChannels > 0 && this.askForInput ? await this.askForInput() : null;
    const { choice, audio, engine } = this;
    if (this.closed) return;
    // A device may be there through JACK alone.
    const found = findDevice(audio.devices, choice.driver, choice.device, 'output')?.driver ?? '';
    const driver = AUDIFY_DRIVERS.includes(found) ? found : choice.driver;
    const inputChannels = this.inputRefusal === null ? choice.inputChannels : 0;
    await engine.useOutput({ ...choice, driver, inputChannels }, engine.status?.device ? null : audio.problem);
  }

  private keepLooking(): void {
    clearTimeout(this.nextLook);
    if (this.closed || !this.engine.status?.problem || !this.audio.canPlay) return;
    this.missingSince ??= performance.now();
    const delayMs = clamp(LOOK_SHARE * (performance.now() - this.missingSince), SHORTEST_LOOK_MS, LONGEST_LOOK_MS);
    this.nextLook = setTimeout(() => void this.lookForAudio().catch(() => undefined), delayMs);
  }

  private async lookForAudio(): Promise<void> {
    const { audio } = await this.survey();
    const { choice } = this;
    const { status } = this.engine;
    if (this.closed || !status?.problem) return;
    this.emit('change');
    const names = JSON.stringify([choice, audio.devices.map(({ name }) => name)]);
    // Trying for an input again interrupts an output that plays, so that waits until something has been plugged in.
    const worthTrying = status.device
      ? names !== this.triedWith && findDevice(audio.devices, choice.driver, choice.inputDevice, 'input')
      : findDevice(audio.devices, choice.driver, choice.device, 'output');
    this.triedWith = names;
    if (worthTrying) await this.open();
    else this.keepLooking();
  }
}
