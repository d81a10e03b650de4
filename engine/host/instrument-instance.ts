import type { AudioInput } from '../dsp/audio-input';
import type { Articulation } from '../instruments/articulation';
import type { Model, ModelContext, Player, Quality } from '../instruments/instrument';
import { instrumentById } from '../instruments/registry';
import type { Controls } from '../midi/controls';
import type { KeyboardSetup } from '../midi/keyboard';
import {
  channelOf,
  Controller,
  endsNote,
  firstOf,
  type MidiMessage,
  secondOf,
  startsNote,
  Status,
  statusOf,
} from '../midi/messages';
import { keysOfTuning, type ParameterValue } from '../patches/parameters';
import type { Patch } from '../patches/patch';
import { Settings } from '../patches/settings';
import { Random } from '../random';
import type { InstrumentEvent } from './events';
import type { Timebase } from './timebase';

export interface InstanceOptions {
  readonly time: Timebase;
  readonly quality: Quality;
  readonly seed: number;
  readonly warn: (message: string) => void;
}

/** One patch at work: its player and its model. Events act at once, so the caller renders up to each one first. */
export class InstrumentInstance {
  model: Model;
  private player: Player;
  private readonly settings: Settings;
  private readonly context: ModelContext;
  private readonly time: Timebase;
  private readonly left: Float32Array;
  private readonly right: Float32Array;

  /** A new patch takes over the old one's `controls`, so that the wheels and pedals stay where they are. */
  constructor(
    patch: Patch,
    { time, quality, seed, warn }: InstanceOptions,
    readonly controls: Controls,
  ) {
    const instrument = instrumentById(patch.instrument);
    const { rate, tickPeriod, tickFrames } = (this.time = time);
    this.settings = new Settings(instrument.parameters, patch.parameters, tickPeriod);
    const { values } = this.settings;
    this.context = { rate, quality, tickPeriod, patch, values, controls, random: new Random(seed), warn };
    ({ model: this.model, player: this.player } = instrument.create(this.context));
    this.left = new Float32Array(tickFrames);
    this.right = new Float32Array(tickFrames);
    // The host's own tick has passed, and a model expects one before its first note.
    this.tick();
  }

  send(event: InstrumentEvent): void {
    if (typeof event !== 'number' && event.kind === 'parameter') return this.set(event.key, event.value);
    this.followSettings();
    if (typeof event === 'number') this.handleMidi(event);
    else if (event.kind === 'note') this.startNote(event.key, 0, event.velocity, event.articulation);
    else this.model.perform(event.gesture);
  }

  set(key: string, value: ParameterValue): void {
    this.settings.set(key, value, !this.model.sounding);
  }

  /** Follows the events of one frame, so that notes that start together are fingered together. */
  act(): void {
    this.followSettings();
    this.player.act();
  }

  configure(setup: KeyboardSetup): void {
    const { mode } = this.controls;
    this.controls.configure(setup);
    if (mode !== this.controls.mode) this.releaseAll();
  }

  /** The string that a MIDI guitar played. It sends its highest on its first channel. */
  articulationOf(message: MidiMessage): Articulation | undefined {
    const { tuning } = this.settings.values;
    if (this.controls.mode !== 'strings' || typeof tuning !== 'string') return undefined;
    const string = keysOfTuning(tuning).length - 1 - (channelOf(message) - this.controls.setup.firstChannel);
    return string < 0 ? undefined : { string };
  }

  silence(): void {
    this.controls.notes.endAll();
    this.player.reset();
    this.model.silence();
  }

  tick(): void {
    this.settings.tick();
    this.followSettings();
    this.player.tick();
    this.model.tick();
  }

  /** Adds the frames from the host's frame `start` up to now, and says whether there was any sound in them. */
  render(left: Float32Array, right: Float32Array, start: number, input: AudioInput | undefined): boolean {
    const { now, blockStart } = this.time;
    let sounded = false;
    for (let frame = start; frame < now;) {
      const run = (input && this.model.hear?.(input, frame, frame - blockStart, now - frame)) ?? now - frame;
      if (this.model.sounding) {
        this.model.render(this.left, this.right, run);
        this.mixInto(left, right, frame - start, run);
        sounded = true;
      }
      frame += run;
    }
    return sounded;
  }

  private followSettings(): void {
    if (!this.settings.takeChange()) return;
    this.player.reconfigure();
    this.model.reconfigure();
  }

  private handleMidi(message: MidiMessage): void {
    const { controls } = this;
    if (startsNote(message)) {
      this.startNote(controls.noteOf(message), channelOf(message), secondOf(message), this.articulationOf(message));
    } else if (endsNote(message)) {
      controls.notes.end(controls.noteOf(message));
      this.player.noteOff(controls.noteOf(message));
    } else if (statusOf(message) === Status.controller) {
      this.handleController(message);
    } else {
      controls.receive(message);
    }
  }

  private startNote(note: number, channel: number, velocity: number, articulation: Articulation | undefined): void {
    // Asking the hands to leave a string starts no note.
    if (articulation?.handsOff === true || this.controls.startNote(note, channel))
      this.player.noteOn(note, velocity, articulation);
  }

  private handleController(message: MidiMessage): void {
    const controller = firstOf(message);
    if (controller === Controller.silence) {
      this.silence();
    } else if (controller >= Controller.releaseAll) {
      // The mode messages above it release all notes too.
      this.releaseAll();
    } else {
      const { mode } = this.controls;
      this.controls.receive(message);
      // Notes are numbered by the mode, so their releases would no longer find them.
      if (mode !== this.controls.mode) this.releaseAll();
      this.player.controlsChanged();
    }
  }

  private releaseAll(): void {
    this.controls.notes.endAll();
    this.player.releaseAll();
  }

  private mixInto(left: Float32Array, right: Float32Array, offset: number, frames: number): void {
    for (let frame = 0; frame < frames; frame++) {
      if (!Number.isFinite(this.left[frame] + this.right[frame])) return this.rebuild();
      left[offset + frame] += this.left[frame];
      right[offset + frame] += this.right[frame];
    }
  }

  /** Protects ears and speakers. The models are stable by construction, so getting here is a bug. */
  private rebuild(): void {
    const { patch, warn } = this.context;
    ({ model: this.model, player: this.player } = instrumentById(patch.instrument).create(this.context));
    warn(`${patch.name} went unstable and was restarted. Please report this, with the patch.`);
  }
}
