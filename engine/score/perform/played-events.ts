// From what the strips report of a performance to the events that a track would play.
import { isNoteStart, type ParameterChange, type TimedEvent } from '../../host/events';
import type { Articulation } from '../../instruments/articulation';
import { channelOf, firstOf, type MidiMessage, onChannel, secondOf, startsNote } from '../../midi/messages';
import type { Seconds } from '../../units';
import { gatherZones } from './mpe';

/** What reached a strip's instrument from a performer. */
export interface PlayedEvent {
  readonly time: Seconds;
  readonly strip: number;
  readonly event: MidiMessage | ParameterChange;
  /** Of a note: its string, and the technique that was in force. */
  readonly articulation?: Articulation;
}

/** One strip's events on one channel. Each note that had a channel to itself keeps its bend as a curve. */
export function trackEventsOf(played: readonly PlayedEvent[]): TimedEvent[] {
  const articulations = played.filter(({ event }) => isNoteStart(event)).map(({ articulation }) => articulation);
  const onChannels = played.flatMap(({ time, event }) =>
    typeof event === 'number' ? [{ time, event: onChannel(event, 0), source: channelOf(event) }] : [],
  );
  let note = 0;
  const messages = gatherZones(onChannels).flatMap(({ time, event, curve }): TimedEvent[] => {
    if (typeof event !== 'number') return [];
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
