import { EventEmitter } from 'node:events';
import { messageOf } from '../../engine/errors';
import type { AudioEngine } from '../audio/audio-engine';
import type { AudioChoice } from '../audio/choice';
import type { OutputStatus } from '../audio/messages';
import { watchMidiPorts } from '../midi/port-watcher';
import { type DeviceSurvey, surveyDevices } from './survey';

export interface MidiPort {
  readonly name: string;
  readonly wanted: boolean;
  readonly connected: boolean;
}

export interface RigState {
  readonly choice: AudioChoice;
  readonly outputs: readonly string[];
  /** Null until the first output has opened. */
  readonly output: OutputStatus | null;
  readonly midiPorts: readonly MidiPort[];
  readonly midiProblem: string | null;
}

/** Connects the engine to the devices: the chosen audio output, and every MIDI input that is not ignored. */
export class Rig extends EventEmitter<{ change: [] }> {
  private audio: DeviceSurvey['audio'] = { outputs: [], problem: null };
  private output: OutputStatus | null = null;
  private ports: readonly string[] = [];
  private connected: readonly string[] = [];
  private midiProblem: string | null = null;
  private stopWatching: (() => void) | undefined;
  private closed = false;

  constructor(
    private readonly engine: AudioEngine,
    private choice: AudioChoice,
    public ignoredPorts: readonly string[],
  ) {
    super();
    engine.on('output', (status) => {
      this.output = status;
      this.emit('change');
    });
    engine.on('listening', (ports) => {
      this.connected = ports;
      this.emit('change');
    });
  }

  get state(): RigState {
    // A card that is in use may be hidden from the survey.
    const outputs = new Set([...this.audio.outputs.map(({ name }) => name), this.output?.device ?? []].flat());
    return {
      choice: this.choice,
      outputs: [...outputs],
      output: this.output,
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
    if (this.output?.device) this.emit('change');
    else await this.engine.useOutput(this.choice, audio.problem);
  }

  async chooseAudio(choice: AudioChoice): Promise<void> {
    this.choice = choice;
    await this.engine.useOutput(choice, this.output?.device ? null : this.audio.problem);
  }

  wantMidiPort(name: string, wanted: boolean): void {
    this.ignoredPorts = [...this.ignoredPorts.filter((other) => other !== name), ...(wanted ? [] : [name])];
    this.listen();
  }

  close(): void {
    this.closed = true;
    this.stopWatching?.();
    this.stopWatching = undefined;
  }

  /** Returns what went wrong, if anything. */
  private watchPorts(): string | null {
    try {
      this.stopWatching = watchMidiPorts((ports) => {
        this.ports = ports;
        this.listen();
      });
      return null;
    } catch (error) {
      return messageOf(error);
    }
  }

  private listen(): void {
    this.engine.listenTo(this.ports.filter((name) => !this.ignoredPorts.includes(name)));
  }
}
