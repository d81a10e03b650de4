// A Standard MIDI File as a timeline, with one track for each channel of each of its tracks that has notes.
import type { MidiEvent } from 'midi-file';
import { InputError } from '../errors';
import {
  CENTRE_BEND,
  endsNote,
  firstOf,
  type MidiMessage,
  midiMessage,
  startsNote,
  Status,
  statusOf,
} from '../performance/midi';
import { decodeText } from '../text/decode';
import { readMidiChunks } from './midi-chunks';
import { placeEvents } from './midi-clock';
import { MAX_SECONDS, MAX_TRACKS, type Timeline, type Track } from './timeline';

const PERCUSSION_CHANNEL = 9;
const CHANNELS = 16;

interface ChannelEvent {
  readonly time: number;
  readonly event: MidiMessage;
  /** The file's track and the channel, as one number that sorts by both. */
  readonly source: number;
}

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

/** Where two notes on one key overlap, the first one's release must not cut the second short. */
function withoutEarlyReleases(events: readonly ChannelEvent[]): ChannelEvent[] {
  const releasesToCome = new Int32Array(128);
  const sounding = new Int32Array(128);
  for (const { event } of events) releasesToCome[firstOf(event)] += Number(endsNote(event)) - Number(startsNote(event));
  return events.filter(({ event }) => {
    const key = firstOf(event);
    if (startsNote(event)) sounding[key]++;
    if (!endsNote(event)) return true;
    sounding[key] = Math.max(0, sounding[key] - 1);
    // A key with more notes than releases cannot be paired up, and each release then counts.
    return sounding[key] === 0 || releasesToCome[key] < 0;
  });
}

function buildTrack(name: string, source: number, events: readonly ChannelEvent[]): Track {
  const firstNote = events.find(({ event }) => startsNote(event))?.time ?? 0;
  const program = events.findLast(({ time, event }) => time <= firstNote && statusOf(event) === Status.program);
  return {
    name,
    program: program && firstOf(program.event),
    percussion: source % CHANNELS === PERCUSSION_CHANNEL,
    notes: events.filter(({ event }) => startsNote(event)).length,
    events: withoutEarlyReleases(events).map(({ time, event }) => ({ time, event })),
  };
}

export function importMidi(bytes: Uint8Array): Timeline {
  const { header, tracks } = readMidiChunks(bytes);
  const placed = placeEvents(header, tracks);
  const seconds = placed.at(-1)?.time ?? 0;
  if (seconds > MAX_SECONDS) {
    throw new InputError(`it lasts ${Math.round(seconds / 3600)} hours, and the limit is ${MAX_SECONDS / 3600}.`);
  }

  const channelEvents = placed.flatMap(({ track, time, event }): ChannelEvent[] => {
    const message = messageOfEvent(event);
    return message !== undefined && 'channel' in event
      ? [{ time, event: message, source: track * CHANNELS + event.channel }]
      : [];
  });
  const playing = new Set(channelEvents.filter(({ event }) => startsNote(event)).map(({ source }) => source));
  if (playing.size > MAX_TRACKS) throw new InputError(`it has ${playing.size} parts, and the limit is ${MAX_TRACKS}.`);

  const sources = [...playing].sort((first, second) => first - second);
  const trackOf = (source: number): number => Math.floor(source / CHANNELS);
  return {
    seconds,
    tracks: sources.map((source) => {
      // Sequencers often keep a channel's program and controllers on a track of their own.
      const events = channelEvents.filter(
        (entry) =>
          entry.source === source || (entry.source % CHANNELS === source % CHANNELS && !playing.has(entry.source)),
      );
      const name = nameOfTrack(tracks[trackOf(source)]);
      const channel = (source % CHANNELS) + 1;
      const sharesTrack = sources.some((other) => other !== source && trackOf(other) === trackOf(source));
      const fullName = name === '' ? `Channel ${channel}` : sharesTrack ? `${name} (channel ${channel})` : name;
      return buildTrack(fullName, source, events);
    }),
  };
}
