import { type AudioInput, SILENT_INPUT } from '../../dsp/audio-input';
import type { Articulation } from '../../instruments/articulation';
import { Controls } from '../../midi/controls';
import type { KeyboardSetup, Temperament } from '../../midi/keyboard';
import { type MidiMessage, startsNote } from '../../midi/messages';
import type { ParameterValue } from '../../patches/parameters';
import type { Patch } from '../../patches/patch';
import type { InstrumentEvent } from '../events';
import { type InstanceOptions, InstrumentInstance } from '../instrument-instance';
import { AutomatedValues } from './automation';
import type { StereoPair } from './buses';
import type { ChannelVolume } from './channel-volume';
import { type KeySwitch, keySwitchesOf } from './key-switches';

/** Earlier patches beyond these are faded out, so that stepping quickly cannot pile up work. */
const MOST_RINGING_ON = 2;

/** The instrument of one strip. When its patch changes, the old one keeps its notes until they end. */
export class InstrumentHost {
  instance: InstrumentInstance;
  keySwitches: readonly KeySwitch[];
  private loaded: Patch;
  private parameters: AutomatedValues;
  private technique: KeySwitch;
  private readonly earlier: InstrumentInstance[] = [];
  /** Events have come on this frame, and the players have yet to act on them. */
  private due = false;
  private wasSilent = true;

  constructor(
    patch: Patch,
    private readonly options: InstanceOptions,
    setup: KeyboardSetup,
    temperament: Temperament,
  ) {
    const controls = new Controls();
    controls.configure(setup);
    controls.notes.temperament = temperament;
    this.instance = new InstrumentInstance(patch, options, controls);
    this.loaded = patch;
    this.parameters = this.valuesOf(patch);
    this.keySwitches = keySwitchesOf(patch.instrument);
    [this.technique] = this.keySwitches;
  }

  get id(): string {
    return this.loaded.instrument;
  }

  /** With every change that has been stored since it was loaded. */
  get patch(): Patch {
    return { ...this.loaded, parameters: this.parameters.stored };
  }

  get idle(): boolean {
    return !this.instance.model.sounding && this.earlier.length === 0 && !this.due;
  }

  load(patch: Patch): void {
    this.touch();
    const instance = new InstrumentInstance(patch, this.options, this.instance.controls.copy());
    this.earlier.push(this.instance);
    this.earlier.at(-1 - MOST_RINGING_ON)?.silence();
    this.instance = instance;
    this.loaded = patch;
    this.parameters = this.valuesOf(patch);
    this.keySwitches = keySwitchesOf(patch.instrument);
    [this.technique] = this.keySwitches;
  }

  configure(setup: KeyboardSetup): void {
    this.touch();
    this.instance.configure(setup);
    for (const instance of this.earlier) instance.configure(setup);
  }

  send(event: InstrumentEvent): void {
    this.touch();
    if (typeof event !== 'number' && event.kind === 'parameter') this.parameters.automate(event.key, event.value);
    else this.instance.send(event);
    if (typeof event !== 'number' || startsNote(event)) return;
    for (const instance of this.earlier) instance.send(event);
  }

  /** A turn of one of its knobs, which also overrides what a key switch has set that one to. */
  store(key: string, value: ParameterValue): void {
    this.touch();
    this.parameters.store(key, value);
  }

  /** Undoes all that a score has done to its parameters and its controllers. */
  restore(): void {
    this.touch();
    this.parameters.restore();
    [this.technique] = this.keySwitches;
    this.instance.controls.restore();
  }

  chooseTechnique(index: number): void {
    this.touch();
    const { stored, current } = this.parameters;
    const chosen = this.keySwitches[index];
    for (const key in this.technique.parameters)
      if (!(key in chosen.parameters) && current[key] !== stored[key]) this.parameters.automate(key, stored[key]);
    for (const key in chosen.parameters)
      if (current[key] !== chosen.parameters[key]) this.parameters.automate(key, chosen.parameters[key]);
    this.technique = chosen;
  }

  /** What a recording needs to know of a note that starts now, apart from its message. */
  articulationOf(message: MidiMessage, asked: Articulation | undefined): Articulation | undefined {
    const own = asked ?? this.instance.articulationOf(message);
    if (this.technique === this.keySwitches[0]) return own;
    const inForce = Object.keys(this.technique.parameters).map((key) => [key, this.parameters.current[key]] as const);
    return { ...own, parameters: { ...Object.fromEntries(inForce), ...own?.parameters } };
  }

  tick(): void {
    const { earlier } = this;
    this.instance.tick();
    let kept = 0;
    for (const instance of earlier) {
      instance.tick();
      if (instance.model.sounding) earlier[kept++] = instance;
    }
    if (kept < earlier.length) earlier.length = kept;
  }

  /** Adds the frames from the host's frame `start` up to now, and says whether there was any sound in them. */
  render(output: StereoPair, start: number, input: AudioInput | undefined, volume: ChannelVolume): boolean {
    if (this.due) {
      this.due = false;
      this.instance.act();
      for (const instance of this.earlier) instance.act();
      volume.aim(this.instance.controls, this.wasSilent);
    }
    let sounded = this.instance.render(output[0], output[1], start, input);
    // One that has been replaced hears silence, so that its gates shut.
    for (const instance of this.earlier)
      sounded = instance.render(output[0], output[1], start, input && SILENT_INPUT) || sounded;
    return sounded;
  }

  private touch(): void {
    if (!this.due) this.wasSilent = this.idle;
    this.due = true;
  }

  private valuesOf({ parameters }: Patch): AutomatedValues {
    return new AutomatedValues(parameters, (key, value) => this.instance.set(key, value));
  }
}
