import { type AudioInput, SILENT_INPUT } from '../../dsp/audio-input';
import type { NoteMarks } from '../../instruments/note-marks';
import type { KeyboardSetup } from '../../midi/keyboard';
import type { MidiMessage } from '../../midi/messages';
import type { InstrumentInstance } from '../instrument-instance';
import type { PatchDesign } from '../packed';
import { FIRST_INSTRUMENT_LAYOUT } from '../records';
import type { StereoPair } from './buses';
import type { ChannelVolume } from './channel-volume';
import type { MixerContext } from './context';
import type { PackedKeySwitch } from './key-switches';

/** Earlier patches beyond these are faded out, so that stepping quickly cannot pile up work. */
const MOST_RINGING_ON = 2;

function sets(keySwitch: PackedKeySwitch, index: number): boolean {
  for (const setting of keySwitch) if (setting.index === index) return true;
  return false;
}

/** The instrument of one strip. When its patch changes, the old one keeps its notes until they end. */
export class InstrumentHost {
  /** The present patch's comes last. */
  private readonly instances: InstrumentInstance[] = [];
  private count = 0;
  private technique = 0;
  /** Events have come on this frame, and the players have yet to act on them. */
  private due = false;
  private wasSilent = true;

  constructor(
    private readonly context: MixerContext,
    private readonly setup: KeyboardSetup,
    private readonly warn: (message: string) => void,
  ) {}

  get loaded(): boolean {
    return this.count > 0;
  }

  get instance(): InstrumentInstance {
    return this.instances[this.count - 1];
  }

  get layout(): number {
    return this.instance.layout;
  }

  get idle(): boolean {
    return this.count === 1 && !this.instance.model.sounding && !this.due;
  }

  load(design: PatchDesign, seed: number): void {
    const { instances, context } = this;
    const instance = context.instances[design.layout - FIRST_INSTRUMENT_LAYOUT].take();
    if (this.loaded) {
      const { idle } = this;
      // The wheels and pedals stay where they are.
      instance.controls.takeOver(this.touch().controls);
      if (idle) this.giveBack(instances[--this.count]);
    } else {
      instance.controls.begin(this.setup, context.temperament);
    }
    instance.load(design, seed, this.warn);
    if (this.count > MOST_RINGING_ON) instances[this.count - 1 - MOST_RINGING_ON].silence();
    instances[this.count++] = instance;
    this.technique = 0;
  }

  /** Gives its instances back. */
  close(): void {
    while (this.count > 0) this.giveBack(this.instances[--this.count]);
    this.due = false;
    this.wasSilent = true;
  }

  /** Gives the present instance to an event, and has the players act before the next frame is rendered. */
  touch(): InstrumentInstance {
    if (!this.due) this.wasSilent = this.idle;
    this.due = true;
    return this.instance;
  }

  /** Follows a change of the set-up. */
  configure(): void {
    this.touch();
    for (let index = 0; index < this.count; index++) this.instances[index].configure(this.setup);
  }

  /** Any message but a note-on. */
  receive(message: MidiMessage): void {
    this.touch();
    for (let index = 0; index < this.count; index++) this.instances[index].receive(message);
  }

  /** Undoes all that a score has done to its parameters and its controllers. */
  restore(): void {
    const { settings, controls } = this.touch();
    settings.restore();
    controls.restore();
    this.technique = 0;
  }

  /** Sets the technique's parameters as automation does, so turning one of their knobs afterwards overrides it. */
  chooseTechnique(technique: number): void {
    const { settings, keySwitches } = this.touch();
    for (const { index } of keySwitches[this.technique])
      if (!sets(keySwitches[technique], index)) settings.revert(index);
    for (const setting of keySwitches[technique]) settings.automate(setting);
    this.technique = technique;
  }

  /** Tells a recorder of a note that starts now, with the technique that is in force. */
  reportNote(strip: number, message: MidiMessage, marks: NoteMarks): void {
    const { reporter } = this.context;
    const { layout, keySwitches, settings } = this.instance;
    for (const { index } of keySwitches[this.technique]) reporter.technique(layout, index, settings.targets);
    reporter.played(strip, layout, message, marks);
  }

  tick(): void {
    const { instances } = this;
    let kept = 0;
    for (let index = 0; index < this.count; index++) {
      const instance = instances[index];
      instance.tick();
      if (index === this.count - 1 || instance.model.sounding) instances[kept++] = instance;
      else this.giveBack(instance);
    }
    this.count = kept;
  }

  /** Adds the frames that end now, and says whether there was any sound in them. */
  render(output: StereoPair, frames: number, input: AudioInput | undefined, volume: ChannelVolume): boolean {
    const { instances, instance } = this;
    if (this.due) {
      this.due = false;
      for (let index = 0; index < this.count; index++) instances[index].act();
      volume.aim(instance.controls, this.wasSilent);
    }
    let sounded = instance.render(output[0], output[1], frames, input);
    // One that has been replaced hears silence, so that its gates shut.
    for (let index = 0; index < this.count - 1; index++)
      sounded = instances[index].render(output[0], output[1], frames, input && SILENT_INPUT) || sounded;
    return sounded;
  }

  private giveBack(instance: InstrumentInstance): void {
    this.context.instances[instance.layout - FIRST_INSTRUMENT_LAYOUT].giveBack(instance);
  }
}
