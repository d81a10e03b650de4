// Random playing of the set, with changes of patch and sweeps of controls on its strips and on the score's.
import type { Control } from '../../../engine/host/mixer/edits';
import { allStrips, declarationsOf, type SessionStrip } from '../../../engine/host/sets/session-state';
import { instrumentById } from '../../../engine/instruments/registry';
import { Controller, MAX_DATA, type MidiMessage, midiMessage, Status } from '../../../engine/midi/messages';
import type { ParameterValue } from '../../../engine/patches/parameters';
import type { Patch } from '../../../engine/patches/patch';
import { travelOf, valueOfKnob } from '../../../engine/patches/travel';
import { FACTORY_PATCHES } from '../../library/factory';
import type { Dice } from './dice';
import type { SoakWindow } from './window';

/** How often each thing happens, over the whole rack, in a second. */
const EACH_SECOND = { note: 8, release: 8, controller: 3, bend: 1, sweep: 1, patch: 0.1 };
const SWEEP_STEPS = 12;
/** Of the sweeps and the changes of patch. Each rewrites the score's text, which is then compiled again. */
const SHARE_ON_THE_SCORE = 0.25;
const CONTROLLERS = [1, 4, 7, 10, 11, Controller.sustain, Controller.legato, 74];
const EFFECTS = ['level', 'pan', 'room', 'ratio', 'drive', 'amp', 'guitarAmp', 'bass', 'middle', 'treble'];

export class Monkey {
  private held: MidiMessage[] = [];
  private sweep: { control: Control; values: ParameterValue[] } | undefined;

  constructor(
    private readonly window: SoakWindow,
    private readonly play: (message: MidiMessage) => void,
    private readonly dice: Dice,
  ) {}

  step(): void {
    this.playKeys();
    const { dice, window } = this;
    const onScore = dice.share() < SHARE_ON_THE_SCORE;
    const strips = allStrips(window.session).filter(({ track }) => (track !== undefined) === onScore);
    if (strips.length > 0 && dice.happens(EACH_SECOND.patch)) this.changePatch(dice.oneOf(strips));
    else if (strips.length > 0 && dice.happens(EACH_SECOND.sweep)) this.startSweep(dice.oneOf(strips));
    const value = this.sweep?.values.shift();
    if (this.sweep && value !== undefined) window.send({ kind: 'rack-turn', ...this.sweep.control, value });
  }

  /** Lifts each key and pedal by its own message. Only the drums, which no key holds, are told to stop. */
  letGo(): void {
    this.sweep = undefined;
    this.held.splice(0).forEach(this.play);
    this.window.session.set.strips.forEach(({ patch }, channel) => {
      const controller = patch.instrument === 'drums' ? Controller.releaseAll : Controller.sustain;
      this.play(midiMessage(Status.controller | channel, controller, 0));
    });
  }

  private playKeys(): void {
    const { dice } = this;
    const { strips } = this.window.session.set;
    const channel = dice.below(strips.length);
    const { patch } = strips[channel];
    const send = (status: number, first: number): void =>
      this.play(midiMessage(status | channel, first, dice.below(MAX_DATA + 1)));
    if (dice.happens(EACH_SECOND.note)) {
      const { lowest, highest } = instrumentById(patch.instrument).range(patch.parameters);
      const key = lowest + dice.below(highest - lowest + 1);
      send(Status.noteOn, key);
      this.held.push(midiMessage(Status.noteOff | channel, key, 0));
    }
    if (dice.happens(EACH_SECOND.release)) this.held.splice(dice.below(this.held.length), 1).forEach(this.play);
    if (dice.happens(EACH_SECOND.controller)) send(Status.controller, dice.oneOf(CONTROLLERS));
    if (dice.happens(EACH_SECOND.bend))
      send(dice.oneOf([Status.bend, Status.channelPressure]), dice.below(MAX_DATA + 1));
  }

  private changePatch({ id: strip, patch, track }: SessionStrip): void {
    // A track that names its drums would rightly have errors on the timpani.
    const suits = (other: Patch): boolean =>
      other.instrument === patch.instrument && (!track || other.parameters.layout === patch.parameters.layout);
    const [id] = this.dice.oneOf([...FACTORY_PATCHES].filter(([, other]) => suits(other)));
    this.sweep = undefined;
    this.window.send({ kind: 'rack-load-patch', id, strip });
  }

  private startSweep(strip: SessionStrip): void {
    const { dice } = this;
    const scope = dice.oneOf(['patch', strip.track ? 'strip' : 'patch', 'strip'] as const);
    const declarations = declarationsOf(strip, scope);
    const keys = scope === 'patch' ? Object.keys(declarations) : EFFECTS;
    const key = dice.oneOf(keys.filter((each) => !strip.track || each !== 'layout'));
    const parameter = declarations[key];
    const to = dice.share();
    const now = (scope === 'patch' ? strip.patch.parameters : strip.settings)[key];
    const from = parameter.kind === 'quantity' ? travelOf(parameter, Number(now)) : to;
    const values = Array.from(
      { length: SWEEP_STEPS },
      (_, step) => valueOfKnob(parameter, from + ((to - from) * (step + 1)) / SWEEP_STEPS) ?? [],
    ).flat();
    this.sweep = { control: { strip: strip.id, scope, key }, values };
  }
}
