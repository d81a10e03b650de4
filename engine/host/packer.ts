// Turns commands into records. All the work that a command calls for is done here, on the sender's thread: keys are
// looked up, patches are designed, and controllers get their tables.
import type { RenderFormat } from '../instruments/context';
import { packArticulation } from '../instruments/note-marks';
import { instrumentById } from '../instruments/registry';
import { KEY_COUNT, midiMessage, Status } from '../midi/messages';
import type { Patch } from '../patches/patch';
import { type Binding, type Scope, valueOfController } from './mixer/bindings';
import { configAfter, EMPTY_MIXER, type MixerConfig, type MixerEdit, type StripRouting } from './mixer/edits';
import type { PackedBinding, PackedCommand, PackedRouting, PatchDesign } from './packed';
import {
  HostRecord,
  layoutOfInstrument,
  LAYOUTS,
  MASTER_LAYOUT,
  NO_LAYOUT,
  type RecordSink,
  Sent,
  STRIP_LAYOUT,
} from './records';
import type { HostCommand } from './sequencer/commands';
import { packPlan } from './sequencer/plan';

function designOf(patch: Patch, format: RenderFormat): PatchDesign {
  const model = instrumentById(patch.instrument).design(patch, format);
  const layout = layoutOfInstrument(patch.instrument);
  return { layout, name: patch.name, parameters: LAYOUTS[layout].numbersOf(patch.parameters), model };
}

export class CommandPacker {
  /** What the host holds, once it has taken all that has been packed. */
  config: MixerConfig = EMPTY_MIXER;
  private readonly record = new HostRecord();

  constructor(
    private readonly format: RenderFormat,
    private readonly sink: RecordSink,
  ) {}

  pack(command: HostCommand): void {
    switch (command.kind) {
      case 'edits':
        for (const edit of command.edits) this.pack(edit);
        return;
      case 'direct':
        return this.packDirect(command);
      case 'play':
      case 'replace':
        return this.send({ ...command, plan: packPlan(command.plan) });
      case 'stop':
      case 'metronome':
      case 'arm':
      case 'lose-port':
      case 'record':
      case 'panic':
        return this.send(command);
      default:
        this.config = configAfter(this.config, command);
        this.packEdit(command);
    }
  }

  private send(command: PackedCommand): void {
    this.record.set(Sent.command, 0, NO_LAYOUT, 0).payload = command;
    this.sink(this.record);
  }

  private layoutOf(strip: number, scope: Scope): number {
    if (scope !== 'patch') return scope === 'master' ? MASTER_LAYOUT : STRIP_LAYOUT;
    return layoutOfInstrument(this.config.strips.find(({ id }) => id === strip)?.patch?.instrument);
  }

  private packDirect({ strip, event }: Extract<HostCommand, { kind: 'direct' }>): void {
    const layout = this.layoutOf(strip, 'patch');
    if (layout === NO_LAYOUT) return;
    const plain = typeof event === 'number';
    const message = plain ? event : midiMessage(Status.noteOn, event.key, event.velocity);
    const record = this.record.set(Sent.direct, strip, layout, message);
    record.value = 0;
    if (!plain) record.payload = Float64Array.from(packArticulation(event.articulation, LAYOUTS[layout]));
    this.sink(record);
  }

  private packEdit(edit: MixerEdit): void {
    switch (edit.kind) {
      case 'change': {
        const { strip, scope, key, value } = edit.change;
        const layout = this.layoutOf(strip, scope);
        const index = layout === NO_LAYOUT ? -1 : LAYOUTS[layout].indexOf(key);
        if (index < 0) return;
        this.record.set(Sent.change, strip, layout, index).value = LAYOUTS[layout].numberOf(index, value);
        return this.sink(this.record);
      }
      case 'add': {
        const { id, group, title, seed, settings, patch } = edit.strip;
        const [numbers, routing] = [LAYOUTS[STRIP_LAYOUT].numbersOf(settings), this.routingOf(id, edit.strip)];
        this.send({ kind: 'add', strip: { id, group, title, seed, settings: numbers, routing } });
        if (patch) this.send({ kind: 'load', strip: id, design: designOf(patch, this.format) });
        return;
      }
      case 'load': {
        const { strip, patch } = edit;
        const config = this.config.strips.find(({ id }) => id === strip);
        this.send({ kind: 'load', strip, design: designOf(patch, this.format) });
        // Another instrument keeps its parameters in other places.
        if (config?.learned.some(({ scope }) => scope === 'patch'))
          this.packEdit({ kind: 'route', strip, routing: config });
        return;
      }
      case 'route':
        return this.send({ ...edit, routing: this.routingOf(edit.strip, edit.routing) });
      case 'bind-master':
        return this.send({ ...edit, learned: this.bindingsOf(0, edit.learned) });
      case 'tune':
        return this.send({ ...edit, pitches: edit.pitches && Float64Array.from(edit.pitches) });
      default:
        this.send(edit);
    }
  }

  private routingOf(strip: number, { port, learned, trim }: StripRouting): PackedRouting {
    return { port, trim, learned: this.bindingsOf(strip, learned) };
  }

  /** One for a control that the present instrument lacks waits for an instrument that has it. */
  private bindingsOf(strip: number, learned: readonly Binding[]): PackedBinding[] {
    return learned.flatMap(({ controller, scope, key }) => {
      const layout = this.layoutOf(strip, scope);
      const index = layout === NO_LAYOUT ? -1 : LAYOUTS[layout].indexOf(key);
      const parameter = index < 0 ? undefined : LAYOUTS[layout].parameters[index];
      if (!parameter || parameter.kind === 'tuning') return [];
      const values = Float64Array.from({ length: KEY_COUNT }, (_, position) =>
        LAYOUTS[layout].numberOf(index, valueOfController(parameter, position) ?? parameter.default),
      );
      return { controller, layout, index, values };
    });
  }
}
