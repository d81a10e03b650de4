// Finds where a player puts each note, by letting that player play to no instrument.
import type { TimedEvent } from '../../host/events';
import { Bassist } from '../../instruments/bass/player/bassist';
import type { Place } from '../../instruments/fingering';
import { Guitarist } from '../../instruments/guitar/player/guitarist';
import type { ModelContext, Player } from '../../instruments/instrument';
import { instrumentById } from '../../instruments/registry';
import { Violinist } from '../../instruments/violin/player/violinist';
import { Controls } from '../../midi/controls';
import { endsNote, firstOf, secondOf, startsNote, Status, statusOf } from '../../midi/messages';
import type { Patch } from '../../patches/patch';
import { Settings } from '../../patches/settings';
import { Random } from '../../random';
import type { Seconds } from '../../units';

const RATE = 48000;
const TICK_FRAMES = 64;
/** Where the hand was longer ago than this no longer matters. */
const MEMORY: Seconds = 60;

const nothing = (): void => undefined;
const SILENT = {
  sounding: true,
  perform: nothing,
  reconfigure: nothing,
  tick: nothing,
  render: nothing,
  silence: nothing,
  show: nothing,
};

function playerFor(context: ModelContext): (Player & { placeOf(key: number): Place | undefined }) | undefined {
  const { instrument } = context.patch;
  if (instrument === 'guitar') return new Guitarist(SILENT, context);
  if (instrument === 'violin') return new Violinist(SILENT, context);
  return instrument.endsWith('bass') ? new Bassist(SILENT, context) : undefined;
}

/** Gives the place of any note that starts between two times, by its start and its key. */
export function fingered(
  patch: Patch,
  events: readonly TimedEvent[],
  from: Seconds,
  to: Seconds,
): (start: Seconds, key: number) => Place | undefined {
  const tickPeriod = TICK_FRAMES / RATE;
  const settings = new Settings(instrumentById(patch.instrument).parameters, patch.parameters, tickPeriod);
  const controls = new Controls();
  const player = playerFor({
    rate: RATE,
    quality: 'live',
    tickPeriod,
    patch,
    values: settings.values,
    controls,
    random: new Random(0),
    warn: nothing,
  });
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
        if (event.kind === 'parameter') settings.set(event.key, event.value, true);
        if (settings.takeChange()) player.reconfigure();
        if (event.kind === 'note' && plays && controls.startNote(event.key, 0) && keys.push(event.key))
          player.noteOn(event.key, event.velocity, event.articulation);
      } else if (startsNote(event) && plays) {
        keys.push(firstOf(event));
        controls.startNote(firstOf(event), 0);
        player.noteOn(firstOf(event), secondOf(event));
      } else if (endsNote(event)) {
        player.noteOff(firstOf(event));
      } else if (statusOf(event) === Status.controller) {
        controls.receive(event);
        player.controlsChanged();
      }
    }
    player.act();
    for (const key of keys) places.set(`${frame} ${key}`, player.placeOf(key));
  }
  return (start, key) => [0, -1, 1].map((slip) => places.get(`${frameOf(start) + slip} ${key}`)).find(Boolean);
}
