// A Standard MIDI File as a timeline, with one track for each instrument that a channel of one of its tracks plays.
import type { MidiEvent } from 'midi-file';
import { InputError } from '../../errors';
import { decodeText } from '../../formats/text/decode';
import type { InstrumentEvent, TimedEvent } from '../../host/events';
import {
  CENTRE_BEND,
  CHANNEL_COUNT,
  endsNote,
  firstOf,
  type MidiMessage,
  midiMessage,
  onChannel,
  secondOf,
  startsNote,
  Status,
  statusOf,
} from '../../midi/messages';
import { CENT } from '../../units';
import { castTrack, programNamed, spanOf, TREMOLO_STRINGS } from '../model/general-midi';
import { MAX_SECONDS, MAX_TRACKS, type Timeline, type Track } from '../model/timeline';
import { type ChannelEvent, gatherZones } from '../perform/mpe';
import { MidiChannel } from './midi-channel';
import { readMidiChunks } from './midi-chunks';
import { gridOf, placeEvents } from './midi-clock';

const EVERY_SOURCE = -1;
/** What every instrument's vibrato reaches, in cents. */
const WIDEST_VIBRATO = 60;

/** The notes that a channel plays on one patch, with all of the channel's controls. */
interface Voice {
  readonly program: number | undefined;
  readonly percussion: boolean;
  notes: number;
  readonly events: TimedEvent[];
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

function keyOf(event: InstrumentEvent, change: 'starts' | 'ends'): number | undefined {
  if (typeof event !== 'number') return event.kind === 'note' && change === 'starts' ? event.key : undefined;
  return (change === 'starts' ? startsNote : endsNote)(event) ? firstOf(event) : undefined;
}

/** Where two notes on one key overlap, the first one's release must not cut the second short. */
function withoutEarlyReleases(events: readonly TimedEvent[]): TimedEvent[] {
  const releasesToCome = new Int32Array(128);
  const sounding = new Int32Array(128);
  for (const { event } of events) {
    const [started, ended] = [keyOf(event, 'starts'), keyOf(event, 'ends')];
    if (started !== undefined) releasesToCome[started]--;
    if (ended !== undefined) releasesToCome[ended]++;
  }
  return events.filter(({ event }) => {
    const [started, key] = [keyOf(event, 'starts'), keyOf(event, 'ends')];
    if (started !== undefined) sounding[started]++;
    if (key === undefined) return true;
    sounding[key] = Math.max(0, sounding[key] - 1);
    // A key with more notes than releases cannot be paired up, and each release then counts.
    return sounding[key] === 0 || releasesToCome[key] < 0;
  });
}

/** A change of program or bank sends the notes after it to another patch. `usual` is for notes with no program. */
function voicesOf(source: number, events: readonly ChannelEvent[], usual: number | undefined): Voice[] {
  const channel = new MidiChannel(source % CHANNEL_COUNT);
  const voices = new Map<string, Voice>();
  const patches = new Map<number | undefined, string>();
  const controls: TimedEvent[] = [];
  const started = new Map<number, { voice: Voice; key: number }>();
  const control = (timed: TimedEvent): void => {
    for (const list of [controls, ...[...voices.values()].map((voice) => voice.events)]) list.push(timed);
  };
  for (const { time, event, curve } of events) {
    if (typeof event !== 'number') {
      channel.takeExclusive(event);
    } else if (startsNote(event)) {
      const { percussion } = channel;
      // A track's name may suggest an instrument, but never a kit.
      const program = channel.program ?? (percussion ? undefined : usual);
      if (!patches.has(program)) patches.set(program, castTrack({ program, percussion: false }).patch);
      const patch = percussion ? castTrack({ program, percussion }).patch : (patches.get(program) ?? '');
      const voice = voices.get(patch) ?? { program, percussion, notes: 0, events: [...controls] };
      const { key, articulation: marked } = channel.start(firstOf(event), curve);
      const tremolo = program === TREMOLO_STRINGS && !percussion;
      const articulation = tremolo ? { ...marked, parameters: { ...marked?.parameters, stroke: 'tremolo' } } : marked;
      const velocity = secondOf(event);
      voices.set(patch, voice);
      started.set(firstOf(event), { voice, key });
      voice.notes++;
      voice.events.push({
        time,
        event: articulation ? { kind: 'note', key, velocity, articulation } : midiMessage(Status.noteOn, key, velocity),
      });
    } else if (endsNote(event)) {
      const note = started.get(firstOf(event));
      note?.voice.events.push({ time, event: midiMessage(statusOf(event), note.key, secondOf(event)) });
    } else if (!channel.take(event)) {
      control({ time, event });
    } else {
      const depth = channel.takeVibratoDepth();
      if (depth !== undefined)
        control({
          time,
          event: { kind: 'parameter', key: 'vibratoDepth', value: Math.min(WIDEST_VIBRATO, depth / CENT) },
        });
    }
  }
  return [...voices.values()];
}

function programIn(events: readonly ChannelEvent[]): number | undefined {
  const found = events.find(({ event }) => typeof event === 'number' && statusOf(event) === Status.program);
  return typeof found?.event === 'number' ? firstOf(found.event) : undefined;
}

function channelEventsOf(placed: ReturnType<typeof placeEvents>): ChannelEvent[] {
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

export function importMidi(bytes: Uint8Array): Timeline {
  const { header, tracks } = readMidiChunks(bytes);
  const placed = placeEvents(header, tracks);
  const seconds = placed.at(-1)?.time ?? 0;
  if (seconds > MAX_SECONDS) {
    throw new InputError(`it lasts ${Math.round(seconds / 3600)} hours, and the limit is ${MAX_SECONDS / 3600}.`);
  }

  const channelEvents = gatherZones(channelEventsOf(placed));
  const isNote = ({ event }: ChannelEvent): boolean => typeof event === 'number' && startsNote(event);
  const playing = new Set(channelEvents.filter(isNote).map(({ source }) => source));
  const refuseMany = (parts: number): void => {
    if (parts > MAX_TRACKS) throw new InputError(`it has ${parts} parts, and the limit is ${MAX_TRACKS}.`);
  };
  refuseMany(playing.size);

  const sources = [...playing].sort((first, second) => first - second);
  const trackOf = (source: number): number => Math.floor(source / CHANNEL_COUNT);
  const parts = sources.flatMap((source): Track[] => {
    const onChannel = channelEvents.filter(
      (entry) => entry.source === EVERY_SOURCE || entry.source % CHANNEL_COUNT === source % CHANNEL_COUNT,
    );
    // Sequencers often keep a channel's program and controllers on a track of their own.
    const events = onChannel.filter((entry) => entry.source === source || !playing.has(entry.source));
    const name = nameOfTrack(tracks[trackOf(source)]);
    const channel = (source % CHANNEL_COUNT) + 1;
    const sharesTrack = sources.some((other) => other !== source && trackOf(other) === trackOf(source));
    const fullName = name === '' ? `Channel ${channel}` : sharesTrack ? `${name} (channel ${channel})` : name;
    const start = events.find(isNote)?.time ?? 0;
    const early = (list: readonly ChannelEvent[]): ChannelEvent[] => list.filter(({ time }) => time <= start);
    const usual =
      programIn(early(events)) ?? programIn(early(onChannel)) ?? (sharesTrack ? undefined : programNamed(name));
    return voicesOf(source, events, usual).map((voice, index) => ({
      ...voice,
      source,
      span: spanOf(voice.events.flatMap(({ event }) => keyOf(event, 'starts') ?? [])),
      name:
        index === 0 ? fullName : `${fullName} (${voice.percussion ? 'drums' : `program ${(voice.program ?? 0) + 1}`})`,
      events: withoutEarlyReleases(voice.events),
    }));
  });
  refuseMany(parts.length);
  const title =
    header.format === 1 && !sources.some((source) => trackOf(source) === 0) ? nameOfTrack(tracks.at(0) ?? []) : '';
  return { seconds, tracks: parts, title, grid: gridOf(header, placed), midiFile: bytes };
}
