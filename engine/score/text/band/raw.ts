// Plays the raw gestures that stand between a track's notes.
import type { TimedEvent } from '../../../host/events';
import { drumNamed } from '../../../instruments/drums/kit';
import { startsNote } from '../../../midi/messages';
import type { Clock } from '../../model/grid';
import { PLAYING, SPAN_OF_TIME } from '../guitar/commands';
import { Playing, type TimedCall } from '../guitar/playing';
import { Definitions } from '../syntax/definitions';
import type { Diagnostics } from '../syntax/diagnostics';
import { rangeOf, readFields, readValue } from '../syntax/fields';
import { parseScore } from '../syntax/parser';
import { type GestureCommand, GESTURES } from './gestures';
import type { PlacedGesture } from './layout';
import type { BandTrack } from './tracks';

const A_MOMENT = 1e-3;

function stringFor(
  track: BandTrack,
  name: string,
  call: TimedCall['range'],
  diagnostics: Diagnostics,
): number | undefined {
  return diagnostics.attempt('instrument', call, () => track.stringNamed(name));
}

function eventsOf(call: TimedCall, command: GestureCommand, track: BandTrack, diagnostics: Diagnostics): TimedEvent[] {
  const values = readFields(call, command.fields, call.beat, diagnostics);
  if (!values) return [];
  const on =
    'drum' in values
      ? drumNamed(String(values.drum))
      : stringFor(track, String(values.string), rangeOf(call, 'string'), diagnostics);
  if (on === undefined) return [];
  return command
    .gestures(values as never, on)
    .map((gesture) => ({ time: Math.max(0, call.time), event: { kind: 'gesture', gesture } }));
}

/**
 * A track's events and its gestures together. The player gives up a string before a gesture on it, but only once until
 * the next note, since that also lifts whatever earlier gestures have put there.
 */
export function withGestures(played: readonly TimedEvent[], gestures: readonly TimedEvent[]): readonly TimedEvent[] {
  if (gestures.length === 0) return played;
  const givenUp = new Set<number>();
  return [...played, ...gestures]
    .sort((first, second) => first.time - second.time)
    .flatMap(({ time, event }): TimedEvent[] => {
      if (typeof event === 'number' ? startsNote(event) : event.kind === 'note') givenUp.clear();
      const { string, drum } = (typeof event !== 'number' && event.kind === 'gesture' ? event.gesture : {}) as {
        string?: number;
        drum?: number;
      };
      const on = string ?? drum;
      if (on === undefined || givenUp.has(on)) return [{ time, event }];
      givenUp.add(on);
      return [
        { time, event: { kind: 'note', key: 0, velocity: 0, articulation: { handsOff: true, string: on } } },
        { time, event },
      ];
    });
}

/** A guitar's gestures may use the score's `defines`. */
export function playGestures(
  text: string,
  track: BandTrack,
  gestures: readonly PlacedGesture[],
  clock: Clock,
  defines: Definitions,
  diagnostics: Diagnostics,
): TimedEvent[] {
  const commands = GESTURES[track.instrument.id];
  const definitions = commands ? new Definitions(commands, diagnostics) : defines;
  const calls: TimedCall[] = [];
  for (const { beat: place, range } of gestures) {
    const now = clock.timeAt(clock.swung(place));
    const beat = (clock.timeAt(place + A_MOMENT) - clock.timeAt(place)) / A_MOMENT;
    for (const statement of parseScore(text.slice(0, range.to), diagnostics, range.from)) {
      const call = definitions.expand(statement);
      if (call && !Object.hasOwn(commands ?? PLAYING, call.command)) {
        diagnostics.error('command', call.range, `${call.command} is not a gesture. Give it a line of its own.`);
      } else if (call) {
        const offset = call.offset && readValue('a time prefix', SPAN_OF_TIME, call.offset, beat, diagnostics);
        calls.push({ ...call, time: now + (offset ?? 0), beat });
      }
    }
  }
  if (commands) return calls.flatMap((call) => eventsOf(call, commands[call.command], track, diagnostics));
  const guitar = {
    names: track.stringNames,
    data: undefined,
    stringNamed: (name: string, range: TimedCall['range']) => stringFor(track, name, range, diagnostics),
  };
  return new Playing(calls, guitar, diagnostics).events;
}
