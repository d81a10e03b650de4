// Plays a piece on a set: its MIDI channels reach the strips as those of a MIDI input would.
import type { TimedEvent } from '../host/events';
import { keySwitchesOf } from '../host/mixer/key-switches';
import { hearsChannel, keyInZone } from '../host/mixer/key-zone';
import type { Arrangement } from '../host/offline/arrangement';
import type { StripValues } from '../host/parameters';
import type { RackSet, SetStrip } from '../host/sets/set';
import { configOfSet } from '../host/sets/set-file';
import { channelOf, firstOf, type MidiMessage, startsNote, Status, statusOf } from '../midi/messages';
import { midiFileOf } from './export/midi-file';
import { channelMessagesOf } from './import/midi-import';
import type { Timeline, Track } from './model/timeline';
import { masterTracks } from './perform/arrange';
import { summaryOf } from './perform/summary';

export interface SetOptions {
  readonly seed: number;
  /** Keeps the file's program changes, for a performance that can load patches. */
  readonly programs?: boolean;
}

function takes({ settings, patch }: SetStrip, message: MidiMessage): boolean {
  const values = settings as StripValues;
  const keySwitch = values.keySwitches > 0 ? firstOf(message) - values.keySwitches : -1;
  const switches = keySwitch >= 0 && keySwitch < keySwitchesOf(patch.instrument).length;
  return hearsChannel(values, channelOf(message)) && (switches || keyInZone(values, firstOf(message)) !== undefined);
}

function unheardNotices({ strips }: RackSet, events: readonly TimedEvent<MidiMessage>[]): string[] {
  const counts = new Map<number, number>();
  for (const { event } of events) {
    if (startsNote(event) && !strips.some((strip) => takes(strip, event)))
      counts.set(channelOf(event), (counts.get(channelOf(event)) ?? 0) + 1);
  }
  return [...counts]
    .sort(([first], [second]) => first - second)
    .map(
      ([channel, count]) =>
        `No strip of the set takes ${count} of the notes on channel ${channel + 1}, so they are not played.`,
    );
}

export function arrangeMessages(
  set: RackSet,
  events: readonly TimedEvent<MidiMessage>[],
  seconds: number,
  seed: number,
): { arrangement: Arrangement; notices: string[] } {
  const config = configOfSet(set, seed);
  const strips = config.strips.map((strip, index) => ({
    ...strip,
    number: index + 1,
    name: set.strips[index].patch.name,
  }));
  const arrangement: Arrangement = { ...config, strips, tracks: [{ route: { to: 'input' }, events }], seconds };
  return { arrangement, notices: unheardNotices(set, events) };
}

function saysMoreThanMidi({ events, mix, player }: Track): boolean {
  const isMixed = mix !== undefined && (Object.keys(mix.values).length > 0 || mix.automation !== undefined);
  return (
    isMixed || Object.keys(player?.parameters ?? {}).length > 0 || events.some(({ event }) => typeof event !== 'number')
  );
}

/** Any other file than a MIDI file has the channels that `convert` would give it. A score's master values hold. */
export function arrangeOnSet(
  timeline: Timeline,
  chosen: readonly Track[],
  set: RackSet,
  { seed, programs = false }: SetOptions,
): { arrangement: Arrangement; notices: string[] } {
  const { midiFile, tracks } = timeline;
  const silenced = tracks.map((track) => (chosen.includes(track) ? track : { ...track, events: [] }));
  const messages = midiFile
    ? channelMessagesOf(midiFile, tracks, chosen)
    : channelMessagesOf(midiFileOf({ ...timeline, tracks: silenced }), [], []);
  const events = programs && midiFile ? messages : messages.filter(({ event }) => statusOf(event) !== Status.program);
  const mixed = { ...set, master: { ...set.master, ...timeline.master?.values } };
  const { arrangement, notices } = arrangeMessages(mixed, events, timeline.seconds, seed);
  if (midiFile && events.length < messages.length)
    notices.push("The file's program changes are not followed, since the set chooses the sounds.");
  if (!midiFile && chosen.some(saysMoreThanMidi))
    notices.push(
      "A set is played as if by MIDI, so the tracks' own strings, techniques, parameters and mix are left out.",
    );
  if (!events.some(({ event }) => startsNote(event))) notices.push('There are no notes to play.');
  return {
    arrangement: { ...arrangement, tracks: [...masterTracks(timeline, mixed.master), ...arrangement.tracks] },
    notices: [
      ...(timeline.notices ?? []),
      ...summaryOf(midiFile ? [] : (timeline.omissions ?? []), tracks),
      ...notices,
    ],
  };
}
