// A track that is played on another patch than its own keeps what that patch can take.
import { unlessRefused } from '../../errors';
import type { TimedEvent } from '../../host/events';
import { instrumentById } from '../../instruments/registry';
import { TECHNIQUES } from '../../instruments/techniques';
import { checkValue, type ParameterValues } from '../../patches/parameters';
import type { Patch } from '../../patches/patch';
import type { Player } from '../model/piece';
import type { Track } from '../model/timeline';

export function accepts(patch: Patch, key: string, value: unknown): boolean {
  const { parameters } = instrumentById(patch.instrument);
  if (!Object.hasOwn(parameters, key)) return false;
  return unlessRefused(() => checkValue(parameters, key, value)) !== undefined;
}

function accepted(patch: Patch, parameters: ParameterValues): ParameterValues {
  return Object.fromEntries(Object.entries(parameters).filter(([key, value]) => accepts(patch, key, value)));
}

/** The two basses are played alike. */
export function areKin(first: Patch, second: Patch): boolean {
  return TECHNIQUES[first.instrument] === TECHNIQUES[second.instrument];
}

export function parametersFor(player: Player, patch: Patch): ParameterValues {
  return areKin(player.patch, patch) ? accepted(patch, player.parameters) : {};
}

export function eventsFor(track: Track, patch: Patch): { events: readonly TimedEvent[]; lostGestures: boolean } {
  const own = track.player?.patch;
  if (track.written ?? own?.instrument === patch.instrument) return { events: track.events, lostGestures: false };
  const kin = own !== undefined && areKin(own, patch);
  let lostGestures = false;
  const events = track.events.flatMap((timed): TimedEvent[] => {
    const { time, event } = timed;
    if (typeof event === 'number') return [timed];
    if (event.kind === 'parameter') return accepts(patch, event.key, event.value) ? [timed] : [];
    if (kin) return [timed];
    lostGestures ||= event.kind === 'gesture';
    if (event.kind !== 'note' || event.articulation.handsOff) return [];
    const parameters = event.articulation.parameters && accepted(patch, event.articulation.parameters);
    return [{ time, event: { ...event, articulation: { ...event.articulation, parameters, string: undefined } } }];
  });
  return { events, lostGestures };
}
