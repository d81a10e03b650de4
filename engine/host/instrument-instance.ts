import type { AudioInput } from '../dsp/audio-input';
import { type ContextOptions, ModelContext } from '../instruments/context';
import type { Gesture, Instrument, Model, Player } from '../instruments/instrument';
import { type NoteMarks, UNMARKED } from '../instruments/note-marks';
import type { Controls } from '../midi/controls';
import type { KeyboardSetup } from '../midi/keyboard';
import {
  CENTRE_DATA,
  channelOf,
  Controller,
  endsNote,
  firstOf,
  type MidiMessage,
  secondOf,
  Status,
  statusOf,
} from '../midi/messages';
import { Sostenuto } from '../midi/sostenuto';
import type { Settings, SettingsOwner } from '../patches/settings';
import { type PackedKeySwitch, packedKeySwitchesOf } from './mixer/key-switches';
import type { PatchDesign } from './packed';
import { layoutOfInstrument } from './records';
import type { Timebase } from './timebase';

/** A player and a model, which play one patch after another. Events act at once, so the caller renders up to each one first. */
export class InstrumentInstance implements SettingsOwner {
  readonly layout: number;
  readonly model: Model;
  readonly settings: Settings;
  readonly controls: Controls;
  readonly keySwitches: readonly PackedKeySwitch[];
  private readonly player: Player;
  private readonly context: ModelContext<unknown>;
  private readonly sostenuto = new Sostenuto((note) => {
    this.controls.notes.end(note);
    this.player.noteOff(note);
  });
  private design: PatchDesign | undefined;
  private readonly left: Float32Array;
  private readonly right: Float32Array;

  constructor(
    instrument: Instrument,
    options: ContextOptions,
    private readonly time: Timebase,
  ) {
    this.layout = layoutOfInstrument(instrument.id);
    this.context = new ModelContext(instrument.parameters, options, this);
    this.settings = this.context.settings;
    this.controls = this.context.controls;
    ({ model: this.model, player: this.player } = instrument.create(this.context));
    this.keySwitches = packedKeySwitchesOf(instrument);
    this.left = new Float32Array(time.tickFrames);
    this.right = new Float32Array(time.tickFrames);
  }

  get atRest(): boolean {
    return !this.model.sounding;
  }

  /** The caller has set `controls` as they are to be. */
  load(design: PatchDesign, seed: number, warn: (message: string) => void): void {
    this.design = design;
    this.context.warn = warn;
    this.sostenuto.clear();
    this.context.load(design.parameters, seed);
    this.model.load(design.model);
    this.player.load();
    this.settings.changes.clear();
    // The host's own tick has passed, and a model expects one before its first note.
    this.tick();
  }

  /** The string that a MIDI guitar played, if that is what it came from. It sends its highest on its first channel. */
  stringOf(message: MidiMessage): number {
    const { controls, context } = this;
    if (controls.mode !== 'strings') return UNMARKED;
    this.followSettings();
    return Math.max(UNMARKED, context.openKeys.length - 1 - (channelOf(message) - controls.setup.firstChannel));
  }

  startNote(message: MidiMessage, marks: NoteMarks): void {
    const note = this.controls.noteOf(message);
    this.followSettings();
    if (!marks.handsOff) this.sostenuto.keyDown(note);
    // Asking the hands to leave a string starts no note.
    if (marks.handsOff || this.controls.startNote(note, channelOf(message)))
      this.player.noteOn(note, secondOf(message), marks);
  }

  /** Any message but a note-on. */
  receive(message: MidiMessage): void {
    const { controls } = this;
    this.followSettings();
    if (endsNote(message)) {
      this.sostenuto.keyUp(controls.noteOf(message));
    } else if (statusOf(message) === Status.controller) {
      this.handleController(message);
    } else {
      controls.receive(message);
    }
  }

  perform(gesture: Gesture): void {
    this.followSettings();
    this.model.perform(gesture);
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

  silence(): void {
    this.sostenuto.clear();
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

  /** Adds the frames that end now, and says whether there was any sound in them. */
  render(left: Float32Array, right: Float32Array, frames: number, input: AudioInput | undefined): boolean {
    const { model, time } = this;
    let sounded = false;
    for (let done = 0; done < frames;) {
      let run = frames - done;
      if (input && model.hear) run = model.hear(input, time.now - run, time.now - run - time.blockStart, run);
      if (model.sounding) {
        model.render(this.left, this.right, run);
        this.mixInto(left, right, done, run);
        sounded = true;
      }
      done += run;
    }
    return sounded;
  }

  private followSettings(): void {
    const { changes } = this.settings;
    if (!changes.any) return;
    this.context.followTuning();
    this.player.update(changes);
    this.model.update(changes);
    changes.clear();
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
      if (controller === Controller.sostenuto) this.sostenuto.move(secondOf(message) >= CENTRE_DATA);
      else if (controller === Controller.reset) this.sostenuto.move(false);
      this.controls.receive(message);
      // Notes are numbered by the mode, so their releases would no longer find them.
      if (mode !== this.controls.mode) this.releaseAll();
      this.player.controlsChanged();
    }
  }

  private releaseAll(): void {
    this.sostenuto.clear();
    this.controls.notes.endAll();
    this.player.releaseAll();
  }

  private mixInto(left: Float32Array, right: Float32Array, offset: number, frames: number): void {
    const { left: ownLeft, right: ownRight } = this;
    for (let frame = 0; frame < frames; frame++) {
      const toLeft = ownLeft[frame];
      const toRight = ownRight[frame];
      if (!Number.isFinite(toLeft + toRight)) return this.restart();
      left[offset + frame] += toLeft;
      right[offset + frame] += toRight;
    }
  }

  /** Protects ears and speakers. The models are stable by construction, so getting here is a bug. */
  private restart(): void {
    const { context, design } = this;
    if (!design) return;
    context.retuned = true;
    this.model.load(design.model);
    this.player.load();
    context.warn(`${design.name} went unstable and was restarted. Please report this, with the patch.`);
  }
}
