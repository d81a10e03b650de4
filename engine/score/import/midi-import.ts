// A Standard MIDI File as a timeline, with one track for each instrument that a channel of one of its tracks plays.
import type { MidiEvent } from 'midi-file';
import { InputError } from '../../errors';
import { decodeText } from '../../formats/text/decode';
import { groupBy } from '../../group-by';
import type { TimedEvent } from '../../host/events';
import {
  CENTRE_BEND,
  CHANNEL_COUNT,
  Controller,
  endsNote,
  firstOf,
  type MidiMessage,
  midiMessage,
  onChannel,
  startsNote,
  Status,
  statusOf,
} from '../../midi/messages';
import { nameFor, roleOf } from '../model/casting';
import { spanOf } from '../model/general-midi';
import { notesOmitted, type Omission, someOf } from '../model/omissions';
import { startedKeyOf } from '../model/played-notes';
import { programNamed } from '../model/program-names';
import { MAX_SECONDS, type Timeline, type Track } from '../model/timeline';
import { type ChannelEvent, gatherZones } from '../perform/mpe';
import { readMidiChunks } from './midi-chunks';
import { gridOf, type PlacedEvent, placeEvents } from './midi-clock';
import { withWideVibrato } from './midi-vibrato';
import { voicesOf } from './midi-voices';
import { checkPartCount } from './limits';

const EVERY_SOURCE = -1;
const DEVICE_NAME = 9;

/** What one channel of one of the file's tracks plays. */
interface Source {
  readonly source: number;
  readonly events: readonly ChannelEvent[];
  /** For its notes before it has a program of its own. */
  readonly usual: number | undefined;
}

const isNote = ({ event }: ChannelEvent): boolean => typeof event === 'number' && startsNote(event);
const trackOf = (source: number): number => Math.floor(source / CHANNEL_COUNT);

function messageOfEvent(event: MidiEvent): MidiMessage | undefined {
  switch (event.type) {
    case 'noteOn':
      return midiMessage(Status.noteOn, event.noteNumber, event.velocity);
    case 'noteOff':
      return midiMessage(Status.noteOff, event.noteNumber, event.velocity);
    case 'noteAftertouch':
      return midiMessage(Status.keyPressure, event.noteNumber, event.amount);
    case 'controller':
      return midiMessage(Status.controller, event.controllerType, event.value);
    case 'programChange':
      return midiMessage(Status.program, event.programNumber, 0);
    case 'channelAftertouch':
      return midiMessage(Status.channelPressure, event.amount, 0);
    case 'pitchBend':
      return midiMessage(Status.bend, event.value + CENTRE_BEND, (event.value + CENTRE_BEND) >> 7);
    default:
      return undefined;
  }
}

function nameOfTrack(events: readonly MidiEvent[]): string {
  const named =
    events.find((event) => event.type === 'trackName') ?? events.find((event) => event.type === 'instrumentName');
  // The reader gives one character for each byte.
  const bytes = Uint8Array.from(named?.text ?? '', (character) => character.charCodeAt(0)).filter((byte) => byte > 0);
  return decodeText(bytes)
    .text.replace(/\p{Cc}/gu, ' ')
    .trim();
}

function programIn(events: readonly ChannelEvent[]): number | undefined {
  const found = events.find(({ event }) => typeof event === 'number' && statusOf(event) === Status.program);
  return typeof found?.event === 'number' ? firstOf(found.event) : undefined;
}

function channelEventsOf(placed: readonly PlacedEvent[]): ChannelEvent[] {
  return placed.flatMap(({ track, time, event }): ChannelEvent[] => {
    if (event.type === 'sysEx') return [{ time, event: Array.from(event.data), source: EVERY_SOURCE }];
    const message = messageOfEvent(event);
    return message !== undefined && 'channel' in event
      ? [{ time, event: message, source: track * CHANNEL_COUNT + event.channel }]
      : [];
  });
}

/** The file as a MIDI input would send it, without the notes of those of its `tracks` that are not `chosen`. */
export function channelMessagesOf(
  bytes: Uint8Array,
  tracks: readonly Track[],
  chosen: readonly Track[],
): TimedEvent<MidiMessage>[] {
  const chunks = readMidiChunks(bytes);
  const [known, wanted] = [tracks, chosen].map((list) => new Set(list.map(({ source }) => source)));
  // The notes of an MPE zone lie on other channels than its track, which is on the first or the last.
  const withZones =
    chosen.length === tracks.length ||
    chosen.some(({ source = 0 }) => (source % CHANNEL_COUNT) % (CHANNEL_COUNT - 1) === 0);
  return channelEventsOf(placeEvents(chunks.header, chunks.tracks)).flatMap(({ time, event, source }) => {
    if (typeof event !== 'number' || !(known.has(source) ? wanted.has(source) : withZones || !startsNote(event)))
      return [];
    return [{ time, event: onChannel(event, source % CHANNEL_COUNT) }];
  });
}

/** A track's port, by number or by the name of its device. */
function portOf(events: readonly MidiEvent[]): string | undefined {
  const numbered = events.find((event) => event.type === 'portPrefix');
  const named = events.find((event) => event.type === 'unknownMeta' && event.metatypeByte === DEVICE_NAME);
  return numbered ? String(numbered.port) : named && 'data' in named ? Array.from(named.data).join() : undefined;
}

/** Tracks that play on one channel share its pedals and wheels, but each keeps its notes and any sound that it chooses. */
function isOwn(event: MidiMessage): boolean {
  const choosesSound =
    statusOf(event) === Status.program || (statusOf(event) === Status.controller && firstOf(event) === Controller.bank);
  return choosesSound || startsNote(event) || endsNote(event);
}

function sourcesOn(port: readonly ChannelEvent[], playing: ReadonlySet<number>): Source[] {
  return [...groupBy(playing, (source) => source % CHANNEL_COUNT)].flatMap(([channel, sources]) => {
    const shared = port.filter(({ source }) => source === EVERY_SOURCE || source % CHANNEL_COUNT === channel);
    return sources.map((source): Source => {
      const chooses = programIn(shared.filter((entry) => entry.source === source)) !== undefined;
      // Sequencers often keep a channel's program on a track of its own.
      const events = shared.filter(({ source: from, event }) => {
        if (from === source || typeof event !== 'number' || !isOwn(event)) return true;
        return !playing.has(from) || (!chooses && !startsNote(event) && !endsNote(event));
      });
      const start = events.find(isNote)?.time ?? 0;
      const early = (list: readonly ChannelEvent[]): ChannelEvent[] => list.filter(({ time }) => time <= start);
      return { source, events, usual: programIn(early(events)) ?? programIn(early(shared)) };
    });
  });
}

function refuseMany(parts: number): void {
  checkPartCount(parts);
}

/** Each port has sixteen channels of its own. A track that names none is on the first, but its resets reach all. */
function sourcesOf(tracks: readonly (readonly MidiEvent[])[], placed: readonly PlacedEvent[]): Source[] {
  const stated = tracks.map(portOf);
  const usual = stated.some((port) => port?.includes(',')) && !stated.includes('0') ? stated.find(Boolean) : '0';
  const ports = new Set(
    placed.filter(({ event }) => event.type === 'noteOn').map(({ track }) => stated[track] ?? usual),
  );
  refuseMany(ports.size);
  const onPorts = [...ports].map((port) => {
    const reaches = ({ track, event }: PlacedEvent): boolean =>
      (stated[track] ?? (event.type === 'sysEx' ? port : usual)) === port;
    const events = gatherZones(channelEventsOf(placed.filter(reaches)));
    return { events, playing: new Set(events.filter(isNote).map(({ source }) => source)) };
  });
  refuseMany(onPorts.reduce((sum, { playing }) => sum + playing.size, 0));
  return onPorts
    .flatMap(({ events, playing }) => sourcesOn(events, playing))
    .sort((first, second) => first.source - second.source);
}

export function importMidi(bytes: Uint8Array): Timeline {
  const { header, tracks } = readMidiChunks(bytes);
  const placed = placeEvents(header, tracks);
  const seconds = placed.at(-1)?.time ?? 0;
  if (seconds > MAX_SECONDS) {
    throw new InputError(`it lasts ${Math.round(seconds / 3600)} hours, and the limit is ${MAX_SECONDS / 3600}.`);
  }

  const sources = sourcesOf(tracks, placed);
  const omissions: Omission[] = [];
  const budget = { steps: 0 };
  const parts = sources.flatMap(({ source, events, usual }): Track[] => {
    const name = nameOfTrack(tracks[trackOf(source)]);
    const channel = (source % CHANNEL_COUNT) + 1;
    const sharesTrack = sources.some((other) => other.source !== source && trackOf(other.source) === trackOf(source));
    const fullName = name === '' ? `Channel ${channel}` : sharesTrack ? `${name} (channel ${channel})` : name;
    const { voices, effects } = voicesOf(source, withWideVibrato(events, budget), sharesTrack ? '' : name, usual);
    const unplayed = [...effects.values()].reduce((sum, count) => sum + count, 0);
    const names = someOf([...effects.keys()]);
    omissions.push(
      ...notesOmitted(
        nameFor(fullName, { instrument: names }),
        'dropped',
        unplayed,
        `left out, since nothing plays ${names}`,
      ),
    );
    return voices.map(({ part, percussion, standsFor, notes, events: played }, index) => {
      const span = spanOf(played.flatMap(({ event }) => startedKeyOf(event) ?? []));
      const role = { ...roleOf({ ...part, span }), standsFor: [...standsFor] };
      const program =
        percussion && !part.percussion
          ? undefined
          : (part.program ?? (percussion ? undefined : programNamed(part.name)));
      const own = nameFor(fullName, role);
      const title = index === 0 || own !== fullName ? own : `${own} (${part.percussion ? 'drums' : role.instrument})`;
      return { name: title, program, percussion, notes, span, role, source, events: played };
    });
  });
  refuseMany(parts.length);
  const title =
    header.format === 1 && !sources.some(({ source }) => trackOf(source) === 0) ? nameOfTrack(tracks.at(0) ?? []) : '';
  return { seconds, tracks: parts, title, grid: gridOf(header, placed), midiFile: bytes, omissions };
}
