// From what the strips report of a performance to the events that a track would play.
import { isNoteStart, type PlayedEvent, type TimedEvent } from '../../host/events';
import {
  channelOf,
  Controller,
  firstOf,
  type MidiMessage,
  onChannel,
  secondOf,
  startsNote,
  Status,
  statusOf,
} from '../../midi/messages';
import { CHOOSERS, gatherZones } from './mpe';

const DATA_ENTRIES = [Controller.dataEntry, Controller.dataEntryFine];

function isOneOf(controllers: readonly number[], event: MidiMessage): boolean {
  return statusOf(event) === Status.controller && controllers.includes(firstOf(event));
}

/** One strip's events on one channel. Each note that had a channel to itself keeps its bend as a curve. */
export function trackEventsOf(played: readonly PlayedEvent[]): TimedEvent[] {
  const articulations = played.filter(({ event }) => isNoteStart(event)).map(({ articulation }) => articulation);
  const onChannels = played.flatMap(({ time, event }) =>
    typeof event === 'number' ? [{ time, event: onChannel(event, 0), source: channelOf(event) }] : [],
  );
  let note = 0;
  const gathered = gatherZones(onChannels);
  // A zone's announcement leaves behind the choice of a parameter, with no value for it.
  const entersData = gathered.some(({ event }) => typeof event === 'number' && isOneOf(DATA_ENTRIES, event));
  const messages = gathered.flatMap(({ time, event, curve }): TimedEvent[] => {
    if (typeof event !== 'number' || (!entersData && isOneOf(CHOOSERS, event))) return [];
    if (!startsNote(event)) return [{ time, event }];
    const articulation = {
      ...articulations[note++],
      curve: curve?.some(([, interval]) => interval !== 0) ? curve : undefined,
    };
    return [{ time, event: { kind: 'note', key: firstOf(event), velocity: secondOf(event), articulation } }];
  });
  const changes = played.flatMap(({ time, event }) => (typeof event === 'number' ? [] : [{ time, event }]));
  return [...changes, ...messages].sort((first, second) => first.time - second.time);
}
