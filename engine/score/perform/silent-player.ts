// An instrument's real player with no model, who shows where notes are put and which of them find no string.
import type { TimedEvent } from '../../host/events';
import { Bassist } from '../../instruments/bass/player/bassist';
import { ModelContext } from '../../instruments/context';
import type { Place } from '../../instruments/fingering';
import { Guitarist } from '../../instruments/guitar-family/player/guitarist';
import type { Player } from '../../instruments/instrument';
import { NoteMarks, packArticulation } from '../../instruments/note-marks';
import { instrumentById } from '../../instruments/registry';
import { Players } from '../../instruments/violin/players';
import { KernelMemory } from '../../kernels/memory';
import { endsNote, firstOf, secondOf, startsNote, Status, statusOf } from '../../midi/messages';
import type { Patch } from '../../patches/patch';
import type { Seconds, Semitones } from '../../units';

const RATE = 48000;
const SILENT = { sounding: true, perform: (): void => undefined };
/** No model ever takes a region of it. */
let memory: KernelMemory | undefined;

function playerFor(patch: Patch, context: ModelContext<never>): Player | undefined {
  if (patch.instrument.endsWith('guitar')) return new Guitarist(SILENT, context);
  if (patch.instrument === 'violin') return new Players(SILENT, context);
  return patch.instrument.endsWith('bass') ? new Bassist(SILENT, context) : undefined;
}

export class SilentPlayer {
  private readonly context: ModelContext<never>;
  private readonly player: Player | undefined;
  private readonly marks = new NoteMarks();

  constructor(patch: Patch, tickPeriod: Seconds) {
    const options = { rate: RATE, quality: 'live', tickPeriod, memory: (memory ??= new KernelMemory()) } as const;
    this.context = new ModelContext<never>(instrumentById(patch.instrument).parameters, options, { atRest: true });
    this.context.load(this.context.settings.layout.numbersOf(patch.parameters), 0);
    this.player = playerFor(patch, this.context);
    this.player?.load();
  }

  get hasStrings(): boolean {
    return this.player !== undefined;
  }

  /** Of the pitch wheel. */
  get bend(): Semitones {
    return this.context.controls.bend;
  }

  take(event: TimedEvent['event']): void {
    const { context, player, marks } = this;
    const { settings, controls } = context;
    const { layout, changes } = settings;
    if (typeof event !== 'number') {
      if (event.kind === 'parameter') {
        const parameter = layout.indexOf(event.key);
        changes.clear();
        settings.automate({ index: parameter, value: layout.numberOf(parameter, event.value) });
        context.followTuning();
        player?.update(changes);
      } else if (event.kind === 'note' && controls.startNote(event.key, 0)) {
        marks.read(Float64Array.from(packArticulation(event.articulation, layout)), 0);
        player?.noteOn(event.key, event.velocity, marks);
      }
    } else if (startsNote(event)) {
      controls.startNote(firstOf(event), 0);
      marks.clear();
      player?.noteOn(firstOf(event), secondOf(event), marks);
    } else if (endsNote(event)) {
      player?.noteOff(firstOf(event));
    } else {
      controls.receive(event);
      if (statusOf(event) === Status.controller) player?.controlsChanged();
    }
  }

  /** Follows the events of one moment. */
  act(): void {
    this.player?.act();
  }

  tick(): void {
    this.player?.tick();
  }

  placeOf(key: number): Place | undefined {
    return this.player?.placeOf?.(key);
  }
}
