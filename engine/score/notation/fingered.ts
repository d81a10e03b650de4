// Finds where a player puts each note, by letting that player play to no instrument.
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
import type { Seconds } from '../../units';

const RATE = 48000;
const TICK_FRAMES = 64;
/** Where the hand was longer ago than this no longer matters. */
const MEMORY: Seconds = 60;

const SILENT = { sounding: true, perform: (): void => undefined };

function playerFor(patch: Patch, context: ModelContext<never>): Player | undefined {
  if (patch.instrument.endsWith('guitar')) return new Guitarist(SILENT, context);
  if (patch.instrument === 'violin') return new Players(SILENT, context);
  return patch.instrument.endsWith('bass') ? new Bassist(SILENT, context) : undefined;
}

/** Gives the place of any note that starts between two times, by its start and its key. */
export function fingered(
  patch: Patch,
  events: readonly TimedEvent[],
  from: Seconds,
  to: Seconds,
): (start: Seconds, key: number) => Place | undefined {
  const options = { rate: RATE, quality: 'live', tickPeriod: TICK_FRAMES / RATE, memory: new KernelMemory() } as const;
  const context = new ModelContext<never>(instrumentById(patch.instrument).parameters, options, { atRest: true });
  const { settings, controls } = context;
  const { layout, changes } = settings;
  context.load(layout.numbersOf(patch.parameters), 0);
  const player = playerFor(patch, context);
  player?.load();
  const marks = new NoteMarks();
  const places = new Map<string, Place | undefined>();
  const frameOf = (time: Seconds): number => Math.round(time * RATE);
  let tick = Math.max(0, Math.floor(frameOf(from - MEMORY) / TICK_FRAMES));
  for (let index = 0; player && index < events.length && events[index].time <= to;) {
    const frame = frameOf(events[index].time);
    const plays = events[index].time >= from - MEMORY;
    for (; tick * TICK_FRAMES <= frame; tick++) player.tick();
    const keys: number[] = [];
    for (; index < events.length && frameOf(events[index].time) === frame; index++) {
      const { event } = events[index];
      if (typeof event !== 'number') {
        if (event.kind === 'parameter') {
          const parameter = layout.indexOf(event.key);
          changes.clear();
          settings.automate({ index: parameter, value: layout.numberOf(parameter, event.value) });
          context.followTuning();
          player.update(changes);
        } else if (event.kind === 'note' && plays && controls.startNote(event.key, 0)) {
          keys.push(event.key);
          marks.read(Float64Array.from(packArticulation(event.articulation, layout)), 0);
          player.noteOn(event.key, event.velocity, marks);
        }
      } else if (startsNote(event) && plays) {
        keys.push(firstOf(event));
        controls.startNote(firstOf(event), 0);
        marks.clear();
        player.noteOn(firstOf(event), secondOf(event), marks);
      } else if (endsNote(event)) {
        player.noteOff(firstOf(event));
      } else if (statusOf(event) === Status.controller) {
        controls.receive(event);
        player.controlsChanged();
      }
    }
    player.act();
    for (const key of keys) places.set(`${frame} ${key}`, player.placeOf?.(key));
  }
  return (start, key) => [0, -1, 1].map((slip) => places.get(`${frameOf(start) + slip} ${key}`)).find(Boolean);
}
