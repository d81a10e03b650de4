// Finds where a player puts each note, by letting that player play to no instrument.
import type { TimedEvent } from '../../host/events';
import type { Place } from '../../instruments/fingering';
import type { Patch } from '../../patches/patch';
import type { Seconds } from '../../units';
import { startedKeyOf } from '../model/played-notes';
import { SilentPlayer } from '../perform/silent-player';

const RATE = 48000;
const TICK_FRAMES = 64;
/** Where the hand was longer ago than this no longer matters. */
const MEMORY: Seconds = 60;

/** Gives the place of any note that starts between two times, by its start and its key. */
export function fingered(
  patch: Patch,
  events: readonly TimedEvent[],
  from: Seconds,
  to: Seconds,
): (start: Seconds, key: number) => Place | undefined {
  const player = new SilentPlayer(patch, TICK_FRAMES / RATE);
  const places = new Map<string, Place | undefined>();
  const frameOf = (time: Seconds): number => Math.round(time * RATE);
  let tick = Math.max(0, Math.floor(frameOf(from - MEMORY) / TICK_FRAMES));
  for (let index = 0; player.hasStrings && index < events.length && events[index].time <= to;) {
    const frame = frameOf(events[index].time);
    const plays = events[index].time >= from - MEMORY;
    for (; tick * TICK_FRAMES <= frame; tick++) player.tick();
    const keys: number[] = [];
    for (; index < events.length && frameOf(events[index].time) === frame; index++) {
      const { event } = events[index];
      const key = startedKeyOf(event);
      if (key !== undefined && !plays) continue;
      if (key !== undefined) keys.push(key);
      player.take(event);
    }
    player.act();
    for (const key of keys) places.set(`${frame} ${key}`, player.placeOf(key));
  }
  return (start, key) => [0, -1, 1].map((slip) => places.get(`${frameOf(start) + slip} ${key}`)).find(Boolean);
}
