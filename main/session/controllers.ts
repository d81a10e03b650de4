// The controllers that work a session: MIDI learn, program changes and the knob box.
import { EventEmitter } from 'node:events';
import { messageOf } from '../../engine/errors';
import type { Control } from '../../engine/host/mixer/edits';
import { LAST_ASSIGNABLE_CONTROLLER } from '../../engine/host/parameters';
import { numberedPatches, type ProgramMode } from '../../engine/host/sets/programs';
import { allStrips, declarationsOf } from '../../engine/host/sets/session-state';
import { pressureOfDivider } from '../../engine/instruments/drums/sensors/pressure';
import { Controller, firstOf, MAX_DATA, type MidiMessage, midiMessage, Status } from '../../engine/midi/messages';
import { valueOfKnob } from '../../engine/patches/travel';
import type { AudioEngine } from '../audio/audio-engine';
import { KnobBox, type SerialChoice } from '../devices/knob-box';
import { type KnobMessage, targetOf } from '../devices/knob-protocol';
import type { PatchLibrary } from '../library/patches';
import type { SetLibrary } from '../library/sets';
import type { Session } from './session';

/** These come in a controller's set-up messages, and are never the knob that the player means. */
const NEVER_LEARNED: readonly number[] = [
  Controller.bank,
  Controller.bankFine,
  Controller.dataEntry,
  Controller.dataEntryFine,
  Controller.unregisteredFine,
  Controller.unregistered,
  Controller.registeredFine,
  Controller.registered,
];

/** `status` follows a change in what is being learned, or in the knob box. */
export class Controllers extends EventEmitter<{ notice: [text: string]; status: []; program: [name: string] }> {
  programChanges: ProgramMode = 'patches';
  /** The control that the next controller to move is given to. */
  learning: Control | null = null;
  knobBox: KnobBox | undefined;
  private readonly unknownKnobs = new Set<number>();

  constructor(
    private readonly engine: AudioEngine,
    private readonly session: Session,
    private readonly patches: PatchLibrary,
    private readonly sets: SetLibrary,
  ) {
    super();
    engine.on('turned', (change) => {
      const strip = session.state.set.strips.find(({ id }) => id === change.strip);
      // The patch or the set may have been changed while the report was on its way.
      if (change.scope !== 'master' && !(strip && change.key in declarationsOf(strip, change.scope))) return;
      this.attempt(() => session.turn(change, change.value, undefined, true));
    });
    engine.on('program', (message, strips) => this.attempt(() => this.changeProgram(firstOf(message), strips)));
    engine.on('controller', (message) => this.attempt(() => this.learnFrom(message)));
  }

  learn(control: Control | null): void {
    if (control && control.scope !== 'master') this.session.stripOfSet(control.strip, 'Learning');
    this.engine.takeReports();
    this.learning = control;
    this.emit('status');
  }

  useKnobBox(choice: SerialChoice | null): void {
    this.knobBox?.close();
    this.knobBox = choice ? new KnobBox(choice) : undefined;
    this.knobBox
      ?.on('knob', (message) => this.attempt(() => this.turnKnob(message)))
      .on('status', () => this.emit('status'));
    this.emit('status');
  }

  close(): void {
    this.knobBox?.close();
  }

  private attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.emit('notice', messageOf(error));
    }
  }

  private learnFrom(message: MidiMessage): void {
    const { learning } = this;
    const controller = firstOf(message);
    if (!learning) return;
    if (controller > LAST_ASSIGNABLE_CONTROLLER || NEVER_LEARNED.includes(controller)) return;
    this.learning = null;
    this.emit('status');
    this.session.bind(learning, controller);
  }

  private changeProgram(program: number, listeners: readonly number[]): void {
    const { session, programChanges } = this;
    // Of the instruments in a split or a layer, only one changes.
    const strip = listeners.includes(session.selected.id) ? session.selected.id : listeners.at(0);
    if (programChanges === 'off' || (programChanges === 'patches' && strip === undefined)) return;
    const list = programChanges === 'sets' ? this.sets.list() : numberedPatches(this.patches.list());
    const chosen = list.at(program);
    if (!chosen) {
      this.emit(
        'notice',
        `Program ${program + 1} was asked for, but only ${list.length} ${programChanges} have numbers.`,
      );
      return;
    }
    if (programChanges === 'sets') session.openSet(this.sets.get(chosen.id), chosen.id);
    else session.loadPatch(chosen.id, strip);
    this.emit('program', chosen.name);
  }

  private turnKnob({ id, travel }: KnobMessage): void {
    const target = targetOf(id);
    const scaled = (share: number): number => Math.round(MAX_DATA * share);
    if (target?.kind === 'controller') {
      this.engine.sendMidi(midiMessage(Status.controller, target.controller, scaled(travel)));
      return;
    }
    const { session } = this;
    const drums = [session.selected, ...allStrips(session.state)].find(({ patch }) => patch.instrument === 'drums');
    if (target?.kind === 'parameter' && drums) {
      const value = valueOfKnob(declarationsOf(drums, 'patch')[target.key], travel);
      session.turn({ strip: drums.id, scope: 'patch', key: target.key }, value);
    } else if (target && target.kind !== 'parameter') {
      const { id: strip, patch } = drums ?? session.selected;
      const pressure =
        target.kind === 'divider' && drums ? pressureOfDivider(travel, Number(patch.parameters.pressureFull)) : travel;
      this.engine.command({ kind: 'direct', strip, event: midiMessage(Status.channelPressure, scaled(pressure), 0) });
    } else if (!this.unknownKnobs.has(id)) {
      this.unknownKnobs.add(id);
      const why = target ? 'is for drums, and the rack has none' : 'names no control';
      this.emit('notice', `The knob box sent id ${String(id).padStart(4, '0')}, which ${why}.`);
    }
  }
}
