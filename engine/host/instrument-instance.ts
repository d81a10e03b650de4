import { type AudioInput, SILENT_INPUT } from '../dsp/audio-input';
import { glide, glideShare } from '../dsp/scalar';
import type { Articulation } from '../instruments/articulation';
import type { Model, ModelContext, Player, Quality } from '../instruments/instrument';
import { instrumentById } from '../instruments/registry';
import { Controls } from '../midi/controls';
import type { KeyboardSetup, Temperament } from '../midi/keyboard';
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
import { keysOfTuning } from '../patches/parameters';
import type { Patch } from '../patches/patch';
import { Settings } from '../patches/settings';
import { Random } from '../random';
import type { Hertz, Seconds } from '../units';
import { EventQueue, type InstrumentEvent } from './events';

export const MIN_RATE: Hertz = 8000;
export const MAX_RATE: Hertz = 192000;

const TICK_RATE: Hertz = 750;
const FADER_TIME: Seconds = 0.005;
const FADER_ARRIVED = 1e-6;

export function tickFramesAt(rate: Hertz): number {
  return Math.round(rate / TICK_RATE);
}

export interface InstanceOptions {
  readonly rate: Hertz;
  readonly quality: Quality;
  readonly seed: number;
  /** Its place in the mix, on top of the performer's volume. */
  readonly gain?: number;
  readonly input?: AudioInput;
  readonly temperament?: Temperament;
  readonly warn: (message: string) => void;
}

/**
 * One instrument with its player, fader and pan. It cuts time at its own events and ticks, and nowhere else, so each
 * event lands on its frame and the block size cannot change a sample.
 */
export class InstrumentInstance {
  /** The frames rendered so far, which is the clock that events are scheduled on. */
  frame = 0;
  private readonly queue = new EventQueue();
  private readonly settings: Settings;
  private readonly context: ModelContext;
  model: Model;
  private player: Player;
  private readonly tickFrames: number;
  private nextTick = 0;
  private readonly left: Float32Array;
  private readonly right: Float32Array;
  private leftGain = 0;
  private rightGain = 0;
  private leftTarget = 0;
  private rightTarget = 0;
  private readonly faderShare: number;
  private readonly gain: number;
  private input: AudioInput | undefined;

  /** A new patch takes over the old one's `controls`, so that the wheels and pedals stay where they are. */
  constructor(
    patch: Patch,
    { rate, quality, seed, warn, input, temperament, gain = 1 }: InstanceOptions,
    readonly controls: Controls = new Controls(),
  ) {
    const instrument = instrumentById(patch.instrument);
    this.tickFrames = tickFramesAt(rate);
    const tickPeriod = this.tickFrames / rate;
    this.settings = new Settings(instrument.parameters, patch.parameters, tickPeriod);
    const { values } = this.settings;
    this.context = { rate, quality, tickPeriod, patch, values, controls, random: new Random(seed), warn };
    ({ model: this.model, player: this.player } = instrument.create(this.context));
    this.left = new Float32Array(this.tickFrames);
    this.right = new Float32Array(this.tickFrames);
    this.gain = gain;
    this.input = input;
    if (temperament) controls.notes.temperament = temperament;
    this.faderShare = glideShare(1 / rate, FADER_TIME);
    this.aimFader();
    this.landFader();
  }

  /** Silent, with nothing more to play. */
  get idle(): boolean {
    return !this.model.sounding && this.queue.nextFrame === Infinity && (this.input?.endedBy(this.frame) ?? true);
  }

  /** An event for a frame that has passed happens on the next one. */
  schedule(frame: number, event: InstrumentEvent): void {
    this.queue.add(Math.max(frame, this.frame), event);
  }

  /** Stops the sound and drops whatever was still to be played. */
  stop(): void {
    this.queue.clear();
    this.deafen();
    this.silence();
  }

  /** Drops the notes that were still to be played, and nothing else. */
  dropNotes(): void {
    this.queue.drop((event) => typeof event === 'number' && startsNote(event));
  }

  /** It hears no more of the audio input. */
  deafen(): void {
    if (this.input) this.input = SILENT_INPUT;
  }

  configure(setup: KeyboardSetup, temperament: Temperament): void {
    const { mode } = this.controls;
    this.controls.configure(setup);
    this.controls.notes.temperament = temperament;
    if (mode !== this.controls.mode) this.releaseAll();
  }

  /** Adds the next frames to the output, and says whether there was any sound in them. */
  render(left: Float32Array, right: Float32Array, frames: number): boolean {
    let sounded = false;
    for (let done = 0; done < frames;) {
      if (this.frame === this.nextTick) this.tick();
      if (this.frame === this.queue.nextFrame) this.handleEvents();
      let run = Math.min(frames - done, this.nextTick - this.frame, this.queue.nextFrame - this.frame);
      if (this.input && this.model.hear) run = this.model.hear(this.input, this.frame, done, run);
      if (this.model.sounding) {
        this.model.render(this.left, this.right, run);
        this.mixInto(left, right, done, run);
        sounded = true;
      }
      this.frame += run;
      done += run;
    }
    return sounded;
  }

  private tick(): void {
    this.nextTick += this.tickFrames;
    this.settings.tick();
    this.followSettings();
    this.player.tick();
    this.model.tick();
  }

  private followSettings(): void {
    if (!this.settings.takeChange()) return;
    this.player.reconfigure();
    this.model.reconfigure();
  }

  private handleEvents(): void {
    const wasSilent = !this.model.sounding;
    while (this.queue.nextFrame === this.frame) {
      const event = this.queue.take();
      if (typeof event !== 'number' && event.kind === 'parameter') {
        this.settings.set(event.key, event.value, !this.model.sounding);
        continue;
      }
      this.followSettings();
      if (typeof event === 'number') this.handleMidi(event);
      else if (event.kind === 'note') this.startNote(event.key, 0, event.velocity, event.articulation);
      else this.model.perform(event.gesture);
    }
    this.followSettings();
    this.player.act();
    this.aimFader();
    if (wasSilent) this.landFader();
  }

  private landFader(): void {
    this.leftGain = this.leftTarget;
    this.rightGain = this.rightTarget;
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

  /** A MIDI guitar sends its highest string on its first channel. */
  private articulationOf(message: MidiMessage): Articulation | undefined {
    const { tuning } = this.settings.values;
    if (this.controls.mode !== 'strings' || typeof tuning !== 'string') return undefined;
    const string = keysOfTuning(tuning).length - 1 - (channelOf(message) - this.controls.setup.firstChannel);
    return string < 0 ? undefined : { string };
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

  private silence(): void {
    this.controls.notes.endAll();
    this.player.reset();
    this.model.silence();
  }

  /** Constant power, scaled so that the centre leaves the level as it is. */
  private aimFader(): void {
    const { gain, pan } = this.controls;
    this.leftTarget = this.gain * gain * Math.sqrt(1 - pan);
    this.rightTarget = this.gain * gain * Math.sqrt(1 + pan);
  }

  private mixInto(left: Float32Array, right: Float32Array, offset: number, frames: number): void {
    let { leftGain, rightGain } = this;
    for (let frame = 0; frame < frames; frame++) {
      if (!Number.isFinite(this.left[frame] + this.right[frame])) {
        this.rebuild();
        return;
      }
      leftGain = glide(leftGain, this.leftTarget, this.faderShare, FADER_ARRIVED);
      rightGain = glide(rightGain, this.rightTarget, this.faderShare, FADER_ARRIVED);
      left[offset + frame] += leftGain * this.left[frame];
      right[offset + frame] += rightGain * this.right[frame];
    }
    this.leftGain = leftGain;
    this.rightGain = rightGain;
  }

  /** Protects ears and speakers. The models are stable by construction, so getting here is a bug. */
  private rebuild(): void {
    const { patch, warn } = this.context;
    ({ model: this.model, player: this.player } = instrumentById(patch.instrument).create(this.context));
    warn(`${patch.name} went unstable and was restarted. Please report this, with the patch.`);
  }
}
