import { Controls } from '../../midi/controls';
import type { KeyboardSetup, Temperament } from '../../midi/keyboard';
import { startsNote } from '../../midi/messages';
import type { ParameterValue } from '../../patches/parameters';
import { type Patch, withParameters } from '../../patches/patch';
import type { InstrumentEvent } from '../events';
import { type InstanceOptions, InstrumentInstance } from '../instrument-instance';
import { type Switch, switchesOf } from './key-switches';

/** Earlier patches beyond these are faded out, so that stepping quickly cannot pile up work. */
const MOST_RINGING_ON = 2;

/** The instrument of one strip. When its patch changes, the old one keeps its notes until they end. */
export class InstrumentSeat {
  /** With every change since it was loaded. */
  patch: Patch;
  switches: readonly Switch[];
  slot: InstrumentInstance;
  /** The newest of all, since a slot's own follow its queue. */
  private readonly controls = new Controls();
  private earlier: InstrumentInstance[] = [];
  private technique: Switch;

  constructor(
    patch: Patch,
    private readonly options: InstanceOptions,
  ) {
    this.patch = withParameters(patch, {});
    this.switches = switchesOf(patch.instrument);
    [this.technique] = this.switches;
    this.slot = new InstrumentInstance(patch, options);
  }

  get idle(): boolean {
    return this.slot.idle && this.earlier.length === 0;
  }

  load(patch: Patch): void {
    const slot = new InstrumentInstance(patch, this.options, this.controls.copy());
    this.slot.deafen();
    this.earlier.push(this.slot);
    this.earlier.at(-1 - MOST_RINGING_ON)?.stop();
    this.slot = slot;
    this.patch = withParameters(patch, {});
    this.switches = switchesOf(patch.instrument);
    [this.technique] = this.switches;
  }

  configure(setup: KeyboardSetup, temperament: Temperament): void {
    this.controls.configure(setup);
    this.controls.notes.temperament = temperament;
    for (const slot of [this.slot, ...this.earlier]) slot.configure(setup, temperament);
  }

  /** `offset` counts from the next frame to be rendered. */
  send(event: InstrumentEvent, offset: number): void {
    this.slot.schedule(this.slot.frame + offset, event);
    if (typeof event !== 'number' || startsNote(event)) return;
    this.controls.receive(event);
    for (const slot of this.earlier) slot.schedule(slot.frame + offset, event);
  }

  change(key: string, value: ParameterValue, offset: number): void {
    this.patch.parameters[key] = value;
    this.send({ kind: 'parameter', key, value }, offset);
  }

  chooseTechnique(index: number, offset: number): void {
    const chosen = this.switches[index];
    if (chosen === this.technique) return;
    for (const key of Object.keys({ ...this.technique.parameters, ...chosen.parameters })) {
      this.send({ kind: 'parameter', key, value: chosen.parameters[key] ?? this.patch.parameters[key] }, offset);
    }
    this.technique = chosen;
  }

  stop(): void {
    for (const slot of [this.slot, ...this.earlier]) slot.stop();
  }

  tick(): void {
    if (this.earlier.some((slot) => slot.idle)) this.earlier = this.earlier.filter((slot) => !slot.idle);
  }

  /** Adds the next frames, and says whether there was any sound in them. */
  render(left: Float32Array, right: Float32Array, frames: number): boolean {
    let sounded = this.slot.render(left, right, frames);
    for (const slot of this.earlier) sounded = slot.render(left, right, frames) || sounded;
    return sounded;
  }
}
