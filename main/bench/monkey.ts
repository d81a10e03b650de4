// Random playing, patch changes and sweeps, for soaks. Equal seeds give equal actions.
import type { Control } from '../../engine/host/mixer/edits';
import { declarationsOf, type SessionStrip } from '../../engine/host/sets/session-state';
import { instrumentById } from '../../engine/instruments/registry';
import { Controller, MAX_DATA, type MidiMessage, midiMessage, Status } from '../../engine/midi/messages';
import { withParameters } from '../../engine/patches/patch';
import { travelOf, valueOfKnob } from '../../engine/patches/travel';
import { Random } from '../../engine/random';
import type { Seconds } from '../../engine/units';
import { preparationKey } from '../jobs/preparation';
import { FACTORY_PATCHES } from '../library/factory';
import type { Session } from '../session/session';

export const STEP: Seconds = 0.04;

/** How often each thing happens, over the whole rack, in a second. */
const EACH_SECOND = { note: 8, release: 8, controller: 3, bend: 1, sweep: 1, patch: 0.1 };
const SWEEP_STEPS = 12;
const CONTROLLERS = [1, 4, 7, 10, 11, Controller.sustain, Controller.legato, 74];
const EFFECTS = ['pan', 'room', 'ratio', 'drive', 'amp', 'bass', 'middle', 'treble'];

export class Monkey {
  private readonly random: Random;
  private held: MidiMessage[] = [];
  private sweep: { control: Control; values: unknown[] } | undefined;

  constructor(
    private readonly session: Session,
    private readonly play: (message: MidiMessage) => void,
    seed: number,
  ) {
    this.random = new Random(seed);
  }

  step(): void {
    const { strips } = this.session.state.set;
    const channel = this.below(strips.length);
    const strip = strips[channel];
    const happens = (what: keyof typeof EACH_SECOND): boolean => this.share() < EACH_SECOND[what] * STEP;
    const send = (status: number, first: number): void =>
      this.play(midiMessage(status | channel, first, this.below(MAX_DATA + 1)));
    if (happens('note')) {
      const { lowest, highest } = instrumentById(strip.patch.instrument).range(strip.patch.parameters);
      const key = lowest + this.below(highest - lowest + 1);
      send(Status.noteOn, key);
      this.held.push(midiMessage(Status.noteOff | channel, key, 0));
    }
    if (happens('release')) this.held.splice(this.below(this.held.length), 1).forEach(this.play);
    if (happens('controller')) send(Status.controller, this.oneOf(CONTROLLERS));
    if (happens('bend')) send(this.oneOf([Status.bend, Status.channelPressure]), this.below(MAX_DATA + 1));
    if (happens('patch')) this.changePatch(strip);
    else if (happens('sweep')) this.startSweep(strip);
    if (this.sweep?.values.length) this.session.turn(this.sweep.control, this.sweep.values.shift());
  }

  /** Lifts each key and pedal by its own message. Only the drums, which no key holds, are told to stop. */
  letGo(): void {
    this.held.splice(0).forEach(this.play);
    this.session.state.set.strips.forEach(({ patch }, channel) => {
      const controller = patch.instrument === 'drums' ? Controller.releaseAll : Controller.sustain;
      this.play(midiMessage(Status.controller | channel, controller, 0));
    });
  }

  private changePatch({ id, patch }: SessionStrip): void {
    const [patchId] = this.oneOf([...FACTORY_PATCHES].filter(([, other]) => other.instrument === patch.instrument));
    this.sweep = undefined;
    this.session.loadPatch(patchId, id);
  }

  private startSweep(strip: SessionStrip): void {
    const scope = this.oneOf(['patch', 'patch', 'strip'] as const);
    const declarations = declarationsOf(strip, scope);
    const key = this.oneOf(scope === 'patch' ? Object.keys(declarations) : EFFECTS);
    const parameter = declarations[key];
    const to = this.share();
    const last = valueOfKnob(parameter, to);
    if (last === undefined) return;
    // A new top is solved by the clock, which an offline soak outruns.
    if (
      scope === 'patch' &&
      preparationKey(withParameters(strip.patch, { [key]: last })) !== preparationKey(strip.patch)
    )
      return;
    const now = (scope === 'patch' ? strip.patch.parameters : strip.settings)[key];
    const from = parameter.kind === 'quantity' ? travelOf(parameter, Number(now)) : to;
    const values = Array.from({ length: SWEEP_STEPS }, (_, step) =>
      valueOfKnob(parameter, from + ((to - from) * (step + 1)) / SWEEP_STEPS),
    );
    this.sweep = { control: { strip: strip.id, scope, key }, values };
  }

  private share(): number {
    return (1 + this.random.signed()) / 2;
  }

  private below(count: number): number {
    return Math.floor(this.share() * count);
  }

  private oneOf<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }
}
